//! The landmark: a blast furnace against the sky, its two stoves, and the ladle that pours its metal.

use glam::IVec3;

use super::walkways::DECK_EDGE;
use super::{BED, EAVES, HALL_END, SIDE, YARD_END};
use crate::levels::brush::{bar, block, drum, hull, pipe, prism};
use crate::levels::plan::Facing::*;
use crate::levels::plan::Plan;
use crate::levels::props::{COLD, MELT};

/// The x of the furnace, and of the ladle.
const CENTRE: i32 = 1136;
const LADLE: i32 = 528;

pub(super) fn build(plan: &mut Plan) {
    plan.at([CENTRE, 0, 0], West, |plan| {
        stack(plan);
        stove(plan, 1);
        stove(plan, -1);
    });
    for facing in [West, East] {
        plan.at([CENTRE, 0, 0], facing, mouth);
    }
    yard(plan);
    plan.at([LADLE, 168, 0], East, |plan| {
        runner(plan);
        ladle(plan);
    });
}

fn stack(plan: &mut Plan) {
    let courses = [
        ([0, 176], [32, 176], "trim_stone"),
        ([32, 160], [192, 160], "firebrick"),
        ([192, 160], [224, 184], "iron"),
        ([224, 184], [256, 184], "girder_rust"),
        ([256, 168], [400, 168], "casing_hot"),
        ([400, 184], [416, 184], "trim_iron"),
        ([416, 168], [512, 112], "boiler"),
        ([512, 128], [528, 128], "trim_iron"),
        ([528, 104], [592, 104], "grate_hot"),
        ([592, 120], [640, 64], "plate_rust"),
        ([640, 56], [832, 56], "pipe_rust"),
    ];
    plan.detail(courses.map(|(from, to, texture)| drum([0, 0], [from, to], texture).ends(IVec3::Z, "iron")));
    for [x, y] in [[250, 0], [150, 190], [150, -190], [-250, 0]] {
        plan.light([x, y, 330], MELT, 330, 380);
    }
}

fn mouth(plan: &mut Plan) {
    plan.detail([
        prism(&[[-96, 0], [96, 0], [96, 144], [72, 176], [-72, 176], [-96, 144]], [120, 184], "boiler"),
        block([184, -88, 0], [192, 88, 144], "iron").front("furnace"),
    ]);
    for side in [-1, 1] {
        let slice = |z, out| [96, 120].map(|y| [[100, y * side, z], [out, y * side, z]]).concat();
        plan.detail([hull([slice(0, 232), slice(224, 160)].concat(), "plate_rust").front("trim_iron")]);
    }
    plan.detail([block([192, -80, 0], [272, 80, 2], "iron").top("grate_hot")]);
    plan.light([256, 0, 64], MELT, 560, 480);
}

fn stove(plan: &mut Plan, side: i32) {
    let at = [-32, 328 * side];
    let courses = [
        ([0, 88], [32, 88], "trim_stone"),
        ([32, 80], [224, 80], "plate_teal"),
        ([224, 88], [240, 88], "trim_iron"),
        ([240, 80], [432, 80], "plate_teal"),
        ([432, 88], [448, 88], "trim_iron"),
        ([448, 80], [488, 60], "steel"),
        ([488, 60], [504, 24], "steel"),
    ];
    plan.detail(courses.map(|(from, to, texture)| drum(at, [from, to], texture).ends(IVec3::Z, "iron")));
    plan.main([-16, 150 * side, 144], [-16, 252 * side, 144], 28, "pipe_red");
    plan.main([-16, 164 * side, 344], [-16, 252 * side, 344], 20, "pipe_rust");
    plan.sconce([48, 328 * side, 120], COLD);
    plan.sign([48, 328 * side, 48], [40, 40], "sign_danger");
}

fn yard(plan: &mut Plan) {
    for (y, facing) in [(SIDE, South), (-SIDE, North)] {
        plan.at([YARD_END - 144, y, 0], facing, |plan| plan.strip_light([0, 0, 152], COLD));
    }
    plan.detail(
        [-1, 1].map(|side| block([HALL_END, SIDE * side, 232], [YARD_END, (SIDE - 16) * side, 264], "trim_stone")),
    );
    plan.at([YARD_END, 0, 0], West, |plan| {
        plan.detail([block([0, -SIDE, 232], [16, SIDE, 264], "trim_stone")]);
        for y in [-256, 0, 256] {
            plan.detail([block([0, y - 24, 0], [24, y + 24, 232], "concrete_ribs")]);
            plan.sconce([24, y, 104], COLD);
        }
        plan.main([16, -SIDE, 196], [16, SIDE, 196], 12, "pipe_red");
    });
    plan.cargo([YARD_END - 80, 96, 0], 64, "crate");
    plan.cargo([YARD_END - 72, 164, 0], 32, "crate_small");
    plan.detail([
        drum([YARD_END - 96, -304], [[0, 96], [56, 24]], "ore"),
        drum([YARD_END - 96, 320], [[0, 80], [40, 20]], "cinder"),
    ]);
    plan.point("item_armor1", [YARD_END - 64, -96, 24], &[]);
}

/// A basin at the origin, and the channel that drains it towards the furnace deck.
fn runner(plan: &mut Plan) {
    let end = DECK_EDGE - LADLE;
    plan.detail([drum([0, 0], [[BED, 80], [0, 80]], "firebrick"), block([60, -40, BED], [end, 40, 0], "firebrick")]);
    plan.rim([0, 0], [[0, 84], [20, 84]], 12, "trim_iron");
    plan.detail([-1, 1].map(|side| block([76, 32 * side, 0], [end, 44 * side, 16], "trim_iron")));
    plan.detail([block([end - 12, -32, 0], [end, 32, 16], "trim_iron")]);
    plan.world([drum([0, 0], [[0, 72], [14, 72]], "*lava"), block([84, -32, 0], [end - 12, 32, 10], "*lava")]);
    plan.light([-36, -20, 64], MELT, 560, 400);
    plan.light([220, 0, 48], MELT, 330, 260);
}

/// Hung from a crane under the roof, and emptying through its base.
fn ladle(plan: &mut Plan) {
    let beam = EAVES - 40;
    plan.detail([
        drum([0, 0], [[152, 12], [168, 20]], "iron"),
        drum([0, 0], [[168, 32], [184, 44]], "rust"),
        drum([0, 0], [[184, 44], [256, 52]], "boiler"),
        drum([0, 0], [[256, 56], [272, 56]], "trim_iron").bottom("iron").top("slag_crust"),
        pipe([0, -68, 236], [0, 68, 236], 8, "steel"),
        block([-6, -68, 288], [6, 68, 304], "trim_hazard"),
        block([-32, -32, beam - 20], [16, 32, beam - 8], "trim_iron"),
        block([-24, -SIDE - 124, beam - 8], [8, SIDE - 212, beam + 24], "girder_yellow"),
    ]);
    for side in [-1, 1] {
        plan.detail([
            bar([0, 62 * side, 224], [0, 62 * side, 288], [8, 3, 0], "paint_yellow"),
            bar([0, 16 * side, 304], [0, 16 * side, beam - 20], [2, 2, 0], "iron"),
        ]);
    }
    plan.world([drum([0, 0], [[14, 8], [152, 5]], "*lavafall"), drum([0, 0], [[14, 28], [20, 20]], "*lavafall")]);
    plan.light([-110, -50, 150], MELT, 280, 240);
}
