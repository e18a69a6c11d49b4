//! The targets that call the C interface are written in C, as its callers are.

fn main() {
    println!("cargo::rerun-if-changed=c");
    let mut build = cc::Build::new();
    build.files(["c/memory.c", "c/program.c", "c/calls.c", "c/typed.c", "c/reference.c"]).include("../include");
    build.warnings_into_errors(true).compile("fuzz_c");
}
