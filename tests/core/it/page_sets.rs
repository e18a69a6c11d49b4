//! FP files, and how their components are found.

use std::fs;
use std::path::PathBuf;

use ferrotiff::profile::check::{Profile, check};
use ferrotiff::profile::it::{self, ComposeOptions, Composer, FileType::*, FinalPage, ImageSpec, Level::*, Placement};
use ferrotiff::{Directory, ErrorKind, OpenOptions, Reader, WriteOptions, Writer, io::Memory, tags};

use super::compose::all;
use super::{RED, file_of, line_work};
use crate::support::{first_page, one_page, open, write};

type NamedFile<'a> = (&'a str, &'a [u8]);

fn picture() -> Vec<u8> {
    file_of(&ImageSpec::new(Ct, P1, 1, 1, 1.0), &RED)
}

fn final_page(size: (f64, f64), components: &[NamedFile]) -> Vec<u8> {
    let pages: Vec<_> = components.iter().map(|(_, file)| first_page(file)).collect();
    let placement = |(&(name, _), page)| Placement { name, page, position: (0.0, 0.0) };
    let placements: Vec<_> = components.iter().zip(&pages).map(placement).collect();
    write(&WriteOptions::default(), |writer| it::write_final_page(writer, "job.fp", size, &placements).unwrap())
}

#[test]
fn a_page_set_conforms_at_the_level_of_its_components() {
    let (picture, lines) = (picture(), file_of(&line_work(1, 1, 1.0), &[0]));
    let screened = file_of(&ImageSpec::new(Sd, P2, 2, 1, 1.0), &[0]);
    let cases: [(&[NamedFile], _); 3] = [
        (&[("a.lw", &lines), ("a.ct", &picture)], P1),
        (&[("a.sd", &screened), ("a.lw", &lines)], P2),
        (&[("a.ct", &picture), ("b.ct", &picture)], Full),
    ];
    for (components, level) in cases {
        let file = open(&final_page((8.27, 11.69), components));
        assert_eq!(it::identify(&file).unwrap(), Some((Fp, level)));
        let findings = check(&file, Profile::Auto).unwrap().findings;
        assert!(findings.is_empty(), "{findings:?}");
        assert!(file.pages().all(|page| page.unwrap().take_warnings().is_empty()));
        let listed = FinalPage::read(&file).unwrap();
        assert!((listed.size.0 - 8.27).abs() + (listed.size.1 - 11.69).abs() < 1e-9 && listed.name == "job.fp");
        assert!(listed.components.iter().map(|listed| &listed.name).eq(components.iter().map(|(name, _)| name)));
    }
}

#[test]
fn the_preview_shows_the_page_and_positions_are_in_inches_whatever_the_unit() {
    let mut directory = ImageSpec::new(Ct, P1, 1, 1, 1.0).directory().unwrap();
    directory.set(tags::RESOLUTION_UNIT, 3u16);
    let page = first_page(&one_page(&directory, &RED));
    let placement = Placement { name: "a", page: &page, position: (0.5, 0.0) };
    let file = open(&write(&WriteOptions::default(), |writer| {
        it::write_final_page(writer, "p", (1.0, 1.0), &[placement]).unwrap()
    }));
    let component = FinalPage::read(&file).unwrap().components.remove(0);
    assert_eq!((component.file_type, component.resolution, component.position), (Some(Ct), (2.54, 2.54), (0.5, 0.0)));
    assert_eq!(file.page(1).unwrap().directory().real(tags::X_POSITION), Some(1.27));
    assert_eq!(file.page(0).unwrap().read_all().unwrap()[17 * 4..19 * 4], [[0; 4], RED].concat());
}

#[test]
fn a_page_that_could_not_be_read_back_is_not_written() {
    let page = first_page(&picture());
    let good = Placement { name: "a.ct", page: &page, position: (0.0, 0.0) };
    let cases = [
        (Placement { name: "../a.ct", ..good }, 1.0, "without a folder"),
        (Placement { position: (-1.0, 0.0), ..good }, 1.0, "the component \"a.ct\": a position of -1 inches"),
        (good, 0.0, "a page of 0 by 1 inches"),
    ];
    for (placement, width, cause) in cases {
        let mut writer = Writer::new(Memory::default(), &Default::default()).unwrap();
        let error = it::write_final_page(&mut writer, "p", (width, 1.0), &[placement]).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(writer.reader().directory_offset(0).unwrap(), None);
    }
    assert_eq!(FinalPage::read(&open(&picture())).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_missing_component_is_named_unless_the_caller_goes_on_without_it() {
    let file = open(&final_page((1.0, 1.0), &[("a.ct", &picture()), ("b.ct", &picture())]));
    let compose = |options, other: Option<Vec<u8>>| {
        Composer::new(&file, options, &mut |part| {
            Ok(if part.name == "a.ct" { Some(picture()) } else { other.clone() }.map(|file| open(&file)))
        })
    };
    let (strict, mut lenient) = (ComposeOptions::default(), ComposeOptions::default());
    (lenient.skip_missing, lenient.resolution) = (true, Some(1.0));
    let error = compose(&strict, None).err().unwrap();
    assert_eq!(
        (error.to_string().as_str(), error.io_kind()),
        ("the component \"b.ct\" is missing", Some(std::io::ErrorKind::NotFound))
    );
    let mut composer = compose(&lenient, None).unwrap();
    assert_eq!((all(&mut composer), composer.missing()), (RED.to_vec(), &["b.ct".to_string()][..]));

    let nested = compose(&strict, Some(final_page((1.0, 1.0), &[]))).err().unwrap();
    assert_eq!(nested.to_string(), "the component \"b.ct\": it is a final page itself");
    let mut replaced = compose(&strict, Some(file_of(&line_work(1, 1, 1.0), &[0]))).unwrap();
    assert_eq!(replaced.take_warnings()[0].name(), "it-component-differs");
}

#[test]
fn a_final_page_that_is_cut_short_warns_that_it_is() {
    let whole = final_page((1.0, 1.0), &[("a.ct", &picture()), ("b.ct", &picture())]);
    let warnings = |file: &[u8]| {
        Composer::new(&open(file), &Default::default(), &mut |_| Ok(Some(open(&picture()))))
            .unwrap()
            .take_warnings()
            .len()
    };
    let last = open(&whole).directory_offset(2).unwrap().unwrap() as usize;
    assert_eq!([whole.len(), last, whole.len() - 1].map(|length| warnings(&whole[..length])), [0, 1, 1]);
}

/// A page of one picture, with a change to that component's directory.
fn changed_page(change: impl FnOnce(&mut Directory)) -> Reader {
    let page = first_page(&picture());
    let mut writer = Writer::new(Memory::default(), &Default::default()).unwrap();
    let part = Placement { name: "a", page: &page, position: (0.0, 0.0) };
    it::write_final_page(&mut writer, "p", (1.0, 1.0), &[part]).unwrap();
    writer.update_page(1, change).unwrap();
    writer.reader()
}

#[test]
fn a_component_whose_directory_is_no_image_is_not_lost_in_silence() {
    let mut bytes = final_page((1.0, 1.0), &[("a", &picture())]);
    // The component's ImageLength entry gets the number of an unknown tag.
    let component = open(&bytes).page(1).unwrap().stored().clone();
    let index = component.entries.iter().position(|entry| entry.tag == tags::IMAGE_LENGTH).unwrap();
    bytes[component.offset as usize + 2 + 12 * index..][..2].fill(0xfe);
    let file = open(&bytes);
    let mut composer = Composer::new(&file, &Default::default(), &mut |_| Ok(None)).unwrap();
    assert_eq!(composer.take_warnings()[0].name(), "it-no-component");
}

#[test]
fn a_name_is_no_longer_than_any_path() {
    let file = changed_page(|directory| _ = directory.set(tags::IMAGE_DESCRIPTION, &*"x".repeat(1 << 20)));
    assert_eq!(FinalPage::read(&file).unwrap().components[0].name.len(), 1024);
}

#[test]
fn components_count_against_the_memory_of_their_page() {
    let (wide, mut limited) = (file_of(&line_work(20_000, 1, 20_000.0), &[0; 20_000]), OpenOptions::default());
    limited.limits.total_memory = 4 << 20;
    let compose = |count: usize| {
        let file = Reader::new(final_page((1.0, 1.0), &vec![("a", &wide[..]); count]), &limited).unwrap();
        Composer::new(&file, &Default::default(), &mut |_| Reader::new(wide.clone(), &limited).map(Some)).map(drop)
    };
    compose(2).unwrap();
    assert!(compose(20).unwrap_err().to_string().contains("total memory limit"));
}

/// A folder with `job/` inside it, and a picture in each.
struct Folder(PathBuf);

impl Folder {
    fn new(test: &str) -> Self {
        let folder = Self(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("it-{test}-{}", std::process::id())));
        fs::create_dir_all(folder.0.join("job")).unwrap();
        fs::write(folder.0.join("outside.ct"), picture()).unwrap();
        fs::write(folder.0.join("job/Straße Ü.ct"), picture()).unwrap();
        folder
    }

    /// Composes a page in `job/` whose one component has this name.
    fn compose(&self, name: &str) -> Result<Vec<u8>, String> {
        let path = self.0.join("job/job.fp");
        fs::write(&path, final_page((1.0, 1.0), &[("a", &picture())])).unwrap();
        let mut writer = Writer::open(&path, &Default::default()).unwrap();
        writer.update_page(1, |directory| _ = directory.set(tags::IMAGE_DESCRIPTION, name)).unwrap();
        writer.finish().unwrap();
        Ok(all(&mut Composer::open(path, &Default::default()).map_err(|error| error.to_string())?)[..4].to_vec())
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}

#[test]
fn names_are_found_in_the_folder_as_people_write_them_and_never_outside_it() {
    let folder = Folder::new("names");
    for name in ["Straße Ü.ct", "STRAßE ü.CT ", "C:\\jobs\\straße ü.ct", "Disk:Jobs:Straße Ü.ct"] {
        assert_eq!(folder.compose(name), Ok(RED.to_vec()), "{name}");
    }
    for name in ["../outside.ct", folder.0.join("outside.ct").to_str().unwrap(), "..", ""] {
        assert!(folder.compose(name).unwrap_err().ends_with("is missing"), "{name}");
    }
    fs::create_dir(folder.0.join("job/sub")).unwrap();
    assert!(folder.compose("sub").unwrap_err().ends_with("not a regular file"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_may_not_lead_out_and_a_name_may_not_fit_two_files() {
    let folder = Folder::new("links");
    for (name, target) in [("out.ct", "../outside.ct"), ("in.ct", "Straße Ü.ct"), ("IN.ct", "nowhere")] {
        std::os::unix::fs::symlink(target, folder.0.join("job").join(name)).unwrap();
    }
    assert_eq!(folder.compose("in.ct"), Ok(RED.to_vec()));
    assert!(folder.compose("out.ct").unwrap_err().contains("\"out.ct\": it is a link that leads out"));
    assert!(folder.compose("IN.ct").unwrap_err().ends_with("is missing"));
    assert!(folder.compose("In.ct").unwrap_err().contains("2 files have that name"));
}
