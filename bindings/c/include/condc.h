// condc compiles the conditions of TCC, STx, Datamine, Dos9 and Golf, and evaluates them fast.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Make a condc_compiler, compile a condc_program with it, make a condc_vm of that, and give the VM
// rows. For many conditions, condc_rules and condc_matcher take the places of the last two.
//
// Failure. A function that can fail returns a condc_status, and fills the condc_error that is its
// last argument. That may be null, and success leaves it as it was. The results come just before
// it, and after a failure they are null, 0, false or CONDC_NONE. Every handle stays usable. A null
// pointer is an error unless it is said to be allowed; running out of memory ends the process.
//
// Ownership. You own each handle that you are given, and pass it once to its _free, which allows
// null. No handle needs another to stay, so free them in any order. What is lent is not yours to
// free. condc keeps no pointer of yours after a call, but for those in a condc_host.
//
// Text and arrays. Each is a pointer and a length, needs no NUL, and may be null if it is empty.
// Sources and names must be UTF-8.
//
// Threads. Any handle may move between threads, and any number of calls may take one as const at
// once. A call that takes it otherwise must be the only one on it. The default limit on nesting
// fits a stack of 2 MiB.
//
// This file is generated from the library's source by `make header`.

#ifndef CONDC_H
#define CONDC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE

#define ARROW_FLAG_DICTIONARY_ORDERED 1
#define ARROW_FLAG_NULLABLE 2
#define ARROW_FLAG_MAP_KEYS_SORTED 4

struct ArrowSchema {
    const char *format;
    const char *name;
    const char *metadata;
    int64_t flags;
    int64_t n_children;
    struct ArrowSchema **children;
    struct ArrowSchema *dictionary;
    void (*release)(struct ArrowSchema*);
    void *private_data;
};

struct ArrowArray {
    int64_t length;
    int64_t null_count;
    int64_t offset;
    int64_t n_buffers;
    int64_t n_children;
    const void **buffers;
    struct ArrowArray **children;
    struct ArrowArray *dictionary;
    void (*release)(struct ArrowArray*);
    void *private_data;
};

#endif  // ARROW_C_DATA_INTERFACE

// Stands for no row, rule or slot.
#define CONDC_NONE (size_t)-1

// What a call gives: `CONDC_OK`, or the broad cause of its failure.
typedef enum {
    CONDC_OK = 0,
    // The source breaks its dialect's rules.
    CONDC_ERROR_SYNTAX = 1,
    // A value or an operand has the wrong type.
    CONDC_ERROR_TYPE = 2,
    // A pattern is malformed.
    CONDC_ERROR_PATTERN = 3,
    // A test failed on the values that it met, as by dividing by zero.
    CONDC_ERROR_EVALUATION = 4,
    // A limit was passed.
    CONDC_ERROR_LIMIT = 5,
    // The `condc_host` failed, or does not offer what the condition needs.
    CONDC_ERROR_HOST = 6,
    // The values, columns or names given do not fit.
    CONDC_ERROR_INPUT = 7,
    // Saved bytes are damaged, or of a later version.
    CONDC_ERROR_BYTECODE = 8,
    // The call breaks a rule of this header, as by a null pointer, an unknown constant or a
    // malformed Arrow struct.
    CONDC_ERROR_ARGUMENT = 9,
    // A bug in condc. Free the handles that the call could change.
    CONDC_ERROR_PANIC = 10,
} condc_status;

// A saved program or set, or a listing. A NUL follows it, so a listing is a C string too.
//
// Threads: any number may read it.
typedef struct condc_bytes condc_bytes;

// A dialect and its options.
//
// Threads: one at a time may change it; any number may compile with it.
typedef struct condc_compiler condc_compiler;

// The details of a failure or a warning. Its texts are UTF-8, end in a NUL, and last until it is
// freed or filled again. While it is empty or null they are "".
//
// Threads: one at a time may fill it; any number may read it.
typedef struct condc_error condc_error;

// Bounds on what a source or its data may cost. A call that takes them copies them.
//
// Threads: one at a time may change them; any number may read them.
typedef struct condc_limits condc_limits;

// Finds the rules of one set that hold for a row. Its answers and errors are those of evaluating
// each rule in order.
//
// Threads: one at a time. Make one for each.
typedef struct condc_matcher condc_matcher;

// A compiled condition.
//
// Threads: it never changes, so any number may use it, each with a `condc_vm` of its own.
typedef struct condc_program condc_program;

// The errors and the warnings of a source, each in the order of their places. A warning is of
// what compiles, but fails if it is reached or is probably not what was meant.
//
// Threads: any number may read it.
typedef struct condc_report condc_report;

// Named conditions that share one row of variables, with an index that skips those which cannot
// match. They count from 0, in the order in which they were given.
//
// Threads: it never changes, so any number may use it, each with a `condc_matcher` of its own.
typedef struct condc_rules condc_rules;

// Evaluates one program, and owns the scratch space for that. Keep it: once it is warm, a row
// neither locks nor, as a rule, allocates.
//
// Threads: one at a time. Make one for each.
typedef struct condc_vm condc_vm;

// One of `CONDC_DIALECT_*`.
typedef uint32_t condc_dialect;

// 0, or any of `CONDC_FLAG_*` joined by `|`.
typedef uint32_t condc_flags;

// What a variable may hold: one of `CONDC_TYPE_*`. A value of another type is an error, even where
// it is not read.
typedef uint32_t condc_type;

// A variable of a program or a set.
typedef struct {
    // Without the dialect's sigils: `day` for `%day`. It is UTF-8 and ends in a NUL.
    const char *name;
    // The bytes before that NUL.
    size_t name_length;
    // The type that was declared or, in Golf, that its use demands.
    condc_type value_type;
    // Whether the host or the dialect has a value for it when it is unset, as for `errorlevel`.
    bool has_default;
} condc_variable;

// What a value holds: one of `CONDC_VALUE_*`.
typedef uint8_t condc_tag;

// Borrowed bytes, which need not be UTF-8 nor end in a NUL.
typedef struct {
    const char *bytes;
    size_t length;
} condc_text;

typedef union {
    int64_t integer;
    double real;
    condc_text text;
} condc_data;

// The value of a variable. It owns nothing, and all zeros is unset. The `condc_value_*` functions
// at the end of this header make one.
typedef struct {
    condc_tag tag;
    condc_data data;
} condc_value;

// What a condition may reach outside. Without one, or with all zeros, a test that needs anything
// is a `CONDC_ERROR_HOST`. No host starts a program or writes a file.
typedef struct {
    // Lets it read any file that the process can, the environment and the clock, and lets a
    // built-in command such as ECHO use the standard streams. Leave it off for a source that you
    // do not trust.
    bool uses_system;
    // Answers the functions of `condc_compiler_declare_function`, or is null. It gets the name
    // in lower case and the arguments, which last for the call. It sets `result`, which starts
    // unset, and returns true; or returns false, with a text in `result` if it can say why.
    //
    // A text is copied just after the return, so it must not be on the function's own stack. The
    // function runs on the calling thread. It must not use the VM or the matcher that calls it,
    // nor that call's error, and must not leave by `longjmp` or an exception.
    bool (*function)(void *context,
                     const char *name,
                     size_t name_length,
                     const condc_value *arguments,
                     size_t count,
                     condc_value *result);
    // Passed to `function`. It must outlast the VM or the matcher.
    void *context;
} condc_host;

// The source of one rule.
typedef struct {
    const char *name;
    size_t name_length;
    const char *condition;
    size_t condition_length;
} condc_rule;

// No value. Each dialect has its own rule for reading such a variable.
#define CONDC_VALUE_UNSET 0

// `data.integer`.
#define CONDC_VALUE_INT 1

// `data.real`. NaN is a value like any other, and is not unset.
#define CONDC_VALUE_FLOAT 2

// True unless `data.integer` is 0.
#define CONDC_VALUE_BOOL 3

// `data.text`.
#define CONDC_VALUE_TEXT 4

// Any value.
#define CONDC_TYPE_ANY 0

// An integer.
#define CONDC_TYPE_INT 1

// A float or an integer.
#define CONDC_TYPE_FLOAT 2

// A truth value.
#define CONDC_TYPE_BOOL 3

// Text, which the dialect may still compare as a number.
#define CONDC_TYPE_TEXT 4

// Text that never compares as a number, or an integer as its digits.
#define CONDC_TYPE_ID 5

// The batch language of Take Command, 4NT and 4DOS.
#define CONDC_DIALECT_TCC 1

// The macro language of the sound analysis program STx.
#define CONDC_DIALECT_STX 2

// Datamine Studio's macros.
#define CONDC_DIALECT_DATAMINE 3

// The batch language of Dos9 and picobat.
#define CONDC_DIALECT_DOS9 4

// Golf, earlier Gliimly and later RimStone.
#define CONDC_DIALECT_GOLF 5

// A row is false, whatever the tests are, if a variable that the condition reads is unset.
#define CONDC_FLAG_MISSING_IS_FALSE 1

// A condition may name undeclared variables too. They take the slots after the declared ones.
#define CONDC_FLAG_ALLOW_UNDECLARED 2

// Follows a dialect's manual where its real program differs.
#define CONDC_FLAG_BY_THE_MANUAL 4

// Switches the optimizer off, which changes no result.
#define CONDC_FLAG_NO_OPTIMIZE 8

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Makes an empty error, which can serve any number of calls.
condc_error *condc_error_new(void);

// Frees an error that `condc_error_new` made.
void condc_error_free(condc_error *error);

// The broad cause, or `CONDC_OK` while it is empty.
condc_status condc_error_status(const condc_error *error);

// The cause, in one line.
const char *condc_error_message(const condc_error *error);

// What would be right, or "".
const char *condc_error_help(const condc_error *error);

// All of it for a person to read: the cause, the place, the marked source line and the help.
const char *condc_error_display(const condc_error *error);

// The line of the source from 1, or 0 if it has no place.
size_t condc_error_line(const condc_error *error);

// The column of the source in characters from 1, or 0 if it has no place.
size_t condc_error_column(const condc_error *error);

// The first row of a batch that fails, from 0, or `CONDC_NONE`.
size_t condc_error_row(const condc_error *error);

// The rule of a set that is at fault, from 0, or `CONDC_NONE`.
size_t condc_error_rule(const condc_error *error);

// The bytes, which last until they are freed. Null gives "".
const char *condc_bytes_data(const condc_bytes *bytes);

// Their number, without the NUL. Null gives 0.
size_t condc_bytes_length(const condc_bytes *bytes);

// Frees the bytes.
void condc_bytes_free(condc_bytes *bytes);

// Makes the default limits, which are far above real use.
condc_limits *condc_limits_new(void);

// Sets a limit by its name in the manual, such as `source_bytes`, `regex_bytes` or `value_bytes`.
// Raise `nesting` only with the size of the stack.
condc_status condc_limits_set(condc_limits *limits,
                              const char *name,
                              size_t name_length,
                              uint64_t most,
                              condc_error *error);

// Frees the limits.
void condc_limits_free(condc_limits *limits);

// Makes a compiler. What it compiles also runs under `limits`; null gives the defaults.
condc_status condc_compiler_new(condc_dialect dialect,
                                condc_flags flags,
                                const condc_limits *limits,
                                condc_compiler **compiler,
                                condc_error *error);

// Declares the variable of the next slot, named without its sigils. Once one is declared, a
// condition may name no other. With none, the slots are in the order of first use.
condc_status condc_compiler_declare_variable(condc_compiler *compiler,
                                             const char *name,
                                             size_t name_length,
                                             condc_type value_type,
                                             condc_error *error);

// Declares a function that a `condc_host` answers. In TCC it hides a built-in one of that name.
condc_status condc_compiler_declare_function(condc_compiler *compiler,
                                             const char *name,
                                             size_t name_length,
                                             condc_error *error);

// Gives TCC the user functions in a list with one `name=definition` a line, as its `FUNCTION /R`
// reads it.
condc_status condc_compiler_add_user_functions(condc_compiler *compiler,
                                               const char *list,
                                               size_t list_length,
                                               condc_error *error);

// Frees the compiler.
void condc_compiler_free(condc_compiler *compiler);

// Compiles a condition, or fails with its first error.
condc_status condc_program_compile(const condc_compiler *compiler,
                                   const char *source,
                                   size_t source_length,
                                   condc_program **program,
                                   condc_error *error);

// Verifies and loads a condition that `condc_program_save` or `condc build` saved, in this release
// or an earlier one. It is loaded and runs under `limits`; null gives the defaults.
condc_status condc_program_load(const void *saved,
                                size_t saved_length,
                                const condc_limits *limits,
                                condc_program **program,
                                condc_error *error);

// Gives the saved form. One program always gives the same bytes.
condc_status condc_program_save(const condc_program *program,
                                condc_bytes **saved,
                                condc_error *error);

// Gives the listing of the bytecode, whose text may change between releases.
condc_status condc_program_listing(const condc_program *program,
                                   condc_bytes **listing,
                                   condc_error *error);

// Lends the variables, in the order of a row's values, for as long as the program lasts.
condc_status condc_program_variables(const condc_program *program,
                                     const condc_variable **variables,
                                     size_t *count,
                                     condc_error *error);

// Gives the place in a row of the variable with this name, or `CONDC_NONE`. Case counts only if it
// does in the dialect, and STx's scope mark may be left out.
condc_status condc_program_slot(const condc_program *program,
                                const char *name,
                                size_t name_length,
                                size_t *slot,
                                condc_error *error);

// Frees the program. Its VMs stay usable.
void condc_program_free(condc_program *program);

// Makes a VM. It copies `host`, which may be null.
condc_status condc_vm_new(const condc_program *program,
                          const condc_host *host,
                          condc_vm **vm,
                          condc_error *error);

// Tells whether the condition holds for a row, which has exactly one value for each variable. The
// row is read in place, unless it has a `CONDC_VALUE_BOOL` or a null text.
condc_status condc_vm_eval(condc_vm *vm,
                           const condc_value *values,
                           size_t count,
                           bool *holds,
                           condc_error *error);

// Evaluates each row of a record batch in Arrow's C data interface: a struct array without null
// rows, whose children are the columns. Any array may be a slice.
//
// The structs are only borrowed. Whatever the outcome, condc changes nothing in them, calls no
// `release` and keeps no pointer, so you release both as you would without this call.
//
// A variable takes the column of its name, or else the only one that differs just in case or
// padding, or else the only one whose slug it is, as `au_g_t` is of `Au (g/t)`. That may hold
// booleans, numbers, decimals, strings, binaries, dates, times, timestamps or a dictionary of
// those. A null is unset. Of other columns only the names are read. Counts, offsets and keys are
// checked, but the interface does not tell the size of a buffer, so you must get that right.
//
// `mask` needs `(array->length + 7) / 8` bytes. Row `i` becomes `mask[i / 8] >> i % 8 & 1`, as in
// an Arrow bitmap, and `count` the number of rows that hold. A failure leaves `mask` as it was.
condc_status condc_vm_eval_arrow(condc_vm *vm,
                                 const struct ArrowSchema *schema,
                                 const struct ArrowArray *array,
                                 uint8_t *mask,
                                 size_t mask_length,
                                 size_t *count,
                                 condc_error *error);

// Frees the VM.
void condc_vm_free(condc_vm *vm);

// Compiles a set, or fails with the error of the first bad rule, which `condc_error_rule` names.
condc_status condc_rules_compile(const condc_compiler *compiler,
                                 const condc_rule *sources,
                                 size_t count,
                                 condc_rules **rules,
                                 condc_error *error);

// As `condc_program_load`, for what `condc_rules_save` or `condc build --rules` saved.
condc_status condc_rules_load(const void *saved,
                              size_t saved_length,
                              const condc_limits *limits,
                              condc_rules **rules,
                              condc_error *error);

// As `condc_program_save`, for a set.
condc_status condc_rules_save(const condc_rules *rules, condc_bytes **saved, condc_error *error);

// Gives a listing that says where the index put each rule.
condc_status condc_rules_listing(const condc_rules *rules,
                                 condc_bytes **listing,
                                 condc_error *error);

// Lends the rules' names, which are UTF-8 and end in a NUL, for as long as the set lasts.
condc_status condc_rules_names(const condc_rules *rules,
                               const char *const **names,
                               size_t *count,
                               condc_error *error);

// As `condc_program_variables`, for the variables of all the rules.
condc_status condc_rules_variables(const condc_rules *rules,
                                   const condc_variable **variables,
                                   size_t *count,
                                   condc_error *error);

// As `condc_program_slot`, for a set.
condc_status condc_rules_slot(const condc_rules *rules,
                              const char *name,
                              size_t name_length,
                              size_t *slot,
                              condc_error *error);

// Frees the set. Its matchers stay usable.
void condc_rules_free(condc_rules *rules);

// Makes a matcher. It copies `host`, which may be null.
condc_status condc_matcher_new(const condc_rules *rules,
                               const condc_host *host,
                               condc_matcher **matcher,
                               condc_error *error);

// Lends the numbers of the rules that hold, ascending, until the next call on this matcher. The
// row has exactly one value for each variable of the set.
condc_status condc_matcher_all(condc_matcher *matcher,
                               const condc_value *values,
                               size_t count,
                               const size_t **matches,
                               size_t *match_count,
                               condc_error *error);

// Gives the number of the first rule that holds, or `CONDC_NONE`. No rule after it runs.
condc_status condc_matcher_first(condc_matcher *matcher,
                                 const condc_value *values,
                                 size_t count,
                                 size_t *rule,
                                 condc_error *error);

// Frees the matcher.
void condc_matcher_free(condc_matcher *matcher);

// Finds every error and warning in a condition. Finding some is no failure.
condc_status condc_check(const condc_compiler *compiler,
                         const char *source,
                         size_t source_length,
                         condc_report **report,
                         condc_error *error);

// As `condc_check`, for a set. `condc_error_rule` names the rule of each finding.
condc_status condc_check_rules(const condc_compiler *compiler,
                               const condc_rule *sources,
                               size_t count,
                               condc_report **report,
                               condc_error *error);

// Lends an error, from 0, for as long as the report lasts. Past the last it gives null.
const condc_error *condc_report_error(const condc_report *report, size_t index);

// Lends a warning, from 0, for as long as the report lasts. Past the last it gives null.
const condc_error *condc_report_warning(const condc_report *report, size_t index);

// Frees the report, with all that it lent.
void condc_report_free(condc_report *report);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

// No value.
static inline condc_value condc_value_unset(void) {
    condc_value value = {CONDC_VALUE_UNSET, {0}};
    return value;
}

// An integer.
static inline condc_value condc_value_int(int64_t integer) {
    condc_value value = {CONDC_VALUE_INT, {integer}};
    return value;
}

// A float.
static inline condc_value condc_value_float(double real) {
    condc_value value = {CONDC_VALUE_FLOAT, {0}};
    value.data.real = real;
    return value;
}

// A truth value.
static inline condc_value condc_value_bool(bool truth) {
    condc_value value = {CONDC_VALUE_BOOL, {truth}};
    return value;
}

// A text, which it borrows.
static inline condc_value condc_value_text(const char *bytes, size_t length) {
    condc_value value = {CONDC_VALUE_TEXT, {0}};
    value.data.text.bytes = bytes;
    value.data.text.length = length;
    return value;
}

#endif  // CONDC_H
