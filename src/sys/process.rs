//! The process, as far as the library's threads depend on it.

/// A number that changes once the threads that the process has started are gone without a word.
///
/// That happens in a child after `fork`, and on Windows before the destructors of a DLL's static objects run.
pub(crate) fn thread_generation() -> u32 {
    #[cfg(windows)]
    {
        #[link(name = "ntdll")]
        unsafe extern "system" {
            safe fn RtlDllShutdownInProgress() -> u8;
        }
        if RtlDllShutdownInProgress() != 0 {
            return 0;
        }
    }
    std::process::id()
}
