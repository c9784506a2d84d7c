//! A bitmap font whose characters are all one size.

use super::{AssetError, Image};

const COLUMNS: u32 = 16;
const ROWS: u32 = 6;

/// Pictures of the characters 32 to 127. Any other is shown as `?`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Font {
    image: Image,
}

impl Font {
    /// A font from a picture of 16 by 6 cells, with the space at its top left.
    pub fn new(image: Image) -> Result<Self, AssetError> {
        let (width, height) = (image.width(), image.height());
        if width % COLUMNS != 0 || height % ROWS != 0 {
            return Err(AssetError::new(format!("{width}x{height} does not divide into {COLUMNS}x{ROWS} characters")));
        }
        Ok(Self { image })
    }

    /// Decodes a picture file, laid out as for [`new`](Self::new).
    pub fn decode(bytes: &[u8]) -> Result<Self, AssetError> {
        Self::new(Image::decode(bytes)?)
    }

    /// The width and height of a character, in texels.
    pub fn cell(&self) -> [u32; 2] {
        [self.image.width() / COLUMNS, self.image.height() / ROWS]
    }

    /// The width and height of `text`, in texels.
    pub fn measure(&self, text: &str) -> [u32; 2] {
        let counts = [text.lines().map(|line| line.chars().count()).max().unwrap_or(0), text.lines().count()];
        [0, 1].map(|axis| u32::try_from(counts[axis]).unwrap_or(u32::MAX).saturating_mul(self.cell()[axis]))
    }

    pub(crate) fn image(&self) -> &Image {
        &self.image
    }

    /// The top left texel of a character's cell.
    pub(crate) fn corner(&self, character: char) -> [u32; 2] {
        let index = u32::from(if (' '..='\x7f').contains(&character) { character } else { '?' }) - u32::from(' ');
        [index % COLUMNS * self.cell()[0], index / COLUMNS * self.cell()[1]]
    }
}
