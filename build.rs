//! Compiles the one C file: stable Rust cannot define a variadic function.

fn main() {
    println!("cargo::rerun-if-changed=src/capi/variadic.c");
    if std::env::var_os("CARGO_FEATURE_CAPI").is_some() {
        // A C++ handler may throw through these functions.
        cc::Build::new().file("src/capi/variadic.c").flag_if_supported("-fexceptions").compile("ferrotiff_variadic");
    }
}
