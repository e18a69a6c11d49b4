BENCH_PROGRAM := $(BUILD)/bench

$(BENCH_PROGRAM): $(wildcard benches/*.[ch]) | $(LIB)
	$(CC) -std=gnu11 -D_GNU_SOURCE -O2 $(WARNINGS) -o $@ $(filter %.c,$^) -ldl -lm

.PHONY: bench bench-smoke
bench bench-smoke: $(BENCH_PROGRAM) shared $(BUILD)/bin/ferrotiff
RUN_BENCH = PATH="$(abspath $(BUILD))/bin:$$PATH" $(BENCH_PROGRAM) -j benches/jobs.txt

bench:
	$(RUN_BENCH) $(BENCH) $(REFERENCE) $(LIB)/libtiff.so.6

# Shows that the benchmark runs and that its own checks of the pixels hold. Its times mean nothing.
bench-smoke:
	$(RUN_BENCH) -q $(REFERENCE) $(LIB)/libtiff.so.6 >/dev/null
