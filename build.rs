//! Compiles the C files, for what stable Rust cannot do: define a variadic function, and stop a foreign exception.

use std::env::var_os;

const COMMON_FILES: [&str; 2] = ["src/capi/variadic.c", "src/sys/float_traps.c"];
const UNIX_FILES: [&str; 2] = ["src/sys/unix/host.c", "src/sys/unix/printing.c"];
const WINDOWS_FILES: [&str; 2] = ["src/sys/windows/host.c", "src/sys/windows/runtime.c"];
/// The main thread's stack on Linux. Windows gives it 1 MiB unless the program asks for more.
const STACK_BYTES: u32 = 8 << 20;

fn main() {
    let is_windows = var_os("CARGO_CFG_WINDOWS").is_some();
    let is_msvc = var_os("CARGO_CFG_TARGET_ENV").is_some_and(|name| name == "msvc");
    let files = [COMMON_FILES, if is_windows { WINDOWS_FILES } else { UNIX_FILES }].concat();
    for file in &files {
        println!("cargo::rerun-if-changed={file}");
    }
    // `wide_names` adds libtiff's calls that take a file's name in UTF-16.
    println!("cargo::rustc-check-cfg=cfg(wide_names)");
    if is_windows {
        println!("cargo::rustc-cfg=wide_names");
        println!("cargo::rustc-link-arg-bins={}{STACK_BYTES}", if is_msvc { "/STACK:" } else { "-Wl,--stack," });
    }
    if var_os("CARGO_FEATURE_CAPI").is_some() {
        let mut build = cc::Build::new();
        if is_msvc {
            build.std("c11");
        } else {
            // C++ code may throw through these functions. Link-time optimisation would move their unwind directives.
            build.flag_if_supported("-fexceptions").flag_if_supported("-fno-lto");
        }
        if is_windows && !is_msvc && var_os("CARGO_CFG_TARGET_ARCH").is_some_and(|name| name == "x86") {
            // Rust's code uses SSE2 there, whose traps the C code has to reach.
            build.flag("-msse2");
        }
        build.files(files).compile("ferrotiff_c");
    }
}
