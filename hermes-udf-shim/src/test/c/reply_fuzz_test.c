#include "check.h"
#include "reply_fuzz.h"

#include <string.h>

static uint32_t next_random(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(state >> 33);
}

TEST(mutated_replies_never_break_the_reader) {
    static const uint8_t seed[] = "\0"
                                  "\x04\0\0\0\0\0\0\0\x08\x01\x10\x01"
                                  "\x04\0\0\0\x03\0\0\0\x08\x01\x20\x01xyz"
                                  "\x05\0\0\0\0\0\0\0\x08\x01\x18\x81\x01"
                                  "\x07\0\0\0\0\0\0\0\x08\x01\x2a\x03xyz";
    static const size_t frame_starts[] = {0, 12, 27, 40};
    enum { ROUNDS = 20000 };
    for (int round = 0; round < ROUNDS; round++) {
        size_t start = frame_starts[next_random() % 4];
        size_t size = sizeof seed - start;
        uint8_t input[sizeof seed];
        memcpy(input, seed + start, size);
        input[0] = (uint8_t)next_random();
        for (uint32_t flips = next_random() % 4; flips > 0; flips--) {
            input[next_random() % size] ^= (uint8_t)(1U << next_random() % 8);
        }
        LLVMFuzzerTestOneInput(input, size - next_random() % 4);
    }
    CHECK(replies_accepted > ROUNDS / 10);
}
