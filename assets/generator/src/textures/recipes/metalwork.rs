//! Metal textures: plate, floors and openwork.

use super::recipe::Recipe;
use super::recipe::Tiling::*;
use crate::palette::*;
use crate::textures::drawing::*;

pub(super) const RECIPES: &[Recipe] = &[
    ("steel", Both, || bare(metal(STEEL, 0.5), 0.3)),
    ("iron", Both, || bare(metal(IRON, 0.5), 0.3)),
    ("rust", Both, || bare(metal(IRON, 0.58), 1.1)),
    ("paint_teal", Both, || bare(enamel(TEAL, 0.54), 0.1)),
    ("paint_yellow", Both, || bare(enamel(YELLOW, 0.56), 0.1)),
    ("plate_steel", Both, || plates(metal(STEEL, 0.54), 0.35)),
    ("plate_rust", Both, || plates(metal(RUST, 0.52), 0.5)),
    ("plate_teal", Both, || plates(enamel(TEAL, 0.54), 0.35)),
    ("boiler", Across, boiler),
    ("panel_teal", Both, || panel(enamel(TEAL, 0.54))),
    ("panel_bone", Both, || panel(enamel(BONE, 0.52))),
    ("bulkhead", Both, bulkhead),
    ("corrugated", Both, || corrugated(metal(STEEL, 0.55))),
    ("corrugated_red", Both, || corrugated(enamel(RED, 0.48))),
    ("tread", Both, tread),
    ("floor_plate", Both, floor_plate),
    ("floor_hex", Both, floor_hex),
    ("studs", Both, studs),
    ("hazard", Both, hazard),
    ("grate", Both, || grate(Canvas::new(64, 64, VOID))),
    ("{grate", Both, || grate(Canvas::transparent(64, 64))),
    ("{fence", Both, fence),
    ("{truss", Across, truss),
    ("{rail", Across, rail),
    ("{ladder", Both, ladder),
];

const JOINT: Material = metal(IRON, 0.3);

fn bare(material: Material, rust: f32) -> Canvas {
    let mut canvas = Canvas::new(64, 64, material);
    canvas.wear(0.7).soot(0.4).rust(rust);
    canvas
}

fn plates(material: Material, rust: f32) -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    for [x, y, width, height] in [[0, 0, 64, 64], [64, 0, 64, 32], [64, 32, 64, 32], [32, 64, 64, 64], [96, 64, 64, 64]]
    {
        canvas.plate([x, y, width, height], material);
        canvas.rivets([x + 6, y + 6], [13, 0], 5).rivets([x + 6, y + height - 5], [13, 0], 5);
    }
    canvas.plate([52, 84, 28, 22], metal(IRON, 0.55)).corner_rivets([53, 85, 27, 21], 4);
    canvas.wear(0.5).soot(0.4).rust(rust);
    canvas
}

/// Thick iron, strapped and double-riveted against the pressure.
fn boiler() -> Canvas {
    let mut canvas = Canvas::new(128, 64, JOINT);
    for x in [0, 64] {
        canvas.plate([x, 16, 64, 48], metal(IRON, 0.56)).rivets([x + 6, 24], [0, 8], 5);
    }
    canvas.select(band(1, 16)).paint(metal(RUST, 0.46)).gradient(0.06).raise(4.0, 1);
    canvas.rivets([4, 6], [16, 0], 8).rivets([12, 12], [16, 0], 8);
    canvas.wear(0.6).soot(0.5).rust(0.4);
    canvas
}

fn panel(material: Material) -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    for x in [0, 64] {
        canvas.plate([x, 0, 64, 88], material).plate([x, 88, 64, 40], material.lighter(-0.08));
        canvas.corner_rivets([x + 1, 1, 63, 87], 5).louvres([x + 12, 98, 41, 21], material);
    }
    canvas.select(rect(12, 12, 41, 66).chamfer(7)).tint(-0.04).raise(-2.0, 2);
    canvas.select(rect(29, 20, 7, 50).chamfer(2)).gradient(0.06).raise(1.5, 2);
    canvas.select(rect(76, 12, 41, 30).chamfer(4)).paint(JOINT).raise(-3.0, 2);
    for (y, ramp) in [(17, BRASS), (24, RED), (31, STEEL)] {
        canvas.select(band(y, 6)).retain(|at| (78..115).contains(&at.x)).paint(metal(ramp, 0.5)).dome(-2.5);
    }
    canvas.select(rect(76, 50, 41, 28).chamfer(4)).raise(1.2, 1);
    canvas.select(text(92, 56, 1, "B-7")).paint(enamel(YELLOW, 0.7));
    canvas.select(rect(109, 58, 3, 12)).paint(metal(STEEL, 0.6)).raise(2.0, 1);
    canvas.wear(0.45).soot(0.4).rust(0.3);
    canvas
}

/// A wall stiffened by crossed braces.
fn bulkhead() -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    canvas.plate([0, 0, 128, 64], enamel(TEAL, 0.46)).plate([0, 64, 128, 64], enamel(TEAL, 0.46));
    let brace = metal(RUST, 0.5);
    for (from, to) in [(8, 120), (120, 8)] {
        canvas.select(line([from, 8], [to, 120], 12)).paint(brace).set_height(4.0);
        canvas.rivets([from, 8], [(to - from) / 8, 14], 9);
    }
    canvas.select(vertical_band(-7, 14)).paint(brace).set_height(7.0);
    canvas.select(band(-7, 14)).paint(brace).set_height(8.0);
    canvas.select(rect(46, 46, 36, 36).chamfer(9)).paint(metal(IRON, 0.55)).gradient(0.07).set_height(7.0);
    canvas.bolt(64, 64).corner_rivets([46, 46, 36, 36], 9);
    canvas.rivets([0, 0], [16, 0], 8).rivets([0, 16], [0, 16], 7).wear(0.5).soot(0.5).rust(0.3);
    canvas
}

fn corrugated(material: Material) -> Canvas {
    let mut canvas = Canvas::new(128, 128, material);
    canvas.courses([64, 128], 0, |canvas, sheet, _| {
        canvas.select(sheet).vary(0.05).gradient(0.05).raise(1.5, 1);
    });
    for x in (2..128).step_by(8) {
        canvas.select(vertical_band(x, 5)).tint(0.04).raise(2.0, 3);
        canvas.select(vertical_band(x + 4, 3)).tint(-0.13);
    }
    canvas.rivets([8, 8], [16, 0], 8).rivets([8, 72], [16, 0], 8).wear(0.5).soot(0.4).rust(0.3);
    canvas
}

fn tread() -> Canvas {
    let mut canvas = Canvas::new(64, 64, JOINT);
    canvas.plate([0, 0, 64, 64], metal(STEEL, 0.5));
    for stud in 0..49 {
        let x = 8 + stud % 7 * 8;
        let y = 8 + stud / 7 * 8;
        let lean = stud % 2 * 4 - 2;
        canvas.select(line([x - 2, y - lean], [x + 2, y + lean], 2)).tint(0.05).raise(1.4, 1);
    }
    canvas.wear(0.6).grime(0.4);
    canvas
}

fn floor_plate() -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    for (x, y, pierced) in [(0, 0, false), (64, 0, true), (0, 64, true), (64, 64, false)] {
        canvas.plate([x, y, 64, 64], metal(STEEL, 0.52)).corner_rivets([x + 1, y + 1, 63, 63], 5);
        canvas.select(rect(x + 9, y + 9, 47, 47).chamfer(6)).tint(-0.04).raise(-0.8, 1);
        for slot in 0..6 {
            let mut groove = canvas.select(rect(x + 16, y + 16 + slot * 6, 33, 3).chamfer(1));
            if pierced {
                groove.paint(JOINT).raise(-1.0, 1)
            } else {
                groove.raise(0.5, 1)
            };
        }
    }
    canvas.wear(0.8).grime(0.45);
    canvas
}

/// Cast pavers, each a little domed.
fn floor_hex() -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    for paver in 0..16 {
        let x = paver % 4 * 32 + paver / 4 * 16;
        let y = paver / 4 * 32;
        let corners = [[0, -20], [15, -11], [15, 11], [0, 20], [-15, 11], [-15, -11]]
            .map(|[across, down]| [x + across, y + down]);
        canvas
            .select(polygon(&corners))
            .paint(metal(STEEL, 0.4))
            .vary(0.04)
            .raise(1.5, 2)
            .for_each_texel(|texel, _, depth| texel.tone += depth / 90.0);
        canvas.select(disc(x, y, 5)).tint(-0.12).raise(-1.5, 1);
    }
    canvas.wear(0.7).grime(0.35);
    canvas
}

fn studs() -> Canvas {
    let mut canvas = Canvas::new(64, 64, JOINT);
    canvas.courses([32, 32], 0, |canvas, plate, _| {
        canvas.select(plate.chamfer(3)).paint(metal(IRON, 0.5)).gradient(0.07).raise(2.0, 2);
    });
    for stud in 0..4 {
        let x = stud % 2 * 32;
        let y = stud / 2 * 32;
        canvas.select(disc(x + 16, y + 16, 11)).paint(metal(BRASS, 0.5)).gradient(0.12).dome(1.0);
        canvas.corner_rivets([x + 1, y + 1, 31, 31], 5);
    }
    canvas.wear(0.5).rust(0.25);
    canvas
}

fn hazard() -> Canvas {
    let mut canvas = Canvas::new(64, 64, JOINT);
    canvas.hazard(whole_canvas()).wear(0.6).soot(0.5);
    canvas
}

fn grate(mut canvas: Canvas) -> Canvas {
    for at in (7..64).step_by(8) {
        canvas.select(band(at, 2)).paint(metal(STEEL, 0.42)).set_height(1.0);
    }
    for at in (7..64).step_by(8) {
        canvas.select(vertical_band(at, 3)).paint(metal(STEEL, 0.52)).set_height(1.6);
    }
    for frame in [vertical_band(-3, 6), band(-3, 6)] {
        canvas.select(frame).paint(metal(IRON, 0.55)).set_height(2.5);
    }
    canvas.rivets([0, 0], [32, 0], 2).rivet(0, 32).rust(0.3);
    canvas
}

fn fence() -> Canvas {
    let mut canvas = Canvas::transparent(64, 64);
    for (lean, height) in [(1, 0.6), (-1, 1.2)] {
        let mut wire = canvas.select(whole_canvas());
        wire.retain(|at| (at.x + lean * at.y) & 15 < 2).paint(metal(STEEL, 0.55)).set_height(height);
    }
    canvas.rust(0.6);
    canvas
}

fn truss() -> Canvas {
    let mut canvas = Canvas::transparent(64, 64);
    let material = metal(RUST, 0.5);
    for (from, to) in [(0, 32), (64, 32)] {
        canvas.select(line([from, 6], [to, 58], 7)).paint(material.lighter(-0.04)).set_height(1.5);
    }
    for gusset in [[[-15, 8], [15, 8], [6, 21], [-6, 21]], [[17, 56], [47, 56], [38, 43], [26, 43]]] {
        canvas.select(polygon(&gusset)).paint(material).set_height(2.6);
    }
    for y in [0, 55] {
        canvas.select(band(y, 9)).paint(material).set_height(3.0).raise(1.5, 2);
        canvas.rivets([8, y + 5], [16, 0], 4);
    }
    canvas.rivets([-4, 15], [8, 0], 2).rivets([28, 49], [8, 0], 2).soot(0.5);
    canvas
}

fn rail() -> Canvas {
    let mut canvas = Canvas::transparent(64, 32);
    let material = enamel(YELLOW, 0.52);
    canvas.select(band(14, 3)).paint(material).dome(0.0);
    canvas.select(vertical_band(30, 4)).paint(material).dome(1.0);
    canvas.select(band(0, 4)).paint(material).dome(2.0);
    canvas.select(rect(28, 27, 8, 5)).paint(metal(IRON, 0.5)).set_height(4.0);
    canvas.wear(0.2).rust(0.2);
    canvas
}

fn ladder() -> Canvas {
    let mut canvas = Canvas::transparent(32, 64);
    for y in (6..64).step_by(16) {
        canvas.select(rect(4, y, 24, 3)).paint(metal(STEEL, 0.55)).dome(0.0);
    }
    for x in [2, 26] {
        canvas.select(vertical_band(x, 4)).paint(enamel(YELLOW, 0.5)).set_height(3.0);
    }
    canvas.wear(0.3).rust(0.4);
    canvas
}
