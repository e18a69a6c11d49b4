fn main() -> ferrotiff::Result<()> {
use ferrotiff::{Rational, Value, tags, tags::Family};

assert_eq!(Value::from(300u32).for_tag(Family::Image, tags::X_RESOLUTION)?, Rational::new(300, 1).into());
assert!(Value::from(70_000u32).for_tag(Family::Image, tags::ORIENTATION).is_err());
Ok::<(), ferrotiff::Error>(())
}
