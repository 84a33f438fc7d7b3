// The framing that hermes.proto describes.
#pragma once

#include <stdint.h>

enum {
    FRAME_MAX_HEADER = 1024,
    FRAME_MAX_BODY = 128 << 20,
    CELL_PREFIX_SIZE = 4,
};

#define CELL_NULL UINT32_MAX

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "lengths and doubles travel little-endian, as they lie in memory");
