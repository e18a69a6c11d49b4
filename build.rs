//! Compiles the C files, for what stable Rust cannot do: define a variadic function, and stop a foreign exception.

const C_FILES: [&str; 2] = ["src/capi/variadic.c", "src/sys/host.c"];

fn main() {
    for file in C_FILES {
        println!("cargo::rerun-if-changed={file}");
    }
    if std::env::var_os("CARGO_FEATURE_CAPI").is_some() {
        // C++ code may throw through these functions. Link-time optimisation would move their unwind directives.
        let mut build = cc::Build::new();
        build.files(C_FILES).flag_if_supported("-fexceptions").flag_if_supported("-fno-lto").compile("ferrotiff_c");
    }
}
