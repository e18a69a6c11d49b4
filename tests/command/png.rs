use ferrotiff::tags::*;
use png::ColorType;

use super::Folder;
use crate::draft::*;

/// The size, the colour type and the samples of the PNG that `draft` becomes.
fn convert(draft: &Draft, options: &str) -> ((u32, u32), ColorType, Vec<u8>) {
    decode(&Folder::with(&draft.bytes()).convert("out.png", options).0)
}

fn decode(file: &[u8]) -> ((u32, u32), ColorType, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut samples).unwrap();
    ((frame.width, frame.height), frame.color_type, samples)
}

fn small(image: Draft, (width, height): (u16, u16), samples: &[u8]) -> Draft {
    let image = image.short(IMAGE_WIDTH, width).short(IMAGE_LENGTH, height).short(ROWS_PER_STRIP, height);
    image.data(|data| *data = samples.to_vec())
}

#[test]
fn a_page_keeps_its_depth_and_is_turned_upright() {
    let deep = small(plain(1, 16, 1), (2, 1), &[1, 2, 3, 4]).short(ORIENTATION, 8);
    assert_eq!(convert(&gray().then(deep), "--page 1"), ((1, 2), ColorType::Grayscale, vec![4, 3, 2, 1]));
    assert_eq!(convert(&small(ct(), (1, 1), &[0, 255, 255, 0]), ""), ((1, 1), ColorType::Rgb, vec![255, 0, 0]));
}

#[test]
fn a_reduced_pixel_is_the_mean_of_the_area_that_it_covers() {
    let image = small(gray(), (3, 3), &[90, 0, 0, 0, 180, 0, 0, 0, 225]);
    assert_eq!(convert(&image, "--max-size 2"), ((2, 2), ColorType::Grayscale, vec![60, 20, 20, 120]));
    assert_eq!(convert(&image, "--max-size 9").0, (3, 3));
    // The colour of a transparent pixel counts for nothing.
    let image = small(plain(4, 8, 2).short(EXTRA_SAMPLES, 2), (2, 1), &[200, 0, 0, 255, 0, 255, 0, 0]);
    assert_eq!(convert(&image, "--max-size 1"), ((1, 1), ColorType::Rgba, vec![200, 0, 0, 128]));
}

#[test]
fn a_picture_of_many_bands_is_the_same_on_any_number_of_threads() {
    let rows: Vec<u8> = (0..2100).flat_map(|y| [(y / 10) as u8; 2100]).collect();
    let image = small(gray(), (2100, 2100), &rows);
    let expected: Vec<u8> = (0..210).flat_map(|y| [y; 210]).collect();
    for threads in [1, 3] {
        assert!(convert(&image, &format!("--max-size 210 --threads {threads}")).2 == expected);
    }
}

#[test]
fn a_camera_file_gives_its_demosaiced_main_image() {
    let red = [[255, 0].repeat(16), vec![0; 32]].concat().repeat(16);
    let file = ep_cfa().sub_image(|main| main.data(|data| *data = red));
    assert_eq!(convert(&file, "").2, [255, 0, 0].repeat(32 * 32));
    assert_eq!(convert(&file, "--thumbnail").2, [0; 32 * 32 * 3]);
}

#[test]
fn a_camera_file_is_turned_by_the_orientation_in_its_first_directory() {
    let file = ep_of(small(gray(), (2, 1), &[10, 20])).short(ORIENTATION, 8);
    assert_eq!(convert(&file, ""), ((1, 2), ColorType::Grayscale, vec![20, 10]));
}

#[test]
fn line_work_is_reduced_and_a_final_page_composed() {
    let black = [[0u8, 0, 0xff, 0xf0, 0, 0, 0, 255].as_slice(), &[0; 12]].concat();
    let line_work = || lw().with(COLOR_TABLE, black.clone());
    assert_eq!(convert(&line_work(), "--max-size 2"), ((2, 2), ColorType::Rgb, vec![0; 12]));

    let half_way = ferrotiff::Rational::new(16, 72);
    let folder = Folder::with(&empty_fp().then(component(line_work()).with(X_POSITION, half_way)).bytes());
    folder.run("convert in.tif out.png").assert_fails("\"part\" is missing");
    assert!(folder.convert("out.png", "--keep-going").1.contains("\"part\" is missing"));
    folder.put("PART", &line_work().bytes());
    assert_eq!(decode(&folder.convert("out.png", "--max-size 2").0).2, [255, 255, 255, 0, 0, 0].repeat(2));
}

#[test]
fn damaged_data_is_an_error_unless_the_rest_is_asked_for() {
    let folder = Folder::with(&compressed(1, 8, 1, 5).data(|data| data.truncate(10)).bytes());
    folder.run("convert in.tif out.png").assert_fails("strip 0");
    assert_eq!(folder.file_count(), 1);
    assert!(folder.convert("out.png", "--keep-going").1.contains("warning: in.tif: strip 0"));
}

#[test]
fn a_damaged_frame_of_a_burst_fails_for_its_own_cause_and_spoils_no_other() {
    let damaged = |tag| ep().sub_image(|main| main.short(tag, 0));
    let folder = Folder::with(&ep().then(damaged(IMAGE_WIDTH)).then(damaged(IMAGE_LENGTH)).bytes());
    for target in ["out.png", "out.tif --profile ep"] {
        assert_eq!(folder.run(&format!("convert in.tif {target} --page 0")).status, 0, "{target}");
        folder.run(&format!("convert in.tif {target} --page 1")).assert_fails("page 1: a SubIFD: ImageWidth");
    }
}
