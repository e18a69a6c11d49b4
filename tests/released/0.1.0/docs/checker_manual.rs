fn main() -> ferrotiff::Result<()> {
use ferrotiff::profile::check::{Profile, check};

let report = check(&ferrotiff::Reader::open("page.lw")?, Profile::Auto)?;
println!("{}: {}", report.designation, report.conforms()); // TIFF/IT-LW/P1: true
for finding in &report.findings {
    println!("{finding}");
}
Ok::<(), ferrotiff::Error>(())
}
