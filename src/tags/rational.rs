//! The two fraction types of TIFF.

use std::fmt::{self, Display};

use bytemuck::{Pod, Zeroable};

macro_rules! fraction {
    ($(#[$doc:meta])* $name:ident, $part:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
        #[repr(C)]
        pub struct $name {
            /// The number that is divided.
            pub numerator: $part,
            /// The divisor. A file may hold 0 here.
            pub denominator: $part,
        }

        impl $name {
            /// Makes the fraction as it is given, without reducing it.
            pub const fn new(numerator: $part, denominator: $part) -> Self {
                Self { numerator, denominator }
            }

            /// Finds the simplest fraction that equals `real`, or else the closest. `None` if it is out of range.
            pub fn approximate(real: f64) -> Option<Self> {
                let in_range = (f64::from(<$part>::MIN)..=f64::from(<$part>::MAX)).contains(&real);
                in_range.then(|| {
                    let (numerator, denominator) = best_fraction(real.abs(), <$part>::MAX as u64);
                    Self::new((numerator as i64 * real.signum() as i64) as $part, denominator as $part)
                })
            }

            /// The quotient. Cameras write 0/0 for "unknown", so any zero denominator gives 0.
            pub fn to_f64(self) -> f64 {
                if self.denominator == 0 { 0.0 } else { f64::from(self.numerator) / f64::from(self.denominator) }
            }
        }

        impl Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}/{}", self.numerator, self.denominator)
            }
        }
    };
}

fraction! {
    /// An unsigned fraction, as the field type RATIONAL stores it.
    Rational, u32
}
fraction! {
    /// A signed fraction, as the field type SRATIONAL stores it.
    SRational, i32
}

/// Walks the continued fraction of `real` until it is exact, or until the numerator or denominator would exceed `most`.
fn best_fraction(real: f64, most: u64) -> (u64, u64) {
    const SCALE: u128 = 1 << 90;
    let (mut rest, mut divisor) = ((real * SCALE as f64) as u128, SCALE);
    let (mut before, mut best) = ((0u64, 1u64), (1u64, 0u64));
    let miss = |(above, below): (u64, u64)| (above as f64 / below as f64 - real).abs();
    while divisor != 0 && miss(best) != 0.0 {
        let room = |now: u64, earlier: u64| (most - earlier).checked_div(now).unwrap_or(u64::MAX);
        let term = u64::try_from(rest / divisor).unwrap_or(u64::MAX);
        let fitting = term.min(room(best.0, before.0)).min(room(best.1, before.1));
        let next = (fitting * best.0 + before.0, fitting * best.1 + before.1);
        if fitting < term {
            return if miss(next) < miss(best) { next } else { best };
        }
        (before, best) = (best, next);
        (rest, divisor) = (divisor, rest % divisor);
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn everyday_reals_become_their_plain_fractions() {
        for (real, above, below) in [(0.0, 0, 1), (300.0, 300, 1), (0.1, 1, 10), (1.0 / 3.0, 1, 3), (1e-12, 0, 1)] {
            assert_eq!(Rational::approximate(real), Some(Rational::new(above, below)));
        }
        assert_eq!(Rational::approximate(4_294_967_295.0), Some(Rational::new(u32::MAX, 1)));
        assert_eq!(SRational::approximate(-2.5), Some(SRational::new(-5, 2)));
        assert_eq!([-1.0, 5e9, f64::NAN].map(Rational::approximate), [None; 3]);
    }

    proptest! {
        #![proptest_config(crate::seeded::cases(256))]

        #[test]
        fn a_float_survives_the_fraction(real in 1e-3f32..1e9) {
            prop_assert_eq!(Rational::approximate(real.into()).unwrap().to_f64() as f32, real);
        }
    }
}
