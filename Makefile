# make           the libraries, headers and command, in build/ (PROFILE=dev compiles faster and runs slower)
# make demo      writes a page, reads it back and prints its tags
# make test      installs the Debian packages that the tests lack, and runs every test
# make ctests    the comparison with the system's libtiff alone (ONLY=part-of-a-name)
# make sanitize  the C tests under AddressSanitizer and ThreadSanitizer
# make csharp    the C# binding, by Mono's compiler (make binding-tests tests it and the Go one)
# make bench     speed, growth and memory beside the system's libtiff (BENCH='-h' lists the options)
# make fuzz      100,000 random programs beside libtiff, then each fuzz target for five minutes (FUZZ_SECONDS=…, ONLY=names)
# make install   to PREFIX, /opt/ferrotiff by default; also takes DESTDIR and LIBDIR
# make dist      a relocatable tarball for glibc 2.17 and later (make deb and make go-module pack the same libraries)
# make platforms builds and tests for every platform, fetching the toolchains; docs/platforms.md lists its parts
# make headers   generates include/ again from the Rust source

CARGO ?= cargo
PROFILE ?= release
BUILD ?= build
CFLAGS ?= -O2
CXXFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Werror
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
# The libtiff that tests and benchmarks compare with.
REFERENCE ?= $(shell pkg-config --variable=libdir libtiff-4)/libtiff.so
# What starts a test program: an emulator, or another loader.
RUN ?=

.PHONY: all demo test fuzz clean FORCE
.DELETE_ON_ERROR:
all:

include tools/library.mk tools/command.mk tools/install.mk tools/headers.mk ctests/ctests.mk ctests/typed/typed.mk ctests/sequences/sequences.mk ctests/host/host.mk benches/bench.mk ctests/libtiff3/libtiff3.mk bindings/bindings.mk
include $(wildcard tools/platforms/*.mk)

demo: $(BUILD)/demo
	$< $(BUILD)/demo.tif

$(BUILD)/demo: examples/demo.c shared $(HEADERS)
	$(CC) $(CFLAGS) $(WARNINGS) -I$(BUILD)/include -o $@ $< -L$(LIB) -ltiff -Wl,--disable-new-dtags,-rpath,'$$ORIGIN/lib'

test:
	tools/install-packages tools/test-packages.txt
	$(CARGO) test
	$(MAKE) check-headers check-abi demo ctests host-tests sequences memcheck typed-tests typed-memcheck libtiff3-tests cpp-tests binding-tests installed-tests bench-smoke

FUZZ_SECONDS ?= 300
fuzz:
	$(if $(ONLY),,$(MAKE) sequences PROGRAMS=100000)
	tools/install-packages fuzz/packages.txt
	fuzz/run $(FUZZ_SECONDS) $(REFERENCE) $(ONLY)

clean:
	rm -rf $(BUILD)
