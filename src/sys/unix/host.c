/* What Rust cannot say about the calling thread: foreign unwinding and cancellation. */
#define _GNU_SOURCE
#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>
#include <unwind.h>

typedef struct _Unwind_Exception Exception;

#if defined(__ELF__) && defined(__GCC_HAVE_DWARF2_CFI_ASM) && !defined(__arm__)

/* The exception on its way from the personality routine to `ferrotiff_intercept`. */
static __thread Exception *arriving;

_Unwind_Reason_Code __gcc_personality_v0(int, _Unwind_Action, _Unwind_Exception_Class, Exception *,
                                         struct _Unwind_Context *);

/* Gives a C frame the effect of `catch (...)`. It claims every exception, and has C's own routine run the cleanup. */
__attribute__((used, visibility("hidden"))) _Unwind_Reason_Code
ferrotiff_personality(int version, _Unwind_Action actions, _Unwind_Exception_Class language, Exception *exception,
                      struct _Unwind_Context *context) {
    if (actions & _UA_SEARCH_PHASE) return _URC_HANDLER_FOUND;
    arriving = exception;
    return __gcc_personality_v0(version, actions, language, exception, context);
}

/* A cleanup that returns lets the unwinding go on, so this one jumps. */
static void stop_unwinding(jmp_buf **landing) {
    if (*landing) _longjmp(**landing, 1);
}

__attribute__((noinline)) static void call_with_personality(void (*call)(void *), void *data, jmp_buf *landing) {
    /* 0x1b is DW_EH_PE_pcrel | DW_EH_PE_sdata4. */
    __asm__ volatile(".cfi_personality 0x1b, ferrotiff_personality");
    jmp_buf *if_unwinding __attribute__((cleanup(stop_unwinding))) = landing;
    call(data);
    if_unwinding = NULL;
}

/* Returns the exception or the cancellation that left `call`, or NULL. */
Exception *ferrotiff_intercept(void (*call)(void *), void *data) {
    jmp_buf landing;
    if (_setjmp(landing)) return arriving;
    call_with_personality(call, data, &landing);
    return NULL;
}

#else

/* Without DWARF's unwind tables nothing is stopped here, and an exception ends the process at the guard. */
Exception *ferrotiff_intercept(void (*call)(void *), void *data) {
    call(data);
    return NULL;
}

#endif

/* The unwinder returns only if nothing catches the exception, which in C++ ends the process too. */
void ferrotiff_rethrow(Exception *exception) {
    _Unwind_Resume_or_Rethrow(exception);
    abort();
}

int ferrotiff_disable_cancellation(void) {
    int state;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    return state;
}

void ferrotiff_restore_cancellation(int state) { pthread_setcancelstate(state, &state); }
