//! The files that the examples open by name.

use std::fs;
use std::path::Path;

use ferrotiff::profile::ep::{self, Camera, CfaPattern, Coding, Filter, Measure};
use ferrotiff::profile::it::{self, Color, FileType, ImageSpec, Level, Placement};
use ferrotiff::tags::Photometric;
use ferrotiff::{Directory, Rational, Reader, Result, Writer};

pub fn write(release: &Path, folder: &Path) -> Result<()> {
    fs::copy(release.join("deflate.tif"), folder.join("in.tif"))?;
    fs::copy(release.join("jpeg.tif"), folder.join("scan.tif"))?;
    write_camera_file(&folder.join("shot.tif"))?;
    write_line_work(&folder.join("page.lw"))?;
    write_page_set(&folder.join("job"))
}

fn write_camera_file(path: &Path) -> Result<()> {
    let mut camera = Camera::default();
    camera.model = Some("Pinhole".into());
    camera.exposure_time = Some(Measure::Exact(Rational::new(1, 60)));
    camera.fill_unknown();
    let mut image = Directory::for_image(64, 48, 1, 12, Photometric::CFA);
    CfaPattern::new(2, 2, &[Filter::RED, Filter::GREEN, Filter::GREEN, Filter::BLUE])?.add_to(&mut image);

    let mut file = Writer::create(path, &Default::default())?;
    let mut frame = ep::FrameWriter::new(&file, &image, &camera, &ep::Options::new(Coding::LosslessJpeg))?;
    frame.write_samples(&[2000; 64 * 48])?;
    frame.finish(&mut file)?;
    file.finish()
}

fn write_line_work(path: &Path) -> Result<()> {
    let mut spec = ImageSpec::new(FileType::Lw, Level::P1, 8, 8, 300.0);
    spec.colors.table = vec![Color::CLEAR, Color::opaque(&[0, 0, 0, 255])];
    let mut file = Writer::create(path, &Default::default())?;
    file.write_page(spec.directory()?, &Default::default(), &[1; 64])?;
    file.finish()
}

fn write_page_set(folder: &Path) -> Result<()> {
    fs::create_dir(folder)?;
    write_line_work(&folder.join("page.lw"))?;
    let page = Reader::open(folder.join("page.lw"))?.page(0)?;
    let component = Placement { name: "page.lw", page: &page, position: (0.0, 0.0) };
    let mut file = Writer::create(folder.join("page.fp"), &Default::default())?;
    it::write_final_page(&mut file, "page.fp", (1.0, 1.0), &[component])?;
    file.finish()
}
