#include "settings.h"

#include <ctype.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

enum { MAX_TIMEOUT_MS = 24 * 60 * 60 * 1000, MAX_LINE = 1024 };

static struct settings current = {
    .address = {.sun_family = AF_UNIX, .sun_path = "/run/hermes/hermes.sock"},
    .timeout_ms = 30000,
};

const struct settings *settings(void) { return &current; }

static bool set_socket(const char *value, const char *origin) {
    size_t length = strlen(value);
    // A relative path would be taken from the server's data directory.
    if (value[0] != '/' || length >= sizeof current.address.sun_path) {
        return fail(&current.problem,
                    "%s: the socket must be an absolute path of at most %zu bytes", origin,
                    sizeof current.address.sun_path - 1);
    }
    memcpy(current.address.sun_path, value, length + 1);
    return true;
}

static bool set_timeout(const char *value, const char *origin) {
    int timeout = 0;
    for (; *value >= '0' && *value <= '9' && timeout <= MAX_TIMEOUT_MS; value++) {
        timeout = timeout * 10 + (*value - '0');
    }
    if (*value || timeout < 1 || timeout > MAX_TIMEOUT_MS) {
        return fail(&current.problem, "%s: the timeout must be 1 to %d milliseconds", origin,
                    MAX_TIMEOUT_MS);
    }
    current.timeout_ms = timeout;
    return true;
}

static char *trim(char *text) {
    while (isspace((unsigned char)*text)) {
        text++;
    }
    for (size_t end = strlen(text); end > 0 && isspace((unsigned char)text[end - 1]); end--) {
        text[end - 1] = '\0';
    }
    return text;
}

static bool read_line(char *line, const char *origin) {
    line = trim(line);
    if (*line == '\0' || *line == '#') {
        return true;
    }
    char *equals = strchr(line, '=');
    if (equals) {
        *equals = '\0';
        const char *name = trim(line);
        if (strcmp(name, "socket") == 0) {
            return set_socket(trim(equals + 1), origin);
        }
        if (strcmp(name, "timeout_ms") == 0) {
            return set_timeout(trim(equals + 1), origin);
        }
    }
    return fail(&current.problem, "%s: expected `socket = PATH` or `timeout_ms = N`", origin);
}

static bool read_file(const char *path) {
    FILE *file = fopen(path, "re");
    if (!file) {
        return errno == ENOENT ||
               fail(&current.problem, "cannot read %s: %s", path, system_reason(errno));
    }
    bool valid = true;
    char line[MAX_LINE];
    for (int number = 1; valid && fgets(line, sizeof line, file); number++) {
        char origin[PATH_MAX + 32];
        (void)snprintf(origin, sizeof origin, "%s, line %d", path, number);
        valid = strchr(line, '\n') || feof(file)
                    ? read_line(line, origin)
                    : fail(&current.problem, "%s: the line is too long", origin);
    }
    if (valid && ferror(file)) {
        valid = fail(&current.problem, "cannot read %s: %s", path, system_reason(errno));
    }
    (void)fclose(file);
    return valid;
}

static bool read_file_beside_library(void) {
    Dl_info library;
    if (!dladdr(&current, &library)) {
        return fail(&current.problem, "cannot find the folder of hermes_udf.so");
    }
    const char *slash = strrchr(library.dli_fname, '/');
    int folder_length = slash ? (int)(slash + 1 - library.dli_fname) : 0;
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%.*shermes_udf.conf", folder_length, library.dli_fname);
    return read_file(path);
}

static bool read_variable(const char *name, bool (*set)(const char *, const char *)) {
    const char *value = getenv(name);
    return !value || !*value || set(value, name);
}

__attribute__((constructor)) static void load_settings(void) {
    current.valid = read_file_beside_library() && read_variable("HERMES_SOCKET", set_socket) &&
                    read_variable("HERMES_TIMEOUT_MS", set_timeout);
}
