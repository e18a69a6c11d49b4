# Linux on other processors and on old systems. Each platform is built by a make of its own, in $(BUILD)/TARGET.

TOOLCHAIN := $(abspath tools/platforms/toolchain)
LINUX_PROCESSORS := x86_64 i686 aarch64 s390x
LINUX_TARGETS := $(LINUX_PROCESSORS:%=%-unknown-linux-gnu)
OWN_PROCESSOR := $(shell uname -m)

# Each of these takes a processor.
tool_prefix = $(if $(filter $1,$(OWN_PROCESSOR)),,$1-linux-gnu-)
linux_build = $(abspath $(BUILD))/$1-unknown-linux-gnu
# s390x is here to prove the other byte order, and is linked against Debian's glibc.
linux_compiler = $(if $(filter s390x,$1),$(call tool_prefix,$1)$2,$(call linux_build,$1)/compilers/$3)
linux_make = CARGO_TARGET_$(shell echo $1 | tr a-z A-Z)_UNKNOWN_LINUX_GNU_LINKER=$(call linux_compiler,$1,gcc,cc) \
	$(TOOLCHAIN) with $1-unknown-linux-gnu $(MAKE) BUILD=$(call linux_build,$1) \
	CC=$(call linux_compiler,$1,gcc,cc) CXX=$(call linux_compiler,$1,g++,c++) \
	AR=$(call tool_prefix,$1)ar NM=$(call tool_prefix,$1)nm OBJCOPY=$(call tool_prefix,$1)objcopy

.PHONY: $(LINUX_TARGETS) $(LINUX_PROCESSORS:%=%-compilers) linux-libraries dist
linux-libraries: $(filter-out s390x-%,$(LINUX_TARGETS))

$(LINUX_PROCESSORS:%=%-compilers): %-compilers:
	$(if $(call tool_prefix,$*),echo g++-$(subst _,-,$*)-linux-gnu | tools/install-packages -)
	$(if $(filter-out s390x,$*),tools/platforms/old-glibc $* $(call linux_build,$*)/compilers)

$(LINUX_TARGETS): %-unknown-linux-gnu: %-compilers
	+$(call linux_make,$*) tarball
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

DEBIAN_ARCHITECTURE_x86_64 := amd64
DEBIAN_ARCHITECTURE_i686 := i386
DEBIAN_ARCHITECTURE_aarch64 := arm64
DEBIAN_ARCHITECTURE_s390x := s390x
multiarch = $(patsubst i686,i386,$1)-linux-gnu
debian_root = $(shell $(TOOLCHAIN) debian $(DEBIAN_ARCHITECTURE_$1) libtiff-dev libstdc++6)
old_root = $(shell $(TOOLCHAIN) conda sysroot_linux-$(1:x86_%=%)=2.17)/$1-conda-linux-gnu/sysroot

.PHONY: $(LINUX_PROCESSORS:%=%-tests) linux-tests linux-test-packages old-linux-tests rust-tests c-tests
linux-tests: old-linux-tests $(LINUX_PROCESSORS:%=%-tests)

linux-test-packages:
	tools/install-packages tools/test-packages.txt tools/platforms/linux-packages.txt

# These two run inside a platform's make.
rust-tests:
	$(CARGO) test --tests --no-fail-fast $(TEST_CARGOFLAGS)
c-tests: ctests host-tests typed-tests libtiff3-tests

# The test programs are built against Debian's glibc, as its libtiff is.
$(LINUX_PROCESSORS:%=%-tests): private ROOT = $(call debian_root,$*)
$(LINUX_PROCESSORS:%=%-tests): private FOLDERS = $(ROOT)/lib/$(call multiarch,$*):$(ROOT)/usr/lib/$(call multiarch,$*)
aarch64-tests s390x-tests: private EMULATOR = qemu-$* -L $(ROOT) -E LD_LIBRARY_PATH=$(FOLDERS)
i686-tests: private LOADER = $(ROOT)/lib/ld-linux.so.2 --library-path $(FOLDERS)
$(LINUX_PROCESSORS:%=%-tests): %-tests: linux-test-packages %-unknown-linux-gnu
	$(MAKE) BUILD=$(call linux_build,$*) CC=$*-linux-gnu-gcc CXX=$*-linux-gnu-g++ RUN='$(EMULATOR)$(LOADER)' \
		TEST_CFLAGS='-D_FILE_OFFSET_BITS=64 -idirafter $(ROOT)/usr/include/$(call multiarch,$*)' \
		REFERENCE=$(ROOT)/usr/lib/$(call multiarch,$*)/libtiff.so.6 $(call as_built,$*) c-tests
	+$(if $(EMULATOR),CARGO_TARGET_$(shell echo $* | tr a-z A-Z)_UNKNOWN_LINUX_GNU_RUNNER='$(EMULATOR)' FERROTIFF_RUNNER='$(EMULATOR)') \
		$(call linux_make,$*) rust-tests

# Keeps a make from building the libraries again with the compiler of the tests.
as_built = $(foreach name,3 4 5 6,--old-file=$(call linux_build,$1)/lib/libtiff.so.$(name))

# The tarballs ask for nothing that glibc 2.17 lacks, and the one for x86-64 runs on that very glibc.
old-linux-tests: private OLD_FOLDERS = $(call old_root,x86_64)/lib64:$(shell $(TOOLCHAIN) conda libgcc)/lib
old-linux-tests: private OLD_LOADER = $(call old_root,x86_64)/lib64/ld-2.17.so --library-path $(OLD_FOLDERS)
old-linux-tests: private OLD_BUILD = $(BUILD)/glibc-2.17
old-linux-tests: linux-test-packages linux-libraries
	for processor in x86_64 i686 aarch64; do \
		tools/platforms/check-old-linux $(BUILD)/ferrotiff-$(VERSION)-$$processor-linux.tar.gz || exit; \
	done
	mkdir -p $(OLD_BUILD) && tar -xzf $(BUILD)/ferrotiff-$(VERSION)-x86_64-linux.tar.gz -C $(OLD_BUILD) --strip-components 1
	$(MAKE) BUILD=$(OLD_BUILD) CC=$(call linux_compiler,x86_64,gcc,cc) RUN='$(OLD_LOADER)' \
		$(foreach name,3 4 6,--old-file=$(OLD_BUILD)/lib/libtiff.so.$(name)) typed-tests libtiff3-tests
	cd $(OLD_BUILD) && $(OLD_LOADER) bin/ferrotiff convert --force $(abspath tests/released/0.1.0/lzw.tif) lzw.png
	compare -metric AE tests/released/0.1.0/lzw.tif $(OLD_BUILD)/lzw.png null:
