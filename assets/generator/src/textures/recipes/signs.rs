//! Notices for the player, and the labelled squares that only a level editor shows.

use super::recipe::Recipe;
use super::recipe::Tiling::*;
use crate::palette::*;
use crate::textures::drawing::*;

pub(super) const RECIPES: &[Recipe] = &[
    ("sign_intake", Fitted, || nameplate("INTAKE")),
    ("sign_furnace", Fitted, || nameplate("FURNACE")),
    ("sign_pumps", Fitted, || nameplate("PUMPS")),
    ("sign_casting", Fitted, || nameplate("CASTING")),
    ("sign_control", Fitted, || nameplate("CONTROL")),
    ("sign_danger", Fitted, danger),
    ("sign_arrow", Fitted, arrow),
    ("sign_exit", Fitted, exit),
    ("clip", Fitted, || editor("CLIP", RED)),
    ("skip", Fitted, || editor("SKIP", STEEL)),
    ("hint", Fitted, || editor("HINT", ACID)),
    ("trigger", Fitted, || editor("TRIGGER", YELLOW)),
    ("origin", Fitted, || editor("ORIGIN", VIOLET)),
];

fn blank(width: i32, height: i32, material: Material) -> Canvas {
    let mut canvas = Canvas::new(width, height, metal(IRON, 0.35));
    canvas.select(rect(1, 1, width - 2, height - 2).chamfer(2)).paint(material).gradient(0.05).raise(1.5, 1);
    canvas
}

fn nameplate(name: &str) -> Canvas {
    let mut canvas = blank(128, 32, enamel(BLUE, 0.36));
    let lettering = enamel(BONE, 0.8);
    canvas.wear(0.4).select(rect(4, 4, 120, 24).chamfer(3).rim(1)).paint(lettering);
    canvas.select(text(64, 9, 2, name)).paint(lettering).raise(0.6, 1);
    canvas.rivets([9, 16], [110, 0], 2).rust(0.25);
    canvas
}

fn danger() -> Canvas {
    let mut canvas = blank(64, 64, enamel(BONE, 0.62));
    let triangle = polygon(&[[32, 3], [56, 44], [8, 44]]);
    canvas.select(triangle.clone()).paint(enamel(YELLOW, 0.65));
    canvas.select(rect(4, 47, 56, 13)).paint(enamel(RED, 0.5));
    canvas.wear(0.3);
    for ink in [triangle.rim(3), text(32, 17, 3, "!")] {
        canvas.select(ink).paint(enamel(IRON, 0.2));
    }
    canvas.select(text(32, 50, 1, "DANGER")).paint(enamel(BONE, 0.85));
    canvas.rivets([7, 7], [50, 0], 2).rust(0.25);
    canvas
}

fn arrow() -> Canvas {
    let mut canvas = blank(32, 32, enamel(YELLOW, 0.6));
    canvas
        .select(polygon(&[[5, 12], [16, 12], [16, 5], [28, 16], [16, 27], [16, 20], [5, 20]]))
        .paint(enamel(IRON, 0.2));
    canvas.wear(0.25).rust(0.2);
    canvas
}

fn exit() -> Canvas {
    let mut canvas = blank(64, 32, metal(STEEL, 0.45));
    canvas.rust(0.3).select(rect(3, 5, 58, 22).chamfer(2)).glow(ACID, 0.08, 0.25).set_height(0.0);
    canvas.select(text(32, 9, 2, "EXIT")).glow(ACID, 0.85, 0.85);
    canvas
}

fn editor(label: &str, ramp: Ramp) -> Canvas {
    let mut canvas = Canvas::new(64, 64, flat(ramp, 0.4));
    for mark in [rect(0, 0, 64, 64).rim(1), text(32, 28, 1, label)] {
        canvas.select(mark).paint(flat(ramp, 0.9));
    }
    canvas
}
