//! The GPS directory (ISO 12234-2, 5.2.45).

use super::field::{Field, tagged};
use crate::tags::gps::*;
use crate::{ByteOrder, Directory, Error, Rational, Result, Value, Warnings};

macro_rules! letters {
    ($($(#[$doc:meta])* $type:ident { $($name:ident = $letter:literal, $words:literal;)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $type {
            $(#[doc = $words] $name,)*
        }

        impl Field for $type {
            fn read(value: &Value, _: ByteOrder) -> Option<Self> {
                let text = value.text()?.trim_ascii();
                let letters = [$(($letter, Self::$name)),*];
                letters.into_iter().find(|(letter, _)| text.eq_ignore_ascii_case(letter.as_bytes())).map(|pair| pair.1)
            }

            fn write(&self, _: ByteOrder) -> Result<Value> {
                Ok(Value::ascii(match self {
                    $(Self::$name => $letter,)*
                }))
            }
        }
    )*};
}

letters! {
    /// The side of the equator.
    LatitudeRef { North = "N", "North."; South = "S", "South."; }
    /// The side of the prime meridian.
    LongitudeRef { East = "E", "East."; West = "W", "West."; }
    /// The state of the receiver.
    GpsStatus { Measuring = "A", "It is measuring."; Interrupted = "V", "It was interrupted."; }
    /// What the receiver measures.
    MeasureMode { TwoDimensional = "2", "The position."; ThreeDimensional = "3", "The position and altitude."; }
    /// The unit of a distance, or of a speed by the hour.
    DistanceUnit { Kilometers = "K", "Kilometres."; Miles = "M", "Miles."; NauticalMiles = "N", "Nautical miles."; }
    /// The north from which a direction is measured.
    North { True = "T", "True north."; Magnetic = "M", "Magnetic north."; }
}

tagged! {
    /// Where the camera was. Positions are degrees, minutes and seconds; directions are degrees.
    Gps in Gps {
        /// GPSVersionID. 2.0.0.0 is written if there is none.
        version: [u8; 4] = VERSION_ID;
        /// GPSLatitudeRef.
        latitude_ref: LatitudeRef = LATITUDE_REF;
        /// GPSLatitude.
        latitude: [Rational; 3] = LATITUDE;
        /// GPSLongitudeRef.
        longitude_ref: LongitudeRef = LONGITUDE_REF;
        /// GPSLongitude.
        longitude: [Rational; 3] = LONGITUDE;
        /// GPSAltitudeRef: 0 for above sea level. Exif adds 1 for below it.
        altitude_ref: u8 = ALTITUDE_REF;
        /// GPSAltitude, in metres.
        altitude: Rational = ALTITUDE;
        /// GPSTimeStamp: hours, minutes and seconds.
        time_stamp: [Rational; 3] = TIME_STAMP;
        /// GPSSatellites.
        satellites: String = SATELLITES;
        /// GPSStatus.
        status: GpsStatus = STATUS;
        /// GPSMeasureMode.
        measure_mode: MeasureMode = MEASURE_MODE;
        /// GPSDOP, the dilution of precision.
        dop: Rational = DOP;
        /// GPSSpeedRef.
        speed_ref: DistanceUnit = SPEED_REF;
        /// GPSSpeed.
        speed: Rational = SPEED;
        /// GPSTrackRef.
        track_ref: North = TRACK_REF;
        /// GPSTrack, the direction of movement.
        track: Rational = TRACK;
        /// GPSImgDirectionRef.
        image_direction_ref: North = IMG_DIRECTION_REF;
        /// GPSImgDirection.
        image_direction: Rational = IMG_DIRECTION;
        /// GPSMapDatum.
        map_datum: String = MAP_DATUM;
        /// GPSDestLatitudeRef.
        destination_latitude_ref: LatitudeRef = DEST_LATITUDE_REF;
        /// GPSDestLatitude.
        destination_latitude: [Rational; 3] = DEST_LATITUDE;
        /// GPSDestLongitudeRef.
        destination_longitude_ref: LongitudeRef = DEST_LONGITUDE_REF;
        /// GPSDestLongitude.
        destination_longitude: [Rational; 3] = DEST_LONGITUDE;
        /// GPSDestBearingRef.
        destination_bearing_ref: North = DEST_BEARING_REF;
        /// GPSDestBearing.
        destination_bearing: Rational = DEST_BEARING;
        /// GPSDestDistanceRef.
        destination_distance_ref: DistanceUnit = DEST_DISTANCE_REF;
        /// GPSDestDistance.
        destination_distance: Rational = DEST_DISTANCE;
    }
    /// Exif's later tags, and values that are not of their tag's form.
    other: Directory;
}

impl Gps {
    /// A position in degrees, negative to the south and the west. It is kept to a millionth of a second.
    pub fn at(latitude: f64, longitude: f64) -> Result<Self> {
        if !(latitude.abs() <= 90.0 && longitude.abs() <= 180.0) {
            return Err(Error::usage(format!(
                "latitude {latitude} and longitude {longitude} are not within ±90 and ±180"
            )));
        }
        Ok(Self {
            latitude_ref: Some(if latitude < 0.0 { LatitudeRef::South } else { LatitudeRef::North }),
            latitude: Some(sexagesimal(latitude)),
            longitude_ref: Some(if longitude < 0.0 { LongitudeRef::West } else { LongitudeRef::East }),
            longitude: Some(sexagesimal(longitude)),
            ..Self::default()
        })
    }

    /// The latitude and longitude in degrees, negative to the south and the west.
    pub fn position(&self) -> Option<(f64, f64)> {
        let degrees = |parts: [Rational; 3], is_negative| {
            let [degrees, minutes, seconds] = parts.map(Rational::to_f64);
            (degrees + minutes / 60.0 + seconds / 3600.0) * if is_negative { -1.0 } else { 1.0 }
        };
        Some((
            degrees(self.latitude?, self.latitude_ref? == LatitudeRef::South),
            degrees(self.longitude?, self.longitude_ref? == LongitudeRef::West),
        ))
    }

    pub(super) fn read(directory: &Directory, warnings: &mut Warnings) -> Self {
        let mut gps = Self { other: directory.clone(), ..Self::default() };
        gps.type_fields(ByteOrder::NATIVE, warnings);
        gps
    }

    pub(crate) fn to_directory(&self) -> Result<Directory> {
        self.fields(ByteOrder::NATIVE)
    }
}

fn sexagesimal(degrees: f64) -> [Rational; 3] {
    const SECOND: u64 = 1_000_000;
    let total = (degrees.abs() * (3600 * SECOND) as f64).round() as u64;
    [(total / (3600 * SECOND), 1), (total / (60 * SECOND) % 60, 1), (total % (60 * SECOND), SECOND)]
        .map(|(above, below)| Rational::new(above as u32, below as u32))
}
