// Compiling, saving and evaluating one condition.

#include <pthread.h>

#include "check.h"

static void takes_each_kind_of_value(void) {
    const char *source = "n equal -7 and on equal true and s contain \"b\"";
    condc_vm *vm = new_vm(new_compiler(CONDC_DIALECT_GOLF, 0), source, NULL);
    condc_value row[] = {condc_value_int(-7), condc_value_bool(true),
                         condc_value_text("\xff\0b", 3)};
    CHECK(holds_for(vm, row, 3));
    row[2] = condc_value_text("ab", 1);
    CHECK(!holds_for(vm, row, 3));
    row[2] = condc_value_text(NULL, 0);
    CHECK(!holds_for(vm, row, 3));
    condc_vm_free(vm);

    vm = new_vm(new_compiler(CONDC_DIALECT_TCC, 0), "%x == 0.1", NULL);
    row[0] = condc_value_float(0.1);
    CHECK(holds_for(vm, row, 1));
    condc_vm_free(vm);

    vm = new_vm(new_compiler(CONDC_DIALECT_TCC, CONDC_FLAG_NO_OPTIMIZE), "1 lt 2", NULL);
    CHECK(holds_for(vm, NULL, 0));
    condc_vm_free(vm);
}

static void unset_follows_the_dialect_or_the_flag(void) {
    condc_value unset = condc_value_unset(), three = condc_value_int(3);
    condc_vm *vm = new_vm(new_compiler(CONDC_DIALECT_DATAMINE, 0), "$au#<>2", NULL);
    bool holds = true;
    FAILS(condc_vm_eval(vm, &unset, 1, &holds, error), CONDC_ERROR_EVALUATION, "`au` is undefined");
    CHECK(!holds && holds_for(vm, &three, 1));
    condc_vm_free(vm);

    vm = new_vm(new_compiler(CONDC_DIALECT_DATAMINE, CONDC_FLAG_MISSING_IS_FALSE), "$au#<>2", NULL);
    CHECK(!holds_for(vm, &unset, 1) && holds_for(vm, &three, 1));
    condc_vm_free(vm);
}

static void declared_variables_come_first_with_their_types(void) {
    const char *names[] = {"any", "int", "float", "bool", "text", "id"};
    const condc_type types[] = {CONDC_TYPE_ANY,  CONDC_TYPE_INT,  CONDC_TYPE_FLOAT,
                                CONDC_TYPE_BOOL, CONDC_TYPE_TEXT, CONDC_TYPE_ID};
    condc_compiler *compiler = new_compiler(CONDC_DIALECT_TCC, CONDC_FLAG_ALLOW_UNDECLARED);
    for (size_t index = 0; index < 6; index++) {
        OK(condc_compiler_declare_variable(compiler, TEXT(names[index]), types[index], error));
    }
    condc_program *program = new_program(compiler, "%_dow == Mon .or. %ID == 7");
    const condc_variable *variables;
    size_t count, slot;
    OK(condc_program_variables(program, &variables, &count, error));
    CHECK(count == 7 && variables[6].has_default);
    for (size_t index = 0; index < 6; index++) {
        condc_variable it = variables[index];
        CHECK(strcmp(it.name, names[index]) == 0 && it.name_length == strlen(it.name));
        CHECK(it.value_type == types[index] && !it.has_default);
    }
    OK(condc_program_slot(program, TEXT("Id"), &slot, error));
    CHECK(slot == 5);
    OK(condc_program_slot(program, TEXT("other"), &slot, error));
    CHECK(slot == CONDC_NONE);
    condc_program_free(program);
}

static void declarations_are_enforced(void) {
    condc_compiler *compiler = new_compiler(CONDC_DIALECT_TCC, 0);
    condc_program *program;
    bool holds;
    OK(condc_compiler_declare_variable(compiler, TEXT("n"), CONDC_TYPE_INT, error));
    CHECK(condc_program_compile(compiler, TEXT("%m == 7"), &program, error) != CONDC_OK);
    CHECK(!program && strstr(condc_error_message(error), "`m`"));
    condc_vm *vm = new_vm(compiler, "%n == 7", NULL);
    condc_value seven = text_value("7");
    FAILS(condc_vm_eval(vm, &seven, 1, &holds, error), CONDC_ERROR_TYPE, "`n` is of type");
    condc_vm_free(vm);
}

static void an_error_has_its_place_and_help(void) {
    condc_compiler *compiler = new_compiler(CONDC_DIALECT_STX, 0);
    condc_program *program;
    FAILS(condc_program_compile(compiler, TEXT("a =RSR '('"), &program, error), CONDC_ERROR_PATTERN,
          "");
    FAILS(condc_program_compile(compiler, TEXT("1 <> 2"), &program, error), CONDC_ERROR_SYNTAX,
          "`<>`");
    condc_compiler_free(compiler);
    CHECK(condc_error_line(error) == 1 && condc_error_column(error) == 3);
    CHECK(condc_error_row(error) == CONDC_NONE && condc_error_rule(error) == CONDC_NONE);
    CHECK(strstr(condc_error_help(error), "`!=`") &&
          strstr(condc_error_display(error), "1 | 1 <> 2"));
}

static void a_report_has_errors_and_warnings(void) {
    condc_compiler *compiler = new_compiler(CONDC_DIALECT_DATAMINE, 0);
    condc_report *report;
    OK(condc_check(compiler, TEXT("$grade#*2 > 5"), &report, error));
    CHECK(strstr(condc_error_message(condc_report_warning(report, 0)), "is compared as text"));
    CHECK(!condc_report_warning(report, 1) && !condc_report_error(report, 0));
    condc_report_free(report);
    OK(condc_check(compiler, TEXT("$grade# > {1"), &report, error));
    CHECK(condc_error_status(condc_report_error(report, 0)) == CONDC_ERROR_SYNTAX);
    condc_report_free(report);
    condc_compiler_free(compiler);
}

static void a_saved_program_loads_under_limits(void) {
    condc_program *program = new_program(new_compiler(CONDC_DIALECT_TCC, 0), "%size gt 1000");
    condc_bytes *saved, *before, *after;
    OK(condc_program_save(program, &saved, error));
    OK(condc_program_listing(program, &before, error));
    condc_program_free(program);

    const char *bytes = condc_bytes_data(saved);
    size_t length = condc_bytes_length(saved);
    OK(condc_program_load(bytes, length, NULL, &program, error));
    OK(condc_program_listing(program, &after, error));
    CHECK(strcmp(condc_bytes_data(before), condc_bytes_data(after)) == 0);
    CHECK(strstr(condc_bytes_data(after), "1000"));
    CHECK(strlen(condc_bytes_data(after)) == condc_bytes_length(after));
    condc_program_free(program);

    condc_limits *limits = condc_limits_new();
    FAILS(condc_limits_set(limits, TEXT("speed"), 5, error), CONDC_ERROR_INPUT, "no limit `speed`");
    OK(condc_limits_set(limits, TEXT("source_bytes"), 5, error));
    FAILS(condc_program_load(bytes, length, limits, &program, error), CONDC_ERROR_LIMIT, "5 bytes");
    FAILS(condc_program_load(bytes, length - 1, NULL, &program, error), CONDC_ERROR_BYTECODE, "");
    condc_compiler *compiler;
    OK(condc_compiler_new(CONDC_DIALECT_TCC, 0, limits, &compiler, error));
    condc_limits_free(limits);
    FAILS(condc_program_compile(compiler, TEXT("1 lt 2"), &program, error), CONDC_ERROR_LIMIT,
          "5 bytes");
    condc_compiler_free(compiler);
    condc_bytes_free(saved);
    condc_bytes_free(before);
    condc_bytes_free(after);
}

// Gives its argument if the answers are right.
static void *evaluate_shared(void *program) {
    condc_vm *vm;
    bool is_right = condc_vm_new(program, NULL, &vm, NULL) == CONDC_OK, holds;
    for (int64_t number = 0; is_right && number < 100; number++) {
        condc_value value = condc_value_int(number);
        is_right = condc_vm_eval(vm, &value, 1, &holds, NULL) == CONDC_OK && holds == (number < 30);
    }
    condc_vm_free(vm);
    return is_right ? program : NULL;
}

static void threads_share_a_program(void) {
    condc_program *program = new_program(new_compiler(CONDC_DIALECT_TCC, 0), "%n lt 30");
    pthread_t threads[4];
    for (size_t index = 0; index < COUNT(threads); index++) {
        CHECK(pthread_create(&threads[index], NULL, evaluate_shared, program) == 0);
    }
    for (size_t index = 0; index < COUNT(threads); index++) {
        void *result;
        CHECK(pthread_join(threads[index], &result) == 0 && result == program);
    }
    condc_program_free(program);
}

MAIN(takes_each_kind_of_value, unset_follows_the_dialect_or_the_flag,
     declared_variables_come_first_with_their_types, declarations_are_enforced,
     an_error_has_its_place_and_help, a_report_has_errors_and_warnings,
     a_saved_program_loads_under_limits, threads_share_a_program)
