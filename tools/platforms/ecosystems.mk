# The NuGet package, the vcpkg port, the newest CMake and GitHub's workflows.

# The targets whose libraries go into the NuGet package. .NET does not run on 32-bit x86 Linux.
NUGET_TARGETS ?= x86_64-pc-windows-gnu i686-pc-windows-gnu x86_64-unknown-linux-gnu aarch64-unknown-linux-gnu \
	aarch64-apple-darwin x86_64-apple-darwin

.PHONY: nuget nuget-tests vcpkg-tests new-cmake-tests check-workflows
platforms: new-cmake-tests

nuget: $(NUGET_TARGETS)
	tools/platforms/pack-nuget $(VERSION) $(BUILD) $(NUGET_TARGETS:%=$(BUILD)/%)

nuget-tests: windows-test-packages nuget x86_64-pc-windows-gnu-programs
	echo mono-devel | tools/install-packages -
	tools/platforms/check-nuget $(VERSION) $(BUILD)

vcpkg-tests:
	echo cmake ninja-build g++ pkg-config curl zip unzip | tools/install-packages -
	tools/platforms/check-vcpkg $(CARGO_TARGET_DIR)

# Debian's CMake is older than the FindTIFF that looks for a package first.
new-cmake-tests:
	CMAKE=$$(tools/platforms/toolchain conda 'cmake>=4')/bin/cmake $(MAKE) installed-tests ONLY=cmake

check-workflows:
	echo shellcheck | tools/install-packages -
	$$(tools/platforms/toolchain conda actionlint)/bin/actionlint .github/workflows/*.yml
