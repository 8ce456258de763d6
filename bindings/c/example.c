// Compiles a condition, and evaluates it on a row and on an Arrow batch. It is C99 and C++ too:
//
//     cc example.c $(pkg-config --cflags --libs condc) -o example

#include <condc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static condc_error *error;

static void check(condc_status status) {
    if (status != CONDC_OK) {
        fprintf(stderr, "error: %s\n", condc_error_display(error));
        exit(EXIT_FAILURE);
    }
}

static void show_variables(const condc_program *program) {
    const condc_variable *variables;
    size_t count;
    check(condc_program_variables(program, &variables, &count, error));
    for (size_t slot = 0; slot < count; slot++)
        printf("slot %zu: %s\n", slot, variables[slot].name);
}

static void evaluate_row(condc_vm *vm) {
    condc_value row[] = {condc_value_float(3.1), condc_value_text("basalt", 6)};
    bool holds;
    check(condc_vm_eval(vm, row, 2, &holds, error));
    printf("3.1 in basalt: %s\n", holds ? "ore" : "no ore");
}

// These structs own nothing. An Arrow library would give you some that do.
static void release_schema(struct ArrowSchema *schema) {
    schema->release = NULL;
}
static void release_array(struct ArrowArray *array) {
    array->release = NULL;
}

static void evaluate_batch(condc_vm *vm) {
    const double grades[] = {3.1, 0.4, 5.0, 2.5};
    const int32_t offsets[] = {0, 6, 12, 17, 23};
    const void *au_buffers[] = {NULL, grades};
    const void *rock_buffers[] = {NULL, offsets, "basaltbasaltwasteschist"};
    const void *no_nulls[] = {NULL};

    struct ArrowSchema au_field = {"g", "au", NULL, 0, 0, NULL, NULL, release_schema, NULL};
    struct ArrowSchema rock_field = {"u", "rock", NULL, 0, 0, NULL, NULL, release_schema, NULL};
    struct ArrowSchema *fields[] = {&au_field, &rock_field};
    struct ArrowSchema schema = {"+s", NULL, NULL, 0, 2, fields, NULL, release_schema, NULL};
    struct ArrowArray au = {4, 0, 0, 2, 0, au_buffers, NULL, NULL, release_array, NULL};
    struct ArrowArray rock = {4, 0, 0, 3, 0, rock_buffers, NULL, NULL, release_array, NULL};
    struct ArrowArray *columns[] = {&au, &rock};
    struct ArrowArray batch = {4, 0, 0, 1, 2, no_nulls, columns, NULL, release_array, NULL};

    uint8_t mask[1];
    size_t count;
    check(condc_vm_eval_arrow(vm, &schema, &batch, mask, sizeof mask, &count, error));
    printf("%zu rows of the batch are ore:", count);
    for (int row = 0; row < batch.length; row++) {
        if (mask[row / 8] >> row % 8 & 1) printf(" %d", row);
    }
    printf("\n");

    // condc only borrowed them.
    batch.release(&batch);
    schema.release(&schema);
}

static void show_error(const condc_compiler *compiler, const char *source) {
    condc_program *program;
    if (condc_program_compile(compiler, source, strlen(source), &program, error) != CONDC_OK) {
        printf("%s\n", condc_error_display(error));
    }
    condc_program_free(program);
}

int main(void) {
    const char *source = "$au#>=2.5, $rock#<>waste";
    condc_compiler *compiler;
    condc_program *program;
    condc_vm *vm;

    error = condc_error_new();
    check(condc_compiler_new(CONDC_DIALECT_DATAMINE, 0, NULL, &compiler, error));
    check(condc_program_compile(compiler, source, strlen(source), &program, error));
    check(condc_vm_new(program, NULL, &vm, error));

    show_variables(program);
    evaluate_row(vm);
    evaluate_batch(vm);
    show_error(compiler, "$au#>={2.5*2");

    condc_vm_free(vm);
    condc_program_free(program);
    condc_compiler_free(compiler);
    condc_error_free(error);
    return 0;
}
