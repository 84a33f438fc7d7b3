// A stand-in for `hermes serve` on threads of the test process.
#pragma once

#include <stdatomic.h>
#include <stddef.h>

enum behaviour {
    // Answers with the group's cells, each as a letter for its type, its bytes and a semicolon.
    ECHO,
    // Sends the script after the first request, then neither reads nor hangs up.
    SCRIPT,
    SCRIPT_THEN_HANG_UP,
    // Sends the script without reading anything.
    SCRIPT_AT_ONCE,
    // Accepts no connection, and has a backlog that one fills.
    DEAF,
};

extern struct mock_service {
    atomic_int connections;
    atomic_int frames;
    atomic_int scripts_sent;
    char function[64]; // of the last request
} service;

// Both stop the running service first.
void service_start(enum behaviour behaviour);
void service_script(enum behaviour behaviour, const char *script, size_t size);
#define BYTES(literal) literal, sizeof(literal) - 1

void service_stop(void);
