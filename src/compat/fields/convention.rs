//! How each tag's value crosses a variadic call.

use std::borrow::Cow;
use std::ffi::CStr;

use crate::codec::Scheme;
use crate::compat::constants::TIFF_ANY;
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
    /// Arguments that are peculiar to the tag.
    Special,
}

/// Where a tag's descriptor comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The tag shapes the image, or has its own place in `TIFFPrintDirectory`. It is not in the tag list.
    BuiltIn,
    /// The tag is known by name, but can be neither set nor got.
    Ignored,
    /// Any other tag that the library knows.
    Library,
    /// The program has registered the tag.
    Program,
    /// The descriptor was made up for a tag that nobody registered.
    Anonymous,
}

/// The compression schemes under which a tag exists.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scope {
    Any,
    /// Those whose description lists the tag.
    Described,
    Fax,
    /// A pseudo-tag's, which only libtiff's interface knows.
    Only(&'static [Compression]),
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
    /// The tag cannot be set once pixels have been written.
    pub is_frozen: bool,
    pub scope: Scope,
}

impl Convention {
    pub fn is_listed(&self) -> bool {
        !matches!(self.origin, Origin::BuiltIn | Origin::Ignored)
    }

    pub(super) fn exists_under(&self, scheme: &Scheme) -> bool {
        match (self.scope, self.number()) {
            (Scope::Any, _) => true,
            (Scope::Described, Some(tags::PREDICTOR)) => scheme.takes_predictor,
            (Scope::Described, number) => number.is_some_and(|number| scheme.tags.contains(&number)),
            (Scope::Fax, _) => scheme.is_fax,
            (Scope::Only(schemes), _) => schemes.contains(&scheme.compression),
        }
    }

    /// The `TIFFDataType` that the descriptor reports.
    pub fn data_type(&self) -> u32 {
        if self.is_any_type { TIFF_ANY } else { self.kind as u32 }
    }

    /// The bytes of one value in the caller's memory.
    pub fn value_size(&self) -> usize {
        match self.form {
            Form::Special => 1,
            Form::Pair => 4,
            _ => self.element.size(),
        }
    }

    /// The bytes of the count that goes before the values, or 0.
    pub fn count_size(&self) -> usize {
        match self.form {
            Form::Counted16 => 2,
            Form::Counted32 => 4,
            _ => 0,
        }
    }

    /// The number in a file. A pseudo-tag has none.
    pub fn number(&self) -> Option<u16> {
        self.tag.try_into().ok()
    }
}

/// The description of a tag. It lives until the handle leaves the directory.
pub struct TIFFField {
    pub(crate) name: Cow<'static, CStr>,
    pub(crate) convention: Convention,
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
        scope: Scope::Any,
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

    pub(super) const fn under(mut self, scope: Scope) -> Self {
        self.convention.scope = scope;
        self.built_in()
    }
}

/// A tag as messages name it.
pub(crate) fn label(family: Family, tag: u32) -> String {
    u16::try_from(tag).map_or_else(|_| format!("pseudo-tag {tag}"), |number| tags::label(family, number).to_string())
}
