#pragma once

#include <stdbool.h>

// Fails the running test, which goes on.
#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
void check(bool holds, const char *condition, const char *file, int line);

// Ends the run: the test's own set-up went wrong.
#define REQUIRE(condition) ((condition) ? (void)0 : give_up(#condition, __FILE__, __LINE__))
_Noreturn void give_up(const char *condition, const char *file, int line);

// Declares a test. It starts with the library loaded into a fake MySQL and an echoing service.
#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void name##_register(void) { add_test(#name, name); }      \
    static void name(void)
void add_test(const char *name, void (*run)(void));

// The working directory is a temporary folder, which holds this socket and the library.
extern char socket_path[];
