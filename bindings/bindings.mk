# The Go and C# bindings, tested against the library in $(BUILD).

GO ?= go
MCS := mcs -langversion:7 -warn:4 -warnaserror
BINDINGS := $(BUILD)/bindings
BINDING_NEEDS := shared $(HEADERS) $(LIB)/pkgconfig/ferrotiff.pc
BINDING_ENVIRONMENT := PKG_CONFIG_PATH=$(abspath $(LIB))/pkgconfig LD_LIBRARY_PATH=$(abspath $(LIB)) \
	FERROTIFF_REFERENCE=$(abspath $(BINDINGS))/reference FERROTIFF_INCLUDE=$(abspath $(BUILD))/include
CSHARP_SOURCES := $(wildcard bindings/csharp/src/*.cs bindings/csharp/src/*/*.cs)
CSHARP_TESTS := $(wildcard bindings/csharp/tests/*.cs)

.PHONY: csharp binding-tests go-tests csharp-tests check-bindings
csharp: $(BINDINGS)/Ferrotiff.dll
binding-tests: check-bindings go-tests csharp-tests

$(BINDINGS):
	@mkdir -p $@

$(BINDINGS)/reference: bindings/reference.c $(BINDING_NEEDS) | $(BINDINGS)
	$(CC) $(CFLAGS) $(WARNINGS) -I$(BUILD)/include -o $@ $< -L$(LIB) -ltiff

check-bindings:
	bindings/check-coverage include/ferrotiff.h

# The strict check of cgo's pointer rules has another switch from Go 1.21 on.
CHECK_POINTERS = $(if $(filter go1.19% go1.20%,$(shell $(GO) version)),GODEBUG=cgocheck=2,GOEXPERIMENT=cgocheck2)
# Go's cache sees neither a changed header nor another build folder, so they go into the flags, which it does see.
GO_ENVIRONMENT = $(BINDING_ENVIRONMENT) $(CHECK_POINTERS) \
	CGO_CFLAGS="-O2 -Werror -I$(abspath $(BUILD))/include \
	-DHEADERS_CHECKSUM=$$(cat $(abspath $(HEADERS)) | cksum | tr -d ' ')"

go-tests: $(BINDINGS)/reference
	unformatted=$$(gofmt -d bindings/go) && echo "$$unformatted" && test -z "$$unformatted"
	cd bindings/go && $(GO_ENVIRONMENT) $(GO) vet ./... && $(GO_ENVIRONMENT) $(GO) test -race -count=1 ./...

$(BINDINGS)/Ferrotiff.dll: $(CSHARP_SOURCES) | $(BINDINGS)
	@$(MCS) -optimize -target:library -doc:$(@:.dll=.xml) -out:$@ $^

$(BINDINGS)/Tests.exe: $(CSHARP_TESTS) $(BINDINGS)/Ferrotiff.dll
	@$(MCS) -debug -r:$(BINDINGS)/Ferrotiff.dll -out:$@ $(CSHARP_TESTS)

csharp-tests: $(BINDINGS)/Tests.exe $(BINDINGS)/reference
	$(BINDING_ENVIRONMENT) mono --debug $< $(ONLY)
