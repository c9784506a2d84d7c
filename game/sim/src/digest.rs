//! A quick hash of anything that can be serialised, and a wrapper that remembers it. A World is hashed every tick and
//! most of it is at rest, so only what has been borrowed mutably is read again.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use postcard::ser_flavors::Flavor;
use serde::{Deserialize, Serialize};

/// Odd, so that multiplying by it loses nothing: 2^64 over the golden ratio.
const SCRAMBLE: u64 = 0x9e37_79b9_7f4a_7c15;
/// What stands for a hash that has yet to be taken.
const UNKNOWN: u64 = 0;

/// Each step can be undone, so inputs that differ in one word never hash alike. It is no defence against forgery.
struct Mixer(u64);

impl Mixer {
    fn mix(&mut self, word: u64) {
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
            Err(_) => bytes.iter().for_each(|&byte| self.mix(byte.into())),
        }
        Ok(())
    }

    fn finalize(self) -> postcard::Result<u64> {
        Ok(self.0)
    }
}

pub(crate) fn digest(value: &impl Serialize) -> u64 {
    postcard::serialize_with_flavor(value, Mixer(SCRAMBLE)).expect("a World holds only lists of known length")
}

pub(crate) fn digest_all<'a, T: Serialize + 'a>(list: impl IntoIterator<Item = &'a Digested<T>>) -> u64 {
    let mut mixer = Mixer(SCRAMBLE);
    for entry in list {
        if entry.digest.load(Relaxed) == UNKNOWN {
            entry.digest.store(digest(&entry.value), Relaxed);
        }
        mixer.mix(entry.digest.load(Relaxed));
    }
    mixer.0
}

/// A `T` that keeps its hash until it is changed.
#[derive(Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Digested<T> {
    value: T,
    #[serde(skip)]
    digest: AtomicU64,
}

impl<T> From<T> for Digested<T> {
    fn from(value: T) -> Self {
        Self { value, digest: UNKNOWN.into() }
    }
}

impl<T: Clone> Clone for Digested<T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), digest: self.digest.load(Relaxed).into() }
    }
}

impl<T: PartialEq> PartialEq for Digested<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T> Deref for Digested<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Digested<T> {
    fn deref_mut(&mut self) -> &mut T {
        *self.digest.get_mut() = UNKNOWN;
        &mut self.value
    }
}
