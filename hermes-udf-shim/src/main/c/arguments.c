// The ABI has no faithful way to deliver every integer. As a long long, an unsigned value from
// 2^63 up looks negative. As text, a BIT(n) is its raw bytes, so that 0x31 looks like 1. As a
// double, all is well below 2^53 only. So integers come as text, unless they could be a BIT whose
// bytes spell a number; those come as doubles, and are refused where a double is not exact.
#include "arguments.h"

#include "frame.h"
#include "host.h"

#include <string.h>

enum { MAX_BIT_WIDTH = 64, DOUBLE_DIGITS = 16 };

static bool is_constant_wider_than_bits(const char *value, unsigned long width) {
    uint64_t constant = 0;
    if (value) {
        memcpy(&constant, value, sizeof constant);
    }
    return width < MAX_BIT_WIDTH && constant >> width != 0;
}

static bool could_be_misread_as_text(struct udf_args *args, unsigned index) {
    unsigned long width = args->lengths[index]; // n for a BIT(n)
    if (width == 0 || width > MAX_BIT_WIDTH ||
        is_constant_wider_than_bits(args->values[index], width)) {
        return false;
    }
    if (host_charset_of(args, index) == CHARSET_TEXT) {
        // No BIT itself, but MySQL's IF and CASE pass a BIT's bytes on under this label.
        return width <= DOUBLE_DIGITS;
    }
    // The first byte needs six bits to be a digit or a sign.
    return (width - 1) % 8 + 1 >= 6;
}

void arguments_prepare(struct udf_args *args, struct signature *signature) {
    signature->count = args->count;
    for (unsigned i = 0; i < args->count; i++) {
        // UDF_DECIMAL delivers any value's text as it is. With UDF_STRING, MySQL would copy each
        // ciphertext in order to end it with a zero byte.
        enum udf_type delivery = UDF_DECIMAL;
        switch (args->types[i]) {
        case UDF_INTEGER:
            signature->types[i] = hermes_ArgumentType_ARGUMENT_TYPE_INTEGER;
            delivery = could_be_misread_as_text(args, i) ? UDF_REAL : UDF_DECIMAL;
            break;
        case UDF_REAL:
            signature->types[i] = hermes_ArgumentType_ARGUMENT_TYPE_REAL;
            delivery = UDF_REAL;
            break;
        case UDF_DECIMAL:
            signature->types[i] = hermes_ArgumentType_ARGUMENT_TYPE_DECIMAL;
            break;
        default:
            signature->types[i] = hermes_ArgumentType_ARGUMENT_TYPE_STRING;
            break;
        }
        signature->widths[i] = args->lengths[i];
        args->types[i] = delivery;
    }
}

static void spell(struct cell *cell, bool negative, uint64_t magnitude) {
    char *end = cell->digits + sizeof cell->digits;
    char *start = end;
    do {
        *--start = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude > 0);
    if (negative) {
        *--start = '-';
    }
    cell->bytes = start;
    cell->size = (uint32_t)(end - start);
}

static bool spell_double(struct cell *cell, unsigned long width) {
    double value;
    memcpy(&value, cell->bytes, sizeof value);
    double magnitude = value < 0 ? -value : value;
    // The servers convert a BIT(64) as if it were signed, and MariaDB also MAX of a BIGINT
    // UNSIGNED, so a minus sign counts only where the width rules out 2^63.
    if (!(magnitude < 0x1p53) || (value < 0 && width > DOUBLE_DIGITS)) {
        return false;
    }
    spell(cell, value < 0, (uint64_t)magnitude);
    return true;
}

// A BIT that came as text starts with a byte that no number does.
static void spell_if_bits(struct cell *cell, unsigned long width) {
    if (width > MAX_BIT_WIDTH || cell->size == 0 || cell->size != (width + 7) / 8 ||
        (unsigned char)cell->bytes[0] >= ' ') {
        return;
    }
    uint64_t value = 0;
    for (uint32_t i = 0; i < cell->size; i++) {
        value = value << 8 | (unsigned char)cell->bytes[i];
    }
    spell(cell, false, value);
}

static bool read_cell(const struct udf_args *args, const struct signature *signature,
                      unsigned index, struct cell *cell, struct failure *failure) {
    cell->bytes = args->values[index];
    if (!cell->bytes) {
        cell->prefix = CELL_NULL;
        cell->size = 0;
        return true;
    }
    bool is_double = args->types[index] == UDF_REAL;
    unsigned long size = is_double ? sizeof(double) : args->lengths[index];
    if (size > MAX_ARGUMENT_SIZE) {
        return fail(failure, "argument %u has %lu bytes, over the limit of %d MiB", index + 1, size,
                    MAX_ARGUMENT_SIZE >> 20);
    }
    cell->size = (uint32_t)size;
    if (signature->types[index] == hermes_ArgumentType_ARGUMENT_TYPE_INTEGER) {
        if (!is_double) {
            spell_if_bits(cell, signature->widths[index]);
        } else if (!spell_double(cell, signature->widths[index])) {
            return fail(failure,
                        "argument %u cannot be told from a BIT value and read exactly; "
                        "write CAST(... AS DECIMAL(20)) around it",
                        index + 1);
        }
    }
    cell->prefix = cell->size;
    return true;
}

bool arguments_read(const struct udf_args *args, const struct signature *signature,
                    struct row *row, struct failure *failure) {
    row->count = signature->count;
    row->size = 0;
    for (unsigned i = 0; i < row->count; i++) {
        if (!read_cell(args, signature, i, &row->cells[i], failure)) {
            return false;
        }
        row->size += CELL_PREFIX_SIZE + row->cells[i].size;
    }
    return row->size <= FRAME_MAX_BODY ||
           fail(failure, "the arguments have %zu bytes together, over the limit of %d MiB",
                row->size, FRAME_MAX_BODY >> 20);
}
