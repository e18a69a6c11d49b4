# Installing and packing what `make` built.

# Not /usr/local: the loader looks there before the system's folders, so every program would change library at once.
PREFIX ?= /opt/ferrotiff
DOC := $(BUILD)/share/doc/ferrotiff
DIST_NAME = ferrotiff-$(VERSION)-$(shell uname -m)-$(shell uname -s | tr A-Z a-z)
DIST = $(BUILD)/$(DIST_NAME).tar.gz

.PHONY: notices install dist
notices: $(DOC)/THIRD-PARTY-LICENSES

$(DOC)/THIRD-PARTY-LICENSES: Cargo.lock tools/third-party-licenses LICENSE-APACHE LICENSE-MIT NOTICE
	@mkdir -p $(@D) && cp LICENSE-APACHE LICENSE-MIT NOTICE $(@D)
	CARGO='$(CARGO)' tools/third-party-licenses $(CARGOFLAGS) >$@

install: all notices
	BUILD='$(BUILD)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' DESTDIR='$(DESTDIR)' OVERWRITE='$(OVERWRITE)' tools/install

dist: all notices
	tar -czf $(DIST) -C $(BUILD) --owner=0 --group=0 --transform 's|^|$(DIST_NAME)/|S' include lib share \
		$$(test -d $(BUILD)/bin && echo bin)
