# The libraries. $(BUILD) is laid out like an installation prefix.

CARGO_TARGET_DIR ?= target
CARGO_OUTPUT := $(CARGO_TARGET_DIR)/$(addsuffix /,$(CARGO_BUILD_TARGET))$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
RUST_ARCHIVE := $(CARGO_OUTPUT)/libferrotiff.a
LIB := $(BUILD)/lib
OBJ := $(BUILD)/obj
HEADERS := $(patsubst %,$(BUILD)/%,$(wildcard include/*))
DESCRIPTIONS := $(patsubst tools/%.in,$(LIB)/%,$(wildcard tools/pkgconfig/*.in)) \
	$(patsubst cmake/%.in,$(LIB)/cmake/ferrotiff/%,$(wildcard cmake/*.in)) \
	$(patsubst %.in,$(LIB)/%,$(wildcard cmake/tiff/*.in))
FILL_IN = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' $< >$@

.PHONY: shared
all: shared $(LIB)/libtiff.a $(HEADERS) $(DESCRIPTIONS)

$(LIB) $(OBJ) $(LIB)/pkgconfig $(LIB)/cmake/ferrotiff $(LIB)/cmake/tiff $(BUILD)/include:
	@mkdir -p $@

# Cargo's cdylib has no versions, so the C compiler links the library from an archive.
$(RUST_ARCHIVE): FORCE
	$(CARGO) rustc --lib --crate-type staticlib --profile $(PROFILE) --target-dir $(CARGO_TARGET_DIR) $(CARGOFLAGS)

# Changes with the profile, so that going back to an older archive links again.
$(OBJ)/profile: FORCE | $(OBJ)
	@echo $(RUST_ARCHIVE) | cmp -s - $@ || echo $(RUST_ARCHIVE) >$@

IS_MACOS := $(findstring arwin,$(or $(CARGO_BUILD_TARGET),$(shell uname -s)))
include tools/library-$(if $(IS_MACOS),macos,elf).mk

$(BUILD)/include/%: include/% | $(BUILD)/include
	@cp $< $@

$(LIB)/pkgconfig/%: tools/pkgconfig/%.in Cargo.toml | $(LIB)/pkgconfig
	@$(FILL_IN)

$(LIB)/cmake/ferrotiff/%: cmake/%.in Cargo.toml | $(LIB)/cmake/ferrotiff
	@$(FILL_IN)

$(LIB)/cmake/tiff/%: cmake/tiff/%.in | $(LIB)/cmake/tiff
	@cp $< $@
