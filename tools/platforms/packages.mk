# The Debian package and the Go module, which hold libraries that are built already.

# The targets whose libraries go into the Go module.
GO_TARGETS ?= $(filter-out s390x-%,$(LINUX_TARGETS)) $(MACOS_TARGETS) x86_64-pc-windows-gnu i686-pc-windows-gnu
# The module's import path. Go fetches a module only if this starts with a host's name.
GO_MODULE ?= ferrotiff
DEB_PROCESSOR ?= $(OWN_PROCESSOR)
DEB = $(BUILD)/libtiff6-ferrotiff_$(VERSION)_$(DEBIAN_ARCHITECTURE_$(DEB_PROCESSOR)).deb

.PHONY: deb deb-tests go-module go-module-tests
deb: $(DEB_PROCESSOR)-unknown-linux-gnu
	tools/platforms/pack-deb $(BUILD)/$< $(VERSION) $(DEBIAN_ARCHITECTURE_$(DEB_PROCESSOR)) $(call multiarch,$(DEB_PROCESSOR)) $(DEB)

deb-tests: deb
	echo debootstrap | tools/install-packages -
	$(if $(filter 0,$(shell id -u)),,sudo) tools/platforms/check-deb $(DEB)

go-module: $(GO_TARGETS)
	echo zip | tools/install-packages -
	tools/platforms/pack-go $(GO_MODULE) $(VERSION) $(BUILD)/go $(GO_TARGETS:%=$(BUILD)/%)

go-module-tests: linux-test-packages go-module
	tools/platforms/check-go $(VERSION) $(BUILD)/go $(GO_TARGETS:%=$(BUILD)/%)
