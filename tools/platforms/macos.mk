# macOS, linked on Linux. On a Mac, plain `make` builds the same files.

MACOS_TARGETS := aarch64-apple-darwin x86_64-apple-darwin

.PHONY: macos macos-checks $(MACOS_TARGETS)
macos: $(MACOS_TARGETS)

# The oldest systems that Rust supports.
aarch64-apple-darwin: private OLDEST = 11.0
x86_64-apple-darwin: private OLDEST = 10.12
$(MACOS_TARGETS): private COMPILERS = $(abspath $(BUILD))/$@/compilers
$(MACOS_TARGETS): %-apple-darwin: $(RUNNING_COMMAND)
	tools/install-packages tools/platforms/macos-packages.txt
	tools/platforms/macos-compiler $(*:aarch64=arm64) $(COMPILERS)
	+MACOSX_DEPLOYMENT_TARGET=$(OLDEST) SDKROOT=$(COMPILERS)/sdk \
		CARGO_TARGET_$(shell echo $* | tr a-z A-Z)_APPLE_DARWIN_LINKER=$(COMPILERS)/cc \
		tools/platforms/toolchain with $@ $(MAKE) BUILD=$(BUILD)/$@ CC=$(COMPILERS)/cc AR=llvm-ar $(BORROW_COMMAND) tarball
	cp $(BUILD)/$@/obj/ferrotiff-$(VERSION)-$*-darwin.tar.gz $(BUILD)

# Nothing here can run these files, so they are read, and a program is linked against them.
macos-checks: macos
	for target in $(MACOS_TARGETS); do tools/platforms/check-macos $(BUILD)/$$target || exit; done
