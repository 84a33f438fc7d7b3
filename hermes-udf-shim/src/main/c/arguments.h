// Turns the server's arguments into the protocol's cells without changing a value.
#pragma once

#include "failure.h"
#include "hermes.pb.h"
#include "udf_abi.h"

enum { MAX_ARGUMENTS = 3, MAX_ARGUMENT_SIZE = 64 << 20 };

// What _init learned of a call site's arguments.
struct signature {
    unsigned count;
    hermes_ArgumentType types[MAX_ARGUMENTS];
    unsigned long widths[MAX_ARGUMENTS];
};

struct cell {
    uint32_t prefix; // the size, or CELL_NULL
    uint32_t size;
    const char *bytes; // in the server's buffer, or in `digits`
    char digits[24];
};

struct row {
    unsigned count;
    size_t size; // on the wire
    struct cell cells[MAX_ARGUMENTS];
};

// Notes each argument's type and tells the server how to deliver it. At most MAX_ARGUMENTS.
void arguments_prepare(struct udf_args *args, struct signature *signature);

// The row is valid until the entry point returns.
bool arguments_read(const struct udf_args *args, const struct signature *signature,
                    struct row *row, struct failure *failure);
