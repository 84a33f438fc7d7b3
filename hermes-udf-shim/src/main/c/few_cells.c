#include "few_cells.h"

#include "frame.h"

#include <string.h>

enum {
    ENCRYPTED_CELL_SIZE = 48,
    ENCRYPTED_CELL_MARK = 0xC1,
    MAX_WEIGHT_SIZE = 40, // too short to pass any of the service's limits on a weight
    HEADER_SIZE = 20,
    CHECKSUM_SIZE = 4,
};

// The magic bytes, format version 1, the kind "cell list", no parameter set and no scale.
static const unsigned char list_start[] = {0x89, 'H', 'R', 'M', 1, 7, 0, 0};

// Moves past one argument, and gives its bytes or NULL.
static const char *take(const char **batch, uint32_t *size) {
    memcpy(size, *batch, CELL_PREFIX_SIZE);
    const char *bytes = *batch + CELL_PREFIX_SIZE;
    *batch = bytes + (*size == CELL_NULL ? 0 : *size);
    return *size == CELL_NULL ? NULL : bytes;
}

static bool is_exact_weight(hermes_ArgumentType type, const struct term *term) {
    if ((type != hermes_ArgumentType_ARGUMENT_TYPE_INTEGER &&
         type != hermes_ArgumentType_ARGUMENT_TYPE_DECIMAL) ||
        term->weight_size > MAX_WEIGHT_SIZE) {
        return false;
    }
    bool after_digit = false;
    bool has_point = false;
    for (uint32_t i = 0; i < term->weight_size; i++) {
        char c = term->weight[i];
        bool is_digit = c >= '0' && c <= '9';
        if (!is_digit && !(c == '-' && i == 0) && !(c == '.' && after_digit && !has_point)) {
            return false;
        }
        has_point |= c == '.';
        after_digit = is_digit;
    }
    return after_digit;
}

bool few_cells_find(const char *batch, uint32_t rows, const struct signature *signature,
                    struct few_cells *few) {
    few->count = 0;
    for (uint32_t row = 0; row < rows; row++) {
        uint32_t size;
        struct term term = {.cell = take(&batch, &size), .weight = ""};
        if (signature->count > 1) {
            term.weight = take(&batch, &term.weight_size);
        }
        if (!term.cell || !term.weight) {
            continue;
        }
        if (few->count == FEW_CELLS || size != ENCRYPTED_CELL_SIZE ||
            (unsigned char)term.cell[0] != ENCRYPTED_CELL_MARK ||
            (signature->count > 1 && !is_exact_weight(signature->types[1], &term))) {
            return false;
        }
        few->terms[few->count++] = term;
    }
    return true;
}

// CRC-32C, four bits at a time. Not every x86-64 has the instruction.
static uint32_t checksum(const char *bytes, size_t size) {
    static const uint32_t table[16] = {0x00000000, 0x105EC76F, 0x20BD8EDE, 0x30E349B1,
                                       0x417B1DBC, 0x5125DAD3, 0x61C69362, 0x7198540D,
                                       0x82F63B78, 0x92A8FC17, 0xA24BB5A6, 0xB21572C9,
                                       0xC38D26C4, 0xD3D3E1AB, 0xE330A81A, 0xF36E6F75};
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc ^= (unsigned char)bytes[i];
        crc = crc >> 4 ^ table[crc & 15];
        crc = crc >> 4 ^ table[crc & 15];
    }
    return ~crc;
}

static void write_list(const struct few_cells *few, char *out, uint32_t size) {
    memset(out, 0, HEADER_SIZE);
    memcpy(mempcpy(out, list_start, sizeof list_start), &size, sizeof size);
    // Each count is under 128, and so is one byte as a varint.
    char *end = out + HEADER_SIZE;
    *end++ = (char)few->count;
    for (unsigned i = 0; i < few->count; i++) {
        const struct term *term = &few->terms[i];
        end = mempcpy(end, term->cell, ENCRYPTED_CELL_SIZE);
        *end++ = (char)term->weight_size;
        end = mempcpy(end, term->weight, term->weight_size);
    }
    uint32_t crc = checksum(out, size - CHECKSUM_SIZE);
    memcpy(end, &crc, sizeof crc);
}

bool few_cells_write(const struct few_cells *few, struct result *result, struct failure *failure) {
    result->is_null = few->count == 0;
    bool alone = few->count == 1 && few->terms[0].weight_size == 0;
    uint32_t size = alone ? ENCRYPTED_CELL_SIZE : HEADER_SIZE + 1 + CHECKSUM_SIZE;
    for (unsigned i = 0; !alone && i < few->count; i++) {
        size += ENCRYPTED_CELL_SIZE + 1 + few->terms[i].weight_size;
    }
    if (!result_reserve(result, size, failure)) {
        return false;
    }
    if (alone) {
        memcpy(result->bytes, few->terms[0].cell, size);
    } else {
        write_list(few, result->bytes, size);
    }
    result->bytes[size] = '\0';
    result->size = size;
    return true;
}
