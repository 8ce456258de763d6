// The C side of row.rs: a loop over rows, as a user would write it.

#include <condc.h>
#include <stdlib.h>

static condc_vm *vm;
static condc_value *values;
static size_t value_count;

static void check(condc_status status) {
    if (status != CONDC_OK) abort();
}

void start(const void *saved, size_t saved_length, size_t most_values) {
    condc_program *program;
    check(condc_program_load(saved, saved_length, NULL, &program, NULL));
    check(condc_vm_new(program, NULL, &vm, NULL));
    condc_program_free(program);
    values = calloc(most_values, sizeof *values);
    value_count = 0;
    if (!values) abort();
}

void add_int(int64_t integer) {
    values[value_count++] = condc_value_int(integer);
}

void add_float(double real) {
    values[value_count++] = condc_value_float(real);
}

void add_text(const char *bytes, size_t length) {
    values[value_count++] = condc_value_text(bytes, length);
}

size_t count_rows(size_t width) {
    size_t count = 0;
    for (const condc_value *row = values, *end = values + value_count; row < end; row += width) {
        bool holds;
        check(condc_vm_eval(vm, row, width, &holds, NULL));
        count += holds;
    }
    return count;
}

void finish(void) {
    condc_vm_free(vm);
    free(values);
}
