//! The wire encoding of messages and level bundles, which is postcard's.

use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) fn encode(message: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(message).expect("a message holds only lists of known length")
}

/// Returns `None` if `bytes` are malformed.
pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}
