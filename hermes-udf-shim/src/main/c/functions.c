// The entry points that the server calls, generated from functions.def.
//
// A failure is raised as an SQL error on every call that it affects. The ABI's own error flag is
// left alone: once it is set, the server stops calling and yields NULL without a word.
#include "call.h"
#include "frame.h"
#include "host.h"
#include "settings.h"

#include <stdio.h>
#include <stdlib.h>

// For ROLLUP the server copies a udf_init once for each level, without calling _init, and feeds
// the copies in turn. They share `state`, so each copy is known by its address.
struct instance {
    const struct udf_init *owner;
    struct call call;
    struct instance *next;
};

// One mention of a function in a statement.
struct site {
    const struct function *function;
    struct signature signature;
    struct instance *instances;
    bool broken; // an instance could not be made, so rows may have been missed
};

static bool check_argument_count(const struct function *function, unsigned count,
                                 struct failure *failure) {
    unsigned least = function->least_arguments;
    unsigned most = function->most_arguments;
    if (count >= least && count <= most) {
        return true;
    }
    if (least == most) {
        return fail(failure, "takes %u argument%s, not %u", least, least == 1 ? "" : "s", count);
    }
    return fail(failure, "takes %u or %u arguments, not %u", least, most, count);
}

static bool open_site(const struct function *function, struct udf_init *init,
                      struct udf_args *args, struct failure *failure) {
    if (!host_can_raise()) {
        return fail(failure, "this server gives Hermes no way to fail a statement");
    }
    if (!settings()->valid) {
        return fail(failure, "%s", settings()->problem.text);
    }
    if (!check_argument_count(function, args->count, failure)) {
        return false;
    }
    struct site *site = malloc(sizeof *site);
    if (!site) {
        return fail(failure, "out of memory");
    }
    *site = (struct site){.function = function};
    arguments_prepare(args, &site->signature);

    init->state = site;
    init->maybe_null = true;
    init->constant = false; // encryption is randomised, and handles come and go
    if (function->result != RESULT_INTEGER) {
        // Temporary tables cut a result to this length.
        init->max_length = function->result == RESULT_LINE ? MAX_LINE_SIZE : FRAME_MAX_BODY;
    }
    if (function->result == RESULT_LINE || function->result == RESULT_TEXT) {
        host_declare_text(init);
    }
    return true;
}

// True means failure, as the ABI has it.
static bool initialize(const struct function *function, struct udf_init *init,
                       struct udf_args *args, char *message) {
    struct failure failure;
    if (open_site(function, init, args, &failure)) {
        return false;
    }
    // The server shows only the first 80 bytes of `message`, but an error raised earlier in full.
    host_raise(function->name, &failure);
    (void)snprintf(message, UDF_MESSAGE_SIZE, "%s", failure.text);
    return true;
}

static void close_site(struct udf_init *init) {
    struct site *site = init->state;
    while (site && site->instances) {
        struct instance *instance = site->instances;
        site->instances = instance->next;
        call_close(&instance->call);
        free(instance);
    }
    free(site);
    init->state = NULL;
}

// NULL after raising an error.
static struct call *call_of(const struct udf_init *init) {
    struct site *site = init->state;
    for (struct instance *known = site->instances; known; known = known->next) {
        if (known->owner == init) {
            return &known->call;
        }
    }
    struct instance *instance = site->broken ? NULL : malloc(sizeof *instance);
    if (!instance) {
        site->broken = true;
        host_raise(site->function->name, &(struct failure){.text = "out of memory"});
        return NULL;
    }
    instance->owner = init;
    instance->next = site->instances;
    site->instances = instance;
    call_open(&instance->call, site->function, &site->signature);
    return &instance->call;
}

// The call's result, or NULL after raising its failure.
static const struct result *outcome(const struct call *call, bool succeeded) {
    if (!succeeded) {
        host_raise(call->function->name, &call->failure);
        return NULL;
    }
    return &call->result;
}

static void start_group(const struct udf_init *init) {
    struct call *call = call_of(init);
    if (call) {
        call_start_group(call);
    }
}

static void add_to_group(const struct udf_init *init, const struct udf_args *args) {
    struct call *call = call_of(init);
    if (call) {
        outcome(call, call_add(call, args));
    }
}

static const struct result *group_result(const struct udf_init *init) {
    struct call *call = call_of(init);
    return call ? outcome(call, call_answer(call)) : NULL;
}

static const struct result *row_result(const struct udf_init *init, const struct udf_args *args) {
    struct call *call = call_of(init);
    return call ? outcome(call, call_row(call, args)) : NULL;
}

static long long as_integer(const struct result *result, unsigned char *is_null) {
    *is_null = !result || result->is_null;
    return *is_null ? 0 : result->integer;
}

static char *as_string(const struct result *result, unsigned long *length, unsigned char *is_null) {
    *is_null = !result || result->is_null;
    *length = *is_null ? 0 : result->size;
    return *is_null ? NULL : result->bytes;
}

// The ABI fixes these signatures, whether or not a parameter is of use.
#pragma GCC diagnostic ignored "-Wunused-parameter"
#define EXPORT __attribute__((visibility("default")))

#define RETURN_INTEGER(name, result)                                                               \
    EXPORT long long name(struct udf_init *init, struct udf_args *args, unsigned char *is_null,    \
                          unsigned char *error) {                                                  \
        return as_integer(result, is_null);                                                        \
    }
#define RETURN_BYTES(name, result)                                                                 \
    EXPORT char *name(struct udf_init *init, struct udf_args *args, char *buffer,                  \
                      unsigned long *length, unsigned char *is_null, unsigned char *error) {       \
        return as_string(result, length, is_null);                                                 \
    }
#define RETURN_LINE RETURN_BYTES
#define RETURN_TEXT RETURN_BYTES
#define RETURN_CELLS RETURN_BYTES

#define LIFETIME(name, kind, least, most)                                                          \
    _Static_assert((most) <= MAX_ARGUMENTS && (most) - (least) <= 1, #name "'s argument counts");  \
    EXPORT bool name##_init(struct udf_init *init, struct udf_args *args, char *message) {         \
        static const struct function function = {#name, RESULT_##kind, least, most};               \
        return initialize(&function, init, args, message);                                         \
    }                                                                                              \
    EXPORT void name##_deinit(struct udf_init *init) { close_site(init); }

#define ROW(name, kind, least, most)                                                               \
    LIFETIME(name, kind, least, most)                                                              \
    RETURN_##kind(name, row_result(init, args))

#define AGGREGATE(name, kind, least, most)                                                         \
    LIFETIME(name, kind, least, most)                                                              \
    EXPORT void name##_clear(struct udf_init *init, unsigned char *is_null,                        \
                             unsigned char *error) {                                               \
        start_group(init);                                                                         \
    }                                                                                              \
    EXPORT void name##_add(struct udf_init *init, struct udf_args *args, unsigned char *is_null,   \
                           unsigned char *error) {                                                 \
        add_to_group(init, args);                                                                  \
    }                                                                                              \
    RETURN_##kind(name, group_result(init))

#include "functions.def"
