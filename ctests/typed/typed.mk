# The tests of ferrotiff.h, and its examples.

TYPED := $(BUILD)/ctests/typed
TYPED_FLAGS = $(WARNINGS) -I$(BUILD)/include
TYPED_LIBS = -L$(LIB) -ltiff -Wl,--disable-new-dtags,-rpath,$(abspath $(LIB))
TYPED_VALGRIND := valgrind -q --error-exitcode=3 --leak-check=full --show-leak-kinds=definite \
	--errors-for-leak-kinds=definite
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
	$(TYPED_FOLDER) && $(RUN) ../run $(ONLY)

typed-memcheck: $(TYPED)/run
	$(TYPED_FOLDER) && $(TYPED_VALGRIND) ../run $(ONLY)

# ferrotiff.hpp in the oldest standard that it supports and in one with std::span, and the example of its manual page.
WRAPPER_FLAGS = $(TYPED_FLAGS) -Wpedantic -Wconversion -Wshadow

$(TYPED)/wrapper-%: ctests/typed/wrapper.cpp $(HEADERS) | shared $(TYPED)
	@$(CXX) -std=$* $(WRAPPER_FLAGS) -o $@ $< $(TYPED_LIBS)

$(TYPED)/cpp-example: docs/cpp.md $(HEADERS) | shared $(TYPED)
	@sed -n '/^```cpp$$/,/^```$$/{/^```/!p}' $< | $(CXX) -std=c++17 $(WRAPPER_FLAGS) -o $@ -x c++ - $(TYPED_LIBS)

.PHONY: cpp-tests
cpp-tests: $(TYPED)/wrapper-c++17 $(TYPED)/wrapper-c++20 $(TYPED)/cpp-example
	$(TYPED_FOLDER) && ../wrapper-c++17 && $(TYPED_VALGRIND) ../wrapper-c++20 && \
		test "$$(../cpp-example)" = "Anonymous 65535"
