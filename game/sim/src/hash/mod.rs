//! State hashing, by which demos detect a desync. Released demos store these hashes, so the function is frozen.

mod added;
mod cached;
mod serializer;

pub(crate) use added::Added;
pub(crate) use cached::{HashCached, hash_list};
pub(crate) use serializer::hash_of;
