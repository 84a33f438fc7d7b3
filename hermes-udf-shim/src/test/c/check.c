#include "check.h"

#include "fake_server.h"
#include "mock_service.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_TESTS = 100, HANG_GUARD_SECONDS = 120 };

char socket_path[100];

static struct {
    const char *name;
    void (*run)(void);
} tests[MAX_TESTS];
static int test_count;
static const char *running = "set-up";
static bool running_failed;

void add_test(const char *name, void (*run)(void)) {
    REQUIRE(test_count < MAX_TESTS);
    tests[test_count].name = name;
    tests[test_count++].run = run;
}

void check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        (void)fprintf(stderr, "%s:%d: %s: %s (last SQL error: %s)\n", file, line, running,
                      condition, server.error);
        running_failed = true;
    }
}

void give_up(const char *condition, const char *file, int line) {
    check(false, condition, file, line);
    abort();
}

// The argument is the absolute path of the library.
int main(int count, char **arguments) {
    char folder[] = "/tmp/hermes-shim-XXXXXX";
    REQUIRE(count == 2 && mkdtemp(folder) && chdir(folder) == 0);
    REQUIRE(symlink(arguments[1], "hermes_udf.so") == 0);
    (void)snprintf(socket_path, sizeof socket_path, "%s/service.sock", folder);

    int failed = 0;
    for (int i = 0; i < test_count; i++) {
        running = tests[i].name;
        running_failed = false;
        alarm(HANG_GUARD_SECONDS);
        setenv("HERMES_SOCKET", socket_path, 1);
        setenv("HERMES_TIMEOUT_MS", "600000", 1);
        server_load(MYSQL);
        service_start(ECHO);
        tests[i].run();
        service_stop();
        CHECK(server.loans == 0);
        unlink("hermes_udf.conf");
        failed += running_failed;
    }
    REQUIRE(unlink("hermes_udf.so") == 0 && rmdir(folder) == 0);
    printf("%d passed, %d failed\n", test_count - failed, failed);
    return failed > 0;
}
