# Installing and packing what `make` built.

# Not /usr/local: the loader looks there before the system's folders, so every program would change library at once.
PREFIX ?= /opt/ferrotiff
DOC := $(BUILD)/share/doc/ferrotiff
PROCESSOR := $(firstword $(subst -, ,$(or $(CARGO_BUILD_TARGET),$(shell uname -m))))
DIST_NAME = ferrotiff-$(VERSION)-$(PROCESSOR)-$(if $(IS_MACOS),darwin,$(shell uname -s | tr A-Z a-z))
DIST = $(BUILD)/$(DIST_NAME).tar.gz
# This build as it is. `make dist`, in platforms/linux.mk, packs one for older systems.
TARBALL = $(OBJ)/$(DIST_NAME).tar.gz

.PHONY: notices install tarball
notices: $(DOC)/THIRD-PARTY-LICENSES

$(DOC)/THIRD-PARTY-LICENSES: Cargo.lock tools/third-party-licenses LICENSE-APACHE LICENSE-MIT NOTICE
	@mkdir -p $(@D) && cp LICENSE-APACHE LICENSE-MIT NOTICE $(@D)
	CARGO='$(CARGO)' tools/third-party-licenses $(CARGOFLAGS) >$@

install: all notices
	BUILD='$(BUILD)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' DESTDIR='$(DESTDIR)' OVERWRITE='$(OVERWRITE)' tools/install

tarball: $(TARBALL)

$(TARBALL): all notices
	rm -rf $(OBJ)/$(DIST_NAME) && mkdir $(OBJ)/$(DIST_NAME)
	cp -RP $(addprefix $(BUILD)/,include lib share) $$(ls -d $(BUILD)/bin 2>/dev/null) $(OBJ)/$(DIST_NAME)
	tar -czf $@ -C $(OBJ) $(if $(findstring GNU,$(shell tar --version)),--owner=0 --group=0,--uid 0 --gid 0) $(DIST_NAME)
	rm -r $(OBJ)/$(DIST_NAME)
