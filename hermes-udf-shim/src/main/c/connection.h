// A socket to the service on which nothing blocks past the timeout or outlasts a KILL QUERY.
#pragma once

#include "failure.h"
#include "reply.h"

#include <sys/uio.h>

struct connection {
    int socket;          // -1 while closed
    int64_t deadline_ms; // for the current frame and its reply; 0 until the first wait
};

// Sends one frame, using up `parts`. A frame that starts a group depends on nothing sent before,
// so it alone may open a connection or replace one that the service has closed.
bool connection_send(struct connection *connection, bool starts_group, struct iovec *parts,
                     size_t count, struct failure *failure);

bool connection_receive(struct connection *connection, enum result_kind expected,
                        struct result *result, struct failure *failure);

// Takes a spare socket, if there is a sound one and the connection is closed.
void connection_borrow(struct connection *connection);

// Leaves the socket as a spare. The service must have answered, and must keep nothing for it.
void connection_return(struct connection *connection);

// Must follow any failure, since the stream may then stand in the middle of a frame.
void connection_close(struct connection *connection);
