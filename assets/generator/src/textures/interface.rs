//! Interface art: the font, the HUD's numerals and icons, and the logo.

use glam::ivec2;
use image::{Rgba, RgbaImage};

use super::drawing::*;
use crate::glyphs::{self, CELL, COLUMNS};
use crate::palette::*;

const ICON_SIZE: i32 = 24;

pub(super) fn pictures() -> Vec<(&'static str, RgbaImage)> {
    vec![
        ("font", font()),
        ("numerals", outlined(&numerals())),
        ("logo", outlined(&logo())),
        ("crosshair", icon(crosshair)),
        ("icon_health", icon(health)),
        ("icon_armour", icon(armour)),
        ("icon_shells", icon(shells)),
        ("icon_rivets", icon(rivets)),
        ("icon_grenades", icon(grenade)),
        ("icon_rockets", icon(rocket)),
        ("icon_cells", icon(cell)),
        ("icon_key_silver", icon(|canvas| key(canvas, STEEL, CYAN))),
        ("icon_key_gold", icon(|canvas| key(canvas, YELLOW, FIRE))),
        ("icon_key_named", icon(|canvas| key(canvas, RUST, ACID))),
        ("icon_power", icon(power)),
        ("icon_air", icon(air)),
        ("icon_kills", icon(kills)),
        ("icon_secrets", icon(secrets)),
        ("icon_time", icon(|canvas| _ = canvas.gauge(12, 12, 21, [3, -5]))),
    ]
}

/// Characters 32 to 127 in white, each flush left in its cell and one texel below its top.
fn font() -> RgbaImage {
    let characters = b' '..=0x7f;
    let size = CELL * ivec2(COLUMNS, characters.len() as i32 / COLUMNS);
    let mut sheet = RgbaImage::new(size.x as u32, size.y as u32);
    for (character, index) in characters.zip(0..) {
        for texel in glyphs::texels(character) {
            let at = ivec2(index % COLUMNS, index / COLUMNS) * CELL + texel + ivec2(0, 1);
            sheet.put_pixel(at.x as u32, at.y as u32, Rgba([u8::MAX; 4]));
        }
    }
    sheet
}

/// The HUD's large figures, cast in pale metal so that they take a tint. They are laid out as the font is.
fn numerals() -> Canvas {
    const CELL: glam::IVec2 = ivec2(17, 23);
    // Each is a block 14 by 20 with these boxes cut out of it.
    const CUTS: [(u8, &[[i32; 4]]); 11] = [
        (b'0', &[[4, 4, 6, 12]]),
        (b'1', &[[9, 0, 5, 16], [0, 4, 5, 12]]),
        (b'2', &[[0, 4, 10, 4], [4, 12, 10, 4]]),
        (b'3', &[[0, 4, 10, 4], [0, 8, 3, 4], [0, 12, 10, 4]]),
        (b'4', &[[4, 0, 6, 10], [0, 14, 10, 6]]),
        (b'5', &[[4, 4, 10, 4], [0, 12, 10, 4]]),
        (b'6', &[[4, 4, 10, 4], [4, 12, 6, 4]]),
        (b'7', &[[0, 4, 10, 4], [0, 8, 7, 4], [0, 12, 5, 8], [12, 10, 2, 2], [9, 12, 5, 8]]),
        (b'8', &[[4, 4, 6, 4], [4, 12, 6, 4], [0, 9, 1, 2], [13, 9, 1, 2]]),
        (b'9', &[[4, 4, 6, 4], [0, 12, 10, 4]]),
        (b':', &[[4, 0, 10, 20], [0, 0, 4, 4], [0, 8, 4, 4], [0, 16, 4, 4]]),
    ];
    let mut canvas = Canvas::transparent(CELL.x * COLUMNS, CELL.y * 6);
    for (character, cuts) in CUTS {
        let index = i32::from(character - b' ');
        let corner = ivec2(index % COLUMNS, index / COLUMNS) * CELL + 1;
        let block = rect(corner.x, corner.y, 14, 20).chamfer(2);
        canvas.select(block).paint(flat(BONE, 0.92)).set_height(1.5).retain(|at| at.y >= corner.y + 10).tint(-0.12);
        for &[x, y, width, height] in cuts {
            canvas.select(rect(corner.x + x, corner.y + y, width, height)).set_height(0.0).cut();
        }
    }
    canvas
}

/// The name, cut by a plane: cold steel on one side and molten on the other.
fn logo() -> Canvas {
    const PITCH: i32 = 42;
    let mut canvas = Canvas::transparent(9 * PITCH + 14, 72);
    let plane = |at: glam::IVec2| at.y * 14 + at.x - 720;
    let letters = "HALFSPACE".chars().zip(0..).map(|(letter, index)| {
        let corners = letter_polygon(letter).iter().map(|[x, y]| [4 + index * PITCH + x + (60 - y) / 7, 6 + y]);
        polygon(&corners.collect::<Vec<_>>())
    });
    for letter in letters.clone() {
        canvas.select(letter).paint(metal(STEEL, 0.66)).gradient(0.16).raise(4.0, 3);
    }
    canvas.wear(0.5).rust(0.2);
    for letter in letters {
        let noise = canvas.noise();
        canvas.select(letter).glow_where(FIRE, |at, depth| {
            let crust = noise.fbm(at.as_vec2() / 64.0, ivec2(10, 10), 2, 0.6);
            (plane(at) > 0).then(|| 0.62 + 0.08 * depth.min(3.0) - plane(at) as f32 / 1300.0 + 0.16 * crust)
        });
    }
    canvas.select(whole_canvas()).retain(|at| plane(at).abs() < 30).cut();
    canvas.select(rect(1, 0, 9 * PITCH + 12, 72)).glow_where(CYAN, |at, _| (plane(at).abs() < 14).then_some(0.8));
    canvas
}

/// The program's icon: the logo's first letter on an iron plate.
pub(crate) fn emblem() -> RgbaImage {
    let mut canvas = Canvas::transparent(64, 64);
    let plane = |at: glam::IVec2| at.y * 5 + at.x - 196;
    let corners = letter_polygon('H').iter().map(|[x, y]| [11 + x + (60 - y) / 9, 9 + y * 46 / 60]);
    let letter = polygon(&corners.collect::<Vec<_>>());
    let plate = rect(1, 1, 62, 62).chamfer(6);
    canvas.select(plate.clone()).paint(flat(TEAL, 0.1)).gradient(0.06).raise(2.0, 2);
    canvas.select(letter.clone()).paint(metal(STEEL, 0.74)).gradient(0.16).raise(4.0, 3);
    canvas
        .select(letter)
        .glow_where(FIRE, |at, depth| (plane(at) > 0).then(|| 0.62 + 0.07 * depth.min(3.0) - plane(at) as f32 / 500.0));
    canvas.select(plate).glow_where(CYAN, |at, _| (plane(at).abs() < 6).then_some(0.8));
    outlined(&canvas)
}

/// A stencil letter, 36 by 60, as one polygon with no holes.
#[rustfmt::skip]
fn letter_polygon(letter: char) -> &'static [[i32; 2]] {
    match letter {
        'H' => &[[0, 0], [13, 0], [13, 20], [23, 20], [23, 0], [36, 0], [36, 60], [23, 60], [23, 32], [13, 32], [13, 60], [0, 60]],
        'A' => &[[0, 9], [9, 0], [27, 0], [36, 9], [36, 60], [23, 60], [23, 48], [16, 48], [16, 37], [23, 37], [23, 12], [13, 12], [13, 60], [0, 60]],
        'L' => &[[0, 0], [13, 0], [13, 48], [36, 48], [36, 60], [0, 60]],
        'F' => &[[0, 0], [36, 0], [36, 12], [13, 12], [13, 21], [30, 21], [30, 33], [13, 33], [13, 60], [0, 60]],
        'S' => &[[0, 9], [9, 0], [36, 0], [36, 12], [13, 12], [13, 22], [27, 22], [36, 31], [36, 51], [27, 60], [0, 60], [0, 48], [23, 48], [23, 35], [9, 35], [0, 26]],
        'P' => &[[0, 0], [27, 0], [36, 9], [36, 33], [27, 42], [16, 42], [16, 31], [23, 31], [23, 12], [13, 12], [13, 60], [0, 60]],
        'C' => &[[0, 9], [9, 0], [36, 0], [36, 12], [13, 12], [13, 48], [36, 48], [36, 60], [9, 60], [0, 51]],
        _ => &[[0, 0], [36, 0], [36, 12], [13, 12], [13, 25], [30, 25], [30, 37], [13, 37], [13, 48], [36, 48], [36, 60], [0, 60]],
    }
}

fn icon(draw: impl Fn(&mut Canvas)) -> RgbaImage {
    let mut canvas = Canvas::transparent(ICON_SIZE, ICON_SIZE);
    draw(&mut canvas);
    outlined(&canvas)
}

/// A dark line round the picture, so that it reads against any wall.
fn outlined(canvas: &Canvas) -> RgbaImage {
    let picture = canvas.render();
    let [red, green, blue] = IRON.shade(0.0);
    let inked = |x, y| picture.get_pixel_checked(x, y).is_some_and(|texel| texel[3] > 0);
    RgbaImage::from_fn(picture.width(), picture.height(), |x, y| {
        let beside = inked(x + 1, y) || inked(x, y + 1) || inked(x.wrapping_sub(1), y) || inked(x, y.wrapping_sub(1));
        if beside && !inked(x, y) { Rgba([red, green, blue, u8::MAX]) } else { *picture.get_pixel(x, y) }
    })
}

fn crosshair(canvas: &mut Canvas) {
    for tick in [rect(11, 5, 2, 4), rect(11, 15, 2, 4), rect(5, 11, 4, 2), rect(15, 11, 4, 2)] {
        canvas.select(tick).paint(flat(BONE, 0.95));
    }
}

fn health(canvas: &mut Canvas) {
    canvas.select(rect(1, 2, 22, 20).chamfer(3)).paint(flat(TEAL, 0.5)).gradient(0.1).raise(2.0, 2);
    for arm in [rect(9, 5, 6, 14), rect(5, 9, 14, 6)] {
        canvas.select(arm).paint(flat(BONE, 0.85)).set_height(3.0);
    }
}

fn armour(canvas: &mut Canvas) {
    let shield = polygon(&[[2, 4], [12, 1], [22, 4], [21, 15], [12, 23], [3, 15]]);
    canvas.select(shield.clone()).paint(flat(BLUE, 0.58)).retain(|at| at.x >= 12).tint(-0.14);
    canvas.select(shield.rim(2)).paint(flat(STEEL, 0.7)).set_height(1.2);
    canvas.rivet(12, 11);
}

fn shells(canvas: &mut Canvas) {
    for x in [3, 13] {
        canvas.select(rect(x, 2, 8, 16).chamfer(1)).paint(flat(RED, 0.55)).dome(0.0);
        canvas.select(rect(x, 15, 8, 7)).paint(flat(BRASS, 0.7)).dome(0.5);
    }
}

fn rivets(canvas: &mut Canvas) {
    for (x, y) in [(5, 6), (12, 2), (19, 6)] {
        canvas
            .select(polygon(&[[x - 2, y], [x + 2, y], [x + 2, y + 12], [x, y + 18], [x - 2, y + 12]]))
            .paint(flat(STEEL, 0.68))
            .dome(0.0);
        canvas.select(rect(x - 4, y, 8, 3).chamfer(1)).paint(flat(BRASS, 0.68)).set_height(3.0);
    }
}

fn grenade(canvas: &mut Canvas) {
    canvas.select(rect(9, 1, 6, 5)).paint(flat(BRASS, 0.7)).set_height(1.0);
    canvas.select(rect(4, 5, 16, 18).chamfer(4)).paint(flat(STEEL, 0.5)).dome(1.0);
    canvas.select(rect(4, 11, 16, 5)).glow(ACID, 0.45, 0.85);
}

fn rocket(canvas: &mut Canvas) {
    canvas.select(polygon(&[[1, 14], [10, 11], [13, 14], [10, 23]])).paint(flat(YELLOW, 0.55)).set_height(1.0);
    canvas.select(line([6, 18], [17, 7], 8)).paint(flat(STEEL, 0.62)).dome(1.0);
    canvas.select(polygon(&[[12, 6], [16, 3], [23, 1], [21, 8], [18, 12]])).paint(flat(RED, 0.58)).dome(2.0);
}

fn cell(canvas: &mut Canvas) {
    canvas.select(rect(9, 1, 6, 4)).paint(flat(BRASS, 0.7)).set_height(1.0);
    canvas.select(rect(4, 4, 16, 19).chamfer(2)).paint(flat(STEEL, 0.45)).set_height(2.0);
    for y in [7, 12, 17] {
        canvas.select(rect(7, y, 10, 3)).glow(CYAN, 0.4, 0.85);
    }
}

fn key(canvas: &mut Canvas, ramp: Ramp, light: Ramp) {
    for part in [disc(12, 7, 12).chamfer(3), rect(10, 12, 4, 11), rect(14, 16, 4, 2), rect(14, 20, 5, 3)] {
        canvas.select(part).paint(flat(ramp, 0.68)).set_height(2.0);
    }
    canvas.select(disc(12, 7, 6)).glow(light, 0.2, 0.8);
}

fn power(canvas: &mut Canvas) {
    canvas.select(polygon(&[[11, 1], [19, 1], [14, 9], [21, 9], [7, 24], [10, 14], [3, 14]])).glow(VIOLET, 0.4, 1.0);
}

fn air(canvas: &mut Canvas) {
    for (x, y, size) in [(9, 15, 14), (18, 6, 9), (7, 4, 5)] {
        canvas.select(disc(x, y, size)).glow(CYAN, 0.95, 0.35);
        canvas.select(disc(x - size / 6, y - size / 6, size / 4 + 1)).tint(0.6);
    }
}

/// A machine's head.
fn kills(canvas: &mut Canvas) {
    canvas
        .select(rect(6, 14, 12, 8).chamfer(1))
        .paint(flat(STEEL, 0.55))
        .set_height(1.0)
        .retain(|at| at.x % 3 == 1)
        .tint(-0.35);
    canvas.select(rect(2, 2, 20, 15).chamfer(4)).paint(flat(STEEL, 0.62)).set_height(1.0).raise(2.0, 2);
    canvas.pilot_light([6, 9, 4, 3], ALARM).pilot_light([14, 9, 4, 3], ALARM);
}

fn secrets(canvas: &mut Canvas) {
    canvas.select(disc(12, 12, 22).chamfer(6)).paint(flat(YELLOW, 0.58)).gradient(0.08).raise(2.0, 2);
    canvas.select(text(12, 5, 2, "?")).paint(flat(IRON, 0.2));
}
