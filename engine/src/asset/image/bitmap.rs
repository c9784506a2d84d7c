//! Bitmap: the size and the texels of an image, and the limit on that size.

use crate::asset::AssetError;

/// The most texels along one side.
pub(super) const MAX_SIDE: u32 = 4096;

/// `0xAARRGGBB` texels, row by row from the top left.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Bitmap {
    /// The width and the height.
    pub(super) size: [u32; 2],
    pub(super) texels: Vec<u32>,
}

/// The number of texels in an image of this size, if it is in range.
pub(super) fn checked_area([width, height]: [u32; 2]) -> Result<usize, AssetError> {
    let sides = 1..=MAX_SIDE;
    if sides.contains(&width) && sides.contains(&height) {
        return Ok((width * height) as usize);
    }
    Err(AssetError::new(format!("the picture is {width}x{height}, but each side must be 1 to {MAX_SIDE}")))
}
