//! State hashing, by which demos detect a desync. Released demos store these hashes, so the function is frozen.

mod added;
mod cached;
mod serializer;

#[allow(unused_imports, reason = "no field has been added since release 1")]
pub(crate) use added::Added;
pub(crate) use cached::{HashCached, hash_list};
pub(crate) use serializer::hash_of;
