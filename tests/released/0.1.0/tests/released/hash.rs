//! The module that `examples/release_files.rs` loads by this path. As its child, it can call the private `main`.

#[path = "../../../hash.rs"]
mod shared;

pub use shared::pixel_hash;

impl crate::ReleaseFiles {
    pub fn run() -> std::process::ExitCode {
        std::process::Termination::report(super::main())
    }
}
