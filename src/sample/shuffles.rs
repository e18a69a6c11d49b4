//! Detects whether the kernels that rely on byte shuffles are worth using.

use fearless_simd::Level;

/// The machine's vector level, if it shuffles bytes in one instruction. Some virtual machines offer only SSE2.
pub(crate) fn level_with_shuffles() -> Option<Level> {
    let level = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    level.as_sse4_2()?;
    (!level.is_fallback()).then_some(level)
}
