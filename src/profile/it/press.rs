//! The printing condition of a composed page, and what follows from it for each component.

use super::compose::Placed;
use super::{Colors, FileType, Output};
use crate::color::Rendering;
use crate::{CmykProfile, ColorManagement, Page, Warnings, tags};

pub(super) struct Press {
    pub profile: Option<CmykProfile>,
    /// How a component in other colours than the page's becomes inks.
    pub rendering: Rendering,
    /// Whether the components' own profiles count.
    pub is_managed: bool,
}

impl Press {
    /// The profile that the caller names comes first, then the final page's own, then that of the lowest component.
    ///
    /// Plates keep the numbers of their components, unless the caller names a profile.
    pub fn of(
        own: Option<&Page>,
        stack: &[Placed],
        output: Output,
        asked: &ColorManagement,
        warnings: &mut Warnings,
    ) -> Self {
        let pages = own.into_iter().chain(stack.iter().map(|placed| &placed.page));
        let mut embedded = pages.filter(|page| page.directory().contains(tags::ICC_PROFILE)).filter_map(|page| {
            let profile = CmykProfile::of_page(page);
            if profile.is_none() && output == Output::Rgb && has_process_inks(page) {
                warnings
                    .warn("icc-profile-unusable", "an ICCProfile (34675) is passed over: it is no usable CMYK profile");
            }
            profile
        });
        let profile = asked.cmyk_profile.clone().or_else(|| embedded.next());
        let is_managed = output == Output::Rgb || asked.cmyk_profile.is_some();
        let management = ColorManagement {
            cmyk_profile: profile.clone().filter(|profile| is_managed && profile.can_separate()),
            ..asked.clone()
        };
        Self { profile, rendering: Rendering { management, ..Rendering::default() }, is_managed }
    }

    /// Whether `page` is a CMYK picture for another press, whose inks must change for it to look the same.
    pub fn converts(&self, page: &Page) -> bool {
        let Some(press) = &self.rendering.management.cmyk_profile else { return false };
        let is_other = page.directory().get(tags::ICC_PROFILE).is_some_and(|own| own.as_bytes() != press.as_bytes());
        is_other && FileType::of(page.directory()) == Some(FileType::Ct) && has_process_inks(page)
    }
}

fn has_process_inks(page: &Page) -> bool {
    Colors::of(page.directory()).is_ok_and(|colors| colors.are_process_inks())
}
