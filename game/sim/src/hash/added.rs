//! Adding a field to the World without changing the hashes that old demos store.

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize, Serializer};

use super::serializer::{ADDED_DEFAULT, ADDED_SET};

/// A field that release 1 did not have, in the World or anything in it. At its default it adds nothing to the hash.
/// Every format stores it as a plain `T`.
///
/// Declare it last, as `#[serde(default)] name: Added<T>`, so that old saves open. Its default must leave behaviour
/// unchanged, and games of earlier revisions must never set it. A field of the World itself also goes last in
/// [`World::hash`](crate::World::hash).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(transparent)]
pub(crate) struct Added<T>(pub(crate) T);

impl<T: Serialize + Default + PartialEq> Serialize for Added<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let marker = if self.0 == T::default() { ADDED_DEFAULT } else { ADDED_SET };
        serializer.serialize_newtype_struct(marker, &self.0)
    }
}

impl<T> Deref for Added<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Added<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::{HashCached, hash_list, hash_of};

    #[derive(Serialize)]
    struct Released {
        health: i32,
        speed: f64,
    }

    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    struct Extended {
        health: i32,
        speed: f64,
        #[serde(default)]
        charge: Added<u32>,
        #[serde(default)]
        heat: Added<u32>,
    }

    const RELEASED: Released = Released { health: 75, speed: 320.0 };

    fn extended(charge: u32, heat: u32) -> Extended {
        Extended { health: 75, speed: 320.0, charge: Added(charge), heat: Added(heat) }
    }

    #[test]
    fn an_added_field_at_its_default_leaves_the_hash_unchanged() {
        assert_eq!(hash_of(&extended(0, 0)), hash_of(&RELEASED));
        assert_eq!(hash_of(&(vec![Some(extended(0, 0))], 7, Added(false))), hash_of(&(vec![Some(RELEASED)], 7)));
        assert_eq!(hash_list(&[HashCached::from(extended(0, 0))]), hash_list(&[HashCached::from(RELEASED)]));
    }

    #[test]
    fn any_other_value_changes_the_hash() {
        assert_ne!(hash_of(&extended(1, 0)), hash_of(&RELEASED));
        assert_ne!(hash_of(&extended(1, 0)), hash_of(&extended(2, 0)));
        assert_ne!(hash_of(&extended(1, 0)), hash_of(&extended(0, 1)));
    }

    #[test]
    fn an_old_save_opens_with_the_default() {
        let save = rmp_serde::to_vec_named(&RELEASED).unwrap();
        assert_eq!(rmp_serde::from_slice::<Extended>(&save).unwrap(), extended(0, 0));
    }

    #[test]
    fn an_added_field_round_trips_in_saves_and_packets() {
        let value = extended(0, 9);
        assert_eq!(rmp_serde::from_slice::<Extended>(&rmp_serde::to_vec_named(&value).unwrap()).unwrap(), value);
        assert_eq!(postcard::from_bytes::<Extended>(&postcard::to_stdvec(&value).unwrap()).unwrap(), value);
        assert_eq!(serde_json::to_value(value).unwrap()["heat"], 9);
    }
}
