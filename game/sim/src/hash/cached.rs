//! Cached hashes. A World is hashed every tick and most of it is at rest, so only what has been borrowed mutably is
//! hashed again.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use serde::{Deserialize, Serialize};

use super::serializer::{Mixer, hash_of};

/// Marks a hash that has not been computed.
const UNKNOWN: u64 = 0;

/// The hash of a list, from the cached hashes of its entries.
pub(crate) fn hash_list<'a, T: Serialize + 'a>(list: impl IntoIterator<Item = &'a HashCached<T>>) -> u64 {
    let mut mixer = Mixer::new();
    for entry in list {
        if entry.hash.load(Relaxed) == UNKNOWN {
            entry.hash.store(hash_of(&entry.value), Relaxed);
        }
        mixer.mix(entry.hash.load(Relaxed));
    }
    mixer.0
}

/// A `T` that caches its hash until it is borrowed mutably.
#[derive(Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct HashCached<T> {
    value: T,
    #[serde(skip)]
    hash: AtomicU64,
}

impl<T> From<T> for HashCached<T> {
    fn from(value: T) -> Self {
        Self { value, hash: UNKNOWN.into() }
    }
}

impl<T: Clone> Clone for HashCached<T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), hash: self.hash.load(Relaxed).into() }
    }
}

impl<T: PartialEq> PartialEq for HashCached<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T> Deref for HashCached<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for HashCached<T> {
    fn deref_mut(&mut self) -> &mut T {
        *self.hash.get_mut() = UNKNOWN;
        &mut self.value
    }
}
