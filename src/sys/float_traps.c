/* `ferrotiff_disable_traps` returns the traps that were on. `ferrotiff_enable_traps` also clears their flags. */
#define _GNU_SOURCE
#include <fenv.h>
#include <stdlib.h>

#if defined(__x86_64__) || defined(_M_X64) || (defined(_WIN32) && (defined(__i386__) || defined(_M_IX86)))

#include <xmmintrin.h>

/* In MXCSR, an exception's mask lies this many bits above its flag. The x87 has its masks in its lowest six bits. */
enum { MASK_SHIFT = 7, X87_MASKS = 0x3f };

#if defined(__i386__)

static unsigned short x87_control(void) {
    unsigned short word;
    __asm__ volatile("fnstcw %0" : "=m"(word));
    return word;
}

static void set_x87_control(unsigned short word) { __asm__ volatile("fnclex; fldcw %0" : : "m"(word)); }

#elif defined(_M_IX86)

static unsigned short x87_control(void) {
    unsigned short control;
    __asm fnstcw control;
    return control;
}

static void set_x87_control(unsigned short control) {
    __asm fnclex;
    __asm fldcw control;
}

#else

/* 64-bit code leaves the x87 alone. */
static unsigned short x87_control(void) { return X87_MASKS; }
static void set_x87_control(unsigned short word) { (void)word; }

#endif

unsigned ferrotiff_disable_traps(void) {
    unsigned control = _mm_getcsr(), traps = ~control & _MM_MASK_MASK, x87_traps = ~x87_control() & X87_MASKS;
    if (traps) _mm_setcsr(control | traps);
    if (x87_traps) set_x87_control((unsigned short)(x87_control() | x87_traps));
    return traps | x87_traps;
}

void ferrotiff_enable_traps(unsigned traps) {
    unsigned sse_traps = traps & _MM_MASK_MASK, x87_traps = traps & X87_MASKS;
    _mm_setcsr(_mm_getcsr() & ~sse_traps & ~(sse_traps >> MASK_SHIFT));
    if (x87_traps) set_x87_control((unsigned short)(x87_control() & ~x87_traps));
}

#elif defined(__GLIBC__)

unsigned ferrotiff_disable_traps(void) {
    int traps = fegetexcept();
    if (traps <= 0) return 0;
    fedisableexcept(traps);
    return traps;
}

void ferrotiff_enable_traps(unsigned traps) {
    feclearexcept(traps);
    feenableexcept(traps);
}

#else

/* Standard C has no call that turns a trap on. */
unsigned ferrotiff_disable_traps(void) { return 0; }
void ferrotiff_enable_traps(unsigned traps) { (void)traps; }

#endif
