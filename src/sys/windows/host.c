/* What Rust cannot say about the calling thread: how to stop a foreign exception. */
#include <stdlib.h>

#if defined(__GNUC__) && defined(__SEH__) && defined(__x86_64__)

#include <unwind.h>

typedef struct _Unwind_Exception Exception;

extern const char ferrotiff_landing[];

/* Gives a frame the effect of `catch (...)`, with the exception as its function's result. */
static _Unwind_Reason_Code personality(int version, _Unwind_Action actions, _Unwind_Exception_Class language,
                                       Exception *exception, struct _Unwind_Context *context) {
    (void)version, (void)language;
    if (actions & _UA_SEARCH_PHASE) return _URC_HANDLER_FOUND;
    _Unwind_SetGR(context, 0, (_Unwind_Word)exception);
    _Unwind_SetIP(context, (_Unwind_Ptr)ferrotiff_landing);
    return _URC_INSTALL_CONTEXT;
}

/* Only GCC's exceptions reach the personality routine. Any other passes every frame of the library, like `longjmp`. */
__attribute__((used)) EXCEPTION_DISPOSITION ferrotiff_exception_handler(EXCEPTION_RECORD *record, void *frame,
                                                                        CONTEXT *context, DISPATCHER_CONTEXT *state) {
    return _GCC_specific_handler(record, frame, context, state, personality);
}

/* `ferrotiff_intercept(call, data)` returns the exception that left `call`, or NULL. C cannot name a frame's handler.
 */
__asm__(".text\n"
        ".globl ferrotiff_intercept\n"
        ".seh_proc ferrotiff_intercept\n"
        "ferrotiff_intercept:\n"
        "    sub $40, %rsp\n"
        ".seh_stackalloc 40\n"
        ".seh_endprologue\n"
        ".seh_handler ferrotiff_exception_handler, @unwind, @except\n"
        "    mov %rcx, %rax\n"
        "    mov %rdx, %rcx\n"
        "    call *%rax\n"
        "    xor %eax, %eax\n"
        "ferrotiff_landing:\n"
        "    add $40, %rsp\n"
        "    ret\n"
        ".seh_endproc\n");

/* The unwinder returns only if nothing catches the exception, which in C++ ends the process too. */
void ferrotiff_rethrow(Exception *exception) {
    _Unwind_Resume_or_Rethrow(exception);
    abort();
}

#else

/* Nothing is stopped here, so there is never anything to throw again. */
void *ferrotiff_intercept(void (*call)(void *), void *data) {
    call(data);
    return NULL;
}

void ferrotiff_rethrow(void *exception) {
    (void)exception;
    abort();
}

#endif

/* Windows cancels no threads. */
int ferrotiff_disable_cancellation(void) { return 0; }
void ferrotiff_restore_cancellation(int state) { (void)state; }
