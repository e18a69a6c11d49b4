//! The command on real files.

use std::process::Command;

use crate::corpus;

#[test]
fn the_ddap_line_work_becomes_a_small_png() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ferrotiff"));
    command.arg("convert").arg(corpus::path("jhove/testpage-medium.tif"));
    let output = command.args(["-", "--format", "png", "--max-size", "1200"]).output().unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(output.stdout)).read_info().unwrap();
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut rgb).unwrap();
    assert_eq!((frame.width, frame.height), (776, 1200));
    // The margin, the logo, the solid patch of cyan, and the window for the picture.
    let pixels = [(20, 20), (118, 235), (540, 395), (300, 800)].map(|(x, y)| rgb.as_chunks::<3>().0[y * 776 + x]);
    assert_eq!(pixels, [[255; 3], [0; 3], [0, 255, 255], [255; 3]]);
}
