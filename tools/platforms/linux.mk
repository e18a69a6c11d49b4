# Linux on other processors and on old systems. Each platform is built by a make of its own, in $(BUILD)/TARGET.

TOOLCHAIN := $(abspath tools/platforms/toolchain)
LINUX_PROCESSORS := x86_64 i686 aarch64 s390x
LINUX_TARGETS := $(LINUX_PROCESSORS:%=%-unknown-linux-gnu)
# Those that are linked against glibc 2.17.
OLD_PROCESSORS ?= x86_64 i686 aarch64
OWN_PROCESSOR := $(shell uname -m)

# The manual page and the completions are printed by this system's command.
BORROW_COMMAND = RUNNING_COMMAND=$(RUNNING_COMMAND)

# Each of these takes a processor.
tool_prefix = $(if $(filter $1,$(OWN_PROCESSOR)),,$1-linux-gnu-)
linux_build = $(abspath $(BUILD))/$1-unknown-linux-gnu
# s390x is here to prove the other byte order, and is linked against Debian's glibc.
linux_compiler = $(if $(filter s390x,$1),$(call tool_prefix,$1)$2,$(call linux_build,$1)/compilers/$3)
cargo_setting = CARGO_TARGET_$(shell echo $1 | tr a-z A-Z)_UNKNOWN_LINUX_GNU_$2
linux_tools = CC=$(call linux_compiler,$1,gcc,cc) CXX=$(call linux_compiler,$1,g++,c++) \
	AR=$(call tool_prefix,$1)ar NM=$(call tool_prefix,$1)nm OBJCOPY=$(call tool_prefix,$1)objcopy
# For this machine's own target, LINKER would also have every build script compiled again.
linker_setting = $(if $(call tool_prefix,$1),$(call cargo_setting,$1,LINKER)=,$(call cargo_setting,$1,RUSTFLAGS)=-Clinker=)
linux_shell = $(call linker_setting,$1)$(call linux_compiler,$1,gcc,cc) $(TOOLCHAIN) with $1-unknown-linux-gnu \
	env $(call linux_tools,$1)
linux_make = $(call linux_shell,$1) $(MAKE) BUILD=$(call linux_build,$1) $(call linux_tools,$1)

.PHONY: $(LINUX_TARGETS) $(LINUX_PROCESSORS:%=%-compilers) linux-libraries dist
linux-libraries: $(OLD_PROCESSORS:%=%-unknown-linux-gnu)

$(LINUX_PROCESSORS:%=%-compilers): %-compilers:
	$(if $(call tool_prefix,$*),echo g++-$(subst _,-,$*)-linux-gnu | tools/install-packages -)
	$(if $(filter-out s390x,$*),tools/platforms/old-glibc $* $(call linux_build,$*)/compilers)

$(filter-out $(OWN_PROCESSOR)-%,$(LINUX_TARGETS)): $(RUNNING_COMMAND)
$(LINUX_TARGETS): %-unknown-linux-gnu: %-compilers
	+$(call linux_make,$*) $(if $(call tool_prefix,$*),$(BORROW_COMMAND)) tarball
	cp $(call linux_build,$*)/obj/ferrotiff-$(VERSION)-$*-linux.tar.gz $(BUILD)

# The old glibc comes from conda-forge. Without a client for that, the tarball is one for systems as new as this.
ifeq ($(shell $(TOOLCHAIN) has conda && uname -s && echo $(filter x86_64 i686 aarch64,$(OWN_PROCESSOR))),Linux $(OWN_PROCESSOR))
dist: $(OWN_PROCESSOR)-unknown-linux-gnu
else
dist: tarball
	cp $(TARBALL) $(DIST)
	@$(if $(IS_MACOS),,echo "$(DIST) needs this system's C library. One for glibc 2.17 takes micromamba, on x86 or ARM.")
endif

# The tests. Debian's libtiff for the same processor is the reference, as in `make test`.

C_TESTS ?= ctests host-tests typed-tests libtiff3-tests
# QEMU ignores a limit on the address space, and Debian's libtiff has no LERC on a big-endian processor.
LEFT_OUT_aarch64 := lack_of_address_space
LEFT_OUT_s390x := $(LEFT_OUT_aarch64) lerc print_layouts_and_codecs tags_of_a_codec_come_with_it warnings_about_the_ends_of_streams
# An emulated program cannot start another, as the other Rust tests do.
EMULATED_RUST_TESTS := --lib --test core --test color -- --skip address_space::

DEBIAN_ARCHITECTURE_x86_64 := amd64
DEBIAN_ARCHITECTURE_i686 := i386
DEBIAN_ARCHITECTURE_aarch64 := arm64
DEBIAN_ARCHITECTURE_s390x := s390x
multiarch = $(patsubst i686,i386,$1)-linux-gnu
debian_root = $(shell $(TOOLCHAIN) debian $(DEBIAN_ARCHITECTURE_$1) libtiff-dev libstdc++6)
old_root = $(shell $(TOOLCHAIN) conda sysroot_linux-$(1:x86_%=%)=2.17)/$1-conda-linux-gnu/sysroot

LINUX_C_TESTS := $(LINUX_PROCESSORS:%=%-c-tests)
LINUX_RUST_TESTS := $(LINUX_PROCESSORS:%=%-rust-tests)
.PHONY: $(LINUX_PROCESSORS:%=%-tests) $(LINUX_C_TESTS) $(LINUX_RUST_TESTS) linux-tests linux-test-packages old-linux-tests
linux-tests: old-linux-tests $(LINUX_PROCESSORS:%=%-tests)
$(LINUX_PROCESSORS:%=%-tests): %-tests: %-c-tests %-rust-tests

linux-test-packages:
	tools/install-packages tools/test-packages.txt tools/platforms/linux-packages.txt

$(LINUX_C_TESTS) $(LINUX_RUST_TESTS): private ROOT = $(call debian_root,$*)
$(LINUX_C_TESTS) $(LINUX_RUST_TESTS): private FOLDERS = $(ROOT)/lib/$(call multiarch,$*):$(ROOT)/usr/lib/$(call multiarch,$*)
$(filter aarch64% s390x%,$(LINUX_C_TESTS) $(LINUX_RUST_TESTS)): private EMULATOR = qemu-$* -L $(ROOT) -E LD_LIBRARY_PATH=$(FOLDERS)
i686-c-tests: private LOADER = $(ROOT)/lib/ld-linux.so.2 --library-path $(FOLDERS)

# The test programs are built against Debian's glibc, as its libtiff is. --old-file keeps their compiler off the libraries.
$(LINUX_C_TESTS): private LIBRARIES = $(addprefix $(call linux_build,$*)/lib/libtiff.so.,3 4 6)
$(LINUX_C_TESTS): %-c-tests: linux-test-packages %-compilers
	+$(call linux_make,$*) $(LIBRARIES)
	$(MAKE) BUILD=$(call linux_build,$*) CC=$*-linux-gnu-gcc CXX=$*-linux-gnu-g++ RUN='$(EMULATOR)$(LOADER)' \
		TEST_CFLAGS='-D_FILE_OFFSET_BITS=64 -idirafter $(ROOT)/usr/include/$(call multiarch,$*)' \
		REFERENCE=$(ROOT)/usr/lib/$(call multiarch,$*)/libtiff.so.6 $(LIBRARIES:%=--old-file=%) \
		$(if $(LEFT_OUT_$*),CTEST_FLAGS='-x $(LEFT_OUT_$*)') $(C_TESTS)

$(LINUX_RUST_TESTS): %-rust-tests: linux-test-packages %-compilers
	$(if $(EMULATOR),$(call cargo_setting,$*,RUNNER)='$(EMULATOR)') $(call linux_shell,$*) \
		$(CARGO) test --no-fail-fast $(or $(RUST_TESTS),$(if $(EMULATOR),$(EMULATED_RUST_TESTS),--tests))

# The tarballs ask for nothing that glibc 2.17 lacks, and the one for x86-64 runs on that very glibc.
old-linux-tests: private OLD_FOLDERS = $(call old_root,x86_64)/lib64:$(shell $(TOOLCHAIN) conda libgcc)/lib
old-linux-tests: private OLD_LOADER = $(call old_root,x86_64)/lib64/ld-2.17.so --library-path $(OLD_FOLDERS)
old-linux-tests: private OLD_BUILD = $(BUILD)/glibc-2.17
old-linux-tests: linux-test-packages linux-libraries
	for processor in $(OLD_PROCESSORS); do \
		tools/platforms/check-old-linux $(BUILD)/ferrotiff-$(VERSION)-$$processor-linux.tar.gz || exit; \
	done
	rm -rf $(OLD_BUILD) && mkdir $(OLD_BUILD) && tar -xzf $(BUILD)/ferrotiff-$(VERSION)-x86_64-linux.tar.gz -C $(OLD_BUILD) --strip-components 1
	$(MAKE) BUILD=$(OLD_BUILD) CC=$(call linux_compiler,x86_64,gcc,cc) RUN='$(OLD_LOADER)' \
		$(foreach name,3 4 6,--old-file=$(OLD_BUILD)/lib/libtiff.so.$(name)) typed-tests libtiff3-tests
	cd $(OLD_BUILD) && $(OLD_LOADER) bin/ferrotiff convert $(abspath tests/released/0.1.0/lzw.tif) lzw.png
	compare -metric AE tests/released/0.1.0/lzw.tif $(OLD_BUILD)/lzw.png null:
