//! Where the player walks: the landing, the causeway and the quay below, the catwalk and the gallery above.

use glam::IVec3;

use super::{BED, GALLERY, LANDING, SIDE, YARD_END};
use crate::levels::brush::{bar, block, pipe};
use crate::levels::plan::Facing::*;
use crate::levels::plan::Plan;
use crate::levels::props::{COLD, WARM};

/// The x of the landing's edge, and of the furnace deck's.
const LANDING_EDGE: i32 = 192;
pub(super) const DECK_EDGE: i32 = 832;
/// The x where the floor at the foot of the steps narrows to the causeway.
const APRON_EDGE: i32 = 336;
/// The y of the edge of the quay, and of the gallery above it.
const QUAY_EDGE: i32 = 272;
const CATWALK: [i32; 2] = [592, 688];

pub(super) fn build(plan: &mut Plan) {
    landing(plan);
    ground(plan);
    catwalk(plan);
    gallery(plan);
    lift(plan);
}

fn landing(plan: &mut Plan) {
    plan.world([block([0, -SIDE, BED], [LANDING_EDGE - 16, SIDE, LANDING], "block_wet").top("floor_plate")]);
    plan.detail([
        block([LANDING_EDGE - 16, -SIDE, BED], [LANDING_EDGE - 4, SIDE, LANDING - 16], "block_wet"),
        block([LANDING_EDGE - 16, -SIDE, LANDING - 16], [LANDING_EDGE, SIDE, LANDING], "trim_hazard"),
    ]);
    for (y, half_width) in [(0, 96), (320, 32)] {
        plan.at([LANDING_EDGE + 96, y, 0], West, |plan| plan.stairs(4, 24, half_width));
    }
    for [from, to] in [[-352, -284], [-196, -112], [104, 280]] {
        plan.railing([LANDING_EDGE - 4, from, LANDING], [LANDING_EDGE - 4, to, LANDING]);
    }
    plan.cargo([40, 200, LANDING], 64, "crate");
    plan.cargo([48, 272, LANDING], 64, "crate_teal");
    plan.cargo([56, 250, LANDING + 64], 32, "crate_small");
    plan.barrel([56, -200, LANDING]);
    plan.barrel([48, -240, LANDING]);
}

fn ground(plan: &mut Plan) {
    plan.world([
        block([LANDING_EDGE - 16, QUAY_EDGE + 16, BED], [DECK_EDGE + 16, SIDE, 0], "block_wet").top("concrete_floor"),
        block([DECK_EDGE + 16, -SIDE, BED], [YARD_END, SIDE, 0], "block_wet").top("concrete_floor"),
    ]);
    plan.detail([
        block([LANDING_EDGE - 4, QUAY_EDGE, BED], [DECK_EDGE, QUAY_EDGE + 16, 0], "block_wet").top("trim_hazard"),
        block([DECK_EDGE, -SIDE, BED], [DECK_EDGE + 16, QUAY_EDGE + 16, 0], "block_wet").top("trim_hazard"),
        block([LANDING_EDGE, -104, BED], [APRON_EDGE - 16, 104, 0], "block_wet").top("floor_hex"),
        block([APRON_EDGE - 16, -104, BED], [APRON_EDGE, 104, 0], "block_wet").top("trim_steel"),
        block([APRON_EDGE, -32, -8], [DECK_EDGE, 32, 0], "floor_hex"),
    ]);
    for side in [-1, 1] {
        plan.detail([block([APRON_EDGE, 32 * side, -20], [DECK_EDGE, 48 * side, 0], "trim_iron").top("trim_hazard")]);
        for x in [400, 576, 752] {
            plan.detail([block([x - 12, 28 * side, BED], [x + 12, 64 * side, -20], "concrete")]);
            plan.bollard([x, 54 * side, 0], COLD);
        }
    }
    // A way out of the water on each side of the causeway.
    plan.at([DECK_EDGE - 96, -160, BED], East, |plan| plan.stairs(4, 24, 32));
    plan.at([316, QUAY_EDGE - 96, BED], North, |plan| plan.stairs(4, 24, 24));
    plan.cargo([400, -180, -30], 32, "crate_small");
    plan.barrel([470, -116, -44]);
    plan.point("weapon_supershotgun", [640, 0, 24], &[]);
    plan.point("item_health", [640, 320, 8], &[]);
}

fn catwalk(plan: &mut Plan) {
    let [west, east] = CATWALK;
    plan.detail([
        block([LANDING_EDGE, -288, LANDING - 16], [336, -192, LANDING], "trim_iron").ends(IVec3::Z, "tread"),
        block([west + 8, -SIDE + 32, GALLERY - 4], [east - 8, QUAY_EDGE, GALLERY], "steel").ends(IVec3::Z, "{grate"),
    ]);
    plan.at([336, -240, LANDING], East, |plan| plan.stairs(8, 32, 40));
    for y in [-284, -196] {
        plan.railing([LANDING_EDGE, y, LANDING], [336, y, LANDING]);
        plan.railing([336, y, LANDING + 8], [west, y, GALLERY]);
        plan.detail([pipe([324, y, BED], [324, y, LANDING - 16], 6, "pipe_rust")]);
    }
    for x in [west + 4, east - 4] {
        plan.detail([bar([x, -SIDE + 32, GALLERY - 12], [x, QUAY_EDGE, GALLERY - 12], [4, 0, 12], "girder_teal")]);
        plan.detail([bar([x, -284, BED], [x, -284, GALLERY - 24], [4, 8, 0], "trim_iron")]);
    }
    plan.railing([west + 4, -196, GALLERY], [west + 4, QUAY_EDGE + 4, GALLERY]);
    plan.railing([west + 4, -SIDE + 36, GALLERY], [west + 4, -284, GALLERY]);
    plan.railing([east - 4, -SIDE + 36, GALLERY], [east - 4, QUAY_EDGE + 4, GALLERY]);
    plan.at([west, 0, GALLERY - 24], West, |plan| {
        plan.sign([0, 0, 0], [96, 24], "sign_furnace");
        plan.strip_light([0, 124, 12], COLD);
    });
}

fn gallery(plan: &mut Plan) {
    let ([west, east], edge) = ([272, DECK_EDGE], QUAY_EDGE + 4);
    plan.detail([
        block([west, QUAY_EDGE + 8, GALLERY - 12], [east, SIDE - 32, GALLERY], "plate_steel").top("floor_plate"),
        block([west, QUAY_EDGE, GALLERY - 24], [east, QUAY_EDGE + 8, GALLERY], "girder_teal"),
    ]);
    for x in [368, 768] {
        plan.detail([block([x - 8, QUAY_EDGE, 0], [x + 8, QUAY_EDGE + 16, GALLERY - 24], "trim_steel")]);
    }
    plan.railing([west + 4, SIDE - 36, GALLERY], [west + 4, edge, GALLERY]);
    plan.railing([west + 4, edge, GALLERY], [CATWALK[0] + 4, edge, GALLERY]);
    plan.railing([CATWALK[1] - 4, edge, GALLERY], [east - 4, edge, GALLERY]);
    plan.at([384, SIDE, GALLERY], South, |plan| {
        plan.door("sign_control");
        plan.strip_light([0, 0, 172], WARM);
    });
}

/// Built at the top of its travel. Its sides reach the floor, so nobody can stand under it.
fn lift(plan: &mut Plan) {
    let (west, east) = (DECK_EDGE, DECK_EDGE + 112);
    let platform = [
        block([west, QUAY_EDGE, GALLERY - 16], [east, SIDE - 32, GALLERY], "trim_hazard").top("lift"),
        block([west + 4, QUAY_EDGE + 4, 8], [east - 4, SIDE - 36, GALLERY - 16], "shutter"),
    ];
    plan.entity("func_plat", &[("height", &(GALLERY - 8).to_string())], platform);
    plan.at([(west + east) / 2, SIDE, 0], South, |plan| {
        plan.detail([block([8, -56, 0], [30, 56, GALLERY - 32], "girder_yellow").front("casing")]);
    });
}
