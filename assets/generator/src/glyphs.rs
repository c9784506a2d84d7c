//! The bitmap font, for signs, the interface and contact sheets. `glyphs.txt` draws characters 32 to 127, sixteen to a
//! row; capitals are seven texels high, and descenders reach two below.

use glam::{IVec2, ivec2};

const BITMAP: &str = include_str!("glyphs.txt");
/// The size of one character's cell in the bitmap, including the gap after it.
pub(crate) const CELL: IVec2 = ivec2(9, 10);
pub(crate) const COLUMNS: i32 = 16;
const SPACE_WIDTH: i32 = 3;

/// The set texels of an ASCII character's glyph.
pub(crate) fn texels(character: u8) -> Vec<IVec2> {
    let index = i32::from(character - b' ');
    let corner = ivec2(index % COLUMNS, index / COLUMNS) * CELL;
    let rows = BITMAP.lines().skip(corner.y as usize).zip(0..CELL.y);
    rows.flat_map(|(row, y)| {
        let marks = row.bytes().skip(corner.x as usize).zip(0..CELL.x);
        marks.filter(|&(mark, _)| mark == b'#').map(move |(_, x)| ivec2(x, y))
    })
    .collect()
}

/// The set texels of a line of text, and its width.
pub(crate) fn layout(words: &str) -> (Vec<IVec2>, i32) {
    let mut inked = Vec::new();
    let mut pen = 0;
    for glyph in words.bytes().map(texels) {
        inked.extend(glyph.iter().map(|&texel| texel + ivec2(pen, 0)));
        pen += glyph.iter().map(|texel| texel.x + 2).max().unwrap_or(SPACE_WIDTH);
    }
    (inked, pen - 1)
}
