// The loadable-function ABI. MySQL 8 and MariaDB lay it out alike, so one library serves both.
#pragma once

#include <stdbool.h>

enum udf_type { UDF_STRING = 0, UDF_REAL = 1, UDF_INTEGER = 2, UDF_DECIMAL = 4 };

enum { UDF_MESSAGE_SIZE = 512 };

struct udf_args {
    unsigned count;
    enum udf_type *types;   // in _init what each argument is; from then on how it is delivered
    char **values;          // NULL for SQL NULL; in _init, for all but constants too
    unsigned long *lengths; // in _init the declared width
    char *maybe_null;
    char **names;
    unsigned long *name_lengths;
    void *extension;
};

struct udf_init {
    bool maybe_null;
    unsigned decimals;
    unsigned long max_length;
    void *state;
    bool constant;
    void *extension;
};
