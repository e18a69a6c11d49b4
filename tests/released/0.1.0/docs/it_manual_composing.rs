fn main() -> ferrotiff::Result<()> {
use ferrotiff::Region;
use ferrotiff::profile::it::{ComposeOptions, Composer};

let mut options = ComposeOptions::default();
options.resolution = Some(300.0);
let mut page = Composer::open("job/page.fp", &options)?;
let stride = page.row_bytes(page.width());
let mut band = vec![0; stride * 64];
page.read(Region { height: page.height().min(64), ..page.whole() }, &mut band, stride)?;
Ok::<(), ferrotiff::Error>(())
}
