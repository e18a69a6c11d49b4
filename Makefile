# make            the libraries, in build/ (PROFILE=dev compiles faster and runs slower)
# make clean      removes build/

CARGO ?= cargo
PROFILE ?= release
BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Werror
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)

.PHONY: all clean FORCE
.DELETE_ON_ERROR:
all:

include tools/library.mk
include ctests/ctests.mk

clean:
	rm -rf $(BUILD)
