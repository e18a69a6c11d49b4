//! Checks the files that a TIFF/IT final page places.

use std::collections::HashMap;
use std::path::Path;

use super::findings::Findings;
use super::rule::Fault;
use super::walk::{Scope, walk};
use crate::profile::it::{Component, FileType, FinalPage, find_in_folder};
use crate::{ErrorKind, OpenOptions, Reader, Result};

/// Each name costs a search of the folder and the check of a file, so a page that has more is not worked through.
const MOST_NAMES: usize = 4096;

/// Where a final page's components are.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub folder: &'a Path,
    pub open: &'a OpenOptions,
    /// Whether the page was asked for by name. It may then have been copied without its components on purpose.
    pub is_named: bool,
}

/// What must agree between a component's file and its directory in the final page.
type Shape = (Option<FileType>, u32, u32);

fn in_words((kind, width, height): Shape) -> String {
    format!("{} of {width} by {height} pixels", kind.map_or("an image".into(), |kind| kind.to_string()))
}

/// Adds the findings of a component's file to those of the page. `None` means that there is no such file.
fn check_file(
    component: &Component,
    around: Surroundings,
    scope: Scope,
    findings: &mut Findings,
) -> Result<Option<Shape>> {
    let Some(file) = find_in_folder(around.folder, &component.name, around.open)? else { return Ok(None) };
    walk(&file, &format!("{} > ", component.name.escape_debug()), scope, findings)?;
    let page = file.page(0)?;
    Ok(Some((FileType::of(page.directory()), page.layout().width, page.layout().height)))
}

pub(super) fn check(file: &Reader, around: Surroundings, scope: Scope, findings: &mut Findings) -> Result<()> {
    let components = match FinalPage::read(file) {
        Ok(page) => page.components,
        Err(error) if error.kind() == ErrorKind::Io => return Err(error),
        Err(error) => {
            findings.notice(Fault::UncheckedData, "file", format_args!("its components were not checked: {error}"));
            return Ok(());
        }
    };
    let (mut known, mut missing) = (HashMap::new(), Vec::new());
    for (number, component) in (1..).zip(&components) {
        let (place, name) = (format!("IFD {number}"), component.name.escape_debug());
        if !known.contains_key(&component.name) {
            if known.len() == MOST_NAMES {
                findings.notice(Fault::UncheckedData, &place, "this component and the later ones were not checked");
                break;
            }
            let outcome = check_file(component, around, scope, findings);
            known.insert(&component.name, outcome.as_ref().ok().copied().flatten());
            match outcome {
                Ok(Some(_)) => {}
                Ok(None) => missing.push((place.clone(), format!("the file \"{name}\" is not in the page's folder"))),
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                Err(error) => findings.notice(Fault::ComponentMissing, &place, error.at(format_args!("\"{name}\""))),
            }
        }
        let stated = (component.file_type, component.width, component.height);
        if let Some(found) = known[&component.name].filter(|&found| found != stated) {
            let (found, stated) = (in_words(found), in_words(stated));
            findings.notice(Fault::ComponentDiffers, &place, format_args!("\"{name}\" is {found}, not {stated}"));
        }
    }
    let is_alone = around.is_named && missing.len() == known.len();
    let fault = if is_alone { Fault::ComponentsAbsent } else { Fault::ComponentMissing };
    missing.into_iter().for_each(|(place, message)| findings.notice(fault, &place, message));
    Ok(())
}
