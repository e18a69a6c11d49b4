//! A file as a camera's and as a prepress one. A final page's components are a second file that follows it.

#![no_main]

use ferrotiff::profile::ep::{self, Coding};
use ferrotiff::profile::it::{self, ComposeOptions, Composer, Output};
use ferrotiff::{Reader, Result};
use ferrotiff_fuzz::{is_small, mutate::tags_or_bytes, open, seeds::sow_profiles, writer};

fn as_camera(file: &Reader, data: &[u8]) -> Result<()> {
    for frame in ep::frames(file).take(2).flatten().filter(|frame| is_small(&frame.main)) {
        _ = ep::raw_samples(&frame.main);
        let coding = [Coding::Uncompressed, Coding::Jpeg, Coding::LosslessJpeg][data.len() % 3];
        _ = ep::copy_frame(&mut writer(&[])?, &frame, &ep::Options::new(coding), &mut |_| true);
    }
    ep::edit(&mut writer(data)?, 0, |camera| camera.artist = Some("Anonymous".into())).map(drop)
}

fn as_runs(file: &Reader) -> Result<()> {
    let page = file.page(0)?;
    let mut lines = page.runs()?;
    for y in 0..page.layout().height.min(64) {
        let width: u64 = lines.read_line(y)?.lengths.iter().copied().map(u64::from).sum();
        assert_eq!(width, page.layout().width.into(), "the runs of line {y}");
    }
    Ok(())
}

fn has_small_image(file: &Reader) -> bool {
    file.page(0).is_ok_and(|page| is_small(&page))
}

fn as_page(file: &Reader, data: &[u8]) -> Result<()> {
    let second = data.windows(4).rposition(|bytes| bytes == b"II*\0").unwrap_or(0);
    let mut options = ComposeOptions::default();
    (options.max_size, options.output) = (Some(40), [Output::Separations, Output::Cmyk, Output::Rgb][data.len() % 3]);
    let mut page = Composer::new(file, &options, &mut |_| Ok(open(&data[second..]).ok().filter(has_small_image)))?;
    let stride = page.row_bytes(page.width());
    page.read(page.whole(), &mut vec![0; stride * page.height() as usize], stride)
}

libfuzzer_sys::fuzz_target!(init: sow_profiles(), |data: &[u8]| {
    let Ok(file) = open(data) else { return };
    _ = (as_camera(&file, data), it::identify(&file));
    if has_small_image(&file) {
        _ = (as_runs(&file), as_page(&file, data));
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    tags_or_bytes(data, size, most, seed)
});
