# The ferrotiff command. It holds its own copy of the library.

all: $(BUILD)/bin/ferrotiff

$(BUILD)/bin/ferrotiff: FORCE
	$(CARGO) build --bin ferrotiff --features cli --profile $(PROFILE) --target-dir $(CARGO_TARGET_DIR) $(CARGOFLAGS)
	@mkdir -p $(@D) && install -C $(CARGO_OUTPUT)/ferrotiff $@
