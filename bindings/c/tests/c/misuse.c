// Null pointers, unknown constants and impossible lengths.

#include "check.h"

#define REFUSED(call, cause) FAILS(call, CONDC_ERROR_ARGUMENT, cause)
#define IS_NULL(call, name) REFUSED(call, "`" name "` is a null pointer")

static void null_handles_are_errors(void) {
    condc_program *program;
    condc_rules *rules;
    condc_report *report;
    condc_bytes *bytes;
    condc_vm *vm;
    condc_matcher *matcher;
    const condc_variable *variables;
    const char *const *names;
    const size_t *matches;
    size_t number;
    bool holds;
    IS_NULL(condc_limits_set(NULL, TEXT("rules"), 1, error), "limits");
    IS_NULL(condc_compiler_declare_variable(NULL, TEXT("n"), CONDC_TYPE_ANY, error), "compiler");
    IS_NULL(condc_compiler_declare_function(NULL, TEXT("f"), error), "compiler");
    IS_NULL(condc_compiler_add_user_functions(NULL, TEXT("f=1"), error), "compiler");
    IS_NULL(condc_check(NULL, TEXT("1 lt 2"), &report, error), "compiler");
    IS_NULL(condc_check_rules(NULL, NULL, 0, &report, error), "compiler");
    IS_NULL(condc_program_compile(NULL, TEXT("1 lt 2"), &program, error), "compiler");
    IS_NULL(condc_program_save(NULL, &bytes, error), "program");
    IS_NULL(condc_program_listing(NULL, &bytes, error), "program");
    IS_NULL(condc_program_variables(NULL, &variables, &number, error), "program");
    IS_NULL(condc_program_slot(NULL, TEXT("n"), &number, error), "program");
    IS_NULL(condc_vm_new(NULL, NULL, &vm, error), "program");
    IS_NULL(condc_vm_eval(NULL, NULL, 0, &holds, error), "vm");
    IS_NULL(condc_vm_eval_arrow(NULL, NULL, NULL, NULL, 0, &number, error), "vm");
    IS_NULL(condc_rules_compile(NULL, NULL, 0, &rules, error), "compiler");
    IS_NULL(condc_rules_save(NULL, &bytes, error), "rules");
    IS_NULL(condc_rules_listing(NULL, &bytes, error), "rules");
    IS_NULL(condc_rules_names(NULL, &names, &number, error), "rules");
    IS_NULL(condc_rules_variables(NULL, &variables, &number, error), "rules");
    IS_NULL(condc_rules_slot(NULL, TEXT("n"), &number, error), "rules");
    IS_NULL(condc_matcher_new(NULL, NULL, &matcher, error), "rules");
    IS_NULL(condc_matcher_all(NULL, NULL, 0, &matches, &number, error), "matcher");
    IS_NULL(condc_matcher_first(NULL, NULL, 0, &number, error), "matcher");
    CHECK(!program && !rules && !report && !bytes && !vm && !matcher && !variables && !names);
    CHECK(!matches && !holds && number == CONDC_NONE);
    CHECK(condc_vm_eval(NULL, NULL, 0, &holds, NULL) == CONDC_ERROR_ARGUMENT);
}

static void null_is_empty_where_there_is_no_status(void) {
    condc_error *empty = condc_error_new();
    const condc_error *errors[] = {empty, NULL};
    for (size_t index = 0; index < COUNT(errors); index++) {
        const condc_error *it = errors[index];
        CHECK(condc_error_status(it) == CONDC_OK && !condc_error_line(it) &&
              !condc_error_column(it));
        CHECK(!*condc_error_message(it) && !*condc_error_help(it) && !*condc_error_display(it));
        CHECK(condc_error_row(it) == CONDC_NONE && condc_error_rule(it) == CONDC_NONE);
    }
    CHECK(!*condc_bytes_data(NULL) && condc_bytes_length(NULL) == 0);
    CHECK(!condc_report_error(NULL, 0) && !condc_report_warning(NULL, 0));
    condc_error_free(empty);
    condc_error_free(NULL);
    condc_bytes_free(NULL);
    condc_limits_free(NULL);
    condc_compiler_free(NULL);
    condc_report_free(NULL);
    condc_program_free(NULL);
    condc_vm_free(NULL);
    condc_rules_free(NULL);
    condc_matcher_free(NULL);
}

static void bad_options_and_texts_are_errors(void) {
    condc_compiler *compiler;
    condc_program *program;
    condc_rules *rules;
    REFUSED(condc_compiler_new(0, 0, NULL, &compiler, error), "0 is no `condc_dialect`");
    REFUSED(condc_compiler_new(CONDC_DIALECT_TCC, 0x101, NULL, &compiler, error), "bits 0x100");
    IS_NULL(condc_compiler_new(CONDC_DIALECT_TCC, 0, NULL, NULL, error), "compiler");
    IS_NULL(condc_program_load(NULL, 9, NULL, &program, error), "saved");
    IS_NULL(condc_rules_load(NULL, 9, NULL, &rules, error), "saved");

    compiler = new_compiler(CONDC_DIALECT_TCC, 0);
    condc_rule nameless = {NULL, 3, TEXT("1 lt 2")};
    REFUSED(condc_compiler_declare_variable(compiler, TEXT("n"), 6, error), "6 is no `condc_type`");
    IS_NULL(condc_program_compile(compiler, TEXT("1 lt 2"), NULL, error), "program");
    IS_NULL(condc_program_compile(compiler, NULL, 6, &program, error), "source");
    REFUSED(condc_program_compile(compiler, "1", SIZE_MAX, &program, error), "impossible length");
    REFUSED(condc_program_compile(compiler, TEXT("a == \xe9"), &program, error), "UTF-8 at byte 5");
    IS_NULL(condc_rules_compile(compiler, NULL, 1, &rules, error), "sources");
    IS_NULL(condc_rules_compile(compiler, &nameless, 1, &rules, error), "sources[0].name");
    condc_compiler_free(compiler);
}

static void bad_rows_are_errors(void) {
    condc_vm *vm = new_vm(new_compiler(CONDC_DIALECT_TCC, 0), "%a lt %b", NULL);
    condc_value row[] = {condc_value_int(1), condc_value_text(NULL, 2), condc_value_int(3)};
    bool holds;
    IS_NULL(condc_vm_eval(vm, row, 2, NULL, error), "holds");
    IS_NULL(condc_vm_eval(vm, NULL, 2, &holds, error), "values");
    IS_NULL(condc_vm_eval(vm, row, 2, &holds, error), "values[1].data.text");
    row[1] = condc_value_text("2", SIZE_MAX);
    REFUSED(condc_vm_eval(vm, row, 2, &holds, error), "impossible length");
    row[1].tag = 5;
    REFUSED(condc_vm_eval(vm, row, 2, &holds, error), "`values[1]` has the unknown tag 5");
    row[1] = condc_value_int(2);
    FAILS(condc_vm_eval(vm, row, 1, &holds, error), CONDC_ERROR_INPUT, "values is 1");
    FAILS(condc_vm_eval(vm, row, 3, &holds, error), CONDC_ERROR_INPUT, "values is 3");
    CHECK(holds_for(vm, row, 2));
    condc_vm_free(vm);
}

MAIN(null_handles_are_errors, null_is_empty_where_there_is_no_status,
     bad_options_and_texts_are_errors, bad_rows_are_errors)
