# Random programs, on the system's libtiff and on ferrotiff.

SEQUENCES := $(BUILD)/ctests/sequences/run
SEQUENCE_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard ctests/sequences/*.c) \
	$(patsubst %,ctests/harness/%.c,library messages system transcript))
PROGRAMS ?= 3000
SEED ?= 0

$(SEQUENCES): $(SEQUENCE_OBJECTS)
	@$(CC) -o $@ $^ $(TEST_LDFLAGS) -ldl

.PHONY: sequences
sequences: $(SEQUENCES) $(CANDIDATE)
	$(SEQUENCES) $(REFERENCE) $(CANDIDATE) $(PROGRAMS) $(SEED)

-include $(SEQUENCE_OBJECTS:.o=.d)
