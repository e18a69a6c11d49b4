//! The arguments for colour management. The comments here are the text of `--help`.

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use ferrotiff::{CmykProfile, ColorManagement, Intent};

#[derive(Args)]
#[command(next_help_heading = "Colour management")]
pub struct ColorOptions {
    /// The ICC profile of a press. TIFF output is separated for it; in a picture, CMYK without a profile is shown by it
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(CmykProfile::open))]
    pub cmyk_profile: Option<CmykProfile>,
    /// How ICC profiles map colours: perceptual, relative, saturation or absolute [default: perceptual]
    #[arg(long)]
    pub intent: Option<Intent>,
    /// Map the darkest colour that one profile has to the other's
    #[arg(long, visible_alias = "bpc")]
    pub black_point_compensation: bool,
}

impl ColorOptions {
    pub fn management(&self) -> ColorManagement {
        let mut management = ColorManagement::default();
        management.intent = self.intent.unwrap_or_default();
        management.black_point_compensation = self.black_point_compensation;
        management.cmyk_profile = self.cmyk_profile.clone();
        management
    }
}
