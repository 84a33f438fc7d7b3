#include "check.h"
#include "fake_server.h"
#include "mock_service.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define FETCH "HERMES_FETCH", VALUES(string("a"))

static char more_than_a_socket_holds[32 << 20];

TEST(integers_and_nulls_come_back) {
    struct udf udf;
    long long result;
    REQUIRE(udf_open(&udf, "HERMES_COUNT", VALUES(string("a"))));
    service_script(SCRIPT,
                   BYTES("\x0d\0\0\0\0\0\0\0\x08\x01\x18\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01"));
    CHECK(udf_integer(&udf, &result) && result == LLONG_MIN);
    service_script(SCRIPT, BYTES("\x04\0\0\0\0\0\0\0\x08\x01\x10\x01"));
    CHECK(!udf_integer(&udf, &result) && !server.error[0]);
    service_start(ECHO);
    CHECK(!udf_integer(&udf, &result) && strstr(server.error, "wrong kind"));
    udf_close(&udf);
}

TEST(a_bad_reply_is_an_error_that_says_what_was_wrong) {
    static const struct {
        const char *reply;
        size_t size;
        const char *error;
    } cases[] = {
        {BYTES("\x07\0\0\0\0\0\0\0\x08\x01\x2a\x03%s\n"), "HERMES_INFO: %s "},
        {BYTES("\x04\0\0\0\0\0\0\0\x08\x01\x2a\0"), "no reason"},
        {BYTES("\x04\0\0\0\0\0\0\0\x08\x02\x10\x01"), "protocol version 2"},
        {BYTES("\x01\x04\0\0\0\0\0\0"), "oversized"},
        {BYTES("\x04\0\0\0\x01\0\0\x08"), "oversized"},
        {BYTES("HTTP/1.1 400 Bad Request\r\n"), "oversized"},
        {BYTES("\x04\0\0\0\x01\x10\0\0\x08\x01\x20\x01"), "limit of 4096"},
        {BYTES("\0\0\0\0\0\0\0\0"), "unreadable"},
        {BYTES("\x04\0\0\0\0\0\0\0\x08\x01\x2a\x7f"), "unreadable"},
        {BYTES("\x02\0\0\0\0\0\0\0\x08\x01"), "wrong kind"},
        {BYTES("\x04\0\0\0\0\0\0\0\x08\x01\x18\x02"), "wrong kind"},
        {BYTES("\x04\0\0\0\0\0\0\0\x08\x01\x10\0"), "wrong kind"},
        {BYTES("\x04\0\0\0\0\0\0\0\x08\x01\x20\0"), "wrong kind"},
        {BYTES("\x04\0\0\0\x01\0\0\0\x08\x01\x10\x01x"), "wrong kind"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        service_script(SCRIPT, cases[i].reply, cases[i].size);
        CHECK(fails(cases[i].error, "HERMES_INFO", VALUES(string("a"))));
        CHECK(server.error_code == 1105);
    }
}

TEST(a_reply_cut_anywhere_is_an_error) {
    static const char reply[] = "\x04\0\0\0\x03\0\0\0\x08\x01\x20\x01xyz";
    for (size_t size = 0; size < sizeof reply - 1; size++) {
        service_script(SCRIPT_THEN_HANG_UP, reply, size);
        CHECK(fails("lost the connection", FETCH));
    }
    service_script(SCRIPT_THEN_HANG_UP, BYTES(reply));
    CHECK(gives("xyz", FETCH));
}

TEST(a_second_reply_is_not_taken_for_the_next_row) {
    service_script(SCRIPT, BYTES("\x04\0\0\0\x01\0\0\0\x08\x01\x20\x01x"
                                 "\x04\0\0\0\x01\0\0\0\x08\x01\x20\x01y"));
    struct udf udf;
    REQUIRE(udf_open(&udf, FETCH));
    CHECK(udf_gives(&udf, "x"));
    CHECK(udf_fails(&udf, "not asked for"));
    udf_close(&udf);
}

TEST(an_error_ends_a_send_that_is_blocked) {
    service_script(SCRIPT_AT_ONCE, BYTES("\x07\0\0\0\0\0\0\0\x08\x01\x2a\x03xyz"));
    CHECK(fails("HERMES_FETCH: xyz", "HERMES_FETCH",
                VALUES(bytes(more_than_a_socket_holds, sizeof more_than_a_socket_holds))));
}

TEST(a_result_stays_readable_while_a_larger_one_arrives) {
    struct udf udf;
    REQUIRE(udf_open(&udf, FETCH));
    const char *first = udf_string(&udf);
    udf.values[0] = bytes(more_than_a_socket_holds, 100000);
    CHECK(udf_string(&udf) && first && strcmp(first, "sa;") == 0);
    udf_close(&udf);
}

TEST(a_call_site_outlives_a_restart_and_a_stop) {
    struct udf udf;
    REQUIRE(udf_open(&udf, FETCH));
    CHECK(udf_gives(&udf, "sa;"));
    service_start(ECHO);
    CHECK(udf_gives(&udf, "sa;"));
    service_stop();
    CHECK(udf_fails(&udf, socket_path) && strstr(server.error, "`hermes serve`"));
    service_start(ECHO);
    server.error[0] = '\0';
    CHECK(udf_gives(&udf, "sa;"));
    udf_close(&udf);
}

// Stalls on a reply, on a body, on sending, and on connecting.
static void check_every_stall_ends_with(const char *error) {
    int kill_at_check = server.kill_at_check;
    service_start(SCRIPT);
    CHECK(fails(error, FETCH));
    server.kill_at_check = kill_at_check;
    service_script(SCRIPT, BYTES("\x04\0\0\0\x03\0\0\0\x08\x01\x20\x01x"));
    CHECK(fails(error, FETCH));
    server.kill_at_check = kill_at_check;
    service_start(DEAF);
    CHECK(fails(error, "HERMES_FETCH",
                VALUES(bytes(more_than_a_socket_holds, sizeof more_than_a_socket_holds))));
    server.kill_at_check = kill_at_check;
    CHECK(fails(error, FETCH));
}

TEST(a_frozen_service_times_out) {
    setenv("HERMES_TIMEOUT_MS", "50", 1);
    server_load(MYSQL);
    check_every_stall_ends_with("did not respond within 50 ms");
}

TEST(a_kill_ends_the_wait_on_both_servers) {
    for (enum flavour flavour = MYSQL; flavour <= MARIADB; flavour += MARIADB) {
        server_load(flavour);
        server.kill_at_check = 2;
        check_every_stall_ends_with("killed");
        CHECK(server.error_code == 1317);
    }
}

static void ignore(int number) { (void)number; }

TEST(signals_do_not_disturb_a_wait) {
    setenv("HERMES_TIMEOUT_MS", "100", 1);
    server_load(MYSQL);
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1};
    struct itimerspec often = {{0, 1000000}, {0, 1000000}};
    service_start(DEAF); // has no thread that could take the signals
    REQUIRE(sigaction(SIGUSR1, &(struct sigaction){.sa_handler = ignore}, NULL) == 0);
    REQUIRE(timer_create(CLOCK_MONOTONIC, &event, &timer) == 0);
    REQUIRE(timer_settime(timer, 0, &often, NULL) == 0);
    CHECK(fails("did not respond", FETCH));
    timer_delete(timer);
}

static int descriptors_closed_on_exec(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < 1024; descriptor++) {
        count += fcntl(descriptor, F_GETFD) == FD_CLOEXEC;
    }
    return count;
}

TEST(an_aggregates_socket_is_opened_late_kept_from_children_and_closed) {
    int before = descriptors_closed_on_exec();
    struct udf udf;
    REQUIRE(udf_open(&udf, "HERMES_KEY_SET", VALUES(string("a"))));
    udf_clear(&udf);
    udf_add(&udf);
    CHECK(descriptors_closed_on_exec() == before);
    CHECK(udf_gives(&udf, "sa;"));
    CHECK(descriptors_closed_on_exec() == before + 1);
    udf_close(&udf);
    CHECK(descriptors_closed_on_exec() == before);
}

TEST(row_functions_leave_four_sockets_until_the_library_is_unloaded) {
    int before = descriptors_closed_on_exec();
    struct udf udfs[6];
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < 6; i++) {
            REQUIRE(udf_open(&udfs[i], FETCH));
            CHECK(udf_gives(&udfs[i], "sa;"));
        }
        for (int i = 0; i < 6; i++) {
            udf_close(&udfs[i]);
        }
        CHECK(descriptors_closed_on_exec() == before + 4);
    }
    CHECK(service.connections == 6 + 2);
    service_start(ECHO);
    CHECK(gives("sa;", FETCH));
    CHECK(descriptors_closed_on_exec() == before + 1);
    server_load(MYSQL);
    CHECK(descriptors_closed_on_exec() == before);
}

TEST(a_stray_reply_is_not_taken_for_the_next_statement) {
    service_script(SCRIPT, BYTES("\x04\0\0\0\x01\0\0\0\x08\x01\x20\x01x"
                                 "\x04\0\0\0\x01\0\0\0\x08\x01\x20\x01y"));
    CHECK(gives("x", FETCH));
    CHECK(gives("x", FETCH));
}

TEST(a_socket_whose_reply_is_overdue_is_not_used_again) {
    int before = descriptors_closed_on_exec();
    service_start(SCRIPT);
    server.kill_at_check = 1;
    CHECK(fails("killed", FETCH));
    CHECK(descriptors_closed_on_exec() == before);
}
