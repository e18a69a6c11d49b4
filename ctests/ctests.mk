# The harness is compiled against the system's headers, as the programs that ferrotiff must run were.

CANDIDATE ?= $(LIB)/libtiff.so.6
CTESTS := $(BUILD)/ctests/run
CTEST_SOURCES := $(wildcard $(patsubst %,ctests/%/*.c,harness support round_trips scenarios robustness))
CTEST_OBJECTS := $(CTEST_SOURCES:%.c=$(BUILD)/%.o)

$(BUILD)/ctests/symbols.h: abi/libtiff.so.6.map
	@mkdir -p $(@D)
	@sed -n 's/^    \([A-Za-z_][^*]*;\)$$/\1/p' $< | tr -d ' \n' | tr ';' '\n' | sed 's/.*/#define & SYMBOL(&)/' >$@

$(BUILD)/ctests/%.o: ctests/%.c $(BUILD)/ctests/symbols.h
	@mkdir -p $(@D)
	@$(CC) -std=gnu11 -D_GNU_SOURCE -Og -g $(WARNINGS) $(TEST_CFLAGS) -MMD -Ictests/harness -Ictests/support -I$(BUILD)/ctests -c -o $@ $<

$(CTESTS): $(CTEST_OBJECTS)
	@$(CC) -o $@ $^ $(TEST_LDFLAGS) -ldl -lm -lpthread

.PHONY: ctests memcheck sanitize installed-tests
ctests: $(CTESTS) $(CANDIDATE)
	$(RUN) $(CTESTS) $(REFERENCE) $(CANDIDATE) $(or $(ONLY),$(CTEST_FLAGS))

# The vector code of the reference's libjpeg leaves bytes that Valgrind takes for uninitialised.
memcheck: $(CTESTS) $(CANDIDATE)
	JSIMD_FORCENONE=1 valgrind --num-callers=30 -q --error-exitcode=3 --leak-check=full --show-leak-kinds=definite --errors-for-leak-kinds=definite \
		--suppressions=ctests/reference.supp $(CTESTS) -c $(REFERENCE) $(CANDIDATE) $(ONLY)

sanitize:
	BUILD=$(BUILD) tools/sanitize address
	BUILD=$(BUILD) tools/sanitize thread

installed-tests: all notices $(TARBALL)
	BUILD=$(abspath $(BUILD)) DIST=$(abspath $(TARBALL)) ctests/installed/run $(ONLY)

-include $(CTEST_OBJECTS:.o=.d)
