# The tests of ferrotiff.h, and its examples.

TYPED := $(BUILD)/ctests/typed
TYPED_FLAGS = $(WARNINGS) -I$(BUILD)/include
TYPED_LIBS = -L$(LIB) -ltiff -Wl,--disable-new-dtags,-rpath,$(abspath $(LIB))
# Each run gets an empty folder.
TYPED_FOLDER = rm -rf $(TYPED)/$@ && mkdir $(TYPED)/$@ && cd $(TYPED)/$@

$(TYPED):
	@mkdir -p $@

$(TYPED)/examples.h: docs/typed-api.md | $(TYPED)
	@sed -n '/^```c$$/,/^```$$/{/^```/!p}' $< >$@

$(TYPED)/null_calls.h: include/ferrotiff.h ctests/typed/null_calls.awk | $(TYPED)
	@awk -f ctests/typed/null_calls.awk $< >$@

$(TYPED)/%.o: ctests/typed/%.c ctests/typed/check.h $(TYPED)/examples.h $(TYPED)/null_calls.h $(HEADERS)
	@$(CC) -std=gnu11 -Og -g $(TYPED_FLAGS) $(TEST_CFLAGS) -I$(TYPED) -c -o $@ $<

$(TYPED)/run: $(patsubst ctests/typed/%.c,$(TYPED)/%.o,$(wildcard ctests/typed/*.c)) | shared
	@$(CC) -o $@ $^ $(TEST_LDFLAGS) $(TYPED_LIBS) -pthread

.PHONY: typed-tests typed-memcheck
typed-tests: $(TYPED)/run
	$(TYPED_FOLDER) && ../run $(ONLY)

typed-memcheck: $(TYPED)/run
	$(TYPED_FOLDER) && valgrind -q --error-exitcode=3 --leak-check=full --show-leak-kinds=definite \
		--errors-for-leak-kinds=definite ../run $(ONLY)
