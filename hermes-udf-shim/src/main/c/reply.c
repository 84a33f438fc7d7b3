#include "reply.h"

#include "frame.h"
#include "hermes.pb.h"

#include <pb_decode.h>
#include <stdlib.h>

static bool malformed(struct failure *failure, const char *what) {
    return fail(failure, "the service sent %s; check that the socket is that of `hermes serve`",
                what);
}

static bool pass_on_error(char *text, struct failure *failure) {
    // The text goes on to terminals and logs.
    for (char *c = text; *c; c++) {
        if ((unsigned char)*c < ' ' || *c == '\x7f') {
            *c = ' ';
        }
    }
    return fail(failure, "%s", *text ? text : "the service failed and gave no reason");
}

bool result_reserve(struct result *result, size_t size, struct failure *failure) {
    if (size < result->capacity) {
        return true;
    }
    size_t capacity = size + size / 8 + MAX_LINE_SIZE;
    char *bytes = malloc(capacity);
    if (!bytes) {
        return fail(failure, "out of memory for a result of %zu bytes", size);
    }
    // The server may still point to the last result: f(x, x) evaluates the alias x twice.
    free(result->outgrown);
    result->outgrown = result->bytes;
    result->bytes = bytes;
    result->capacity = capacity;
    return true;
}

static bool is_expected(const hermes_Reply *reply, uint32_t body_size, enum result_kind expected) {
    switch (reply->which_result) {
    case hermes_Reply_is_null_tag:
        return reply->result.is_null && body_size == 0;
    case hermes_Reply_integer_tag:
        return expected == RESULT_INTEGER && body_size == 0;
    case hermes_Reply_in_body_tag:
        return reply->result.in_body && expected != RESULT_INTEGER;
    default:
        return false;
    }
}

bool reply_read(reply_source *read, void *source, enum result_kind expected, struct result *result,
                struct failure *failure) {
    uint32_t sizes[2];
    if (!read(source, sizes, sizeof sizes, failure)) {
        return false;
    }
    uint32_t header_size = sizes[0];
    uint32_t body_size = sizes[1];
    if (header_size > FRAME_MAX_HEADER || body_size > FRAME_MAX_BODY) {
        return malformed(failure, "an oversized reply");
    }
    uint8_t header[FRAME_MAX_HEADER];
    if (!read(source, header, header_size, failure)) {
        return false;
    }

    hermes_Reply reply = hermes_Reply_init_zero;
    pb_istream_t stream = pb_istream_from_buffer(header, header_size);
    if (!pb_decode(&stream, hermes_Reply_fields, &reply) || reply.version == 0) {
        return malformed(failure, "an unreadable reply");
    }
    if (reply.version != hermes_Version_VERSION_CURRENT) {
        return fail(failure,
                    "the service speaks protocol version %u and hermes_udf.so version %d; "
                    "run `hermes install` and `hermes serve` from one release",
                    reply.version, hermes_Version_VERSION_CURRENT);
    }
    if (reply.which_result == hermes_Reply_error_tag) {
        return pass_on_error(reply.result.error, failure);
    }
    if (expected == RESULT_NONE) {
        return malformed(failure, "a reply that was not asked for");
    }
    if (!is_expected(&reply, body_size, expected)) {
        return malformed(failure, "the wrong kind of result");
    }
    // The server would cut it to the declared length, silently.
    if (expected == RESULT_LINE && body_size > MAX_LINE_SIZE) {
        return fail(failure, "the result has %u bytes, over this function's limit of %d", body_size,
                    MAX_LINE_SIZE);
    }

    result->is_null = reply.which_result == hermes_Reply_is_null_tag;
    if (reply.which_result == hermes_Reply_integer_tag) {
        result->integer = reply.result.integer;
    } else if (reply.which_result == hermes_Reply_in_body_tag) {
        if (!result_reserve(result, body_size, failure) ||
            !read(source, result->bytes, body_size, failure)) {
            return false;
        }
        result->bytes[body_size] = '\0';
        result->size = body_size;
    }
    return true;
}

void result_free(struct result *result) {
    free(result->bytes);
    free(result->outgrown);
}
