//! The building: two storeys of bays between piers, under an open roof of trusses, standing in water.

use glam::IVec3;

use super::{BAY, BED, EAVES, GALLERY, HALL_END, LANDING, RIDGE, SIDE, WATER};
use crate::levels::brush::{Texture, bar, block, drum, hull, pipe, prism};
use crate::levels::plan::Facing::*;
use crate::levels::plan::Plan;
use crate::levels::props::{COLD, DUSK, Lamp, WARM};

/// Half the width of the gap in the roof.
const SKYLIGHT: i32 = 192;

pub(super) fn build(plan: &mut Plan) {
    plan.world([block([0, -SIDE, BED], [HALL_END, SIDE, WATER], "*water")]);
    let north: [fn(&mut Plan); 4] = [|plan| panelled(plan, "panel_teal"), machines, machines, |_| {}];
    let south: [fn(&mut Plan); 4] =
        [|plan| panelled(plan, "panel_teal"), |plan| outfall(plan, 64), |plan| outfall(plan, 176), machines];
    for (bay, x) in (BAY / 2..HALL_END).step_by(BAY as usize).enumerate() {
        for (y, facing, fill, glazed) in [(SIDE, South, north[bay], bay != 1), (-SIDE, North, south[bay], true)] {
            plan.at([x, y, 0], facing, |plan| {
                storeys(plan, glazed);
                fill(plan);
            });
        }
    }
    for x in (0..=HALL_END).step_by(BAY as usize) {
        plan.at([x, SIDE, 0], South, |plan| pier(plan, x > 0, WARM));
        plan.at([x, -SIDE, 0], North, |plan| pier(plan, x > 0, COLD));
        plan.at([x, 0, EAVES], East, |plan| truss(plan, x < HALL_END));
    }
    roof(plan);
    west_wall(plan);
}

fn storeys(plan: &mut Plan, glazed: bool) {
    plan.detail([
        block([0, -112, BED], [8, 112, GALLERY - 32], "tile_teal"),
        block([0, -112, GALLERY - 32], [32, 112, GALLERY], "trim_stone"),
        block([0, -112, EAVES - 16], [36, 112, EAVES], "trim_stone"),
    ]);
    if glazed {
        plan.arch(GALLERY + 104, 64, EAVES - 16, 24, "brick");
        plan.detail([-1, 1].map(|side| block([0, 80 * side, GALLERY], [24, 112 * side, EAVES - 16], "brick")));
        plan.detail([-1, 1].map(|side| block([0, 64 * side, GALLERY], [28, 80 * side, GALLERY + 104], "trim_brick")));
        plan.detail([block([0, -64, GALLERY + 24], [2, 64, GALLERY + 168], "window")]);
        plan.light([56, 0, GALLERY + 96], DUSK, 250, 440);
    }
}

fn pier(plan: &mut Plan, lit: bool, lamp: Lamp) {
    let slice = |z, out, half: i32| [[0, -half, z], [0, half, z], [out, -half, z], [out, half, z]];
    plan.detail([
        block([0, -32, BED], [64, 32, 96], "concrete_wet").top("concrete"),
        hull([slice(96, 64, 32), slice(112, 48, 24)].concat(), "concrete"),
        block([0, -24, 112], [48, 24, GALLERY], "concrete_ribs"),
        block([0, -16, GALLERY], [44, 16, EAVES], "girder_teal"),
        bar([40, 0, EAVES - 96], [104, 0, EAVES + 16], [0, 6, 10], "trim_iron"),
    ]);
    if lit {
        plan.sconce([48, 0, 136], lamp);
    }
}

fn panelled(plan: &mut Plan, texture: Texture) {
    plan.detail([block([8, -96, 0], [20, 96, 128], "steel").front(texture)]);
}

fn machines(plan: &mut Plan) {
    plan.detail([
        block([8, -64, 0], [32, 64, 128], "plate_steel").front("machine"),
        block([8, -72, 128], [40, 72, 144], "trim_iron"),
        pipe([20, -84, BED], [20, -84, GALLERY - 32], 8, "pipe_red"),
    ]);
}

/// The river, still pouring in.
fn outfall(plan: &mut Plan, length: i32) {
    plan.detail([pipe([8, 0, 88], [20, 0, 88], 52, "iron")]);
    plan.at([length, 0, 0], East, |plan| {
        plan.detail([
            pipe([20 - length, 0, 88], [0, 0, 88], 40, "pipe_teal"),
            pipe([0, 0, 88], [12, 0, 88], 48, "rust").front("outfall"),
            block([-38, -20, BED], [-2, 20, 54], "block_wet"),
        ]);
        let slice = |x, z, half: i32| [[x - 10, -half, z], [x - 10, half, z], [x + 10, -half, z], [x + 10, half, z]];
        let fall = [slice(14, 76, 22), slice(36, 62, 24), slice(50, 32, 26), slice(60, WATER, 30)];
        plan.world(fall.windows(2).map(|ends| hull(ends.concat(), "*waterfall")));
        plan.world([drum([60, 0], [[WATER, 48], [WATER + 3, 32]], "*foam")]);
        plan.at([-20, 20, 24], North, |plan| plan.sconce([0, 0, 0], COLD));
    });
}

/// The last has only its rafters, since the furnace stands where the ties would.
fn truss(plan: &mut Plan, tied: bool) {
    let rise = RIDGE - EAVES;
    plan.detail(
        [-1, 1].map(|side| bar([0, SIDE * side, -8], [0, SKYLIGHT * side, rise - 20], [10, 0, 12], "girder_rust")),
    );
    if tied {
        plan.detail([
            block([-8, -SIDE, -16], [8, SIDE, 0], "trim_iron"),
            block([-10, -SKYLIGHT, rise - 32], [10, SKYLIGHT, rise - 8], "girder_rust"),
        ]);
        for (side, [foot, head]) in
            [-1, 1].into_iter().flat_map(|side| [[0, 96], [SKYLIGHT, 96], [SKYLIGHT; 2]].map(|web| (side, web)))
        {
            plan.detail([bar([0, foot * side, 0], [0, head * side, rise - 32], [4, 5, 0], "rust")]);
        }
    }
}

fn roof(plan: &mut Plan) {
    for side in [-1, 1] {
        let slope = [[SIDE * side, EAVES], [SIDE * side, RIDGE], [SKYLIGHT * side, RIDGE]];
        plan.world([prism(&slope, [0, HALL_END], "corrugated").ends(IVec3::X, "brick")]);
        for [y, z] in [[SKYLIGHT + 8, RIDGE - 16], [304, 456]] {
            plan.detail([bar([0, y * side, z], [HALL_END, y * side, z], [0, 6, 8], "trim_iron")]);
        }
    }
    for (x, y) in [(BAY, -240), (2 * BAY, -240), (3 * BAY, 240), (BAY, 240)] {
        plan.pendant([x, y, 304], EAVES - 16, WARM);
    }
}

fn west_wall(plan: &mut Plan) {
    plan.at([0, 0, LANDING], East, |plan| {
        plan.door("sign_pumps");
        plan.strip_light([16, 0, 176], WARM);
        plan.detail([block([0, -SIDE, 160], [16, SIDE, 192], "trim_stone")]);
        for side in [-1, 1] {
            plan.detail([
                block([0, 80 * side, 0], [8, SIDE * side, 160], "concrete_painted"),
                block([0, 112 * side, 0], [32, 144 * side, EAVES - LANDING], "girder_teal"),
            ]);
            plan.sign([0, 256 * side, 208], [96, 96], "+0fan");
            plan.sconce([8, 256 * side, 112], COLD);
        }
        plan.sign([0, 0, 224], [192, 48], "sign_intake");
    });
}
