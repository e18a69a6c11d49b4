# Windows, built with MinGW-w64 by the same CMake files that build it there, and tested under Wine.

WINDOWS_PROCESSORS := x86_64 i686
WINDOWS_TARGETS := $(WINDOWS_PROCESSORS:%=%-pc-windows-gnu)
WINDOWS_PACKAGES := tools/install-packages tools/platforms/windows-packages.txt

.PHONY: windows $(WINDOWS_TARGETS)
windows: $(WINDOWS_TARGETS)

# Rust's usual targets need Windows 10, and old RIPs run on Windows 7. Under those names the folders are easier to find.
$(WINDOWS_TARGETS): %-pc-windows-gnu: notices
	$(WINDOWS_PACKAGES)
	cmake -S . -B $(BUILD)/obj/$@ -G Ninja --log-level=WARNING --toolchain $(CURDIR)/tools/platforms/mingw.cmake \
		-DPROCESSOR=$* -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS='$(WARNINGS)' -DCMAKE_CXX_FLAGS='$(WARNINGS)' \
		-DFERROTIFF_RUST_TARGET=$*-win7-windows-gnu -DFERROTIFF_PROFILE=$(PROFILE) -DFERROTIFF_CARGO_FLAGS='$(CARGOFLAGS)' \
		-DFERROTIFF_TARGET_DIR=$(abspath $(CARGO_TARGET_DIR)) $(CMAKEFLAGS)
	tools/platforms/toolchain with $*-win7-windows-gnu cmake --build $(BUILD)/obj/$@
	cmake --install $(BUILD)/obj/$@ --prefix $(abspath $(BUILD))/$@ >/dev/null
	cp $(DOC)/THIRD-PARTY-LICENSES $(BUILD)/$@/share/doc/ferrotiff
