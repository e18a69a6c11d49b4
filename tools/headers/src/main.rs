//! Generates the C headers from the Rust source, and describes C headers so that they can be compared.

mod describe;
mod generate;
mod pointers;

use std::path::Path;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [command, folder] if command == "generate" => generate::write_headers(Path::new(folder)),
        [command, headers @ ..] if command == "describe" && !headers.is_empty() => {
            println!("{}", describe::facts(headers)?.join("\n"));
            Ok(())
        }
        _ => Err("usage, from the top of the checkout: generate FOLDER | describe HEADER...".into()),
    }
}
