// Why a statement must fail, on its way up to the entry point that tells the server.
#pragma once

#include <stdbool.h>

struct failure {
    bool interrupted; // by KILL QUERY or a statement time limit
    char text[448];   // leaves room for a function's name in the server's 512 bytes
};

// Records the reason. Always false, for `return fail(...)`.
__attribute__((format(printf, 2, 3))) bool fail(struct failure *failure, const char *format, ...);

// The text of an errno value. Unlike strerror, safe on any thread.
const char *system_reason(int error);
