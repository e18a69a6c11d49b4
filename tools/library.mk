# The libraries. $(BUILD) is laid out like an installation prefix.

CARGO_TARGET_DIR ?= target
OBJCOPY ?= objcopy
CARGO_OUTPUT := $(CARGO_TARGET_DIR)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
RUST_ARCHIVE := $(CARGO_OUTPUT)/libferrotiff.a
LIB := $(BUILD)/lib
OBJ := $(BUILD)/obj
SYSTEM_LIBS := -lpthread -ldl -lm
STRIP_DEBUG := $(if $(filter dev,$(PROFILE)),,-Wl,--strip-debug)

# -Bsymbolic keeps our own calls inside the library when another libtiff is loaded in the same process.
SHARED_FLAGS = -shared -Wl,-soname,$(@F) -Wl,--version-script=abi/$(@F).map -Wl,-Bsymbolic -Wl,--gc-sections \
	-Wl,-z,defs -Wl,-z,relro -Wl,-z,now -Wl,-z,noexecstack $(STRIP_DEBUG) $(LDFLAGS)

HEADERS := $(patsubst %,$(BUILD)/%,$(wildcard include/*))
DESCRIPTIONS := $(patsubst tools/%.in,$(LIB)/%,$(wildcard tools/pkgconfig/*.in)) \
	$(patsubst cmake/%.in,$(LIB)/cmake/ferrotiff/%,$(wildcard cmake/*.in)) \
	$(patsubst %.in,$(LIB)/%,$(wildcard cmake/tiff/*.in))
CXX_LIBRARIES := $(if $(shell command -v $(firstword $(CXX))),$(addprefix $(LIB)/libtiffxx.,so.6 so a))
FILL_IN = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' $< >$@

.PHONY: shared
shared: $(LIB)/libtiff.so.6 $(LIB)/libtiff.so
all: shared $(LIB)/libtiff.a $(LIB)/libtiff.so.5 $(CXX_LIBRARIES) $(HEADERS) $(DESCRIPTIONS)

$(LIB) $(OBJ) $(LIB)/pkgconfig $(LIB)/cmake/ferrotiff $(LIB)/cmake/tiff $(BUILD)/include:
	@mkdir -p $@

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
	CC='$(CC)' OBJCOPY='$(OBJCOPY)' tools/merge-archive $(RUST_ARCHIVE) $< $@

$(LIB)/libtiff.a: $(OBJ)/ferrotiff.o
$(LIB)/libtiffxx.a: $(OBJ)/stream_open.o
$(LIB)/libtiff.a $(LIB)/libtiffxx.a:
	rm -f $@ && $(AR) rcs $@ $<

# The calls that take or give a directory number step aside for their 16-bit forms.
NARROWED := TIFFCurrentDirectory TIFFNumberOfDirectories TIFFSetDirectory TIFFUnlinkDirectory
$(OBJ)/ferrotiff5.o: $(OBJ)/ferrotiff.o
	$(OBJCOPY) $(foreach name,$(NARROWED),--redefine-sym $(name)=wide_$(name)) $< $@

$(LIB)/libtiff.so.5: src/capi/adapters/libtiff5.c $(OBJ)/ferrotiff5.o abi/libtiff.so.5.map
	$(CC) $(CFLAGS) $(WARNINGS) -fPIC -fexceptions $(SHARED_FLAGS) -o $@ $< $(OBJ)/ferrotiff5.o $(SYSTEM_LIBS)

$(OBJ)/stream_open.o: src/capi/adapters/stream_open.cpp $(HEADERS) | $(OBJ)
	$(CXX) $(CXXFLAGS) $(WARNINGS) -fPIC -I$(BUILD)/include -c -o $@ $<

$(LIB)/libtiffxx.so.6: $(OBJ)/stream_open.o abi/libtiffxx.so.6.map | $(LIB)/libtiff.so.6
	$(CXX) $(SHARED_FLAGS) -Wl,-rpath,'$$ORIGIN' -o $@ $< $(LIB)/libtiff.so.6

$(BUILD)/include/%: include/% | $(BUILD)/include
	@cp $< $@

$(LIB)/pkgconfig/%: tools/pkgconfig/%.in Cargo.toml | $(LIB)/pkgconfig
	@$(FILL_IN)

$(LIB)/cmake/ferrotiff/%: cmake/%.in Cargo.toml | $(LIB)/cmake/ferrotiff
	@$(FILL_IN)

$(LIB)/cmake/tiff/%: cmake/tiff/%.in | $(LIB)/cmake/tiff
	@cp $< $@
