//! The hash function: a value's postcard encoding, less the added fields that are at their defaults, fed to a mixer.

use postcard::ser_flavors::Flavor;
use serde::{Serialize, Serializer, ser};

/// Odd, so that multiplying by it loses nothing: 2^64 over the golden ratio.
const SCRAMBLE: u64 = 0x9e37_79b9_7f4a_7c15;
/// The newtype names by which an added field tells the hash whether it is at its default. Formats ignore them.
pub(super) const ADDED_DEFAULT: &str = "$added_default";
pub(super) const ADDED_SET: &str = "$added_set";
/// Mixed in, with its position, before an added field that is set. Two fields with swapped values then hash apart.
const ADDED_TAG: u64 = 0xadde_d000_0000_0000;

/// A fast 64-bit hash of `value`.
pub(crate) fn hash_of(value: &impl Serialize) -> u64 {
    let mut encoder = postcard::Serializer { output: Mixer::new() };
    value.serialize(HashSerializer::new(&mut encoder)).expect("a World holds only lists of known length");
    encoder.output.0
}

/// Each step can be undone, so inputs that differ in one word never hash alike. It is no defence against forgery.
pub(super) struct Mixer(pub(super) u64);

impl Mixer {
    pub(super) fn new() -> Self {
        Self(SCRAMBLE)
    }

    pub(super) fn mix(&mut self, word: u64) {
        let product = (self.0 ^ word).wrapping_mul(SCRAMBLE);
        self.0 = product ^ (product >> 32);
    }
}

impl Flavor for Mixer {
    type Output = u64;

    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.mix(byte.into());
        Ok(())
    }

    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        match bytes.try_into() {
            Ok(word) => self.mix(u64::from_le_bytes(word)),
            Err(_) => {
                for &byte in bytes {
                    self.mix(byte.into());
                }
            }
        }
        Ok(())
    }

    fn finalize(self) -> postcard::Result<u64> {
        Ok(self.0)
    }
}

/// Lets postcard encode every scalar, length and variant index, but walks the value itself, to see the added fields.
struct HashSerializer<'a> {
    encoder: &'a mut postcard::Serializer<Mixer>,
    /// The index of the current value among the fields of its parent.
    position: u64,
}

impl<'a> HashSerializer<'a> {
    fn new(encoder: &'a mut postcard::Serializer<Mixer>) -> Self {
        Self { encoder, position: 0 }
    }

    fn field<T: Serialize + ?Sized>(&mut self, value: &T) -> postcard::Result<()> {
        let position = self.position;
        self.position += 1;
        value.serialize(HashSerializer { encoder: self.encoder, position })
    }

    fn variant(self, index: u32) -> postcard::Result<Self> {
        self.encoder.serialize_unit_variant("", index, "")?;
        Ok(Self::new(self.encoder))
    }
}

macro_rules! encode_scalars {
    ($($method:ident($($name:ident: $type:ty),*)),*) => {$(
        #[inline]
        fn $method(self, $($name: $type),*) -> postcard::Result<()> {
            self.encoder.$method($($name),*)
        }
    )*};
}

impl Serializer for HashSerializer<'_> {
    type Ok = ();
    type Error = postcard::Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    encode_scalars! {
        serialize_bool(value: bool), serialize_char(value: char), serialize_str(value: &str),
        serialize_i8(value: i8), serialize_i16(value: i16), serialize_i32(value: i32), serialize_i64(value: i64),
        serialize_u8(value: u8), serialize_u16(value: u16), serialize_u32(value: u32), serialize_u64(value: u64),
        serialize_i128(value: i128), serialize_u128(value: u128), serialize_f32(value: f32), serialize_f64(value: f64),
        serialize_bytes(value: &[u8]), serialize_none(), serialize_unit(), serialize_unit_struct(name: &'static str),
        serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
    }

    fn is_human_readable(&self) -> bool {
        false
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> postcard::Result<()> {
        self.encoder.serialize_some(&())?;
        value.serialize(self)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &'static str, value: &T) -> postcard::Result<()> {
        match name {
            ADDED_DEFAULT => return Ok(()),
            ADDED_SET => self.encoder.output.mix(ADDED_TAG | self.position),
            _ => {}
        }
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        index: u32,
        _: &str,
        value: &T,
    ) -> postcard::Result<()> {
        value.serialize(self.variant(index)?)
    }

    fn serialize_seq(self, length: Option<usize>) -> postcard::Result<Self> {
        self.encoder.serialize_seq(length)?;
        Ok(Self::new(self.encoder))
    }

    fn serialize_map(self, length: Option<usize>) -> postcard::Result<Self> {
        self.serialize_seq(length)
    }

    fn serialize_tuple(self, _: usize) -> postcard::Result<Self> {
        Ok(Self::new(self.encoder))
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> postcard::Result<Self> {
        Ok(Self::new(self.encoder))
    }

    fn serialize_struct(self, _: &str, _: usize) -> postcard::Result<Self> {
        Ok(Self::new(self.encoder))
    }

    fn serialize_tuple_variant(self, _: &str, index: u32, _: &str, _: usize) -> postcard::Result<Self> {
        self.variant(index)
    }

    fn serialize_struct_variant(self, _: &str, index: u32, _: &str, _: usize) -> postcard::Result<Self> {
        self.variant(index)
    }
}

macro_rules! hash_fields {
    ($($compound:ident { $($method:ident($($key:ty)?)),+ })*) => {$(
        impl ser::$compound for HashSerializer<'_> {
            type Ok = ();
            type Error = postcard::Error;

            $(#[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $(_: $key,)? value: &T) -> postcard::Result<()> {
                self.field(value)
            })+

            #[inline]
            fn end(self) -> postcard::Result<()> {
                Ok(())
            }
        }
    )*};
}

hash_fields! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key(), serialize_value() }
    SerializeStruct { serialize_field(&'static str) }
    SerializeStructVariant { serialize_field(&'static str) }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[derive(Serialize)]
    enum Shape {
        Unit,
        Newtype(u64),
        Tuple(i8, f32),
        Struct { text: &'static str, maybe: Option<f64> },
    }

    #[test]
    fn without_added_fields_the_hash_is_release_1s_hash_of_the_postcard_encoding() {
        // 2^50 encodes to eight bytes, as the text does, and the mixer takes those as one word.
        let shapes = vec![
            Shape::Unit,
            Shape::Newtype(1 << 50),
            Shape::Tuple(-3, 0.5),
            Shape::Struct { text: "8 bytes.", maybe: Some(-0.0) },
            Shape::Struct { text: "", maybe: None },
        ];
        let value = (shapes, BTreeMap::from([(1u16, true)]), [usize::MAX; 2], glam::DVec3::X, -70_000, 'é', ());
        assert_eq!(hash_of(&value), postcard::serialize_with_flavor(&value, Mixer::new()).unwrap());
    }
}
