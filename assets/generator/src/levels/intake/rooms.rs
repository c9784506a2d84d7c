//! The two rooms off the hall. Each is built from its doorway, looking in.

use glam::IVec3;

use super::{GALLERY, LANDING, SIDE};
use crate::levels::brush::{block, drum, prism};
use crate::levels::plan::Facing::*;
use crate::levels::plan::Plan;
use crate::levels::props::{COLD, WARM};

pub(super) fn build(plan: &mut Plan) {
    plan.at([-32, 0, LANDING], West, pump_room);
    plan.at([384, SIDE + 32, GALLERY], North, control_room);
}

/// A portal frame across a room, with its corners braced.
fn frame(plan: &mut Plan, x: i32, half_width: i32, height: i32) {
    plan.detail([block([x - 12, -half_width, height - 24], [x + 12, half_width, height], "girder_rust")]);
    for side in [-1, 1] {
        let (wall, face, top) = (half_width * side, (half_width - 16) * side, height - 24);
        plan.detail([
            block([x - 12, wall, 0], [x + 12, face, top], "girder_rust"),
            prism(&[[face, top], [face, top - 32], [face - 32 * side, top]], [x - 6, x + 6], "rust"),
        ]);
    }
}

fn pump_room(plan: &mut Plan) {
    for x in [12, 192, 372] {
        frame(plan, x, 224, 208);
    }
    for (side, facing) in [(1, South), (-1, North)] {
        plan.detail([block([0, 224 * side, 0], [384, 220 * side, 64], "tile_teal").top("steel")]);
        plan.at([192, 208 * side, 0], facing, |plan| plan.sconce([0, 0, 96], COLD));
        plan.main([0, 152 * side, 156], [384, 152 * side, 156], 16, "pipe_red");
        for x in [102, 282] {
            plan.at([x, 152 * side, 0], facing, pump);
        }
    }
    plan.at([384, 0, 0], West, |plan| {
        plan.detail([
            block([0, -64, 0], [24, 64, 128], "plate_steel").front("machine"),
            block([0, -72, 128], [32, 72, 144], "trim_iron"),
        ]);
        plan.detail([-1, 1].map(|side| block([0, 64 * side, 0], [8, 208 * side, 128], "conduits").top("iron")));
        plan.strip_light([0, 0, 164], COLD);
    });
    plan.pendant([102, 0, 152], 208, WARM);
    plan.pendant([282, 0, 152], 208, WARM);
    plan.point("item_shells", [300, -16, 8], &[]);
}

fn pump(plan: &mut Plan) {
    let courses = [
        ([0, 52], [16, 52], "trim_hazard"),
        ([16, 44], [96, 44], "plate_teal"),
        ([96, 48], [112, 20], "steel"),
        ([112, 12], [148, 12], "pipe_red"),
    ];
    plan.detail(courses.map(|(from, to, texture)| drum([0, 0], [from, to], texture).ends(IVec3::Z, "iron")));
    plan.detail([block([32, -20, 40], [52, 20, 80], "iron").front("gauges")]);
}

fn control_room(plan: &mut Plan) {
    for x in [12, 160, 308] {
        frame(plan, x, 192, 176);
    }
    for (side, facing) in [(1, South), (-1, North)] {
        for x in [86, 234] {
            plan.at([x, 192 * side, 0], facing, console);
        }
    }
    for x in [86, 234] {
        plan.detail([block([x - 32, -32, 170], [x + 32, 32, 176], "iron").bottom("lamp_panel")]);
        plan.light([x, 0, 136], "255 235 200", 380, 330);
    }
    plan.at([320, 0, 0], West, |plan| {
        plan.detail([
            block([0, -48, 0], [12, 48, 128], "trim_hazard"),
            block([0, -32, 0], [16, 32, 120], "iron").front("door_hatch"),
        ]);
        for side in [-1, 1] {
            plan.detail([block([0, 64 * side, 0], [20, 160 * side, 128], "iron").front("conduits")]);
            plan.detail([block([0, 60 * side, 128], [28, 164 * side, 140], "trim_steel")]);
        }
        plan.sign([12, 0, 128], [48, 24], "sign_exit");
        plan.light([48, 0, 128], "140 255 110", 160, 130);
        plan.entity("trigger_changelevel", &[("map", "intake")], [block([16, -32, 0], [32, 32, 96], "trigger")]);
    });
}

fn console(plan: &mut Plan) {
    plan.detail([
        block([0, -60, 0], [32, 60, 32], "trim_steel").front("pipes").top("steel"),
        block([0, -60, 32], [12, 60, 48], "trim_steel"),
        block([0, -60, 48], [16, 0, 108], "iron").front("+0screen"),
        block([0, 0, 48], [16, 60, 108], "iron").front("gauges"),
    ]);
    plan.light([44, -24, 80], "110 230 255", 170, 150);
}
