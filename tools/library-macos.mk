# The libraries on macOS.

SYSTEM_LIBS := -liconv
INSTALL_NAME ?= @rpath/libtiff.6.dylib
# Those of libtiff 4.7.2 as libtool builds it. The loader refuses a library that is older than a program has recorded.
DYLIB_VERSIONS := -Wl,-compatibility_version,10.0.0 -Wl,-current_version,10.0.0

shared: $(LIB)/libtiff.6.dylib $(LIB)/libtiff.dylib

$(OBJ)/exports.txt: abi/libtiff.so.6.map | $(OBJ)
	sed -n 's/^    \([A-Za-z_].*;\)$$/\1/p' $< | tr -s '; ' '\n\n' | sed 's/^/_/' >$@

# A build with fewer codecs lacks some of the names, which Apple's linker forgives only in a pattern.
$(LIB)/libtiff.6.dylib: $(RUST_ARCHIVE) $(OBJ)/exports.txt $(OBJ)/profile | $(LIB)
	sed 's/[A-Za-z0-9]$$/[&]/' $(OBJ)/exports.txt >$(OBJ)/export-patterns.txt
	$(CC) -dynamiclib -Wl,-install_name,$(INSTALL_NAME) $(DYLIB_VERSIONS) -Wl,-headerpad_max_install_names \
		-Wl,-exported_symbols_list,$(OBJ)/export-patterns.txt -Wl,-dead_strip -Wl,-dead_strip_dylibs -Wl,-S $(LDFLAGS) \
		-o $@ -Wl,-force_load,$< $(SYSTEM_LIBS)

$(LIB)/libtiff.dylib $(LIB)/libtiffxx.dylib: %.dylib: | %.6.dylib
	ln -sf $(notdir $*).6.dylib $@

$(LIB)/libtiff.a: $(RUST_ARCHIVE) $(OBJ)/profile | $(LIB)
	cp $< $@

# Only Apple's SDK has the C++ library to link against.
all: $(if $(CARGO_BUILD_TARGET),,$(LIB)/libtiffxx.6.dylib $(LIB)/libtiffxx.dylib)

$(LIB)/libtiffxx.6.dylib: src/capi/adapters/stream_open.cpp $(LIB)/libtiff.6.dylib $(HEADERS)
	$(CXX) -std=c++17 $(CXXFLAGS) $(WARNINGS) -I$(BUILD)/include -dynamiclib $(DYLIB_VERSIONS) $(LDFLAGS) \
		-Wl,-install_name,$(dir $(INSTALL_NAME))$(@F) -Wl,-rpath,@loader_path -o $@ $< $(LIB)/libtiff.6.dylib
