//! The coded values of TIFF/EP. Each is open: a file may hold a number that has no name here.

use super::field::Field;
use crate::tags::open_code;
use crate::{ByteOrder, Result, Value};

macro_rules! codes {
    ($($(#[$doc:meta])* $type:ident($number:ty) $values:tt)*) => {$(
        open_code!($(#[$doc])* $type($number) $values);

        impl Field for $type {
            fn read(value: &Value, order: ByteOrder) -> Option<Self> {
                <$number>::read(value, order).map(Self)
            }

            fn write(&self, order: ByteOrder) -> Result<Value> {
                self.0.write(order)
            }
        }
    )*};
}

codes! {
    /// How the camera chose the exposure. Codes from 32768 are the maker's own.
    ExposureProgram(u16) {
        UNIDENTIFIED = 0, "unidentified";
        MANUAL = 1, "manual";
        NORMAL = 2, "normal program";
        APERTURE_PRIORITY = 3, "aperture priority";
        SHUTTER_PRIORITY = 4, "shutter priority";
        CREATIVE = 5, "creative program";
        ACTION = 6, "action program";
        PORTRAIT = 7, "portrait";
        LANDSCAPE = 8, "landscape";
    }

    /// How the camera measured the light. Codes from 32768 are the maker's own.
    MeteringMode(u16) {
        UNIDENTIFIED = 0, "unidentified";
        AVERAGE = 1, "average";
        CENTER_WEIGHTED = 2, "centre-weighted average";
        SPOT = 3, "spot";
        MULTI_SPOT = 4, "multi-spot";
    }

    /// The light of the scene: a kind, or a [colour temperature](Self::from_kelvin).
    LightSource(u16) {
        UNIDENTIFIED = 0, "unidentified";
        DAYLIGHT = 1, "daylight";
        FLUORESCENT = 2, "fluorescent";
        TUNGSTEN = 3, "tungsten";
        FLASH = 10, "flash";
        ILLUMINANT_A = 17, "illuminant A";
        ILLUMINANT_B = 18, "illuminant B";
        ILLUMINANT_C = 19, "illuminant C";
        D55 = 20, "D55";
        D65 = 21, "D65";
        D75 = 22, "D75";
    }

    /// What the flash did. The constants are all the combinations of its bits that the standard allows.
    Flash(u16) {
        NOT_FIRED = 0, "not fired";
        FIRED = 1, "fired";
        FIRED_NO_RETURN = 5, "fired, return not sensed";
        FIRED_RETURN = 7, "fired, return sensed";
        FILL = 9, "fired, always on";
        FILL_NO_RETURN = 13, "fired, return not sensed, always on";
        FILL_RETURN = 15, "fired, return sensed, always on";
        OFF = 16, "not fired, always off";
        AUTO_NOT_FIRED = 24, "not fired, automatic";
        AUTO_FIRED = 25, "fired, automatic";
        AUTO_NO_RETURN = 29, "fired, return not sensed, automatic";
        AUTO_RETURN = 31, "fired, return sensed, automatic";
        NO_UNIT = 32, "no flash unit";
    }

    /// The unit of the focal plane's resolution. Exif numbers its units differently.
    FocalPlaneUnit(u16) {
        INCH = 1, "inch";
        METER = 2, "metre";
        CENTIMETER = 3, "centimetre";
        MILLIMETER = 4, "millimetre";
        MICROMETER = 5, "micrometre";
    }

    /// The kind of sensor.
    SensingMethod(u16) {
        UNDEFINED = 0, "undefined";
        MONOCHROME_AREA = 1, "monochrome area";
        ONE_CHIP_COLOR_AREA = 2, "one-chip colour area";
        TWO_CHIP_COLOR_AREA = 3, "two-chip colour area";
        THREE_CHIP_COLOR_AREA = 4, "three-chip colour area";
        COLOR_SEQUENTIAL_AREA = 5, "colour sequential area";
        MONOCHROME_LINEAR = 6, "monochrome linear";
        TRILINEAR = 7, "trilinear";
        COLOR_SEQUENTIAL_LINEAR = 8, "colour sequential linear";
    }

    /// The colour of the filter over one site of a sensor.
    Filter(u8) {
        RED = 0, "red";
        GREEN = 1, "green";
        BLUE = 2, "blue";
        CYAN = 3, "cyan";
        MAGENTA = 4, "magenta";
        YELLOW = 5, "yellow";
        WHITE = 6, "white";
    }
}

impl LightSource {
    const IS_TEMPERATURE: u16 = 1 << 15;

    /// A colour temperature. `None` above 32767 K.
    pub fn from_kelvin(kelvin: u16) -> Option<Self> {
        (kelvin < Self::IS_TEMPERATURE).then_some(Self(Self::IS_TEMPERATURE | kelvin))
    }

    /// The colour temperature, if the value is one.
    pub fn kelvin(self) -> Option<u16> {
        self.0.checked_sub(Self::IS_TEMPERATURE)
    }
}

/// How the flash was set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FlashMode {
    /// The file does not say.
    Unknown,
    /// Always on.
    Fill,
    /// Always off.
    Off,
    /// On for dark scenes.
    Auto,
}

impl Flash {
    /// Whether it fired.
    pub fn fired(self) -> bool {
        self.0 & 1 != 0
    }

    /// Whether the camera saw its light come back. `None` if it cannot tell.
    pub fn return_sensed(self) -> Option<bool> {
        (self.0 & 4 != 0).then_some(self.0 & 2 != 0)
    }

    /// How it was set.
    pub fn mode(self) -> FlashMode {
        [FlashMode::Unknown, FlashMode::Fill, FlashMode::Off, FlashMode::Auto][usize::from(self.0 >> 3 & 3)]
    }

    /// Whether the camera has a flash at all.
    pub fn has_unit(self) -> bool {
        self.0 & 32 == 0
    }
}
