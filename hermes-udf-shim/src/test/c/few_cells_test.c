#include "check.h"
#include "fake_server.h"
#include "mock_service.h"

#include <string.h>

enum { CELL = 48, LIST = 25 };

static const char cell[CELL] = "\xC1 stands for a cell";

static void add(struct udf *udf, struct value first, struct value second) {
    udf->values[0] = first;
    udf->values[1] = second;
    udf_add(udf);
}

TEST(a_few_cells_need_no_service_and_more_do) {
    struct udf udf;
    REQUIRE(udf_open(&udf, "HERMES_CELL_SUM", VALUES(string(""))));
    udf_clear(&udf);
    add(&udf, string(NULL), string(NULL));
    CHECK(udf_string(&udf) == NULL);
    for (unsigned long count = 1; count <= 16; count++) {
        add(&udf, bytes(cell, CELL), string(NULL));
        const char *sum = udf_string(&udf);
        REQUIRE(sum != NULL);
        CHECK(udf.length == (count == 1 ? CELL : LIST + count * (CELL + 1)));
        CHECK(memmem(sum, udf.length, cell, CELL) != NULL);
    }
    CHECK(service.connections == 0);
    add(&udf, bytes(cell, CELL), string(NULL));
    CHECK(udf_string(&udf) != NULL);
    CHECK(udf.length == strlen("NULL;") + 17 * (CELL + strlen("s;")));
    udf_close(&udf);
}

static bool is_listed(struct value first, struct value weight) {
    struct udf udf;
    REQUIRE(udf_open(&udf, "HERMES_CELL_SUM", VALUES(first, weight)));
    udf_clear(&udf);
    add(&udf, first, weight);
    const char *sum = udf_string(&udf);
    bool listed = sum && sum[0] == '\x89';
    udf_close(&udf);
    return listed;
}

TEST(only_whole_cells_with_exact_weights_are_listed) {
    CHECK(is_listed(bytes(cell, CELL), decimal("-12.50")));
    CHECK(is_listed(bytes(cell, CELL), integer("7", 20)));
    CHECK(!is_listed(bytes(cell, CELL - 1), decimal("1")));
    CHECK(!is_listed(bytes(cell, CELL), real(1)));
    CHECK(!is_listed(bytes(cell, CELL), string("1")));
    const char *odd[] = {"", "-", "1.", ".5", "1.2.3", "1-2", "1e5",
                         "12345678901234567890123456789012345678901"};
    for (size_t i = 0; i < sizeof odd / sizeof *odd; i++) {
        CHECK(!is_listed(bytes(cell, CELL), decimal(odd[i])));
    }
}
