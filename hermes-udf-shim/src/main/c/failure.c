#include "failure.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool fail(struct failure *failure, const char *format, ...) {
    va_list values;
    va_start(values, format);
    (void)vsnprintf(failure->text, sizeof failure->text, format, values);
    va_end(values);
    failure->interrupted = false;
    return false;
}

const char *system_reason(int error) {
    const char *reason = strerrordesc_np(error);
    return reason ? reason : "unknown error";
}
