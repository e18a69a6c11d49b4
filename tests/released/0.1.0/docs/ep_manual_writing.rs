fn main() -> ferrotiff::Result<()> {
use ferrotiff::profile::check::{Profile, check};
use ferrotiff::profile::ep::{self, Camera, CfaPattern, Coding, Filter, FrameWriter, Gps, Measure, Options};
use ferrotiff::{Directory, Rational, Writer, io::Memory, tags::Photometric};

let mut camera = Camera::default();
camera.model = Some("Pinhole".into());
camera.date_time_original = Some("2024:05:17 09:30:00".parse()?);
camera.exposure_time = Some(Measure::Exact(Rational::new(1, 60)));
camera.gps = Some(Gps::at(51.4779, -0.0015)?);
camera.fill_unknown();

// RGB in one call.
let mut file = Writer::new(Memory::default(), &Default::default())?;
let image = Directory::for_image(64, 48, 3, 8, Photometric::RGB);
ep::write_frame(&mut file, &image, &camera, &Options::new(Coding::Jpeg), &[128; 64 * 48 * 3])?;

// A second frame makes a burst. This one is raw, and is given row by row.
let mut image = Directory::for_image(64, 48, 1, 12, Photometric::CFA);
CfaPattern::new(2, 2, &[Filter::RED, Filter::GREEN, Filter::GREEN, Filter::BLUE])?.add_to(&mut image);
let mut frame = FrameWriter::new(&file, &image, &camera, &Options::new(Coding::LosslessJpeg))?;
for _ in 0..48 {
    frame.write_samples(&[2000; 64])?;
}
frame.finish(&mut file)?;

let warnings = ep::edit(&mut file, 0, |camera| camera.artist = Some("Anonymous".into()))?;
assert!(warnings.is_empty() && check(&file.reader(), Profile::Ep)?.conforms());
file.finish()?;
Ok::<(), ferrotiff::Error>(())
}
