// Batches through Arrow's C structs. src/arrow/tests.rs tries the other types of column.

#include "check.h"

enum { ROWS = 10 };
enum { AU, ROCK, UNUSED, COLUMNS };

// Rows 1, 3, 4 and 9 are ore. Row 6 would be, but its grade is null.
static const double grades[ROWS] = {1, 3, 3, 4, 5, 1, 6, 2, 7, 8};
static const uint8_t known_grades[] = {0xbf, 0x03};
static const int8_t rock_keys[ROWS] = {0, 0, 1, 0, 0, 0, 0, 1, 1, 0};
static const int32_t rock_offsets[] = {0, 6, 11};

static struct {
    struct ArrowSchema schema, schemas[COLUMNS], *schema_pointers[COLUMNS], entry_schema;
    struct ArrowArray array, arrays[COLUMNS], *array_pointers[COLUMNS], entries;
    const void *own_buffers[1], *au_buffers[4], *rock_buffers[2], *entry_buffers[3];
} batch;

static condc_vm *vm;
static uint8_t mask[3];
static size_t count;

static void keep_schema(struct ArrowSchema *schema) {
    CHECK(!"condc must release nothing" && schema);
}

static void keep_array(struct ArrowArray *array) {
    CHECK(!"condc must release nothing" && array);
}

static struct ArrowSchema schema_of(const char *format, const char *name) {
    return (struct ArrowSchema){.format = format, .name = name, .release = keep_schema};
}

static struct ArrowArray array_of(int64_t length, int64_t n_buffers, const void **buffers) {
    return (struct ArrowArray){
        .length = length, .n_buffers = n_buffers, .buffers = buffers, .release = keep_array};
}

static void reset(void) {
    memset(&batch, 0, sizeof batch);
    batch.schema = schema_of("+s", NULL);
    batch.array = array_of(ROWS, 1, batch.own_buffers);
    batch.schema.n_children = batch.array.n_children = COLUMNS;
    batch.schema.children = batch.schema_pointers;
    batch.array.children = batch.array_pointers;
    for (size_t index = 0; index < COLUMNS; index++) {
        batch.schema_pointers[index] = &batch.schemas[index];
        batch.array_pointers[index] = &batch.arrays[index];
    }

    batch.schemas[AU] = schema_of("g", "AU");
    batch.arrays[AU] = array_of(ROWS, 2, batch.au_buffers);
    batch.arrays[AU].null_count = 1;
    batch.au_buffers[0] = known_grades;
    batch.au_buffers[1] = grades;

    batch.schemas[ROCK] = schema_of("c", "rock");
    batch.schemas[ROCK].dictionary = &batch.entry_schema;
    batch.arrays[ROCK] = array_of(ROWS, 2, batch.rock_buffers);
    batch.arrays[ROCK].dictionary = &batch.entries;
    batch.rock_buffers[1] = rock_keys;
    batch.entry_schema = schema_of("u", NULL);
    batch.entries = array_of(2, 3, batch.entry_buffers);
    batch.entry_buffers[1] = rock_offsets;
    batch.entry_buffers[2] = "basaltwaste";

    // No Arrow has this format, and the array is released.
    batch.schemas[UNUSED] = schema_of("_new", "notes");
}

static condc_status evaluate(void) {
    memset(mask, 0xaa, sizeof mask);
    return condc_vm_eval_arrow(vm, &batch.schema, &batch.array, mask, sizeof mask, &count, error);
}

// Makes one change to a sound batch, which must then fail and leave the mask alone.
#define FAILS_AFTER(change, status, cause) \
    (reset(), (change), FAILS(evaluate(), status, cause), CHECK(mask[0] == 0xaa && count == 0))
#define MALFORMED(change, cause) FAILS_AFTER(change, CONDC_ERROR_ARGUMENT, cause)

static void start(condc_flags flags) {
    vm = new_vm(new_compiler(CONDC_DIALECT_DATAMINE, flags), "$au#>=2.5, $rock#<>waste", NULL);
    reset();
}

static void gives_a_bit_for_each_row(void) {
    start(CONDC_FLAG_MISSING_IS_FALSE);
    OK(evaluate());
    CHECK(mask[0] == 0x1a && mask[1] == 0x02 && mask[2] == 0xaa && count == 4);

    batch.array.offset = 3;
    batch.array.length = 5;
    OK(evaluate());
    CHECK(mask[0] == 0x03 && mask[1] == 0xaa && count == 2);

    batch.arrays[AU].offset = batch.arrays[ROCK].offset = 2;
    batch.arrays[AU].length = batch.arrays[ROCK].length = 8;
    batch.arrays[AU].null_count = -1;
    OK(evaluate());
    CHECK(mask[0] == 0x10 && count == 1);

    batch.array.length = 0;
    batch.au_buffers[1] = NULL;
    OK(condc_vm_eval_arrow(vm, &batch.schema, &batch.array, NULL, 0, &count, error));
    CHECK(count == 0);
    condc_vm_free(vm);
}

static void an_error_names_its_row_or_column(void) {
    start(0);
    FAILS_AFTER(batch.array.length = 9, CONDC_ERROR_EVALUATION, "`au` is undefined");
    CHECK(condc_error_row(error) == 6 && condc_error_column(error) == 1);
    FAILS_AFTER(batch.schemas[AU].name = "ag", CONDC_ERROR_INPUT,
                "no column for the variable `au`");
    CHECK(strstr(condc_error_help(error), "`ag`, `rock`, `notes`"));
    FAILS_AFTER(batch.schemas[UNUSED].name = "rock", CONDC_ERROR_INPUT, "columns 2 and 3");
    FAILS_AFTER(batch.schemas[AU].format = "+l", CONDC_ERROR_INPUT,
                "`AU` is of the Arrow format `+l`");
    FAILS_AFTER(batch.schemas[AU].format = "w:-1", CONDC_ERROR_INPUT,
                "`AU` is of the Arrow format");
    FAILS_AFTER(batch.schemas[AU].format = "tDs", CONDC_ERROR_INPUT,
                "`AU` is of the type Duration");
    condc_vm_free(vm);
}

static void refuses_a_malformed_batch(void) {
    start(CONDC_FLAG_MISSING_IS_FALSE);
    struct ArrowSchema *schema = &batch.schema;
    struct ArrowArray *array = &batch.array;
    FAILS(condc_vm_eval_arrow(vm, NULL, array, mask, 2, &count, error), CONDC_ERROR_ARGUMENT,
          "`schema`");
    FAILS(condc_vm_eval_arrow(vm, schema, NULL, mask, 2, &count, error), CONDC_ERROR_ARGUMENT,
          "`array`");
    FAILS(condc_vm_eval_arrow(vm, schema, array, NULL, 2, &count, error), CONDC_ERROR_ARGUMENT,
          "`mask`");
    FAILS(condc_vm_eval_arrow(vm, schema, array, mask, 1, &count, error), CONDC_ERROR_ARGUMENT,
          "need 2");
    MALFORMED(schema->release = NULL, "the batch: its schema is released");
    MALFORMED(array->release = NULL, "the batch: its array is released");
    MALFORMED(schema->format = NULL, "`format` is a null pointer");
    MALFORMED(schema->format = "g", "not the `+s` of a struct");
    MALFORMED(array->length = -1, "`length` is -1");
    MALFORMED(array->offset = -1, "`offset` is -1");
    MALFORMED(array->offset = 1, "`AU`: it has 10 rows, but the batch needs 11");
    MALFORMED((array->null_count = -1, batch.own_buffers[0] = known_grades), "null rows");
    MALFORMED(array->n_children = 2, "schema has 3 children, and its array 2");
    MALFORMED(array->n_children = schema->n_children = -1, "`children` is no array of -1");
    MALFORMED(array->children = NULL, "`children` is no array of 3");
    MALFORMED(batch.schema_pointers[UNUSED] = NULL, "child 2 is null or released");
    MALFORMED(batch.schemas[UNUSED].release = NULL, "child 2 is null or released");
    condc_vm_free(vm);
}

static void refuses_a_malformed_column(void) {
    static const int32_t backwards[] = {0, 12, 11}, negative[] = {0, 6, -1};
    static const int64_t negative_size = -1;
    struct ArrowArray *au = &batch.arrays[AU];
    start(CONDC_FLAG_MISSING_IS_FALSE);
    MALFORMED(batch.array_pointers[AU] = NULL, "`AU`: its array is a null pointer");
    MALFORMED(au->release = NULL, "`AU`: its array is released");
    MALFORMED(au->offset = INT64_MAX, "`AU`: its `offset` is");
    MALFORMED(au->n_buffers = 0, "0 buffers, but its format takes 2");
    MALFORMED(au->buffers = NULL, "`buffers` is no array of 2");
    MALFORMED(batch.au_buffers[0] = NULL, "no validity buffer");
    MALFORMED(batch.au_buffers[1] = NULL, "buffer at position 1 is null");
    MALFORMED((batch.schemas[AU].format = "vu", au->n_buffers = 4), "sizes of its data buffers");
    batch.au_buffers[3] = &negative_size;
    FAILS(evaluate(), CONDC_ERROR_ARGUMENT, "sizes of its data buffers");

    MALFORMED(batch.arrays[ROCK].dictionary = NULL, "only one of its structs has a dictionary");
    MALFORMED((batch.schemas[ROCK].format = "g", batch.rock_buffers[1] = grades), "no integers");
    MALFORMED(batch.entry_schema.dictionary = &batch.entry_schema, "dictionary has a dictionary");
    MALFORMED(batch.entries.release = NULL, "`rock`: its array is released");
    MALFORMED(batch.entries.length = 1, "out of bounds");
    MALFORMED(batch.entry_buffers[1] = backwards, "`rock`: Offset");
    MALFORMED(batch.entry_buffers[1] = negative, "`rock`: its last offset is -1");
    condc_vm_free(vm);
}

MAIN(gives_a_bit_for_each_row, an_error_names_its_row_or_column, refuses_a_malformed_batch,
     refuses_a_malformed_column)
