#include "fake_server.h"

#include "check.h"

#include <dlfcn.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct fake_server server;
static void *library;

static void message(unsigned code, const char *text, unsigned long flags) {
    CHECK(flags == 0);
    if (!server.error[0]) {
        server.error_code = code;
        (void)snprintf(server.error, sizeof server.error, "%s", text);
    }
}

static int killed(const void *session) {
    CHECK(session == (server.flavour == MARIADB ? &server : NULL));
    if (server.kill_at_check > 1) {
        server.kill_at_check--;
        return 0;
    }
    return server.kill_at_check;
}

static int blind_to_soft_kills(const void *session) {
    CHECK(session != NULL);
    return 0;
}

static void *current_session(void) { return &server; }

static void emit(int code, int flags, va_list values) {
    char text[UDF_MESSAGE_SIZE];
    (void)vsnprintf(text, sizeof text, "%s UDF failed; %s", values);
    message((unsigned)code, text, (unsigned long)flags);
}

static int argument_get(struct udf_args *args, const char *key, unsigned index, void **value) {
    const struct udf *udf = args->extension;
    *value = udf->values[index].is_bit ? "binary" : "latin1";
    return strcmp(key, "charset") != 0;
}

static int result_set(struct udf_init *init, const char *key, void *value) {
    init->extension = value;
    return strcmp(key, "charset") != 0;
}

static int acquire(const char *name, void **service) {
    static void *metadata[] = {argument_get, NULL, NULL, result_set};
    static void *runtime_error[] = {emit};
    if (strcmp(name, "mysql_udf_metadata") == 0) {
        *service = metadata;
    } else if (strcmp(name, "mysql_runtime_error") == 0) {
        *service = runtime_error;
    } else {
        return 1;
    }
    server.loans++;
    return 0;
}

static int release(void *loan) {
    CHECK(loan != NULL);
    server.loans--;
    return 0;
}

static void *acquire_registry(void) {
    static void *registry[] = {acquire, NULL, release};
    server.loans++;
    return registry;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void *__wrap_dlsym(void *handle, const char *name) {
    static const struct {
        const char *name;
        void *function;
        unsigned flavours;
    } symbols[] = {
        {"my_message_sql", message, 1 << MYSQL | 1 << MARIADB},
        {"thd_killed", killed, 1 << MYSQL},
        {"thd_killed", blind_to_soft_kills, 1 << MARIADB},
        {"thd_kill_level", killed, 1 << MARIADB},
        {"_current_thd", current_session, 1 << MARIADB},
        {"_Z29mysql_plugin_registry_acquirev", acquire_registry,
         1 << MYSQL | 1 << MYSQL_WITH_SERVICES_ONLY},
        {"_Z29mysql_plugin_registry_releasePK16s_mysql_registry", release,
         1 << MYSQL | 1 << MYSQL_WITH_SERVICES_ONLY},
    };
    CHECK(handle == RTLD_DEFAULT);
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        if (strcmp(name, symbols[i].name) == 0 && symbols[i].flavours >> server.flavour & 1) {
            return symbols[i].function;
        }
    }
    return NULL;
}

void *__wrap_malloc(size_t size) {
    return server.fail_at_malloc > 0 && --server.fail_at_malloc == 0 ? NULL : malloc(size);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

void server_load(enum flavour flavour) {
    REQUIRE(!library || dlclose(library) == 0);
    server = (struct fake_server){.flavour = flavour, .loans = server.loans};
    library = dlopen("./hermes_udf.so", RTLD_NOW);
    REQUIRE(library);
}

struct value bytes(const char *start, size_t size) {
    return (struct value){.type = UDF_STRING, .text = start, .size = size};
}

struct value string(const char *text) { return bytes(text, text ? strlen(text) : 0); }

struct value decimal(const char *text) {
    return (struct value){.type = UDF_DECIMAL, .text = text, .size = strlen(text)};
}

struct value real(double number) {
    return (struct value){.type = UDF_REAL, .text = "", .real = number};
}

struct value integer(const char *text, unsigned long width) {
    return (struct value){UDF_INTEGER, text, strlen(text), strtod(text, NULL), .width = width};
}

struct value bit(const char *big_endian, unsigned long width) {
    size_t size = (width + 7) / 8;
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) {
        number = number << 8 | (unsigned char)big_endian[i];
    }
    return (struct value){UDF_INTEGER, big_endian, size, (double)(int64_t)number, width,
                          .is_bit = true};
}

static void *entry_point(const struct udf *udf, const char *suffix) {
    char name[80];
    (void)snprintf(name, sizeof name, "%s%s", udf->name, suffix);
    void *function = dlsym(library, name);
    REQUIRE(function);
    return function;
}

struct delivery {
    struct udf_args args;
    char *values[4];
    unsigned long lengths[4];
};

static struct udf_args *deliver(struct udf *udf, struct delivery *delivery) {
    *delivery = (struct delivery){
        .args = {udf->count, udf->types, delivery->values, delivery->lengths, .extension = udf}};
    for (unsigned i = 0; i < udf->count; i++) {
        struct value *value = &udf->values[i];
        bool as_double = udf->types[i] == UDF_REAL && value->text;
        delivery->values[i] = as_double ? (char *)&value->real : (char *)value->text;
        delivery->lengths[i] = as_double ? value->width : value->size;
    }
    return &delivery->args;
}

bool udf_open(struct udf *udf, const char *name, unsigned count, const struct value *values) {
    *udf = (struct udf){.name = name, .count = count, .init.constant = true};
    server.error[0] = '\0';
    struct delivery delivery;
    struct udf_args *args = deliver(udf, &delivery);
    long long constants[4];
    for (unsigned i = 0; i < count; i++) {
        udf->values[i] = values[i];
        udf->types[i] = values[i].type;
        delivery.lengths[i] = values[i].width;
        if (values[i].is_constant) {
            constants[i] = strtoll(values[i].text, NULL, 10);
            delivery.values[i] = (char *)&constants[i];
        }
    }
    bool (*init)(struct udf_init *, struct udf_args *, char *) = entry_point(udf, "_init");
    return !init(&udf->init, args, udf->message);
}

void udf_close(struct udf *udf) {
    void (*deinit)(struct udf_init *) = entry_point(udf, "_deinit");
    deinit(&udf->init);
}

void udf_clear(struct udf *udf) {
    unsigned char is_null = 0;
    unsigned char error = 0;
    void (*clear)(struct udf_init *, unsigned char *, unsigned char *) = entry_point(udf, "_clear");
    clear(&udf->init, &is_null, &error);
}

void udf_add(struct udf *udf) {
    unsigned char is_null = 0;
    unsigned char error = 0;
    struct delivery delivery;
    void (*add)(struct udf_init *, struct udf_args *, unsigned char *, unsigned char *) =
        entry_point(udf, "_add");
    add(&udf->init, deliver(udf, &delivery), &is_null, &error);
    CHECK(!error);
}

const char *udf_string(struct udf *udf) {
    unsigned char is_null = 0;
    unsigned char error = 0;
    char buffer[255];
    struct delivery delivery;
    char *(*function)(struct udf_init *, struct udf_args *, char *, unsigned long *,
                      unsigned char *, unsigned char *) = entry_point(udf, "");
    const char *result =
        function(&udf->init, deliver(udf, &delivery), buffer, &udf->length, &is_null, &error);
    CHECK(!error);
    return is_null ? NULL : result;
}

bool udf_integer(struct udf *udf, long long *result) {
    unsigned char is_null = 0;
    unsigned char error = 0;
    struct delivery delivery;
    long long (*function)(struct udf_init *, struct udf_args *, unsigned char *, unsigned char *) =
        entry_point(udf, "");
    *result = function(&udf->init, deliver(udf, &delivery), &is_null, &error);
    CHECK(!error);
    return !is_null;
}

bool udf_gives(struct udf *udf, const char *expected) {
    const char *result = udf_string(udf);
    return result && !server.error[0] && udf->length == strlen(expected) &&
           memcmp(result, expected, udf->length) == 0;
}

bool udf_fails(struct udf *udf, const char *part_of_error) {
    server.error[0] = '\0';
    return !udf_string(udf) && strstr(server.error, part_of_error);
}

static bool run_once(bool (*verdict)(struct udf *, const char *), const char *text,
                     const char *name, unsigned count, const struct value *values) {
    struct udf udf;
    REQUIRE(udf_open(&udf, name, count, values));
    bool holds = verdict(&udf, text);
    udf_close(&udf);
    return holds;
}

bool gives(const char *expected, const char *name, unsigned count, const struct value *values) {
    return run_once(udf_gives, expected, name, count, values);
}

bool fails(const char *part_of_error, const char *name, unsigned count,
           const struct value *values) {
    return run_once(udf_fails, part_of_error, name, count, values);
}
