//! The building: two storeys of bays between piers, under an open roof of trusses, standing in water.

use glam::IVec3;

use super::{BAY, BED, EAVES, GALLERY, HALL_END, LANDING, RIDGE, SIDE, WATER};
use crate::levels::brush::{Texture, bar, block, hull, pipe, prism};
use crate::levels::plan::Facing::*;
use crate::levels::plan::Plan;
use crate::levels::props::{COLD, DUSK, WARM};

/// Half the width of the gap in the roof.
const SKYLIGHT: i32 = 192;

pub(super) fn build(plan: &mut Plan) {
    plan.world([block([0, -SIDE, BED], [HALL_END, SIDE, WATER], "*water")]);
    let north: [fn(&mut Plan); 4] = [|plan| panelled(plan, "panel_teal"), machines, machines, |_| {}];
    let south: [fn(&mut Plan); 4] = [|plan| panelled(plan, "panel_teal"), outfall, outfall, machines];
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
        plan.at([x, 0, EAVES], East, truss);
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
        plan.light([56, 0, GALLERY + 96], DUSK, 200, 170);
    }
}

fn pier(plan: &mut Plan, lit: bool, lamp: crate::levels::props::Lamp) {
    let slice = |z, out, half: i32| [[0, -half, z], [0, half, z], [out, -half, z], [out, half, z]];
    plan.detail([
        block([0, -32, BED], [64, 32, 96], "concrete_wet").top("concrete"),
        hull([slice(96, 64, 32), slice(112, 48, 24)].concat(), "concrete"),
        block([0, -24, 112], [48, 24, GALLERY], "concrete_ribs"),
        block([0, -16, GALLERY], [44, 16, EAVES], "girder_teal"),
        bar([40, 0, EAVES - 96], [136, 0, EAVES - 8], [0, 6, 10], "trim_iron"),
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
fn outfall(plan: &mut Plan) {
    plan.detail([
        pipe([8, 0, 88], [88, 0, 88], 40, "pipe_rust"),
        pipe([8, 0, 88], [20, 0, 88], 52, "iron"),
        pipe([88, 0, 88], [100, 0, 88], 48, "iron").front("outfall"),
    ]);
    let slice = |x, z, half: i32| [[x - 12, -half, z], [x - 12, half, z], [x + 12, -half, z], [x + 12, half, z]];
    let fall = [slice(104, 76, 24), slice(128, 52, 26), slice(144, WATER, 32)];
    plan.world(fall.windows(2).map(|ends| hull(ends.concat(), "*waterfall")));
}

fn truss(plan: &mut Plan) {
    let rise = RIDGE - EAVES;
    plan.detail([block([-10, -SIDE, -16], [10, SIDE, 8], "girder_rust")]);
    plan.detail([block([-10, -SKYLIGHT, rise - 32], [10, SKYLIGHT, rise - 8], "girder_rust")]);
    for side in [-1, 1] {
        plan.detail([bar([0, SIDE * side, -8], [0, SKYLIGHT * side, rise - 20], [10, 0, 12], "girder_rust")]);
        for [foot, head] in [[0, 96], [SKYLIGHT, 96]] {
            plan.detail([bar([0, foot * side, 8], [0, head * side, rise - 32], [4, 8, 0], "rust")]);
        }
        plan.detail([bar([0, SKYLIGHT * side, 8], [0, SKYLIGHT * side, rise - 32], [6, 6, 0], "rust")]);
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
    for (x, y) in [(BAY, -240), (3 * BAY, -240), (3 * BAY, 240), (BAY, 240)] {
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
