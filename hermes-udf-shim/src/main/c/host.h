// What the shim takes from the server that loaded it, beyond the loadable-function ABI.
#pragma once

#include "failure.h"
#include "udf_abi.h"

// Without this a failure could only be NULL, which an UPDATE would store over the value.
bool host_can_raise(void);

// Fails the running statement with "function: text".
void host_raise(const char *function, const struct failure *failure);

// Whether the running statement was killed or has passed its time limit.
bool host_interrupted(void);

// Declares the result ASCII text. On MariaDB, which has no way to, it stays binary.
void host_declare_text(struct udf_init *init);

enum host_charset { CHARSET_UNKNOWN, CHARSET_BINARY, CHARSET_TEXT };

// The character set of an argument, during _init. Only MySQL tells.
enum host_charset host_charset_of(struct udf_args *args, unsigned index);
