#include "spares.h"

#include <stdatomic.h>
#include <stddef.h>
#include <unistd.h>

static atomic_int spares[] = {-1, -1, -1, -1};

enum { MAX_SPARES = sizeof spares / sizeof *spares };

int spares_take(void) {
    int socket = -1;
    for (size_t i = 0; i < MAX_SPARES && socket < 0; i++) {
        socket = atomic_exchange(&spares[i], -1);
    }
    return socket;
}

void spares_give(int socket) {
    for (size_t i = 0; i < MAX_SPARES && socket >= 0; i++) {
        socket = atomic_exchange(&spares[i], socket);
    }
    if (socket >= 0) {
        (void)close(socket);
    }
}

__attribute__((destructor)) static void close_spares(void) {
    for (int socket = spares_take(); socket >= 0; socket = spares_take()) {
        (void)close(socket);
    }
}
