// Sets of rules.

#include "check.h"

static condc_rules *new_rules(const condc_rule *sources, size_t count) {
    condc_compiler *compiler = new_compiler(CONDC_DIALECT_TCC, 0);
    condc_rules *rules;
    OK(condc_rules_compile(compiler, sources, count, &rules, error));
    condc_compiler_free(compiler);
    return rules;
}

// Frees the set.
static condc_matcher *new_matcher(condc_rules *rules, const condc_host *host) {
    condc_matcher *matcher;
    OK(condc_matcher_new(rules, host, &matcher, error));
    condc_rules_free(rules);
    return matcher;
}

static void a_saved_set_keeps_its_names_and_matches(void) {
    condc_rule sources[] = {{TEXT("large"), TEXT("%size gt 1000")},
                            {TEXT("sound"), TEXT("\"%@ext[%file]\" == \"wav\"")}};
    condc_rules *rules = new_rules(sources, 2);
    condc_bytes *bytes;
    OK(condc_rules_save(rules, &bytes, error));
    condc_rules_free(rules);
    FAILS(condc_rules_load(condc_bytes_data(bytes), 20, NULL, &rules, error), CONDC_ERROR_BYTECODE,
          "");
    OK(condc_rules_load(condc_bytes_data(bytes), condc_bytes_length(bytes), NULL, &rules, error));
    condc_bytes_free(bytes);

    const char *const *names;
    const condc_variable *variables;
    size_t count, slot, first;
    OK(condc_rules_names(rules, &names, &count, error));
    CHECK(count == 2 && strcmp(names[0], "large") == 0 && strcmp(names[1], "sound") == 0);
    OK(condc_rules_variables(rules, &variables, &count, error));
    OK(condc_rules_slot(rules, TEXT("FILE"), &slot, error));
    CHECK(count == 2 && slot == 1 && strcmp(variables[1].name, "file") == 0);
    OK(condc_rules_listing(rules, &bytes, error));
    CHECK(strstr(condc_bytes_data(bytes), "sound"));
    condc_bytes_free(bytes);

    condc_matcher *matcher = new_matcher(rules, NULL);
    condc_value row[] = {condc_value_int(4096), text_value("take1.WAV")};
    const size_t *matches;
    OK(condc_matcher_all(matcher, row, 2, &matches, &count, error));
    CHECK(count == 2 && matches[0] == 0 && matches[1] == 1);
    row[0] = condc_value_int(20);
    OK(condc_matcher_first(matcher, row, 2, &first, error));
    CHECK(first == 1);
    row[1] = text_value("notes.txt");
    OK(condc_matcher_all(matcher, row, 2, &matches, &count, error));
    OK(condc_matcher_first(matcher, row, 2, &first, error));
    CHECK(count == 0 && first == CONDC_NONE);
    condc_matcher_free(matcher);
}

static void an_error_names_its_rule(void) {
    condc_rule sources[] = {{TEXT("good"), TEXT("%n gt 0")},
                            {TEXT("cut"), TEXT("%n gt")},
                            {TEXT("also cut"), TEXT("%n lt")}};
    condc_compiler *compiler = new_compiler(CONDC_DIALECT_TCC, 0);
    condc_rules *rules;
    condc_report *report;
    FAILS(condc_rules_compile(compiler, sources, 3, &rules, error), CONDC_ERROR_SYNTAX, "");
    CHECK(!rules && condc_error_rule(error) == 1 && strstr(condc_error_display(error), "`cut`"));
    OK(condc_check_rules(compiler, sources, 3, &report, error));
    CHECK(condc_error_rule(condc_report_error(report, 0)) == 1);
    CHECK(condc_error_rule(condc_report_error(report, 1)) == 2);
    condc_report_free(report);
    condc_compiler_free(compiler);
}

static void first_stops_before_a_rule_that_needs_the_host(void) {
    condc_rule sources[] = {{TEXT("positive"), TEXT("%n gt 0")}, {TEXT("here"), TEXT("isdir .")}};
    condc_matcher *matcher = new_matcher(new_rules(sources, 2), NULL);
    condc_value one = condc_value_int(1);
    const size_t *matches;
    size_t count, first;
    OK(condc_matcher_first(matcher, &one, 1, &first, error));
    FAILS(condc_matcher_all(matcher, &one, 1, &matches, &count, error), CONDC_ERROR_HOST, "");
    CHECK(first == 0 && !matches && count == 0 && condc_error_rule(error) == 1);
    condc_matcher_free(matcher);

    condc_host host = {true, NULL, NULL};
    matcher = new_matcher(new_rules(sources, 2), &host);
    OK(condc_matcher_all(matcher, &one, 1, &matches, &count, error));
    CHECK(count == 2);
    condc_matcher_free(matcher);

    matcher = new_matcher(new_rules(NULL, 0), &host);
    OK(condc_matcher_first(matcher, NULL, 0, &first, error));
    CHECK(first == CONDC_NONE);
    condc_matcher_free(matcher);
}

MAIN(a_saved_set_keeps_its_names_and_matches, an_error_names_its_rule,
     first_stops_before_a_rule_that_needs_the_host)
