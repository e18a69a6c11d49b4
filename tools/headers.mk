# The generated headers, and the checks that hold the C interface still.

HEADER_TOOL := $(CARGO) run -q --manifest-path tools/headers/Cargo.toml --target-dir $(CARGO_TARGET_DIR)/headers --
# Constants that name the release, and so may change.
VERSION_FACTS := '^constant (TIFFLIB_|FTIFF_VERSION|FERROTIFF_VERSION)'

.PHONY: headers check-headers check-abi abi-baseline
headers:
	$(HEADER_TOOL) generate include

$(OBJ)/interface.txt: all
	$(HEADER_TOOL) describe $(wildcard include/*.h) >$@.headers
	for library in libtiff.so.3 libtiff.so.4 libtiff.so.5 libtiff.so.6 libtiffxx.so.6; do \
		nm -D --defined-only $(LIB)/$$library | awk '$$2 != "A" { print "symbol", "'$$library'", $$3 }'; \
	done | cat - $@.headers | grep -vE $(VERSION_FACTS) | LC_ALL=C sort >$@

check-headers: $(OBJ)/interface.txt
	rm -rf $(OBJ)/include && mkdir $(OBJ)/include && $(HEADER_TOOL) generate $(OBJ)/include
	@for header in $(OBJ)/include/*; do \
		diff -u include/$${header##*/} $$header || { echo "include/ is stale: run make headers"; exit 1; }; \
	done
	$(HEADER_TOOL) describe $$(pkg-config --variable=includedir libtiff-4)/tiffio.h >$(OBJ)/system.headers
	grep -vE $(VERSION_FACTS) $(OBJ)/system.headers >$(OBJ)/system.txt
	tools/check-interface $(OBJ)/system.txt $<

# What is on main is released, so a fact that the baseline lacks would be unguarded.
check-abi: $(OBJ)/interface.txt
	tools/check-interface abi/baseline.txt $<
	@diff abi/baseline.txt $< || { echo "The interface has grown: run make abi-baseline"; exit 1; }

abi-baseline: $(OBJ)/interface.txt
	tools/check-interface abi/baseline.txt $<
	cp $< abi/baseline.txt
