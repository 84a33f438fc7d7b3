// Plays mysqld: loads the library, offers it the server's symbols and calls its entry points.
// The library under test is linked so that its dlsym and malloc come here.
#pragma once

#include "udf_abi.h"

#include <stddef.h>

enum flavour { MYSQL, MYSQL_WITH_SERVICES_ONLY, MARIADB, CANNOT_RAISE };

extern struct fake_server {
    enum flavour flavour;
    unsigned error_code;
    char error[UDF_MESSAGE_SIZE]; // the first since the last _init
    int kill_at_check;            // the statement counts as killed from this check on; 0 for never
    int fail_at_malloc;           // 0 for never
    int loans;                    // registry references not given back
} server;

// Loads the library anew, which reads its settings.
void server_load(enum flavour flavour);

// An argument as the server holds it. How it is delivered is the library's choice.
struct value {
    enum udf_type type;
    const char *text; // NULL for SQL NULL
    size_t size;
    double real;
    unsigned long width;
    bool is_bit;
    bool is_constant;
};

struct value string(const char *text);
struct value bytes(const char *start, size_t size);
struct value decimal(const char *text);
struct value real(double number);
struct value integer(const char *text, unsigned long width);
struct value bit(const char *big_endian, unsigned long width);

// One mention of a function in a statement.
struct udf {
    const char *name;
    struct udf_init init;
    unsigned count;
    struct value values[4];
    enum udf_type types[4];
    char message[UDF_MESSAGE_SIZE];
    unsigned long length; // of the last result
};

#define VALUES(...)                                                                                \
    sizeof((struct value[]){__VA_ARGS__}) / sizeof(struct value), (struct value[]) { __VA_ARGS__ }

bool udf_open(struct udf *udf, const char *name, unsigned count, const struct value *values);
void udf_close(struct udf *udf);

// These pass `udf->values`.
void udf_clear(struct udf *udf);
void udf_add(struct udf *udf);
const char *udf_string(struct udf *udf);
bool udf_integer(struct udf *udf, long long *result); // false for NULL

bool udf_gives(struct udf *udf, const char *expected);
bool udf_fails(struct udf *udf, const char *part_of_error);

// The same for a whole statement with one row.
bool gives(const char *expected, const char *name, unsigned count, const struct value *values);
bool fails(const char *part_of_error, const char *name, unsigned count, const struct value *values);
