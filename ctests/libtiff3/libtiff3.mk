# The tests of libtiff.so.3 and libtiff.so.4: one program with the prototypes of libtiff 3.9, linked against each.

LIBTIFF3_TESTS := $(BUILD)/ctests/libtiff3

$(LIBTIFF3_TESTS)/run%: $(wildcard ctests/libtiff3/*.[ch]) $(LIB)/libtiff.so.%
	@mkdir -p $(@D)
	@$(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Og -g $(WARNINGS) $(TEST_CFLAGS) -o $@ $(filter-out %.h,$^) \
		-Wl,--disable-new-dtags,-rpath,$(abspath $(LIB))

.PHONY: libtiff3-tests
libtiff3-tests: $(LIBTIFF3_TESTS)/run3 $(LIBTIFF3_TESTS)/run4
	cd $(LIBTIFF3_TESTS) && $(RUN) ./run3 $(ONLY) && $(RUN) ./run4 $(ONLY)
