# Maven calls `library`, `test` and `lint`. Paths are relative, so the checkout's may hold spaces.
# `make fuzz FUZZ_SECONDS=600` fuzzes the reply reader; it needs clang-14 and libclang-rt-14-dev.

PROTO_DIR := ../hermes-server/src/main/proto
MAIN      := src/main/c
GENERATED := target/generated-sources/nanopb
LIBRARY   := target/classes/hermes/shim/hermes_udf.so

# By its full path, so that no other Python environment's generator is picked up.
NANOPB ?= /usr/bin/nanopb_generator.py
CC      = gcc

SOURCES := $(wildcard $(MAIN)/*.c) $(GENERATED)/hermes.pb.c
INPUTS  := $(SOURCES) $(wildcard $(MAIN)/*.h) $(MAIN)/functions.def Makefile

LANGUAGE  := -std=c11 -D_GNU_SOURCE -I$(MAIN) -isystem $(GENERATED)
WARNINGS  := -Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wvla -Werror
HARDENING := -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -fstack-protector-strong \
             -fstack-clash-protection -Wl,-z,relro,-z,now,-z,noexecstack
SHARED    := -shared -fPIC -fvisibility=hidden -Wl,--exclude-libs,ALL
LIBRARIES := -l:libprotobuf-nanopb.a

.PHONY: library test portable lint fuzz
.DELETE_ON_ERROR:

library: $(LIBRARY)

$(GENERATED)/hermes.pb.c: $(PROTO_DIR)/hermes.proto $(MAIN)/hermes.options
	mkdir -p $(@D)
	protoc -I$(PROTO_DIR) -o$(@D)/hermes.pb hermes.proto
	$(NANOPB) --quiet -f $(MAIN)/hermes.options -D $(@D) $(@D)/hermes.pb

$(LIBRARY): $(INPUTS)
	mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(HARDENING) $(SHARED) -O2 -flto -Wl,-z,defs \
	    -o $@ $(SOURCES) $(LIBRARIES)

TESTS      := $(wildcard src/test/c/*.c)
READER     := $(MAIN)/reply.c $(MAIN)/failure.c $(GENERATED)/hermes.pb.c
SANITIZERS := -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all

target/test/hermes_udf.so: $(INPUTS)
	mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(SANITIZERS) $(SHARED) -Wl,--wrap=dlsym,--wrap=malloc \
	    -o $@ $(SOURCES) $(LIBRARIES)

target/test/run: $(INPUTS) $(wildcard src/test/c/*)
	mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(SANITIZERS) -O0 -pthread \
	    -Wl,--export-dynamic-symbol=__wrap_dlsym,--export-dynamic-symbol=__wrap_malloc \
	    -o $@ $(TESTS) $(READER) $(LIBRARIES)

test: portable target/test/hermes_udf.so target/test/run
	target/test/run "$$PWD/target/test/hermes_udf.so"

# The official MySQL image has glibc 2.34, and a stray export could clash with the server's symbols.
portable: $(LIBRARY)
	objdump -p $< | awk '/NEEDED/ && $$2 != "libc.so.6" || \
	    /GLIBC_/ { split($$NF, version, "."); if (version[2] == "" || version[2] > 34) { \
	    print "hermes_udf.so needs " $$NF; bad = 1 } } END { exit bad || !NR }'
	nm -D --defined-only $< | awk '$$3 !~ /^HERMES_/ { \
	    print "hermes_udf.so exports " $$3; bad = 1 } END { exit bad || !NR }'

# One file a run: clang-tidy 14 loses track of va_start from the second file on.
lint: $(patsubst src/%.c,target/lint/%.passed,$(filter src/%,$(SOURCES)) $(TESTS))

target/lint/%.passed: src/%.c .clang-tidy $(GENERATED)/hermes.pb.c $(wildcard src/*/c/*.h src/*/c/*.def)
	clang-tidy --quiet $< -- $(LANGUAGE) -fno-caret-diagnostics
	mkdir -p $(@D)
	touch $@

FUZZ_SECONDS ?= 600

fuzz: $(INPUTS)
	mkdir -p target/fuzz/corpus
	clang-14 $(LANGUAGE) $(SANITIZERS) -fsanitize=fuzzer -o target/fuzz/run \
	    src/test/c/reply_fuzz.c $(READER) $(LIBRARIES)
	printf '\4\4\0\0\0\1\0\0\0\10\1\40\1x' > target/fuzz/corpus/body
	printf '\1\4\0\0\0\0\0\0\0\10\1\30\2' > target/fuzz/corpus/integer
	printf '\0\5\0\0\0\0\0\0\0\10\1\52\1x' > target/fuzz/corpus/error
	target/fuzz/run -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -print_final_stats=1 \
	    -artifact_prefix=target/fuzz/ target/fuzz/corpus
