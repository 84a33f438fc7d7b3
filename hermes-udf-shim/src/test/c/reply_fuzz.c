// Feeds the reply reader any bytes. The first chooses the expected kind; the rest are the stream.
#include "reply_fuzz.h"

#include "reply.h"

#include <assert.h>
#include <string.h>

struct input {
    const uint8_t *next;
    size_t left;
};

static bool take(void *source, void *into, size_t size, struct failure *failure) {
    struct input *input = source;
    if (size > input->left) {
        return fail(failure, "cut");
    }
    memcpy(into, input->next, size);
    input->next += size;
    input->left -= size;
    return true;
}

size_t replies_accepted;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    enum result_kind expected = data[0] % (RESULT_BYTES + 1);
    struct input input = {data + 1, size - 1};
    struct result result = {0};
    struct failure failure = {0};
    for (const uint8_t *frame = input.next; reply_read(take, &input, expected, &result, &failure);
         frame = input.next) {
        uint32_t sizes[2];
        memcpy(sizes, frame, sizeof sizes);
        const uint8_t *body = frame + sizeof sizes + sizes[0];
        assert(expected != RESULT_NONE && input.next == body + sizes[1]);
        if (result.is_null || expected == RESULT_INTEGER) {
            assert(sizes[1] == 0);
        } else {
            assert(result.size == sizes[1] && memcmp(result.bytes, body, result.size) == 0);
            assert(expected != RESULT_LINE || result.size <= MAX_LINE_SIZE);
        }
        replies_accepted++;
    }
    assert(failure.text[0] != '\0');
    for (const char *c = failure.text; *c; c++) {
        assert((unsigned char)*c >= ' ');
    }
    result_free(&result);
    return 0;
}
