//! The types of samples and pixels, for reading and writing them as numbers rather than bytes.
//!
//! A pixel type such as [`Rgb<u16>`] is only a name for a layout. The pixels themselves are a flat slice of samples, row
//! after row without gaps.

use std::marker::PhantomData;

use crate::tags::{Photometric, SampleFormat};

mod sealed {
    use super::*;

    pub trait Sample: bytemuck::Pod {
        const FORMAT: SampleFormat;
        const BITS: u16 = 8 * size_of::<Self>() as u16;
    }

    pub trait Pixel {
        const PHOTOMETRIC: Photometric;
        const COLORS: u16;
        const HAS_ALPHA: bool;
    }
}

/// The type of one sample: an integer of 8, 16, 32 or 64 bits, `f32` or `f64`.
pub trait Sample: sealed::Sample {}

/// The SampleFormat and BitsPerSample of `S`.
pub(super) fn format_of<S: Sample>() -> (SampleFormat, u16) {
    (S::FORMAT, S::BITS)
}

macro_rules! samples {
    ($format:ident: $($type:ty),*) => {$(
        impl Sample for $type {}

        impl sealed::Sample for $type {
            const FORMAT: SampleFormat = SampleFormat::$format;
        }
    )*};
}

samples!(UNSIGNED: u8, u16, u32, u64);
samples!(SIGNED: i8, i16, i32, i64);
samples!(FLOAT: f32, f64);

/// The channels of a pixel and the type of their samples: [`Gray`], [`GrayAlpha`], [`Rgb`], [`Rgba`] or [`Cmyk`].
pub trait Pixel: sealed::Pixel {
    /// The type of each sample.
    type Sample: Sample;
}

macro_rules! pixel {
    ($(#[$doc:meta])* $name:ident, $photometric:ident, colors: $colors:literal, alpha: $has_alpha:literal) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $name<S>(PhantomData<S>);

        impl<S: Sample> Pixel for $name<S> {
            type Sample = S;
        }

        impl<S> sealed::Pixel for $name<S> {
            const PHOTOMETRIC: Photometric = Photometric::$photometric;
            const COLORS: u16 = $colors;
            const HAS_ALPHA: bool = $has_alpha;
        }
    };
}

pixel! {
    /// One sample, with 0 for black.
    Gray, MIN_IS_BLACK, colors: 1, alpha: false
}
pixel! {
    /// Gray and alpha. The gray is not multiplied by alpha.
    GrayAlpha, MIN_IS_BLACK, colors: 1, alpha: true
}
pixel! {
    /// Red, green and blue.
    Rgb, RGB, colors: 3, alpha: false
}
pixel! {
    /// Red, green, blue and alpha. The colours are not multiplied by alpha.
    Rgba, RGB, colors: 3, alpha: true
}
pixel! {
    /// Cyan, magenta, yellow and black, with 0 for no ink.
    Cmyk, SEPARATED, colors: 4, alpha: false
}
