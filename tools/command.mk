# The ferrotiff command. It holds its own copy of the library.

all: $(BUILD)/bin/ferrotiff

$(BUILD)/bin/ferrotiff: FORCE
	$(CARGO) build --bin ferrotiff --features cli --profile $(PROFILE) --target-dir $(CARGO_TARGET_DIR) $(CARGOFLAGS)
	@mkdir -p $(@D) && install -C $(CARGO_OUTPUT)/ferrotiff $@

# The command prints its own manual page and completions, each for the folder where its shell looks.
COMMAND_HELP := $(addprefix $(BUILD)/share/,man/man1/ferrotiff.1 bash-completion/completions/ferrotiff \
	zsh/site-functions/_ferrotiff fish/vendor_completions.d/ferrotiff.fish)
HELP_REQUEST = $(if $(filter %.1,$@),manual,completions $(firstword $(subst -, ,$(subst /, ,$(@:$(BUILD)/share/%=%)))))

all: $(COMMAND_HELP)

# A build for another system names a command that runs here.
RUNNING_COMMAND ?= $(BUILD)/bin/ferrotiff
$(COMMAND_HELP): $(RUNNING_COMMAND)
	@mkdir -p $(@D) && $< $(HELP_REQUEST) >$@
