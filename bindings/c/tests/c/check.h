// What the tests in C share.

#include <condc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A C string as the two arguments of a text.
#define TEXT(string) (string), strlen(string)
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == CONDC_OK)
// The call fails with this status, and a message that holds `cause`.
#define FAILS(call, status, cause) \
    check((call) == (status) && is_error((status), (cause)), #call, __FILE__, __LINE__)

static condc_error *error;

static inline void check(bool holds, const char *what, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
        fprintf(stderr, "the latest error: %s\n", condc_error_display(error));
        exit(1);
    }
}

static inline bool is_error(condc_status status, const char *cause) {
    return condc_error_status(error) == status && strstr(condc_error_message(error), cause);
}

static inline condc_value text_value(const char *string) {
    return condc_value_text(TEXT(string));
}

static inline condc_compiler *new_compiler(condc_dialect dialect, condc_flags flags) {
    condc_compiler *compiler;
    OK(condc_compiler_new(dialect, flags, NULL, &compiler, error));
    return compiler;
}

// Frees the compiler.
static inline condc_program *new_program(condc_compiler *compiler, const char *source) {
    condc_program *program;
    OK(condc_program_compile(compiler, TEXT(source), &program, error));
    condc_compiler_free(compiler);
    return program;
}

// Frees the compiler and the program, so every test shows that a VM needs neither.
static inline condc_vm *new_vm(condc_compiler *compiler, const char *source,
                               const condc_host *host) {
    condc_program *program = new_program(compiler, source);
    condc_vm *vm;
    OK(condc_vm_new(program, host, &vm, error));
    condc_program_free(program);
    return vm;
}

static inline bool holds_for(condc_vm *vm, const condc_value *row, size_t count) {
    bool holds;
    OK(condc_vm_eval(vm, row, count, &holds, error));
    return holds;
}

static inline int run(void (*const tests[])(void), size_t count) {
    error = condc_error_new();
    for (size_t index = 0; index < count; index++) tests[index]();
    condc_error_free(error);
    puts("passed");
    return 0;
}

#define MAIN(...)                                    \
    int main(void) {                                 \
        void (*const tests[])(void) = {__VA_ARGS__}; \
        return run(tests, COUNT(tests));             \
    }
