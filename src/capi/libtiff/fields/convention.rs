//! How each tag's value crosses a variadic call.

use std::borrow::Cow;
use std::ffi::CStr;

use crate::tags::{self, Compression, Family, FieldType};

pub(super) const VARIABLE: i16 = -1;
pub(super) const PER_SAMPLE: i16 = -2;
pub(super) const VARIABLE2: i16 = -3;

/// The arguments that follow the tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// The value itself.
    One,
    /// Two `uint16_t` values.
    Pair,
    /// A pointer to so many values, or to as many as a negative count code says.
    Array(i16),
    /// A pointer to a string.
    Text,
    /// A `uint16_t` count and a pointer.
    Counted16,
    /// A `uint32_t` count and a pointer.
    Counted32,
    /// Something of the tag's own.
    Special,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It shapes the image, or has its own place in `TIFFPrintDirectory`. It is not in the tag list.
    BuiltIn,
    /// Known by name, but neither given nor taken.
    Ignored,
    Library,
    Program,
    /// Made for a tag that nobody registered.
    Anonymous,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Convention {
    pub tag: u32,
    /// The type in a file, and whether the descriptor hides it behind `TIFF_ANY`.
    pub kind: FieldType,
    pub is_any_type: bool,
    /// The C type of one value.
    pub element: FieldType,
    pub form: Form,
    pub read_count: i16,
    pub write_count: i16,
    pub origin: Origin,
    /// It cannot be set once pixels have been written.
    pub is_frozen: bool,
    /// The schemes that it exists for; all, if empty.
    pub schemes: &'static [Compression],
}

impl Convention {
    pub fn is_listed(&self) -> bool {
        !matches!(self.origin, Origin::BuiltIn | Origin::Ignored)
    }

    pub fn passes_count(&self) -> bool {
        matches!(self.form, Form::Counted16 | Form::Counted32)
    }

    /// The number in a file. A pseudo-tag has none.
    pub fn number(&self) -> Option<u16> {
        self.tag.try_into().ok()
    }
}

/// The description of a tag. It lives until the handle leaves the directory.
pub struct TIFFField {
    pub(super) name: Cow<'static, CStr>,
    pub(super) convention: Convention,
}

pub(super) const fn field(tag: u32, name: &'static CStr, kind: FieldType, form: Form) -> TIFFField {
    let count = match form {
        Form::One => 1,
        Form::Pair => 2,
        Form::Array(count) => count,
        Form::Counted32 => VARIABLE2,
        Form::Text | Form::Counted16 | Form::Special => VARIABLE,
    };
    let element = match kind {
        FieldType::Rational | FieldType::SRational => FieldType::Float,
        other => other,
    };
    let convention = Convention {
        tag,
        kind,
        is_any_type: false,
        element,
        form,
        read_count: count,
        write_count: count,
        origin: Origin::Library,
        is_frozen: false,
        schemes: &[],
    };
    TIFFField { name: Cow::Borrowed(name), convention }
}

impl TIFFField {
    /// The counts that the descriptor reports, where they do not follow from the form.
    pub(super) const fn counts(mut self, read: i16, write: i16) -> Self {
        (self.convention.read_count, self.convention.write_count) = (read, write);
        self
    }

    pub(super) const fn any_type(mut self) -> Self {
        self.convention.is_any_type = true;
        self
    }

    /// Fractions cross the call as `double`, not `float`.
    pub(super) const fn doubles(mut self) -> Self {
        self.convention.element = FieldType::Double;
        self
    }

    pub(super) const fn from(mut self, origin: Origin) -> Self {
        self.convention.origin = origin;
        self
    }

    pub(super) const fn built_in(self) -> Self {
        self.from(Origin::BuiltIn)
    }

    pub(super) const fn ignored(self) -> Self {
        self.from(Origin::Ignored)
    }

    pub(super) const fn frozen(mut self) -> Self {
        self.convention.is_frozen = true;
        self
    }

    pub(super) const fn of(mut self, schemes: &'static [Compression]) -> Self {
        self.convention.schemes = schemes;
        self.built_in()
    }
}

/// A tag as messages name it.
pub(super) fn label(family: Family, tag: u32) -> String {
    u16::try_from(tag).map_or_else(|_| format!("pseudo-tag {tag}"), |number| tags::label(family, number).to_string())
}
