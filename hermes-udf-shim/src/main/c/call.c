#include "call.h"

#include "few_cells.h"
#include "frame.h"

#include <pb_encode.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void call_open(struct call *call, const struct function *function,
               const struct signature *signature) {
    *call = (struct call){.function = function, .signature = signature, .connection.socket = -1};
}

void call_close(struct call *call) {
    if (call->by_row) {
        connection_return(&call->connection);
    }
    connection_close(&call->connection);
    result_free(&call->result);
    free(call->batch);
}

void call_start_group(struct call *call) {
    call->started = call->answered = call->failed = false;
    call->batch_size = call->batch_rows = 0;
}

// A group that has lost a row must never give a result.
static bool settle(struct call *call, bool succeeded) {
    if (!succeeded) {
        call->failed = true;
        connection_close(&call->connection);
    }
    return succeeded;
}

// Sends the batch and then `row`, if any, straight from the server's buffers, as one frame.
static bool send_frame(struct call *call, const struct row *row, bool answer) {
    hermes_Request request = {
        .version = hermes_Version_VERSION_CURRENT,
        .types_count = (pb_size_t)call->signature->count,
        .rows = call->batch_rows + (row ? 1 : 0),
        .first = !call->started,
        .answer = answer,
    };
    (void)snprintf(request.function, sizeof request.function, "%s", call->function->name);
    memcpy(request.types, call->signature->types, sizeof request.types);
    uint8_t header[hermes_Request_size];
    pb_ostream_t stream = pb_ostream_from_buffer(header, sizeof header);
    if (!pb_encode(&stream, hermes_Request_fields, &request)) {
        return fail(&call->failure, "cannot encode the request: %s", PB_GET_ERROR(&stream));
    }

    uint32_t sizes[2] = {(uint32_t)stream.bytes_written,
                         (uint32_t)(call->batch_size + (row ? row->size : 0))};
    struct iovec parts[3 + 2 * MAX_ARGUMENTS] = {
        {sizes, sizeof sizes}, {header, stream.bytes_written}, {call->batch, call->batch_size}};
    size_t count = 3;
    for (unsigned i = 0; row && i < row->count; i++) {
        const struct cell *cell = &row->cells[i];
        parts[count++] = (struct iovec){(void *)&cell->prefix, CELL_PREFIX_SIZE};
        parts[count++] = (struct iovec){(void *)cell->bytes, cell->size};
    }
    call->started = true;
    call->batch_size = call->batch_rows = 0;
    return connection_send(&call->connection, request.first, parts, count, &call->failure);
}

static bool add_row(struct call *call, const struct row *row) {
    if (call->batch_size + row->size > FRAME_MAX_BODY && !send_frame(call, NULL, false)) {
        return false;
    }
    if (call->batch_size + row->size > BATCH_CAPACITY) {
        return send_frame(call, row, false);
    }
    if (!call->batch) {
        call->batch = malloc(BATCH_CAPACITY);
        if (!call->batch) {
            return fail(&call->failure, "out of memory");
        }
    }
    char *end = call->batch + call->batch_size;
    for (unsigned i = 0; i < row->count; i++) {
        const struct cell *cell = &row->cells[i];
        end = mempcpy(end, &cell->prefix, CELL_PREFIX_SIZE);
        if (cell->size > 0) {
            end = mempcpy(end, cell->bytes, cell->size);
        }
    }
    call->batch_size += row->size;
    call->batch_rows++;
    return true;
}

static bool ask(struct call *call, const struct row *row) {
    return send_frame(call, row, true) && connection_receive(&call->connection,
                                                             call->function->result, &call->result,
                                                             &call->failure);
}

bool call_add(struct call *call, const struct udf_args *args) {
    call->answered = false;
    struct row row;
    return settle(call, !call->failed &&
                            arguments_read(args, call->signature, &row, &call->failure) &&
                            add_row(call, &row));
}

// The batch stays, since the group may yet grow.
static bool answer_group(struct call *call) {
    struct few_cells few;
    if (call->function->result == RESULT_CELLS && !call->started &&
        few_cells_find(call->batch, call->batch_rows, call->signature, &few)) {
        return few_cells_write(&few, &call->result, &call->failure);
    }
    return ask(call, NULL);
}

bool call_answer(struct call *call) {
    // The server asks again for each mention of the aggregate in HAVING or ORDER BY.
    if (!call->answered) {
        call->answered = settle(call, !call->failed && answer_group(call));
    }
    return call->answered;
}

bool call_row(struct call *call, const struct udf_args *args) {
    call_start_group(call);
    call->by_row = true;
    connection_borrow(&call->connection);
    struct row row;
    return settle(call,
                  arguments_read(args, call->signature, &row, &call->failure) && ask(call, &row));
}
