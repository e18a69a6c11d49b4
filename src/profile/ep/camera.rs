//! The tags of ISO 12234-2 table 1 that tell of the camera and the shot.

use super::field::{BytesAsLongs, SignedIfNegative, tagged};
use super::*;
use crate::tags::{self, Orientation};
use crate::{ByteOrder, Directory, Rational, Result, SRational, Warning, Warnings};

tagged! {
    /// What a frame's first directory says besides describing its own pixels.
    ///
    /// Mandatory text may be empty, for "unknown". A NUL within text separates the strings of one tag.
    Camera in Image {
        /// TIFF/EPStandardID. A new frame always gets [`VERSION`].
        version: [u8; 4] = tags::TIFF_EP_STANDARD_ID;
        /// Make. Mandatory.
        make: String = tags::MAKE;
        /// Model. Mandatory.
        model: String = tags::MODEL;
        /// Software. Mandatory.
        software: String = tags::SOFTWARE;
        /// ImageDescription. Mandatory.
        description: String = tags::IMAGE_DESCRIPTION;
        /// Copyright. Mandatory.
        copyright: String = tags::COPYRIGHT;
        /// DateTimeOriginal, when the picture was taken. Mandatory.
        date_time_original: DateTime = tags::DATE_TIME_ORIGINAL;
        /// DateTime, when it was last changed. Mandatory.
        date_time: DateTime = tags::DATE_TIME;
        /// TimeZoneOffset.
        time_zones: TimeZones = tags::TIME_ZONE_OFFSET;
        /// Artist.
        artist: String = tags::ARTIST;
        /// Orientation: 1, 3, 6, 8, or 9 for unknown.
        orientation: Orientation = tags::ORIENTATION;
        /// ImageNumber.
        image_number: u32 = tags::IMAGE_NUMBER;
        /// ImageHistory.
        image_history: String = tags::IMAGE_HISTORY;
        /// SecurityClassification: one of the letters T, S, C, R and U, or NITF fields.
        security_classification: String = tags::SECURITY_CLASSIFICATION;
        /// The bytes of the IPTC/NAA record. Writing pads them with zeros to a multiple of four.
        iptc: Vec<u8> = tags::IPTC, as BytesAsLongs;
        /// InterColorProfile.
        icc_profile: Vec<u8> = tags::ICC_PROFILE;
        /// ExposureTime, in seconds.
        exposure_time: Measure<Rational> = tags::EXPOSURE_TIME;
        /// FNumber.
        f_number: Measure<Rational> = tags::F_NUMBER;
        /// ExposureProgram.
        exposure_program: ExposureProgram = tags::EXPOSURE_PROGRAM;
        /// ExposureIndex.
        exposure_index: Measure<Rational> = tags::EXPOSURE_INDEX;
        /// ISOSpeedRatings.
        iso_speed: IsoSpeed = tags::ISO_SPEED_RATINGS;
        /// ShutterSpeedValue, in APEX units. It is written as RATIONAL unless it is negative.
        shutter_speed: SRational = tags::SHUTTER_SPEED_VALUE, as SignedIfNegative;
        /// ApertureValue, in APEX units.
        aperture: Rational = tags::APERTURE_VALUE;
        /// MaxApertureValue, in APEX units.
        max_aperture: Rational = tags::MAX_APERTURE_VALUE;
        /// BrightnessValue, in APEX units.
        brightness: Measure<SRational> = tags::BRIGHTNESS_VALUE;
        /// ExposureBiasValue, in stops.
        exposure_bias: Measure<SRational> = tags::EXPOSURE_BIAS_VALUE;
        /// MeteringMode.
        metering_mode: MeteringMode = tags::METERING_MODE;
        /// LightSource.
        light_source: LightSource = tags::LIGHT_SOURCE;
        /// Flash.
        flash: Flash = tags::FLASH;
        /// FlashEnergy, in beam candle power seconds.
        flash_energy: Measure<Rational> = tags::FLASH_ENERGY;
        /// FocalLength, in millimetres.
        focal_length: Measure<Rational> = tags::FOCAL_LENGTH;
        /// SubjectDistance, in metres, or [`Measure::INFINITY`].
        subject_distance: Measure<SRational> = tags::SUBJECT_DISTANCE;
        /// SubjectLocation.
        subject_location: SubjectLocation = tags::SUBJECT_LOCATION;
        /// SelfTimerMode, the delay in seconds.
        self_timer: u16 = tags::SELF_TIMER_MODE;
        /// BatteryLevel.
        battery_level: BatteryLevel = tags::BATTERY_LEVEL;
        /// Interlace: 0 for none, or the field's number down in the low seven bits and across in the next seven.
        interlace: u16 = tags::INTERLACE;
        /// SensingMethod.
        sensing_method: SensingMethod = tags::SENSING_METHOD;
        /// FocalPlaneXResolution, in pixels of the main image.
        focal_plane_x_resolution: Rational = tags::FOCAL_PLANE_X_RESOLUTION;
        /// FocalPlaneYResolution.
        focal_plane_y_resolution: Rational = tags::FOCAL_PLANE_Y_RESOLUTION;
        /// FocalPlaneResolutionUnit.
        focal_plane_unit: FocalPlaneUnit = tags::FOCAL_PLANE_RESOLUTION_UNIT;
        /// SpectralSensitivity.
        spectral_sensitivity: String = tags::SPECTRAL_SENSITIVITY;
        /// OECF. Its values have signs, since its exposures are logarithms.
        oecf: Table<SRational> = tags::OECF;
        /// SpatialFrequencyResponse.
        spatial_frequency_response: Table<Rational> = tags::SPATIAL_FREQUENCY_RESPONSE;
        /// Noise.
        noise: Table<Rational> = tags::NOISE;
    }
    /// The GPS directory.
    gps: Option<Gps>;
    /// Private tags, an Exif directory, and values that are not of their tag's form. A typed field overrides it.
    other: Directory;
}

impl Camera {
    /// The camera data in a directory, whose tables and IPTC record are those of a file of byte order `order`.
    ///
    /// The GPS directory is its child. Tags that describe pixels are left out.
    pub fn from_directory(directory: &Directory, order: ByteOrder) -> (Self, Vec<Warning>) {
        let (mut camera, mut warnings) = (Self { other: directory.clone(), ..Self::default() }, Warnings::default());
        placement::retain(&mut camera.other, |tag| !placement::describes_image(tag));
        camera.type_fields(order, &mut warnings);
        if let Some(gps) = directory.children(tags::GPS_IFD).first() {
            camera.gps = Some(Gps::read(gps, &mut warnings));
            camera.other.remove(tags::GPS_IFD);
        }
        (camera, warnings.take())
    }

    /// The tags for a file of byte order `order`, with the GPS directory as a child.
    pub fn to_directory(&self, order: ByteOrder) -> Result<Directory> {
        let mut directory = self.fields(order)?;
        if let Some(gps) = &self.gps {
            directory.remove(tags::GPS_IFD);
            directory.add_child(tags::GPS_IFD, gps.to_directory()?);
        }
        Ok(directory)
    }

    /// Gives each mandatory field that is missing the standard's value for "unknown".
    pub fn fill_unknown(&mut self) {
        for text in [&mut self.make, &mut self.model, &mut self.software, &mut self.description, &mut self.copyright] {
            text.get_or_insert_default();
        }
        for time in [&mut self.date_time_original, &mut self.date_time] {
            time.get_or_insert(DateTime::UNKNOWN);
        }
    }
}
