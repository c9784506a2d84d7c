//! The letters of the game, for signs and the interface alike. `glyphs.txt` draws characters 32 to 127, sixteen
//! to a row; capitals are seven texels high, and tails hang two below.

use glam::{IVec2, ivec2};

const DRAWING: &str = include_str!("glyphs.txt");
/// One character's place in the drawing, with the gap after it.
pub(crate) const CELL: IVec2 = ivec2(9, 10);
pub(crate) const COLUMNS: i32 = 16;
const SPACE_WIDTH: i32 = 3;

/// The inked texels of an ASCII character.
pub(crate) fn ink(character: u8) -> Vec<IVec2> {
    let index = i32::from(character - b' ');
    let corner = ivec2(index % COLUMNS, index / COLUMNS) * CELL;
    let rows = DRAWING.lines().skip(corner.y as usize).zip(0..CELL.y);
    rows.flat_map(|(row, y)| {
        let marks = row.bytes().skip(corner.x as usize).zip(0..CELL.x);
        marks.filter(|&(mark, _)| mark == b'#').map(move |(_, x)| ivec2(x, y))
    })
    .collect()
}

/// The inked texels of a line of text, and its width.
pub(crate) fn set(words: &str) -> (Vec<IVec2>, i32) {
    let (mut inked, mut pen) = (Vec::new(), 0);
    for glyph in words.bytes().map(ink) {
        inked.extend(glyph.iter().map(|&texel| texel + ivec2(pen, 0)));
        pen += glyph.iter().map(|texel| texel.x + 2).max().unwrap_or(SPACE_WIDTH);
    }
    (inked, pen - 1)
}
