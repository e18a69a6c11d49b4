# Windows, built with MinGW-w64 by the same CMake files that build it there, and tested under Wine.

WINDOWS_TARGETS := x86_64-pc-windows-gnu i686-pc-windows-gnu

.PHONY: windows windows-archives windows-tests windows-test-packages
.PHONY: $(WINDOWS_TARGETS) $(WINDOWS_TARGETS:%=%-programs)
windows: $(WINDOWS_TARGETS)

# The folders have the usual names, but Rust's targets of those names need Windows 10, and old RIPs run on Windows 7.
for_windows = tools/platforms/toolchain with $1-win7-windows-gnu

$(WINDOWS_TARGETS): %-pc-windows-gnu:
	tools/install-packages tools/platforms/windows-packages.txt
	cmake -S . -B $(BUILD)/obj/$@ -G Ninja --log-level=WARNING --toolchain $(CURDIR)/tools/platforms/mingw.cmake \
		-DPROCESSOR=$* -DCMAKE_BUILD_TYPE=Release -DCMAKE_C_FLAGS='$(WARNINGS)' -DCMAKE_CXX_FLAGS='$(WARNINGS)' \
		-DFERROTIFF_RUST_TARGET=$*-win7-windows-gnu -DFERROTIFF_PROFILE=$(PROFILE) -DFERROTIFF_CARGO_FLAGS='$(CARGOFLAGS)' \
		-DFERROTIFF_TARGET_DIR=$(abspath $(CARGO_TARGET_DIR)) $(CMAKEFLAGS)
	$(call for_windows,$*) cmake --build $(BUILD)/obj/$@
	cmake --install $(BUILD)/obj/$@ --prefix $(abspath $(BUILD))/$@ >/dev/null
	$(call for_windows,$*) tools/third-party-licenses $(CARGOFLAGS) >$(BUILD)/$@/share/doc/ferrotiff/THIRD-PARTY-LICENSES

windows-archives: windows
	cd $(BUILD) && for target in $(WINDOWS_TARGETS); do \
		cmake -E tar cf ferrotiff-$(VERSION)-$$target.zip --format=zip $$target || exit; \
	done

windows-test-packages:
	tools/install-packages tools/test-packages.txt tools/platforms/windows-packages.txt ctests/windows/packages.txt

$(WINDOWS_TARGETS:%=%-programs): %-pc-windows-gnu-programs: %-pc-windows-gnu $(BUILD)/ctests/symbols.h $(TYPED)/examples.h $(TYPED)/null_calls.h
	$(MAKE) -f ctests/windows/programs.mk CC=$*-w64-mingw32-gcc CXX=$*-w64-mingw32-g++ BUILD=$(BUILD) \
		PREFIX=$(BUILD)/$< OUT=$(BUILD)/ctests/$<

windows-tests: windows-test-packages $(WINDOWS_TARGETS:%=%-programs) $(BUILD)/bin/ferrotiff
	ctests/windows/run x86_64 $(BUILD) $(ONLY)
	ctests/windows/run i686 $(BUILD) $(ONLY)
