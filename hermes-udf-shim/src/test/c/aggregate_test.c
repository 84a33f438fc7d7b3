#include "check.h"
#include "fake_server.h"
#include "mock_service.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char large[400000] = "a cell that no batch holds";

static void open_group(struct udf *udf) {
    REQUIRE(udf_open(udf, "HERMES_PACK_GLOBAL_SUM", VALUES(string(""))));
    udf_clear(udf);
}

static void add(struct udf *udf, struct value value) {
    udf->values[0] = value;
    udf_add(udf);
}

TEST(groups_share_a_connection_and_nothing_else) {
    struct udf udf;
    open_group(&udf);
    CHECK(udf_gives(&udf, ""));
    CHECK(service.frames == 1);
    udf_clear(&udf);
    add(&udf, string("a"));
    add(&udf, string(NULL));
    CHECK(udf_gives(&udf, "sa;NULL;"));

    udf_clear(&udf);
    add(&udf, bytes(large, sizeof large));
    add(&udf, string("never asked for"));
    udf_clear(&udf);
    add(&udf, string("b"));
    CHECK(udf_gives(&udf, "sb;"));
    CHECK(service.connections == 1);
    udf_close(&udf);
}

TEST(a_group_may_grow_after_an_answer) {
    struct udf udf;
    open_group(&udf);
    add(&udf, string("a"));
    CHECK(udf_gives(&udf, "sa;"));
    CHECK(udf_gives(&udf, "sa;"));
    CHECK(service.frames == 1);
    add(&udf, string("b"));
    CHECK(udf_gives(&udf, "sa;sb;"));
    udf_close(&udf);
}

TEST(small_rows_are_batched_and_keep_their_order_among_large_ones) {
    char *expected;
    size_t size;
    FILE *out = open_memstream(&expected, &size);
    struct udf udf;
    open_group(&udf);
    for (int i = 0; i < 100000; i++) {
        char text[16];
        (void)snprintf(text, sizeof text, "%d", i);
        struct value value = i % 20000 == 7 ? bytes(large, sizeof large) : string(text);
        add(&udf, value);
        (void)fputc('s', out);
        (void)fwrite(value.text, 1, value.size, out);
        (void)fputc(';', out);
    }
    REQUIRE(fclose(out) == 0);
    const char *result = udf_string(&udf);
    CHECK(result && udf.length == size && memcmp(result, expected, size) == 0);
    CHECK(service.frames < 25);
    udf_close(&udf);
    free(expected);
}

TEST(a_batch_never_pushes_a_frame_over_its_limit) {
    size_t size = (64 << 20) - 4;
    char *half_a_frame = calloc(size, 1);
    struct udf udf;
    REQUIRE(udf_open(&udf, "HERMES_PACK_SUM_WHERE", VALUES(string("a"), string("b"))));
    udf_clear(&udf);
    udf_add(&udf);
    udf.values[1] = bytes(half_a_frame, size);
    add(&udf, udf.values[1]);
    udf_clear(&udf);
    CHECK(udf_gives(&udf, ""));
    CHECK(service.frames == 3);
    udf_close(&udf);
    free(half_a_frame);
}

TEST(copies_made_for_rollup_keep_their_own_groups) {
    struct udf detail;
    open_group(&detail);
    struct udf total = detail;
    udf_clear(&total);
    add(&detail, string("a"));
    add(&total, string("a"));
    CHECK(udf_gives(&detail, "sa;"));
    udf_clear(&detail);
    add(&detail, string("b"));
    add(&total, string("b"));
    CHECK(udf_gives(&detail, "sb;"));
    CHECK(udf_gives(&total, "sa;sb;"));
    udf_close(&detail);
}

TEST(a_restart_fails_the_group_under_way_but_not_the_next) {
    struct udf udf;
    open_group(&udf);
    add(&udf, string("a"));
    CHECK(udf_gives(&udf, "sa;"));
    service_start(ECHO);
    add(&udf, string("b"));
    CHECK(udf_fails(&udf, "lost the connection"));
    add(&udf, string("c"));
    CHECK(udf_fails(&udf, "lost the connection"));

    server.error[0] = '\0';
    udf_clear(&udf);
    add(&udf, string("d"));
    CHECK(udf_gives(&udf, "sd;"));
    udf_close(&udf);
}

TEST(a_refused_row_fails_its_group) {
    struct udf udf;
    open_group(&udf);
    add(&udf, bytes(large, (64 << 20) + 1));
    CHECK(strstr(server.error, "64 MiB"));
    add(&udf, string("a"));
    CHECK(udf_fails(&udf, "64 MiB"));
    udf_close(&udf);
}

#define EARLY_ERROR BYTES("\x07\0\0\0\0\0\0\0\x08\x01\x2a\003bad")

TEST(an_early_error_ends_the_stream_at_the_next_frame) {
    for (enum behaviour ending = SCRIPT; ending <= SCRIPT_THEN_HANG_UP; ending++) {
        service_script(ending, EARLY_ERROR);
        struct udf udf;
        open_group(&udf);
        add(&udf, bytes(large, sizeof large));
        while (service.scripts_sent == 0) {
            usleep(1000);
        }
        add(&udf, bytes(large, 70000));
        CHECK(strcmp(server.error, "HERMES_PACK_GLOBAL_SUM: bad") == 0);
        CHECK(udf_fails(&udf, "bad"));
        udf_close(&udf);
    }
}

TEST(a_result_before_the_question_is_not_taken_as_its_answer) {
    service_script(SCRIPT, BYTES("\x04\0\0\0\x01\0\0\0\x08\x01\x20\x01x"));
    struct udf udf;
    open_group(&udf);
    add(&udf, bytes(large, sizeof large));
    while (service.scripts_sent == 0) {
        usleep(1000);
    }
    CHECK(udf_fails(&udf, "not asked for"));
    udf_close(&udf);
}

TEST(every_failed_allocation_is_an_error) {
    int failures = 0;
    for (bool failed = true; failed; failures += failed) {
        server.fail_at_malloc = failures + 1;
        struct udf udf;
        const char *result = NULL;
        if (udf_open(&udf, "HERMES_PACK_GLOBAL_SUM", VALUES(string("a")))) {
            udf_clear(&udf);
            udf_add(&udf);
            result = udf_string(&udf);
            udf_close(&udf);
        }
        failed = server.fail_at_malloc == 0;
        CHECK(failed ? !result && strstr(server.error, "out of memory") : result != NULL);
    }
    CHECK(failures >= 4);
}
