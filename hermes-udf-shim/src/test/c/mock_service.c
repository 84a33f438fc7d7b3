#include "mock_service.h"

#include "check.h"
#include "hermes.pb.h"

#include <pb_decode.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { MAX_CONNECTIONS = 128 };

struct mock_service service;

static struct {
    enum behaviour behaviour;
    const char *script;
    size_t script_size;
    int listener;
    pthread_t acceptor;
    int sockets[MAX_CONNECTIONS];
    pthread_t threads[MAX_CONNECTIONS];
} mock = {.listener = -1};

static bool receive(int socket, void *into, size_t size) {
    return size == 0 || recv(socket, into, size, MSG_WAITALL) == (ssize_t)size;
}

static void transmit(int socket, const void *from, size_t size) {
    (void)send(socket, from, size, MSG_NOSIGNAL);
}

// The body, or NULL at the end of the stream.
static char *read_request(int socket, hermes_Request *request, size_t *size) {
    uint32_t sizes[2];
    uint8_t header[1024];
    if (!receive(socket, sizes, sizeof sizes)) {
        return NULL;
    }
    REQUIRE(sizes[0] <= sizeof header && sizes[1] <= 128 << 20);
    *size = sizes[1];
    char *body = malloc(*size + 1);
    if (!receive(socket, header, sizes[0]) || !receive(socket, body, *size)) {
        free(body);
        return NULL;
    }
    pb_istream_t stream = pb_istream_from_buffer(header, sizes[0]);
    REQUIRE(pb_decode(&stream, hermes_Request_fields, request) && request->version == 1);
    memcpy(service.function, request->function, sizeof service.function);
    service.frames++;
    return body;
}

static void print_cells(FILE *out, const hermes_Request *request, const char *body, size_t size) {
    size_t at = 0;
    for (size_t cell = 0; cell < (size_t)request->rows * request->types_count; cell++) {
        uint32_t length;
        REQUIRE(at + sizeof length <= size);
        memcpy(&length, body + at, sizeof length);
        at += sizeof length;
        if (length == UINT32_MAX) {
            (void)fputs("NULL;", out);
            continue;
        }
        REQUIRE(at + length <= size);
        (void)fputc("?sidr"[request->types[cell % request->types_count]], out);
        (void)fwrite(body + at, 1, length, out);
        (void)fputc(';', out);
        at += length;
    }
    REQUIRE(at == size);
}

static void echo(int socket) {
    char *text = NULL;
    size_t text_size = 0;
    FILE *group = NULL;
    hermes_Request request;
    size_t size;
    for (char *body; (body = read_request(socket, &request, &size)); free(body)) {
        if (request.first) {
            REQUIRE(!group || fclose(group) == 0);
            free(text);
            group = open_memstream(&text, &text_size);
        }
        REQUIRE(group);
        print_cells(group, &request, body, size);
        if (request.answer) {
            REQUIRE(fflush(group) == 0);
            transmit(socket, (uint32_t[]){4, (uint32_t)text_size}, 8);
            transmit(socket, BYTES("\x08\x01\x20\x01"));
            transmit(socket, text, text_size);
        }
    }
    REQUIRE(!group || fclose(group) == 0);
    free(text);
}

static void *serve(void *argument) {
    int socket = *(int *)argument;
    if (mock.behaviour == ECHO) {
        echo(socket);
        return NULL;
    }
    if (mock.behaviour != SCRIPT_AT_ONCE) {
        hermes_Request request;
        size_t size;
        free(read_request(socket, &request, &size));
    }
    transmit(socket, mock.script, mock.script_size);
    if (mock.behaviour == SCRIPT_THEN_HANG_UP) {
        shutdown(socket, SHUT_RDWR);
    }
    service.scripts_sent++;
    return NULL;
}

static void *accept_all(void *unused) {
    int socket;
    while (mock.behaviour != DEAF && (socket = accept(mock.listener, NULL, NULL)) >= 0) {
        int index = service.connections++;
        REQUIRE(index < MAX_CONNECTIONS);
        mock.sockets[index] = socket;
        REQUIRE(pthread_create(&mock.threads[index], NULL, serve, &mock.sockets[index]) == 0);
    }
    return unused;
}

void service_script(enum behaviour behaviour, const char *script, size_t size) {
    service_stop();
    service.connections = service.frames = service.scripts_sent = 0;
    mock.behaviour = behaviour;
    mock.script = script;
    mock.script_size = size;
    mock.listener = socket(AF_UNIX, SOCK_STREAM, 0);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    (void)snprintf(address.sun_path, sizeof address.sun_path, "%s", socket_path);
    REQUIRE(bind(mock.listener, (struct sockaddr *)&address, sizeof address) == 0);
    REQUIRE(listen(mock.listener, behaviour == DEAF ? 0 : MAX_CONNECTIONS) == 0);
    REQUIRE(pthread_create(&mock.acceptor, NULL, accept_all, NULL) == 0);
}

void service_start(enum behaviour behaviour) { service_script(behaviour, BYTES("")); }

void service_stop(void) {
    if (mock.listener < 0) {
        return;
    }
    shutdown(mock.listener, SHUT_RDWR);
    pthread_join(mock.acceptor, NULL);
    for (int i = 0; i < service.connections; i++) {
        shutdown(mock.sockets[i], SHUT_RDWR);
        pthread_join(mock.threads[i], NULL);
        close(mock.sockets[i]);
    }
    close(mock.listener);
    mock.listener = -1;
    unlink(socket_path);
}
