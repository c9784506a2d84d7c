//! Plate, floors and openwork: what was riveted on to the concrete.

use super::Recipe;
use super::Tiling::*;
use crate::textures::kit::*;
use crate::textures::palette::*;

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
    ("{grate", Both, || grate(Canvas::clear(64, 64))),
    ("{fence", Both, fence),
    ("{truss", Across, truss),
    ("{rail", Across, rail),
    ("{ladder", Both, ladder),
];

const JOINT: Paint = metal(IRON, 0.3);

fn bare(paint: Paint, rust: f32) -> Canvas {
    let mut canvas = Canvas::new(64, 64, paint);
    canvas.wear(0.7).soot(0.4).rust(rust);
    canvas
}

fn plates(paint: Paint, rust: f32) -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    for [x, y, width, height] in [[0, 0, 64, 64], [64, 0, 64, 32], [64, 32, 64, 32], [32, 64, 64, 64], [96, 64, 64, 64]]
    {
        canvas.plate([x, y, width, height], paint);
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
    canvas.at(band(1, 16)).paint(metal(RUST, 0.46)).sheen(0.06).raise(4.0, 1);
    canvas.rivets([4, 6], [16, 0], 8).rivets([12, 12], [16, 0], 8);
    canvas.wear(0.6).soot(0.5).rust(0.4);
    canvas
}

fn panel(paint: Paint) -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    for x in [0, 64] {
        canvas.plate([x, 0, 64, 88], paint).plate([x, 88, 64, 40], paint.lighter(-0.08));
        canvas.corner_rivets([x + 1, 1, 63, 87], 5).louvres([x + 12, 98, 41, 21], paint);
    }
    canvas.at(rect(12, 12, 41, 66).chamfer(7)).tint(-0.04).raise(-2.0, 2);
    canvas.at(rect(29, 20, 7, 50).chamfer(2)).sheen(0.06).raise(1.5, 2);
    canvas.at(rect(76, 12, 41, 30).chamfer(4)).paint(JOINT).raise(-3.0, 2);
    for (y, ramp) in [(17, BRASS), (24, RED), (31, STEEL)] {
        canvas.at(band(y, 6)).only(|at| (78..115).contains(&at.x)).paint(metal(ramp, 0.5)).round(-2.5);
    }
    canvas.at(rect(76, 50, 41, 28).chamfer(4)).raise(1.2, 1);
    canvas.at(text(92, 56, 1, "B-7")).paint(enamel(YELLOW, 0.7));
    canvas.at(rect(109, 58, 3, 12)).paint(metal(STEEL, 0.6)).raise(2.0, 1);
    canvas.wear(0.45).soot(0.4).rust(0.3);
    canvas
}

/// A wall stiffened by crossed braces.
fn bulkhead() -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    canvas.plate([0, 0, 128, 64], enamel(TEAL, 0.46)).plate([0, 64, 128, 64], enamel(TEAL, 0.46));
    let brace = metal(RUST, 0.5);
    for (from, to) in [(8, 120), (120, 8)] {
        canvas.at(line([from, 8], [to, 120], 12)).paint(brace).level(4.0);
        canvas.rivets([from, 8], [(to - from) / 8, 14], 9);
    }
    canvas.at(post(-7, 14)).paint(brace).level(7.0);
    canvas.at(band(-7, 14)).paint(brace).level(8.0);
    canvas.at(rect(46, 46, 36, 36).chamfer(9)).paint(metal(IRON, 0.55)).sheen(0.07).level(7.0);
    canvas.bolt(64, 64).corner_rivets([46, 46, 36, 36], 9);
    canvas.rivets([0, 0], [16, 0], 8).rivets([0, 16], [0, 16], 7).wear(0.5).soot(0.5).rust(0.3);
    canvas
}

fn corrugated(paint: Paint) -> Canvas {
    let mut canvas = Canvas::new(128, 128, paint);
    canvas.courses([64, 128], 0, |canvas, sheet, _| {
        canvas.at(sheet).vary(0.05).sheen(0.05).raise(1.5, 1);
    });
    for x in (2..128).step_by(8) {
        canvas.at(post(x, 5)).tint(0.04).raise(2.0, 3);
        canvas.at(post(x + 4, 3)).tint(-0.13);
    }
    canvas.rivets([8, 8], [16, 0], 8).rivets([8, 72], [16, 0], 8).wear(0.5).soot(0.4).rust(0.3);
    canvas
}

fn tread() -> Canvas {
    let mut canvas = Canvas::new(64, 64, JOINT);
    canvas.plate([0, 0, 64, 64], metal(STEEL, 0.5));
    for stud in 0..49 {
        let (x, y, lean) = (8 + stud % 7 * 8, 8 + stud / 7 * 8, stud % 2 * 4 - 2);
        canvas.at(line([x - 2, y - lean], [x + 2, y + lean], 2)).tint(0.05).raise(1.4, 1);
    }
    canvas.wear(0.6).grime(0.4);
    canvas
}

fn floor_plate() -> Canvas {
    let mut canvas = Canvas::new(128, 128, JOINT);
    for (x, y, pierced) in [(0, 0, false), (64, 0, true), (0, 64, true), (64, 64, false)] {
        canvas.plate([x, y, 64, 64], metal(STEEL, 0.52)).corner_rivets([x + 1, y + 1, 63, 63], 5);
        canvas.at(rect(x + 9, y + 9, 47, 47).chamfer(6)).tint(-0.04).raise(-0.8, 1);
        for slot in 0..6 {
            let mut groove = canvas.at(rect(x + 16, y + 16 + slot * 6, 33, 3).chamfer(1));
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
        let (x, y) = (paver % 4 * 32 + paver / 4 * 16, paver / 4 * 32);
        let corners = [[0, -20], [15, -11], [15, 11], [0, 20], [-15, 11], [-15, -11]]
            .map(|[across, down]| [x + across, y + down]);
        canvas
            .at(polygon(&corners))
            .paint(metal(STEEL, 0.4))
            .vary(0.04)
            .raise(1.5, 2)
            .each(|texel, _, depth| texel.tone += depth / 90.0);
        canvas.at(disc(x, y, 5)).tint(-0.12).raise(-1.5, 1);
    }
    canvas.wear(0.7).grime(0.35);
    canvas
}

fn studs() -> Canvas {
    let mut canvas = Canvas::new(64, 64, JOINT);
    canvas.courses([32, 32], 0, |canvas, plate, _| {
        canvas.at(plate.chamfer(3)).paint(metal(IRON, 0.5)).sheen(0.07).raise(2.0, 2);
    });
    for stud in 0..4 {
        let (x, y) = (stud % 2 * 32, stud / 2 * 32);
        canvas.at(disc(x + 16, y + 16, 11)).paint(metal(BRASS, 0.5)).sheen(0.12).round(1.0);
        canvas.corner_rivets([x + 1, y + 1, 31, 31], 5);
    }
    canvas.wear(0.5).rust(0.25);
    canvas
}

fn hazard() -> Canvas {
    let mut canvas = Canvas::new(64, 64, JOINT);
    canvas.hazard(everywhere()).wear(0.6).soot(0.5);
    canvas
}

fn grate(mut canvas: Canvas) -> Canvas {
    for at in (7..64).step_by(8) {
        canvas.at(band(at, 2)).paint(metal(STEEL, 0.42)).level(1.0);
    }
    for at in (7..64).step_by(8) {
        canvas.at(post(at, 3)).paint(metal(STEEL, 0.52)).level(1.6);
    }
    for frame in [post(-3, 6), band(-3, 6)] {
        canvas.at(frame).paint(metal(IRON, 0.55)).level(2.5);
    }
    canvas.rivets([0, 0], [32, 0], 2).rivet(0, 32).rust(0.3);
    canvas
}

fn fence() -> Canvas {
    let mut canvas = Canvas::clear(64, 64);
    for (lean, height) in [(1, 0.6), (-1, 1.2)] {
        let mut wire = canvas.at(everywhere());
        wire.only(|at| (at.x + lean * at.y) & 15 < 2).paint(metal(STEEL, 0.55)).level(height);
    }
    canvas.rust(0.6);
    canvas
}

fn truss() -> Canvas {
    let (mut canvas, paint) = (Canvas::clear(64, 64), metal(RUST, 0.5));
    for (from, to) in [(0, 32), (64, 32)] {
        canvas.at(line([from, 6], [to, 58], 7)).paint(paint.lighter(-0.04)).level(1.5);
    }
    for gusset in [[[-15, 8], [15, 8], [6, 21], [-6, 21]], [[17, 56], [47, 56], [38, 43], [26, 43]]] {
        canvas.at(polygon(&gusset)).paint(paint).level(2.6);
    }
    for y in [0, 55] {
        canvas.at(band(y, 9)).paint(paint).level(3.0).raise(1.5, 2);
        canvas.rivets([8, y + 5], [16, 0], 4);
    }
    canvas.rivets([-4, 15], [8, 0], 2).rivets([28, 49], [8, 0], 2).soot(0.5);
    canvas
}

fn rail() -> Canvas {
    let (mut canvas, paint) = (Canvas::clear(64, 32), enamel(YELLOW, 0.52));
    canvas.at(band(14, 3)).paint(paint).round(0.0);
    canvas.at(post(30, 4)).paint(paint).round(1.0);
    canvas.at(band(0, 4)).paint(paint).round(2.0);
    canvas.at(rect(28, 27, 8, 5)).paint(metal(IRON, 0.5)).level(4.0);
    canvas.wear(0.2).rust(0.2);
    canvas
}

fn ladder() -> Canvas {
    let mut canvas = Canvas::clear(32, 64);
    for y in (6..64).step_by(16) {
        canvas.at(rect(4, y, 24, 3)).paint(metal(STEEL, 0.55)).round(0.0);
    }
    for x in [2, 26] {
        canvas.at(post(x, 4)).paint(enamel(YELLOW, 0.5)).level(3.0);
    }
    canvas.wear(0.3).rust(0.4);
    canvas
}
