fn main() {
use ferrotiff::{Rational, Value};

assert_eq!(Value::from([8u16, 8, 8]).integer::<u8>(2), Some(8));
assert_eq!(Value::from(Rational::new(600, 2)).real(0), Some(300.0));
assert_eq!(Value::from("a title").text(), Some(&b"a title"[..]));
}
