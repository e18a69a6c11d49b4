# The libraries on Linux, and wherever else GNU's binutils link ELF files.

OBJCOPY ?= objcopy
NM ?= nm
BINUTILS = CC='$(CC)' NM='$(NM)' OBJCOPY='$(OBJCOPY)'
SYSTEM_LIBS := -lpthread -ldl -lm
STRIP_DEBUG := $(if $(filter dev,$(PROFILE)),,-Wl,--strip-debug)
VERSION_SCRIPT = abi/$(@F).map

# -Bsymbolic keeps our own calls inside the library when another libtiff is loaded in the same process.
SHARED_FLAGS = -shared -Wl,-soname,$(@F) -Wl,--version-script=$(VERSION_SCRIPT) -Wl,-Bsymbolic -Wl,--gc-sections \
	-Wl,-z,defs -Wl,-z,relro -Wl,-z,now -Wl,-z,noexecstack $(STRIP_DEBUG) $(LDFLAGS)

CXX_LIBRARIES := $(if $(shell command -v $(firstword $(CXX))),$(addprefix $(LIB)/libtiffxx.,so.6 so a))

shared: $(LIB)/libtiff.so.6 $(LIB)/libtiff.so
all: $(addprefix $(LIB)/libtiff.so.,3 4 5) $(CXX_LIBRARIES)

$(LIB)/libtiff.so.6: $(RUST_ARCHIVE) abi/libtiff.so.6.map $(OBJ)/profile | $(LIB)
	$(CC) $(SHARED_FLAGS) -o $@ -Wl,--whole-archive $< -Wl,--no-whole-archive $(SYSTEM_LIBS)

$(LIB)/%.so: | $(LIB)/%.so.6
	ln -sf $(@F).6 $@

$(OBJ)/ferrotiff.o: $(LIB)/libtiff.so.6 tools/merge-archive
	$(BINUTILS) tools/merge-archive $(RUST_ARCHIVE) $< $@

$(LIB)/libtiff.a: $(OBJ)/ferrotiff.o
$(LIB)/libtiffxx.a: $(OBJ)/stream_open.o
$(LIB)/libtiff.a $(LIB)/libtiffxx.a:
	rm -f $@ && $(AR) rcs $@ $<

# The older interfaces. Each is an adapter around a copy of the library.
LIBTIFF3_OBJECTS := $(patsubst src/capi/adapters/%.c,$(OBJ)/%.o,$(wildcard src/capi/adapters/libtiff3/*.c))
LIBTIFF3_NEEDS := ferrotiff_use_libtiff3_conventions ferrotiff_describe_field ferrotiff_find_field_by_name

$(OBJ)/libtiff5.o $(LIBTIFF3_OBJECTS): $(OBJ)/%.o: src/capi/adapters/%.c src/capi/adapters/libtiff3/adapter.h include/tiffio.h
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(WARNINGS) -fPIC -fexceptions -Iinclude -c -o $@ $<

$(OBJ)/ferrotiff5.o: $(OBJ)/ferrotiff.o $(OBJ)/libtiff5.o tools/link-adapter
	$(BINUTILS) tools/link-adapter $@ $(filter %.o,$^)

$(OBJ)/ferrotiff3.o: $(LIB)/libtiff.so.6 $(OBJ)/libtiff5.o $(LIBTIFF3_OBJECTS) tools/merge-archive tools/link-adapter
	$(BINUTILS) tools/merge-archive $(RUST_ARCHIVE) $< $@.library $(LIBTIFF3_NEEDS)
	$(BINUTILS) tools/link-adapter $@ $@.library $(filter %.o,$^)

$(LIB)/libtiff.so.5: $(OBJ)/ferrotiff5.o abi/libtiff.so.5.map
# libtiff.so.4 is Debian's name for libtiff.so.3.
$(LIB)/libtiff.so.3 $(LIB)/libtiff.so.4: $(OBJ)/ferrotiff3.o abi/libtiff.so.3.map
$(LIB)/libtiff.so.4: private VERSION_SCRIPT = abi/libtiff.so.3.map
$(LIB)/libtiff.so.3 $(LIB)/libtiff.so.4 $(LIB)/libtiff.so.5:
	$(CC) $(SHARED_FLAGS) -o $@ $< $(SYSTEM_LIBS)

# The sized operator delete is missing from the C++ library of old systems.
$(OBJ)/stream_open.o: src/capi/adapters/stream_open.cpp $(HEADERS) | $(OBJ)
	$(CXX) $(CXXFLAGS) $(WARNINGS) -fPIC -fno-sized-deallocation -I$(BUILD)/include -c -o $@ $<

$(LIB)/libtiffxx.so.6: $(OBJ)/stream_open.o abi/libtiffxx.so.6.map | $(LIB)/libtiff.so.6
	$(CXX) $(SHARED_FLAGS) -Wl,-rpath,'$$ORIGIN' -o $@ $< $(LIB)/libtiff.so.6
