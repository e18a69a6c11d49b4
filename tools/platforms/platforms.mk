# Every platform and every package, from a bare machine.

RUST_VERSION := $(shell sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

.PHONY: platforms check-rust-version
platforms: check-rust-version linux-tests macos-checks windows-tests
platforms: deb-tests go-module-tests nuget-tests vcpkg-tests new-cmake-tests check-workflows

# Builds with the least Rust that Cargo.toml states, and runs the tests of ferrotiff.h on the result.
check-rust-version: private OLDEST_BUILD = $(BUILD)/rust-$(RUST_VERSION)
check-rust-version:
	rust=$$(tools/platforms/toolchain conda rust=$(RUST_VERSION))/bin && RUSTC=$$rust/rustc \
		CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=$(CC) $(MAKE) CARGO=$$rust/cargo PROFILE=dev BUILD=$(OLDEST_BUILD) \
		CARGO_TARGET_DIR=$(CARGO_TARGET_DIR)/rust-$(RUST_VERSION) all typed-tests
