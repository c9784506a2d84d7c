//! Bitmap font: a glyph atlas with cells of one size. Each glyph is flush left in its cell, and its advance is its
//! inked width plus a gap.

use super::{AssetError, Image};

const COLUMNS: u32 = 16;
const ROWS: u32 = 6;

/// A bitmap font with glyphs for the characters 32 to 127. Any other is shown as `?`.
///
/// ```
/// # use halfspace_engine::asset::{Font, Image};
/// let blocks = Font::new(Image::new(16 * 4, 6 * 8, vec![u32::MAX; 64 * 48])?)?;
/// assert_eq!(blocks.cell(), [4, 8]);
/// assert_eq!(blocks.measure("two\nlines"), [20, 16]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Font {
    image: Image,
    advances: Vec<u32>,
}

impl Font {
    /// A font from an atlas of 16 by 6 cells, with the space at its top left.
    pub fn new(image: Image) -> Result<Self, AssetError> {
        let width = image.width();
        let height = image.height();
        if !width.is_multiple_of(COLUMNS) || !height.is_multiple_of(ROWS) {
            return Err(AssetError::new(format!("{width}x{height} does not divide into {COLUMNS}x{ROWS} characters")));
        }
        let mut font = Self { image, advances: Vec::new() };
        font.advances = (' '..='\x7f').map(|character| font.find_advance(character)).collect();
        Ok(font)
    }

    /// Decodes an image file, laid out as for [`new`](Self::new).
    pub fn decode(bytes: &[u8]) -> Result<Self, AssetError> {
        Self::new(Image::decode(bytes)?)
    }

    /// The width and height of a character's cell, in texels.
    pub fn cell(&self) -> [u32; 2] {
        [self.image.width() / COLUMNS, self.image.height() / ROWS]
    }

    /// The width and height of `text`, in texels.
    pub fn measure(&self, text: &str) -> [u32; 2] {
        let width = |line: &str| line.chars().map(|character| self.advance(character)).fold(0, u32::saturating_add);
        let lines = u32::try_from(text.lines().count()).unwrap_or(u32::MAX);
        [text.lines().map(width).max().unwrap_or(0), lines.saturating_mul(self.cell()[1])]
    }

    pub(crate) fn image(&self) -> &Image {
        &self.image
    }

    /// Texels from a character's left edge to the next one's.
    pub(crate) fn advance(&self, character: char) -> u32 {
        self.advances[index(character) as usize]
    }

    fn find_advance(&self, character: char) -> u32 {
        let [left, top] = self.glyph_origin(character);
        let [width, height] = self.cell();
        let is_inked =
            |x: &u32| (top..top + height).any(|y| self.image.texel_wrapped((left + x) as i32, y as i32) >> 24 != 0);
        (0..width).rfind(is_inked).map_or(width.div_ceil(2), |last| (last + 2).min(width))
    }

    /// The top left texel of a character's cell.
    pub(crate) fn glyph_origin(&self, character: char) -> [u32; 2] {
        let index = index(character);
        [index % COLUMNS * self.cell()[0], index / COLUMNS * self.cell()[1]]
    }
}

fn index(character: char) -> u32 {
    u32::from(if (' '..='\x7f').contains(&character) { character } else { '?' }) - u32::from(' ')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_is_as_wide_as_its_ink_and_a_space_is_half_a_cell() {
        let mut texels = vec![0; 96 * 8];
        texels[8] = u32::MAX;
        texels[2 * 8 + 4] = u32::MAX;
        let font = Font::new(Image::new(16 * 8, 6, texels).unwrap()).unwrap();
        assert_eq!(["!", "\"", " ", "! !"].map(|text| font.measure(text)[0]), [2, 6, 4, 8]);
    }
}
