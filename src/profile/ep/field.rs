//! Typed values to and from the fields of a directory.

use crate::tags::{self, Family, FieldType, Orientation};
use crate::{ByteOrder, Directory, Rational, Result, SRational, Value, Warnings};

/// A type that one tag holds. Only values with a structure of their own depend on the file's byte order.
pub(super) trait Field: Sized {
    /// Converts from any numeric type that holds the value. Returns `None` if the value has another form.
    fn read(value: &Value, order: ByteOrder) -> Option<Self>;

    fn write(&self, order: ByteOrder) -> Result<Value>;
}

/// Moves a tag out of `rest`. One of the wrong form stays there.
pub(super) fn take<T: Field>(
    rest: &mut Directory,
    (family, tag): (Family, u16),
    order: ByteOrder,
    warnings: &mut Warnings,
) -> Option<T> {
    let value = rest.get(tag)?;
    let typed = T::read(value, order);
    if typed.is_some() {
        rest.remove(tag);
    } else {
        let (label, kind, count) = (tags::label(family, tag), value.field_type(), value.count());
        let message = format_args!("{label} is kept untyped: its {count} {kind} values are not of TIFF/EP's form");
        warnings.warn_about("ep-untyped-value", tag, message);
    }
    typed
}

/// Defines a struct with an optional field for each tag, and its conversions.
macro_rules! tagged {
    (
        $(#[$doc:meta])* $name:ident in $family:ident {
            $($(#[$field_doc:meta])* $field:ident: $type:ty = $tag:expr $(, as $form:ident)?;)*
        }
        $($(#[$more_doc:meta])* $more:ident: $more_type:ty;)*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_doc])* pub $field: Option<$type>,)*
            $($(#[$more_doc])* pub $more: $more_type,)*
        }

        impl $name {
            /// Moves the tags of `other` that have a field of their own into it.
            fn type_fields(&mut self, order: crate::ByteOrder, warnings: &mut crate::Warnings) {
                use super::field::take;
                $(self.$field = take(&mut self.other, (crate::tags::Family::$family, $tag), order, warnings)
                    $(.map(|$form(value)| value))?;)*
            }

            /// A copy of `other` with the typed fields added as tags.
            fn fields(&self, order: crate::ByteOrder) -> crate::Result<crate::Directory> {
                let mut directory = self.other.clone();
                $(if let Some(value) = self.$field.as_ref()$(.cloned().map($form).as_ref())? {
                    let label = crate::tags::label(crate::tags::Family::$family, $tag);
                    directory.set($tag, super::field::Field::write(value, order).map_err(|error| error.at(label))?);
                })*
                Ok(directory)
            }
        }
    };
}

pub(super) use tagged;

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Field for $type {
            fn read(value: &Value, _: ByteOrder) -> Option<Self> {
                value.integer(0).filter(|_| value.count() == 1 && value.field_type() != FieldType::Ascii)
            }

            fn write(&self, _: ByteOrder) -> Result<Value> {
                Ok((*self).into())
            }
        }
    )*};
}

integers!(u8, u16, u32);

/// Up to `most` values of any type of number, as `T`.
pub(super) fn numbers<T: crate::Element>(value: &Value, most: usize) -> Option<Vec<T>> {
    let is_short_list = value.count() <= most && value.field_type() != FieldType::Ascii;
    Some(is_short_list.then(|| value.convert(T::TYPE))?.ok()?.as_slice()?.to_vec())
}

impl<T: crate::Element, const N: usize> Field for [T; N] {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        numbers(value, N)?.try_into().ok()
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok((*self).into())
    }
}

impl Field for Rational {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        numbers(value, 1)?.pop()
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok((*self).into())
    }
}

/// ShutterSpeedValue. TIFF/EP defines it as unsigned, but an exposure of over a second has a negative value.
pub(super) struct SignedIfNegative(pub SRational);

impl Field for SignedIfNegative {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        numbers(value, 1)?.pop().map(Self)
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        let signed = Value::from(self.0);
        Ok(signed.convert(FieldType::Rational).unwrap_or(signed))
    }
}

impl Field for Orientation {
    fn read(value: &Value, order: ByteOrder) -> Option<Self> {
        u16::read(value, order).map(Self)
    }

    fn write(&self, order: ByteOrder) -> Result<Value> {
        self.0.write(order)
    }
}

/// Text is UTF-8 if it can be, and otherwise Latin-1, in which any bytes are valid.
pub(super) fn decode_text(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)
}

impl Field for String {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        value.text().map(|_| decode_text(value.as_bytes()).trim_end_matches('\0').into())
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok(Value::ascii(self))
    }
}

impl Field for Vec<u8> {
    fn read(value: &Value, _: ByteOrder) -> Option<Self> {
        value.text().map(|_| value.as_bytes().to_vec())
    }

    fn write(&self, _: ByteOrder) -> Result<Value> {
        Ok(Value::undefined(self))
    }
}

/// IPTC/NAA. Its bytes are stored under the type LONG, and must not be swapped as LONG values are.
pub(super) struct BytesAsLongs(pub Vec<u8>);

impl Field for BytesAsLongs {
    fn read(value: &Value, order: ByteOrder) -> Option<Self> {
        let mut bytes = value.as_bytes().to_vec();
        if order != ByteOrder::NATIVE {
            crate::sample::swap_bytes(&mut bytes, value.field_type().size());
        }
        Some(Self(bytes)).filter(|_| !value.field_type().is_real())
    }

    fn write(&self, order: ByteOrder) -> Result<Value> {
        let mut bytes = self.0.clone();
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        if order != ByteOrder::NATIVE {
            crate::sample::swap_bytes(&mut bytes, 4);
        }
        Ok(Value::from_bytes(FieldType::Long, &bytes))
    }
}
