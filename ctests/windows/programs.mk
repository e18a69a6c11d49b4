# The C tests for Windows. tools/platforms/windows.mk runs this file once for each processor.
#   CC, CXX  MinGW-w64's compilers
#   PREFIX   what `make windows` built
#   BUILD    where the generated headers of the tests are
#   OUT      where the programs go

WARNINGS := -Wall -Wextra -Werror
# The programs use the Universal CRT, like the reference and unlike the DLL, so that whatever crosses wrongly shows.
FLAGS := -Og $(WARNINGS) -D_UCRT -D__USE_MINGW_ANSI_STDIO=1 -D__printf__=__gnu_printf__ \
	-D_FILE_OFFSET_BITS=64 -msse2 -mfpmath=sse -MMD
INCLUDES := -I$(PREFIX)/include -I$(BUILD)/ctests -I$(BUILD)/ctests/typed -Ictests/harness -Ictests/support -include ctests/windows/posix.h
LINK = -specs=$(OUT)/ucrt.specs -static -Wl,--stack,8388608
# Debian's build of this library asks for a name that only msvcrt.dll has on 64 bits.
RENAME_SETJMP := -Wl,-u,__intrinsic_setjmp,--defsym=_setjmp=__intrinsic_setjmp
PTHREAD := -lpthread $(if $(filter x86_64%,$(CC)),$(RENAME_SETJMP))

HARNESS := $(filter-out ctests/harness/system.c,$(wildcard $(patsubst %,ctests/%/*.c,harness support round_trips scenarios robustness))) \
	$(addprefix ctests/windows/,system.c posix.c interface.c) ctests/host/escapes.c ctests/host/workload.c
# faults.c replaces Linux's system calls.
TYPED := $(filter-out ctests/typed/faults.c,$(wildcard ctests/typed/*.c)) ctests/windows/posix.c

all: $(patsubst %,$(OUT)/%.exe,harness typed gdal proj reference)

$(OUT)/ucrt.specs:
	@mkdir -p $(@D) && $(CC) -dumpspecs | sed 's/-lmsvcrt/-lucrt/' >$@

$(OUT)/%.o: %.c
	@mkdir -p $(@D) && $(CC) -std=gnu11 $(FLAGS) $(INCLUDES) -c -o $@ $<

$(OUT)/exceptions.o: ctests/host/exceptions.cpp
	@mkdir -p $(@D) && $(CXX) $(FLAGS) -c -o $@ $<

$(OUT)/harness.exe: $(HARNESS:%.c=$(OUT)/%.o) $(OUT)/exceptions.o | $(OUT)/ucrt.specs
	@$(CXX) $(LINK) -o $@ $^ $(PTHREAD)

$(OUT)/typed.exe: $(TYPED:%.c=$(OUT)/%.o) | $(OUT)/ucrt.specs
	@$(CC) $(LINK) -o $@ $^ $(PREFIX)/lib/tiff.lib $(PTHREAD)

$(OUT)/gdal.exe $(OUT)/proj.exe: $(OUT)/%.exe: ctests/windows/%.c ctests/windows/peer.h
	@mkdir -p $(@D) && $(CC) -O $(WARNINGS) -o $@ $<

$(OUT)/reference.exe: bindings/reference.c
	@mkdir -p $(@D) && $(CC) -O $(WARNINGS) -I$(PREFIX)/include -o $@ $< -L$(PREFIX)/lib -ltiff

-include $(wildcard $(OUT)/ctests/*/*.d)
