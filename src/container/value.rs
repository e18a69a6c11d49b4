//! The value of one field: an array of one type.

use std::fmt::{self, Debug};
use std::sync::Arc;

use super::{Element, Number};
use crate::limits::{Budget, Buffer};
use crate::tags::{self, FieldType};
use crate::{Error, Result};

const INLINE_WORDS: usize = 4;

/// The value of one field: an array of one [`FieldType`], in the machine's byte order. It is cheap to clone.
///
/// ```
/// use ferrotiff::{Rational, Value};
///
/// assert_eq!(Value::from([8u16, 8, 8]).integer::<u8>(2), Some(8));
/// assert_eq!(Value::from(Rational::new(600, 2)).real(0), Some(300.0));
/// assert_eq!(Value::from("a title").text(), Some(&b"a title"[..]));
/// ```
#[derive(Clone)]
pub struct Value {
    kind: FieldType,
    count: usize,
    words: Words,
}

/// The data is held in 64-bit words, so that it is aligned for every type. At least one zero byte follows it, so text
/// is always terminated.
#[derive(Clone)]
enum Words {
    Inline([u64; INLINE_WORDS]),
    Shared(Arc<Buffer<u64>>),
}

impl Value {
    /// Allocates `count` values within the budget and lets `fill` write their bytes.
    pub(crate) fn build(
        kind: FieldType,
        count: usize,
        budget: &Budget,
        fill: impl FnOnce(&mut [u8]) -> Result<()>,
    ) -> Result<Self> {
        let size = count.saturating_mul(kind.size());
        let words = if size < 8 * INLINE_WORDS {
            let mut words = [0; INLINE_WORDS];
            fill(&mut bytemuck::cast_slice_mut(&mut words)[..size])?;
            Words::Inline(words)
        } else {
            let mut words = budget.zeroed::<u64>(size / 8 + 1, "a tag's value")?;
            fill(&mut bytemuck::cast_slice_mut(&mut words)[..size])?;
            Words::Shared(Arc::new(words))
        };
        Ok(Self { kind, count, words })
    }

    /// Makes values of type `kind` from their bytes in the machine's order. An incomplete last value is dropped.
    pub fn from_bytes(kind: FieldType, bytes: &[u8]) -> Self {
        let count = bytes.len() / kind.size();
        let bytes = &bytes[..count * kind.size()];
        let copy_to = |words: &mut [u64]| bytemuck::cast_slice_mut(words)[..bytes.len()].copy_from_slice(bytes);
        let words = if bytes.len() < 8 * INLINE_WORDS {
            let mut words = [0; INLINE_WORDS];
            copy_to(&mut words);
            Words::Inline(words)
        } else {
            let mut words = vec![0; bytes.len() / 8 + 1];
            copy_to(&mut words);
            Words::Shared(Arc::new(words.into()))
        };
        Self { kind, count, words }
    }

    /// Makes an ASCII value from text in any encoding. A NUL is added unless the text ends in one.
    pub fn ascii(text: impl AsRef<[u8]>) -> Self {
        match text.as_ref() {
            ended @ [.., 0] => Self::from_bytes(FieldType::Ascii, ended),
            open => Self::from_bytes(FieldType::Ascii, &[open, &[0]].concat()),
        }
    }

    /// Makes a value of the type UNDEFINED, whose bytes mean what the tag says.
    pub fn undefined(bytes: &[u8]) -> Self {
        Self::from_bytes(FieldType::Undefined, bytes)
    }

    /// The type of the values.
    pub fn field_type(&self) -> FieldType {
        self.kind
    }

    /// How many values there are. For ASCII that is the number of bytes, NULs included.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The values' bytes, in machine order.
    pub fn as_bytes(&self) -> &[u8] {
        &self.as_terminated_bytes()[..self.count * self.kind.size()]
    }

    /// The bytes and at least one NUL after them.
    pub(crate) fn as_terminated_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(match &self.words {
            Words::Inline(words) => words,
            Words::Shared(words) => &words[..],
        })
    }

    /// The values, if they are stored as exactly `T`.
    pub fn as_slice<T: Element>(&self) -> Option<&[T]> {
        (self.kind == T::TYPE).then(|| bytemuck::cast_slice(self.as_bytes()))
    }

    /// The bytes up to the first NUL, in whatever encoding they have. `None` if the type is wider than a byte.
    pub fn text(&self) -> Option<&[u8]> {
        self.as_bytes().split(|&byte| byte == 0).next().filter(|_| self.kind.size() == 1)
    }

    #[inline]
    pub(crate) fn number(&self, index: usize) -> Option<Number> {
        let size = self.kind.size();
        (index < self.count).then(|| Number::read(self.kind, &self.as_terminated_bytes()[index * size..][..size]))
    }

    pub(crate) fn numbers(&self) -> impl ExactSizeIterator<Item = Number> + Clone {
        self.as_bytes().chunks_exact(self.kind.size()).map(|bytes| Number::read(self.kind, bytes))
    }

    /// The value at `index`, whatever its type, if it is a whole number that `T` can hold.
    #[inline]
    pub fn integer<T: TryFrom<i128>>(&self, index: usize) -> Option<T> {
        self.number(index)?.integer()
    }

    /// All values, if each is a whole number that `T` can hold.
    pub fn integers<T: TryFrom<i128>>(&self) -> Option<Vec<T>> {
        self.numbers().map(Number::integer).collect()
    }

    /// The value at `index`, whatever its type, as a real number.
    pub fn real(&self, index: usize) -> Option<f64> {
        self.number(index).map(Number::real)
    }

    /// All values as real numbers.
    pub fn reals(&self) -> impl ExactSizeIterator<Item = f64> {
        self.numbers().map(Number::real)
    }

    /// Converts the values to another type. The error names the first value that the type cannot hold.
    pub fn convert(&self, kind: FieldType) -> Result<Self> {
        if kind == self.kind { Ok(self.clone()) } else { Self::from_numbers(kind, self.numbers(), &Budget::default()) }
    }

    /// Copies the bytes within the budget, lets `edit` change them, and gives them the type `kind`. They must make a
    /// whole number of values of that type.
    pub(crate) fn edited(&self, kind: FieldType, budget: &Budget, edit: impl FnOnce(&mut [u8])) -> Result<Self> {
        Self::build(kind, self.as_bytes().len() / kind.size(), budget, |bytes| {
            bytes.copy_from_slice(self.as_bytes());
            edit(bytes);
            Ok(())
        })
    }

    pub(crate) fn from_numbers(
        kind: FieldType,
        numbers: impl ExactSizeIterator<Item = Number>,
        budget: &Budget,
    ) -> Result<Self> {
        Self::build(kind, numbers.len(), budget, |bytes| {
            numbers.zip(bytes.chunks_exact_mut(kind.size())).try_for_each(|(number, bytes)| {
                number.write(kind, bytes).ok_or_else(|| Error::usage(format!("{number} does not fit the type {kind}")))
            })
        })
    }

    /// Gives the same bytes another type of the same size.
    pub(crate) fn relabelled(&self, kind: FieldType) -> Self {
        debug_assert_eq!(kind.size(), self.kind.size());
        Self { kind, ..self.clone() }
    }

    /// Stores a size or count as a SHORT if it fits, and as a LONG otherwise.
    pub(crate) fn short_or_long(number: u32) -> Self {
        u16::try_from(number).map_or_else(|_| number.into(), Self::from)
    }
}

impl<T: Element> From<T> for Value {
    fn from(value: T) -> Self {
        [value].into()
    }
}

impl<T: Element> From<&[T]> for Value {
    fn from(values: &[T]) -> Self {
        Self::from_bytes(T::TYPE, bytemuck::cast_slice(values))
    }
}

impl<T: Element, const N: usize> From<[T; N]> for Value {
    fn from(values: [T; N]) -> Self {
        values[..].into()
    }
}

impl<T: Element> From<Vec<T>> for Value {
    fn from(values: Vec<T>) -> Self {
        values[..].into()
    }
}

macro_rules! from_codes {
    ($($code:ident),*) => {$(
        impl From<tags::$code> for Value {
            fn from(code: tags::$code) -> Self {
                code.0.into()
            }
        }
    )*};
}

from_codes!(Compression, ExtraSample, Orientation, Photometric, Planar, Predictor, ResolutionUnit, SampleFormat);

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::ascii(text)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.as_bytes() == other.as_bytes()
    }
}

impl Eq for Value {}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 16;
        const SHOWN_TEXT: usize = 256;
        if self.kind == FieldType::Ascii {
            let (shown, rest) = self.as_bytes().split_at(self.count.min(SHOWN_TEXT));
            return write!(f, "ASCII \"{}\"{}", shown.escape_ascii(), if rest.is_empty() { "" } else { "..." });
        }
        let shown: Vec<String> = self.numbers().take(SHOWN).map(|number| number.to_string()).collect();
        write!(f, "{} [{}{}]", self.kind, shown.join(", "), if self.count > SHOWN { ", ..." } else { "" })
    }
}
