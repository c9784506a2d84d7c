//! The generator's output: files held in memory, and the folder that they are written to.

/// Generated files: each one's path below the output folder, and its bytes.
pub(crate) type Files = Vec<(String, Vec<u8>)>;

pub(crate) const DATA_FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../data");
