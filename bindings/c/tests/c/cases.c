// Answers the cases that tests/suite/cases.rs sends, each with "true", "false" or an error, and
// then a NUL. A case is a run of fields, and a field is a length, a colon and that many bytes.

#define _POSIX_C_SOURCE 200809L

#include <unistd.h>

#include "check.h"

enum { MOST_FIELDS = 256 };

static char *fields[MOST_FIELDS];
static size_t field_count;

// It lasts until the case is answered. At the end of the input its bytes are null.
static condc_text next_field(void) {
    condc_text field = {NULL, 0};
    if (scanf("%zu:", &field.length) == 1) {
        char *bytes = calloc(field.length + 1, 1);
        CHECK(field_count < MOST_FIELDS && bytes);
        CHECK(fread(bytes, 1, field.length, stdin) == field.length);
        field.bytes = fields[field_count++] = bytes;
    }
    return field;
}

static bool is(condc_text field, const char *text) {
    return strcmp(field.bytes, text) == 0;
}

static condc_dialect next_dialect(void) {
    condc_text name = next_field();
    return is(name, "tcc")        ? CONDC_DIALECT_TCC
           : is(name, "stx")      ? CONDC_DIALECT_STX
           : is(name, "datamine") ? CONDC_DIALECT_DATAMINE
           : is(name, "dos9")     ? CONDC_DIALECT_DOS9
           : is(name, "golf")     ? CONDC_DIALECT_GOLF
                                  : 0;
}

static condc_value next_value(void) {
    condc_text type = next_field();
    condc_text text = next_field();
    return is(type, "Int")    ? condc_value_int(strtoll(text.bytes, NULL, 10))
           : is(type, "Bool") ? condc_value_bool(is(text, "1"))
                              : condc_value_text(text.bytes, text.length);
}

// Gives null if it does not compile.
static condc_program *next_program(void) {
    condc_dialect dialect = next_dialect();
    condc_flags flags = next_field().length ? CONDC_FLAG_BY_THE_MANUAL : 0;
    condc_text functions = next_field();
    condc_text source = next_field();
    condc_compiler *compiler = new_compiler(dialect, flags);
    condc_program *program;
    if (functions.length) {
        OK(condc_compiler_add_user_functions(compiler, functions.bytes, functions.length, error));
    }
    condc_program_compile(compiler, source.bytes, source.length, &program, error);
    condc_compiler_free(compiler);
    return program;
}

static const char *next_answer(void) {
    condc_host host = {true, NULL, NULL};
    condc_value row[MOST_FIELDS] = {{0}};
    condc_program *program = next_program();
    for (condc_text name; (name = next_field()).length;) {
        condc_value value = next_value();
        size_t slot = CONDC_NONE;
        if (program) OK(condc_program_slot(program, name.bytes, name.length, &slot, error));
        if (slot < MOST_FIELDS) row[slot] = value;
    }
    if (!program) return condc_error_display(error);

    const condc_variable *variables;
    size_t count;
    condc_vm *vm;
    bool holds;
    OK(condc_program_variables(program, &variables, &count, error));
    CHECK(count <= MOST_FIELDS);
    OK(condc_vm_new(program, &host, &vm, error));
    condc_status status = condc_vm_eval(vm, row, count, &holds, error);
    condc_vm_free(vm);
    condc_program_free(program);
    return status != CONDC_OK ? condc_error_display(error) : holds ? "true" : "false";
}

int main(void) {
    error = condc_error_new();
    for (condc_text directory; (directory = next_field()).bytes;) {
        CHECK(chdir(directory.bytes) == 0);
        printf("%s%c", next_answer(), '\0');
        while (field_count) free(fields[--field_count]);
    }
    condc_error_free(error);
    return 0;
}
