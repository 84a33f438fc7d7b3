// Reads one reply frame and believes none of it until it is checked.
#pragma once

#include "failure.h"

#include <stddef.h>
#include <stdint.h>

enum result_kind {
    RESULT_NONE, // nothing was asked, so only an error may come
    RESULT_INTEGER,
    RESULT_LINE,  // ASCII text of at most MAX_LINE_SIZE bytes
    RESULT_TEXT,  // ASCII text of any size
    RESULT_BYTES, // base64 or raw, as the function's argument was
    RESULT_CELLS, // the same, but a small group needs no service: see few_cells.h
};

enum { MAX_LINE_SIZE = 4096 };

// Starts zeroed, and is reused from one reply to the next.
struct result {
    bool is_null;
    int64_t integer;
    char *bytes; // followed by a zero byte
    size_t size;
    size_t capacity;
    char *outgrown; // the buffer before this one
};

// Fills `into` completely, or fails.
typedef bool reply_source(void *source, void *into, size_t size, struct failure *failure);

// Succeeds only for a result of the expected kind. The service's own error becomes the failure.
bool reply_read(reply_source *read, void *source, enum result_kind expected, struct result *result,
                struct failure *failure);

// Makes room for `size` bytes and a zero.
bool result_reserve(struct result *result, size_t size, struct failure *failure);

void result_free(struct result *result);
