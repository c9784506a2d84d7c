//! The Intake: a flooded casting hall whose furnace still burns. The player starts at its west end, looking down it.
//! A stair and a lift lead to the gallery, and a door there to the control room and the way out.

mod furnace;
mod hall;
mod rooms;
mod walkways;

use super::plan::Plan;
use super::shell::Room;

// Heights.
const BED: i32 = -64;
const WATER: i32 = -16;
const LANDING: i32 = 64;
const GALLERY: i32 = 192;
const EAVES: i32 = 400;
const RIDGE: i32 = 528;

/// From the middle of the hall to its long walls.
const SIDE: i32 = 416;
/// From one pier to the next.
const BAY: i32 = 256;
const HALL_END: i32 = 4 * BAY;
const YARD_END: i32 = 1504;

const SKY: &str = "sky_dusk";

pub(super) fn plan() -> Plan {
    let room = |from, to, [floor, walls, ceiling]: [&'static str; 3]| Room { air: [from, to], floor, walls, ceiling };
    let air = [
        room([0, -SIDE, BED], [HALL_END, SIDE, RIDGE], ["tile_floor", "brick", SKY]),
        room([HALL_END, -SIDE, BED], [YARD_END, SIDE, 256], ["tile_floor", "block", SKY]),
        room([HALL_END, -SIDE, 256], [YARD_END, SIDE, 832], [SKY; 3]),
        room([192, SIDE + 32, GALLERY], [576, 768, GALLERY + 176], ["floor_hex", "panel_bone", "concrete_ribs"]),
        room([320, SIDE, GALLERY], [448, SIDE + 32, GALLERY + 128], ["tread", "steel", "steel"]),
        room([-416, -224, LANDING], [-32, 224, LANDING + 208], ["floor_plate", "tile_white", "concrete_ribs"]),
        room([-32, -64, LANDING], [0, 64, LANDING + 128], ["tread", "steel", "steel"]),
    ];
    let world = [
        ("message", "The Intake"),
        ("_anglescale", "0.65"),
        ("_minlight", "56"),
        ("_minlight_color", "90 180 255"),
        ("_glowscale", "2"),
        ("_sunlight", "200"),
        ("_sunlight_color", "255 215 165"),
        ("_sunlight_mangle", "38 -42 0"),
        ("_sunlight_penumbra", "2"),
        ("_sunlight2", "400"),
        ("_sunlight2_color", "90 180 255"),
        ("_wateralpha", "0.62"),
    ];
    let mut plan = Plan::new(&world, &air);
    plan.point("info_player_start", [144, -20, LANDING + 24], &[("angle", "2")]);
    hall::build(&mut plan);
    walkways::build(&mut plan);
    furnace::build(&mut plan);
    rooms::build(&mut plan);
    plan
}
