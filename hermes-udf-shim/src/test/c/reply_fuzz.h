#pragma once

#include <stddef.h>
#include <stdint.h>

// Aborts if the reader breaks a promise.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

extern size_t replies_accepted;
