// The sum of a few encrypted cells is those cells, each with its weight: a call to the service
// would cost more than they do. This is all that the shim knows of docs/format.md.
#pragma once

#include "arguments.h"
#include "reply.h"

enum { FEW_CELLS = 16 };

// Points into the batch that it was found in.
struct few_cells {
    unsigned count;
    struct term {
        const char *cell;
        const char *weight;
        uint32_t weight_size; // 0 if there is none
    } terms[FEW_CELLS];
};

// False unless the rows without a NULL are few, and are plain cells with exact weights. The service
// takes all else, and has the words for what is wrong.
bool few_cells_find(const char *batch, uint32_t rows, const struct signature *signature,
                    struct few_cells *few);

// NULL for none, the cell itself for one without a weight, and else a list.
bool few_cells_write(const struct few_cells *few, struct result *result, struct failure *failure);
