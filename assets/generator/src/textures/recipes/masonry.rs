//! Concrete, brick and tile: the shell of the foundry.

use super::recipe::Recipe;
use super::recipe::Tiling::*;
use crate::palette::*;
use crate::textures::drawing::*;

pub(super) const RECIPES: &[Recipe] = &[
    ("concrete", Both, concrete),
    ("concrete_panel", Both, concrete_panel),
    ("concrete_wet", Across, concrete_wet),
    ("concrete_painted", Across, concrete_painted),
    ("concrete_ribs", Both, concrete_ribs),
    ("concrete_floor", Both, concrete_floor),
    ("floor_wet", Both, floor_wet),
    ("block", Both, || block(stone(CONCRETE, 0.55), 0.3)),
    ("block_wet", Both, || block(stone(STEEL, 0.46), 0.8)),
    ("brick", Both, || brick(BRICK, 0.1)),
    ("brick_wet", Both, || brick(BRICK, 0.7)),
    ("firebrick", Both, firebrick),
    ("tile_teal", Both, || tile(stone(TEAL, 0.56), [16, 8], 8)),
    ("tile_white", Both, || tile(stone(BONE, 0.6), [16, 16], 0)),
    ("tile_floor", Both, tile_floor),
];

const POURED: Material = stone(CONCRETE, 0.58);
const MORTAR: Material = stone(CONCRETE, 0.4);

/// Poured against planks, whose lines it keeps.
fn concrete() -> Canvas {
    let mut canvas = Canvas::new(128, 128, POURED);
    canvas.courses([128, 16], 48, |canvas, plank, _| {
        canvas.select(plank).ragged(1.0).vary(0.04).gradient(0.03).raise(0.7, 1);
    });
    for (x, y) in [(24, 24), (88, 24), (56, 88), (120, 88)] {
        canvas.select(disc(x, y, 5)).tint(-0.08).raise(-2.0, 2);
    }
    canvas.crack(0.4).soot(0.25).damp(0.05);
    canvas
}

fn concrete_panel() -> Canvas {
    let mut canvas = Canvas::new(128, 128, MORTAR);
    for y in [0, 64] {
        canvas.select(rect(1, y + 1, 127, 63)).ragged(1.8).paint(POURED).gradient(0.04).raise(2.0, 2);
        for hole in 0..6 {
            canvas.select(disc(21 + hole % 3 * 43, y + 15 + hole / 3 * 34, 6)).tint(-0.1).raise(-3.0, 2);
        }
    }
    spall(&mut canvas, 84, 97);
    canvas.crack(0.4).soot(0.45).rust(0.15).damp(0.2);
    canvas
}

/// A broken patch that shows the reinforcing bars.
fn spall(canvas: &mut Canvas, x: i32, y: i32) {
    canvas.select(line([x - 9, y + 2], [x + 9, y - 2], 20)).ragged(7.0).paint(MORTAR.lighter(0.08)).raise(-1.8, 2);
    for across in [-6, 5] {
        canvas.select(rect(x + across, y - 7, 2, 14)).paint(metal(RUST, 0.42)).raise(1.0, 1);
    }
}

fn concrete_wet() -> Canvas {
    let mut canvas = Canvas::new(128, 128, MORTAR);
    for x in [0, 64] {
        canvas.select(rect(x + 1, 15, 63, 113)).ragged(1.8).paint(POURED.lighter(-0.03)).raise(2.0, 2);
    }
    canvas.select(band(0, 14)).ragged(1.5).paint(POURED).raise(5.0, 2);
    canvas.select(disc(32, 40, 18)).paint(metal(RUST, 0.42)).raise(3.0, 1);
    canvas.select(disc(32, 40, 12)).paint(VOID).set_height(-2.0);
    canvas.select(polygon(&[[27, 48], [37, 48], [41, 110], [23, 110]])).ragged(4.0).tint(-0.1);
    canvas.crack(0.6).soot(0.5).damp(0.4).tide_mark(78);
    canvas
}

fn concrete_painted() -> Canvas {
    let mut canvas = Canvas::new(128, 128, POURED);
    canvas.select(band(72, 42)).ragged(1.0).paint(stone(TEAL, 0.48)).raise(0.2, 1);
    canvas.select(band(64, 5)).ragged(1.2).paint(stone(YELLOW, 0.58));
    for (x, y, width) in [(20, 100, 16), (31, 108, 12), (92, 76, 14), (104, 69, 9)] {
        canvas.select(disc(x, y, width)).ragged(7.0).paint(POURED.lighter(-0.05)).set_height(-0.2);
    }
    canvas.select(band(114, 14)).ragged(1.0).paint(MORTAR).raise(3.0, 2);
    canvas.select(band(0, 8)).ragged(1.0).raise(3.0, 2);
    for x in [1, 65] {
        canvas.select(vertical_band(x, 1)).tint(-0.08).raise(-1.0, 1);
    }
    canvas.crack(0.5).soot(0.5).damp(0.25);
    canvas
}

fn concrete_ribs() -> Canvas {
    let mut canvas = Canvas::new(64, 64, POURED.lighter(-0.08));
    for x in (3..64).step_by(16) {
        canvas.select(vertical_band(x, 10)).ragged(1.4).paint(POURED).raise(3.0, 2);
    }
    canvas.crack(0.5).soot(0.4).damp(0.25);
    canvas
}

/// Stone setts, with water standing on them.
fn floor_wet() -> Canvas {
    let mut canvas = Canvas::new(128, 128, MORTAR.lighter(-0.14));
    canvas.courses([32, 16], 16, |canvas, sett, _| {
        canvas.select(sett.chamfer(2)).ragged(1.6).paint(stone(STEEL, 0.52)).vary(0.06).raise(1.6, 3);
    });
    canvas.crack(0.4).wet(0.5);
    canvas
}

fn concrete_floor() -> Canvas {
    let mut canvas = Canvas::new(128, 128, MORTAR.lighter(-0.08));
    canvas.courses([64, 64], 0, |canvas, slab, _| {
        canvas.select(slab.chamfer(5)).ragged(1.6).paint(POURED.lighter(-0.04)).vary(0.04).raise(1.2, 2);
    });
    for corner in 0..4 {
        canvas.select(disc(corner % 2 * 64, corner / 2 * 64, 7).chamfer(3)).paint(metal(RUST, 0.42)).raise(1.0, 1);
    }
    canvas.select(line([84, 30], [102, 42], 30)).ragged(12.0).tint(-0.05).ragged(8.0).tint(-0.04);
    canvas.crack(0.8).wear(0.4).grime(0.25);
    canvas
}

fn block(material: Material, damp: f32) -> Canvas {
    let mut canvas = Canvas::new(128, 128, MORTAR.lighter(-0.1));
    canvas.courses([64, 32], 32, |canvas, block, _| {
        canvas.select(block.chamfer(1)).ragged(2.2).paint(material).vary(0.06).gradient(0.04).raise(2.6, 3);
    });
    canvas.crack(0.7).soot(0.4).damp(damp);
    canvas
}

fn brick(ramp: Ramp, damp: f32) -> Canvas {
    let mut canvas = Canvas::new(128, 128, MORTAR.lighter(-0.1));
    canvas.courses([16, 8], 8, |canvas, brick, variation| {
        let (material, height) = match variation {
            ..0.03 => (stone(ramp, 0.36), -0.6),
            ..0.12 => (stone(ramp, 0.4), 1.2),
            ..0.34 => (stone(RUST, 0.54), 1.7),
            _ => (stone(ramp, 0.54), 1.2),
        };
        canvas.select(brick).ragged(0.9).paint(material).vary(0.06).raise(height, 1);
    });
    canvas.soot(0.5).damp(damp);
    canvas
}

fn firebrick() -> Canvas {
    let mut canvas = Canvas::new(128, 128, stone(IRON, 0.3));
    canvas.courses([32, 16], 16, |canvas, brick, variation| {
        let material = if variation < 0.3 { stone(BRICK, 0.62) } else { stone(RUST, 0.66) };
        canvas.select(brick.chamfer(1)).ragged(1.6).paint(material).vary(0.06).gradient(0.07).raise(2.6, 3);
    });
    canvas.crack(0.8).soot(0.8);
    canvas
}

fn tile(glaze: Material, size: [i32; 2], shift: i32) -> Canvas {
    let mut canvas = Canvas::new(128, 128, MORTAR.lighter(-0.1));
    canvas.courses(size, shift, |canvas, tile, variation| {
        if variation > 0.04 {
            canvas
                .select(tile)
                .ragged(if variation < 0.1 { 4.0 } else { 0.0 })
                .paint(glaze)
                .vary(0.05)
                .gradient(0.04)
                .raise(0.7, 1);
        }
    });
    canvas.crack(0.3).soot(0.35).damp(0.15);
    canvas
}

fn tile_floor() -> Canvas {
    let mut canvas = Canvas::new(128, 128, stone(TEAL, 0.42));
    canvas.courses([32, 32], 0, |canvas, tile, _| {
        canvas.select(tile.chamfer(7)).ragged(1.0).paint(stone(CONCRETE, 0.6)).vary(0.06).raise(1.0, 1);
    });
    canvas.crack(0.7).grime(0.25);
    canvas
}
