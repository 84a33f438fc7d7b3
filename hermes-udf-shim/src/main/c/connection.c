#include "connection.h"

#include "host.h"
#include "settings.h"
#include "spares.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum {
    INTERRUPT_CHECK_MS = 100,
    CONNECT_RETRY_MS = 10,
    SEND_BUFFER_SIZE = 1 << 20, // a wish: the kernel grants at most net.core.wmem_max
};

static const char *socket_path(void) { return settings()->address.sun_path; }

static bool lost(struct failure *failure) {
    return fail(failure, "lost the connection to the service at %s; is `hermes serve` running?",
                socket_path());
}

static int64_t now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

// Waits for the event, at most `slice_ms`. Success only means that the caller may try again.
static bool wait_for(struct connection *connection, struct pollfd *event, int slice_ms,
                     struct failure *failure) {
    if (host_interrupted()) {
        fail(failure, "the statement was killed or reached its time limit");
        failure->interrupted = true;
        return false;
    }
    int64_t now = now_ms();
    if (connection->deadline_ms == 0) {
        connection->deadline_ms = now + settings()->timeout_ms;
    }
    int64_t left = connection->deadline_ms - now;
    if (left <= 0) {
        return fail(failure,
                    "the service at %s did not respond within %d ms; check `hermes serve`, "
                    "or raise timeout_ms in hermes_udf.conf",
                    socket_path(), settings()->timeout_ms);
    }
    return poll(event, 1, left < slice_ms ? (int)left : slice_ms) >= 0 || errno == EINTR ||
           fail(failure, "cannot wait for the service: %s", system_reason(errno));
}

static bool open_socket(struct connection *connection, struct failure *failure) {
    connection->socket = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (connection->socket < 0) {
        return fail(failure, "cannot open a socket: %s", system_reason(errno));
    }
    int size = SEND_BUFFER_SIZE;
    (void)setsockopt(connection->socket, SOL_SOCKET, SO_SNDBUF, &size, sizeof size);

    const struct sockaddr_un *address = &settings()->address;
    while (connect(connection->socket, (const struct sockaddr *)address, sizeof *address) != 0) {
        if (errno != EAGAIN && errno != EINTR) {
            return fail(failure, "cannot reach the service at %s (%s); is `hermes serve` running?",
                        socket_path(), system_reason(errno));
        }
        // The backlog is full, and no event tells when it has room.
        struct pollfd nothing = {.fd = -1};
        if (!wait_for(connection, &nothing, CONNECT_RETRY_MS, failure)) {
            return false;
        }
    }
    return true;
}

static bool receive_exactly(void *source, void *into, size_t size, struct failure *failure) {
    struct connection *connection = source;
    for (size_t done = 0; done < size;) {
        ssize_t received = recv(connection->socket, (char *)into + done, size - done, 0);
        if (received > 0) {
            done += (size_t)received;
            continue;
        }
        if (received == 0 || (errno != EAGAIN && errno != EINTR)) {
            return lost(failure);
        }
        struct pollfd event = {.fd = connection->socket, .events = POLLIN};
        if (!wait_for(connection, &event, INTERRUPT_CHECK_MS, failure)) {
            return false;
        }
    }
    return true;
}

bool connection_receive(struct connection *connection, enum result_kind expected,
                        struct result *result, struct failure *failure) {
    return reply_read(receive_exactly, connection, expected, result, failure);
}

enum peer { PEER_SILENT, PEER_SPOKE, PEER_GONE };

static enum peer peek(const struct connection *connection) {
    if (connection->socket < 0) {
        return PEER_GONE;
    }
    char byte;
    ssize_t received = recv(connection->socket, &byte, 1, MSG_PEEK);
    if (received > 0) {
        return PEER_SPOKE;
    }
    return received < 0 && (errno == EAGAIN || errno == EINTR) ? PEER_SILENT : PEER_GONE;
}

// Whatever arrives before a request is complete ends it: usually the service's early error.
static bool explain_early_end(struct connection *connection, struct failure *failure) {
    if (peek(connection) != PEER_SPOKE) {
        return lost(failure);
    }
    return connection_receive(connection, RESULT_NONE, NULL, failure);
}

static void skip_sent(struct msghdr *message, size_t sent) {
    while (message->msg_iovlen > 0 && sent >= message->msg_iov->iov_len) {
        sent -= message->msg_iov->iov_len;
        message->msg_iov++;
        message->msg_iovlen--;
    }
    if (message->msg_iovlen > 0) {
        message->msg_iov->iov_base = (char *)message->msg_iov->iov_base + sent;
        message->msg_iov->iov_len -= sent;
    }
}

bool connection_send(struct connection *connection, bool starts_group, struct iovec *parts,
                     size_t count, struct failure *failure) {
    connection->deadline_ms = 0;
    enum peer peer = peek(connection);
    if (peer == PEER_GONE && starts_group) {
        connection_close(connection);
        if (!open_socket(connection, failure)) {
            return false;
        }
    } else if (peer != PEER_SILENT) {
        return explain_early_end(connection, failure);
    }

    struct msghdr message = {.msg_iov = parts, .msg_iovlen = count};
    while (message.msg_iovlen > 0) {
        ssize_t sent = sendmsg(connection->socket, &message, MSG_NOSIGNAL);
        if (sent >= 0) {
            skip_sent(&message, (size_t)sent);
            continue;
        }
        if (errno != EAGAIN && errno != EINTR) {
            return explain_early_end(connection, failure);
        }
        struct pollfd event = {.fd = connection->socket, .events = POLLIN | POLLOUT};
        if (!wait_for(connection, &event, INTERRUPT_CHECK_MS, failure)) {
            return false;
        }
        if (event.revents & POLLIN) {
            return explain_early_end(connection, failure);
        }
    }
    return true;
}

void connection_borrow(struct connection *connection) {
    while (connection->socket < 0 && (connection->socket = spares_take()) >= 0) {
        if (peek(connection) != PEER_SILENT) {
            connection_close(connection);
        }
    }
}

void connection_return(struct connection *connection) {
    spares_give(connection->socket);
    connection->socket = -1;
}

void connection_close(struct connection *connection) {
    if (connection->socket >= 0) {
        (void)close(connection->socket);
        connection->socket = -1;
    }
}
