#include "check.h"
#include "fake_server.h"
#include "mock_service.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void load_with_file(const char *text) {
    FILE *file = fopen("hermes_udf.conf", "w");
    REQUIRE(file && fputs(text, file) >= 0 && fclose(file) == 0);
    server_load(MYSQL);
}

static bool is_refused(const char *part_of_error) {
    struct udf udf;
    if (udf_open(&udf, "HERMES_STATUS", 0, NULL)) {
        udf_close(&udf);
        return false;
    }
    return strstr(udf.message, part_of_error) != NULL;
}

TEST(the_file_beside_the_library_gives_the_settings) {
    unsetenv("HERMES_SOCKET");
    unsetenv("HERMES_TIMEOUT_MS");
    char text[200];
    (void)snprintf(text, sizeof text, "# Hermes\n\n  socket = %s \r\ntimeout_ms=40", socket_path);
    load_with_file(text);
    service_start(DEAF);
    CHECK(fails("within 40 ms", "HERMES_STATUS", 0, NULL) && strstr(server.error, socket_path));
}

TEST(the_environment_overrides_the_file) {
    setenv("HERMES_TIMEOUT_MS", "30", 1);
    char text[200];
    (void)snprintf(text, sizeof text, "socket = %s.other\ntimeout_ms = 40\n", socket_path);
    load_with_file(text);
    service_start(DEAF);
    CHECK(fails("within 30 ms", "HERMES_STATUS", 0, NULL));
}

TEST(a_bad_line_is_refused_with_its_place) {
    static const char *const files[] = {
        "\nsokcet = /a",     "\nsocket",          "\nsocket = relative",
        "\nsocket =",        "\ntimeout_ms = 0",  "\ntimeout_ms = -1",
        "\ntimeout_ms = 5s", "\ntimeout_ms = 99999999999999999999",
    };
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        load_with_file(files[i]);
        CHECK(is_refused("hermes_udf.conf, line 2: "));
    }
    char long_line[2000] = {0};
    memset(long_line, '#', sizeof long_line - 1);
    load_with_file(long_line);
    CHECK(is_refused("too long"));
}

TEST(a_bad_variable_is_refused_by_name) {
    setenv("HERMES_TIMEOUT_MS", "soon", 1);
    server_load(MYSQL);
    CHECK(is_refused("HERMES_TIMEOUT_MS: "));
    char path[109];
    (void)snprintf(path, sizeof path, "%-108s", socket_path);
    setenv("HERMES_SOCKET", path, 1);
    server_load(MYSQL);
    CHECK(is_refused("HERMES_SOCKET: the socket must be an absolute path of at most 107 bytes"));
}

TEST(the_error_service_stands_in_for_a_missing_symbol) {
    server_load(MYSQL_WITH_SERVICES_ONLY);
    service_stop();
    CHECK(fails("HERMES_STATUS UDF failed; cannot reach", "HERMES_STATUS", 0, NULL));
    CHECK(server.error_code == 3200);
}

TEST(a_server_that_cannot_fail_a_statement_is_refused) {
    server_load(CANNOT_RAISE);
    CHECK(is_refused("no way to fail a statement"));
}
