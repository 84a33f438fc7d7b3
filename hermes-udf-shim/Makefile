# Maven calls `library`, `test` and `lint`. Paths are relative, so the checkout's may hold spaces.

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

.PHONY: library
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
