// One function's conversation with the service: groups of rows go out, results come back.
// A row function's call is a group of one row.
#pragma once

#include "arguments.h"
#include "connection.h"

struct function {
    const char *name;
    enum result_kind result;
    unsigned least_arguments;
    unsigned most_arguments;
};

enum { BATCH_CAPACITY = 64 << 10 };

struct call {
    const struct function *function;
    const struct signature *signature;
    struct connection connection;

    bool by_row;   // no aggregate, so the service keeps nothing after an answer
    bool started;  // the service has seen a part of this group
    bool answered; // `result` covers every row of this group
    bool failed;   // this group can have no result; `failure` says why
    struct result result;
    struct failure failure;

    char *batch; // rows not yet sent; allocated for the first that an aggregate adds
    size_t batch_size;
    uint32_t batch_rows;
};

void call_open(struct call *call, const struct function *function,
               const struct signature *signature);
void call_close(struct call *call);

void call_start_group(struct call *call);
bool call_add(struct call *call, const struct udf_args *args);

// The result of the group's rows so far. More rows may follow, as in a window function.
bool call_answer(struct call *call);

// The result of one row alone.
bool call_row(struct call *call, const struct udf_args *args);
