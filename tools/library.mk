# The libraries. $(BUILD) is laid out like an installation prefix.

CARGO_TARGET_DIR ?= target
CARGO_OUTPUT := $(CARGO_TARGET_DIR)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
RUST_ARCHIVE := $(CARGO_OUTPUT)/libferrotiff.a
LIB := $(BUILD)/lib
OBJ := $(BUILD)/obj
SYSTEM_LIBS := -lpthread -ldl -lm
STRIP_DEBUG := $(if $(filter dev,$(PROFILE)),,-Wl,--strip-debug)

# -Bsymbolic keeps our own calls inside the library when another libtiff is loaded in the same process.
SHARED_FLAGS = -shared -Wl,-soname,$(@F) -Wl,--version-script=abi/$(@F).map -Wl,-Bsymbolic -Wl,--gc-sections \
	-Wl,-z,defs -Wl,-z,relro -Wl,-z,now -Wl,-z,noexecstack $(STRIP_DEBUG) $(LDFLAGS)

.PHONY: shared
shared: $(LIB)/libtiff.so.6 $(LIB)/libtiff.so
all: shared $(LIB)/libtiff.a $(LIB)/pkgconfig/libtiff-4.pc

$(LIB) $(OBJ) $(LIB)/pkgconfig:
	mkdir -p $@

# Cargo's cdylib has no symbol versions, so the C compiler links the library from an archive.
$(RUST_ARCHIVE): FORCE
	$(CARGO) rustc --lib --crate-type staticlib --profile $(PROFILE) --target-dir $(CARGO_TARGET_DIR) $(CARGOFLAGS)

# Changes with the profile, so that going back to an older archive links again.
$(OBJ)/profile: FORCE | $(OBJ)
	@echo $(RUST_ARCHIVE) | cmp -s - $@ || echo $(RUST_ARCHIVE) >$@

$(LIB)/libtiff.so.6: $(RUST_ARCHIVE) abi/libtiff.so.6.map $(OBJ)/profile | $(LIB)
	$(CC) $(SHARED_FLAGS) -o $@ -Wl,--whole-archive $< -Wl,--no-whole-archive $(SYSTEM_LIBS)

$(LIB)/%.so: | $(LIB)/%.so.6
	ln -sf $(@F).6 $@

$(OBJ)/ferrotiff.o: $(LIB)/libtiff.so.6 tools/merge-archive
	CC='$(CC)' tools/merge-archive $(RUST_ARCHIVE) $< $@

$(LIB)/libtiff.a: $(OBJ)/ferrotiff.o
	rm -f $@
	$(AR) rcs $@ $<

$(LIB)/pkgconfig/%.pc: tools/pkgconfig/%.pc.in Cargo.toml | $(LIB)/pkgconfig
	sed -e 's|@VERSION@|$(VERSION)|' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' $< >$@
