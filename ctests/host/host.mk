# The tests of how the library behaves inside a program. They replace malloc, measure the stack and leak by longjmp, so
# they have a runner of their own, which neither Valgrind nor the sanitizers run.

HOST_TESTS := $(BUILD)/ctests/host/run
HOST_SOURCES := $(wildcard $(patsubst %,ctests/%/*.c,harness support host)) ctests/robustness/attempts.c
HOST_OBJECTS := $(HOST_SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/ctests/host/exceptions.o

$(BUILD)/ctests/host/exceptions.o: ctests/host/exceptions.cpp ctests/host/exceptions.h
	@mkdir -p $(@D)
	@$(CXX) -Og -g $(WARNINGS) -c -o $@ $<

$(HOST_TESTS): $(HOST_OBJECTS)
	@$(CXX) -o $@ $^ -ldl -lm -lpthread

.PHONY: host-tests
host-tests: $(HOST_TESTS) $(CANDIDATE)
	$(RUN) $(HOST_TESTS) $(REFERENCE) $(CANDIDATE) $(ONLY)

-include $(HOST_OBJECTS:.o=.d)
