#include "host.h"

#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { ER_UNKNOWN_ERROR = 1105, ER_QUERY_INTERRUPTED = 1317, ER_UDF_ERROR = 3200 };

// MySQL's component services, as far as they are used. Their methods return 0 for success.
struct registry {
    int (*acquire)(const char *name, void **service);
    int (*acquire_related)(const char *name, void *related, void **service);
    int (*release)(void *service);
};

struct udf_metadata {
    int (*argument_get)(struct udf_args *args, const char *key, unsigned index, void **value);
    int (*result_get)(struct udf_init *init, const char *key, void **value);
    int (*argument_set)(struct udf_args *args, const char *key, unsigned index, void *value);
    int (*result_set)(struct udf_init *init, const char *key, void *value);
};

struct runtime_error {
    void (*emit)(int code, int flags, va_list values);
};

// Any of these may be missing.
static struct {
    void (*message)(unsigned code, const char *text, unsigned long flags);
    int (*mysql_killed)(const void *session); // NULL stands for the calling thread's session
    int (*mariadb_killed)(const void *session);
    void *(*mariadb_session)(void);
    struct registry *(*acquire_registry)(void);
    int (*release_registry)(struct registry *registry);
} server;

static void *either_symbol(const char *first, const char *second) {
    void *symbol = dlsym(RTLD_DEFAULT, first);
    return symbol ? symbol : dlsym(RTLD_DEFAULT, second);
}

__attribute__((constructor)) static void find_server_functions(void) {
    server.message = either_symbol("my_message_sql", "_Z10my_messagejPKci");
    // MariaDB has a thd_killed too, but it overlooks max_statement_time and crashes on NULL.
    server.mariadb_killed = dlsym(RTLD_DEFAULT, "thd_kill_level");
    server.mariadb_session = either_symbol("_current_thd", "_Z12_current_thdv");
    server.mysql_killed = dlsym(RTLD_DEFAULT, "thd_killed");
    server.acquire_registry =
        either_symbol("mysql_plugin_registry_acquire", "_Z29mysql_plugin_registry_acquirev");
    server.release_registry =
        either_symbol("mysql_plugin_registry_release",
                      "_Z29mysql_plugin_registry_releasePK16s_mysql_registry");
}

// A service is borrowed for one use: at shutdown the registry may go before this library does.
struct loan {
    struct registry *registry;
    void *service; // NULL if the server has none of that name
};

static struct loan borrow(const char *name) {
    struct loan loan = {0};
    if (server.acquire_registry && server.release_registry) {
        loan.registry = server.acquire_registry();
    }
    if (loan.registry && loan.registry->acquire(name, &loan.service) != 0) {
        loan.service = NULL;
    }
    return loan;
}

static void give_back(struct loan loan) {
    if (loan.service) {
        loan.registry->release(loan.service);
    }
    if (loan.registry) {
        server.release_registry(loan.registry);
    }
}

bool host_can_raise(void) {
    if (server.message) {
        return true;
    }
    struct loan loan = borrow("mysql_runtime_error");
    give_back(loan);
    return loan.service != NULL;
}

static void emit(const struct runtime_error *service, int code, ...) {
    va_list values;
    va_start(values, code);
    service->emit(code, 0, values);
    va_end(values);
}

void host_raise(const char *function, const struct failure *failure) {
    if (server.message) {
        char text[UDF_MESSAGE_SIZE];
        (void)snprintf(text, sizeof text, "%s: %s", function, failure->text);
        server.message(failure->interrupted ? ER_QUERY_INTERRUPTED : ER_UNKNOWN_ERROR, text, 0);
        return;
    }
    // The documented way comes second because it imposes its own wording: "F UDF failed; text".
    struct loan loan = borrow("mysql_runtime_error");
    if (loan.service) {
        emit(loan.service, ER_UDF_ERROR, function, failure->text);
    }
    give_back(loan);
}

bool host_interrupted(void) {
    if (server.mariadb_killed) {
        const void *session = server.mariadb_session ? server.mariadb_session() : NULL;
        return session && server.mariadb_killed(session) != 0;
    }
    return server.mysql_killed && server.mysql_killed(NULL) != 0;
}

void host_declare_text(struct udf_init *init) {
    struct loan loan = borrow("mysql_udf_metadata");
    const struct udf_metadata *metadata = loan.service;
    if (metadata) {
        metadata->result_set(init, "charset", "ascii");
    }
    give_back(loan);
}

enum host_charset host_charset_of(struct udf_args *args, unsigned index) {
    struct loan loan = borrow("mysql_udf_metadata");
    const struct udf_metadata *metadata = loan.service;
    enum host_charset charset = CHARSET_UNKNOWN;
    void *name = NULL;
    if (metadata && metadata->argument_get(args, "charset", index, &name) == 0 && name) {
        charset = strcmp(name, "binary") == 0 ? CHARSET_BINARY : CHARSET_TEXT;
    }
    give_back(loan);
    return charset;
}
