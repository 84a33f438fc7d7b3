#include "check.h"
#include "fake_server.h"
#include "mock_service.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

TEST(each_type_arrives_unchanged) {
    CHECK(gives("sabc;d-1.50;i18446744073709551615;", "HERMES_PACK_ADD",
                VALUES(string("abc"), decimal("-1.50"), integer("18446744073709551615", 20))));
    CHECK(strcmp(service.function, "HERMES_PACK_ADD") == 0);
    CHECK(gives("r\x9a\x99\x99\x99\x99\x99\xb9\x3f;", "HERMES_ENC_SINGULAR", VALUES(real(0.1))));
    CHECK(gives("NULL;s;", "HERMES_SUM_CIPHERS", VALUES(string(NULL), string(""))));
    CHECK(gives("sab;", "HERMES_FETCH", VALUES(bytes("abcdef", 2))));
    CHECK(gives("", "HERMES_STATUS", 0, NULL));
}

TEST(a_bit_is_read_as_its_number_at_every_width) {
    for (enum flavour flavour = MYSQL; flavour <= MARIADB; flavour += MARIADB) {
        server_load(flavour);
        for (unsigned long width = 1; width <= 64; width++) {
            // As many bytes of "111..." as the width and a double have room for.
            unsigned long long number =
                0x31313131313131 & ((1ULL << (width < 53 ? width : 53)) - 1);
            unsigned long long big_endian = __builtin_bswap64(number);
            char expected[32];
            (void)snprintf(expected, sizeof expected, "i%llu;", number);
            CHECK(gives(expected, "HERMES_ENC_SINGULAR",
                        VALUES(bit((char *)&big_endian + 8 - (width + 7) / 8, width))));
        }
        service_start(ECHO);
    }
}

TEST(a_bit_beyond_a_double_is_refused) {
    CHECK(fails("DECIMAL(20)", "HERMES_ENC_SINGULAR", VALUES(bit("11111111", 64))));
    CHECK(fails("DECIMAL(20)", "HERMES_ENC_SINGULAR",
                VALUES(bit("\xff\xff\xff\xff\xff\xff\xff\xff", 64))));
}

TEST(a_bit_that_mysql_labels_as_an_integer_is_read_as_its_number) {
    struct value chosen_by_if = bit("1", 8);
    chosen_by_if.is_bit = false;
    chosen_by_if.width = 11;
    CHECK(gives("i49;", "HERMES_ENC_SINGULAR", VALUES(chosen_by_if)));
}

TEST(an_integer_as_wide_as_a_bit_is_exact_or_refused) {
    struct value big = integer("9007199254740993", 22);
    CHECK(gives("i9007199254740993;", "HERMES_ENC_SINGULAR", VALUES(big)));
    server_load(MARIADB);
    CHECK(gives("i-32768;i0;", "HERMES_ENC_SINGULAR",
                VALUES(integer("-32768", 6), integer("0", 6))));
    CHECK(gives("i9007199254740991;", "HERMES_ENC_SINGULAR",
                VALUES(integer("9007199254740991", 22))));
    CHECK(fails("argument 1", "HERMES_ENC_SINGULAR", VALUES(big)));
    struct value max_of_unsigned = integer("18446744073709551615", 22);
    max_of_unsigned.real = -1;
    CHECK(fails("argument 1", "HERMES_ENC_SINGULAR", VALUES(max_of_unsigned)));
    big.width = 16;
    big.is_constant = true;
    CHECK(gives("i9007199254740993;", "HERMES_ENC_SINGULAR", VALUES(big)));
}

TEST(sizes_up_to_the_limit_pass_whole_and_larger_ones_are_refused) {
    size_t limit = 64 << 20;
    char *data = malloc(limit + 1);
    for (size_t i = 0; i <= limit; i += 251) {
        memset(data + i, (int)(i % 256), limit + 1 - i < 251 ? limit + 1 - i : 251);
    }
    struct udf udf;
    REQUIRE(udf_open(&udf, "HERMES_FETCH", VALUES(bytes(data, limit))));
    const char *result = udf_string(&udf);
    CHECK(result && udf.length == limit + 2 && memcmp(result + 1, data, limit) == 0);
    udf_close(&udf);

    CHECK(fails("HERMES_FETCH: argument 1 has 67108865 bytes, over the limit of 64 MiB",
                "HERMES_FETCH", VALUES(bytes(data, limit + 1))));
    CHECK(fails("limit of 128 MiB", "HERMES_SUM_CIPHERS",
                VALUES(bytes(data, limit), bytes(data, limit))));
    free(data);
}

TEST(a_wrong_argument_count_is_refused_at_once) {
    struct udf udf;
    CHECK(!udf_open(&udf, "HERMES_PACK_RMV", VALUES(string("a"))));
    CHECK(strcmp(server.error, "HERMES_PACK_RMV: takes 2 or 3 arguments, not 1") == 0);
    CHECK(!udf_open(&udf, "HERMES_PACK_ADD", VALUES(real(1), real(2), real(3), real(4))));
    CHECK(strcmp(udf.message, "takes 3 arguments, not 4") == 0);
}

TEST(results_are_declared_so_that_none_is_cut_or_folded) {
    static const struct {
        const char *name;
        unsigned long length;
        bool is_text;
    } cases[] = {{"HERMES_FETCH", 128 << 20, false},
                 {"HERMES_DEC_VECTOR", 128 << 20, true},
                 {"HERMES_DEC_SUM", 4096, true}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct udf udf;
        REQUIRE(udf_open(&udf, cases[i].name, VALUES(string("a"))));
        CHECK(udf.init.max_length == cases[i].length && udf.init.maybe_null && !udf.init.constant);
        const char *charset = udf.init.extension;
        CHECK(cases[i].is_text ? charset && strcmp(charset, "ascii") == 0 : !charset);
        udf_close(&udf);
    }
}
