// Functions in C, and what a condition may reach outside.

#include "check.h"

// Doubles an integer, and counts its calls. It fails in another way for each other kind of value.
static bool twice(void *calls, const char *name, size_t name_length, const condc_value *arguments,
                  size_t count, condc_value *result) {
    ++*(int *)calls;
    CHECK(name_length == 5 && memcmp(name, "twice", 5) == 0 && count == 1);
    CHECK(result->tag == CONDC_VALUE_UNSET);
    condc_value given = arguments[0];
    if (given.tag == CONDC_VALUE_INT) {
        *result = condc_value_int(2 * given.data.integer);
        return true;
    }
    if (given.tag == CONDC_VALUE_FLOAT) {
        result->tag = 77;
        return true;
    }
    if (given.tag == CONDC_VALUE_TEXT) *result = given;
    return false;
}

static condc_vm *vm_that_calls(const condc_host *host) {
    condc_compiler *compiler = new_compiler(CONDC_DIALECT_TCC, 0);
    OK(condc_compiler_declare_function(compiler, TEXT("Twice"), error));
    return new_vm(compiler, "%@TWICE[%n] == 42", host);
}

static void a_function_answers_or_says_why_not(void) {
    int calls = 0;
    condc_host host = {false, twice, &calls};
    condc_vm *vm = vm_that_calls(&host);
    condc_value values[] = {condc_value_int(21), condc_value_int(20), text_value("no number"),
                            condc_value_bool(true), condc_value_float(0.5)};
    bool holds;
    CHECK(holds_for(vm, &values[0], 1) && !holds_for(vm, &values[1], 1) && calls == 2);
    FAILS(condc_vm_eval(vm, &values[2], 1, &holds, error), CONDC_ERROR_HOST, "no number");
    FAILS(condc_vm_eval(vm, &values[3], 1, &holds, error), CONDC_ERROR_HOST, "it failed");
    FAILS(condc_vm_eval(vm, &values[4], 1, &holds, error), CONDC_ERROR_HOST, "unknown tag 77");
    condc_vm_free(vm);

    vm = vm_that_calls(NULL);
    FAILS(condc_vm_eval(vm, values, 1, &holds, error), CONDC_ERROR_HOST, "with a `function`");
    condc_vm_free(vm);
}

static void files_are_read_only_if_asked(void) {
    condc_host host = {true, NULL, NULL};
    condc_value here = text_value("."), absent = text_value("no such directory");
    condc_vm *vm = new_vm(new_compiler(CONDC_DIALECT_TCC, 0), "isdir %path", &host);
    bool holds;
    CHECK(holds_for(vm, &here, 1) && !holds_for(vm, &absent, 1));
    condc_vm_free(vm);

    vm = new_vm(new_compiler(CONDC_DIALECT_TCC, 0), "isdir %path", NULL);
    FAILS(condc_vm_eval(vm, &here, 1, &holds, error), CONDC_ERROR_HOST, "needs a host");
    condc_vm_free(vm);
}

static void no_host_starts_a_program_or_writes(void) {
    const char *sources[] = {"%@execstr[uname] == x", "%@execstr[echo x > written] == x"};
    condc_host host = {true, NULL, NULL};
    for (size_t index = 0; index < COUNT(sources); index++) {
        condc_vm *vm = new_vm(new_compiler(CONDC_DIALECT_TCC, 0), sources[index], &host);
        bool holds;
        FAILS(condc_vm_eval(vm, NULL, 0, &holds, error), CONDC_ERROR_HOST, "the C library");
        condc_vm_free(vm);
    }
}

MAIN(a_function_answers_or_says_why_not, files_are_read_only_if_asked,
     no_host_starts_a_program_or_writes)
