// The open court: the canal, its gate, and half of what stands round it.

import "kit" as kit;
import "parts" as parts;

const TOP = 416;    // the height of the bridge on the gate

fn canal() {
    // The kit's own sky has a clip brush as a lid, which would keep players off the gate.
    kit::room([-896, -576, 0], [896, 576, 448], "cistern", #{
        roof: "plain", roof_lamp: "none", spacing: 256,
        wall: "brick", front: "block", floor: "concrete_floor", border: "tile_floor",
    });
    carve(box([-896, -576, 448], [896, 576, 896]).paint("sky_dusk"));
    kit::pool([-704, -160, -144], [704, 160, 0], "water");
    kit::ambience([0, 0, 500], "wind");
}

fn gate() {
    let top = global::TOP;
    let pier = prism([[-48, 144], [48, 144], [80, 176], [80, 224], [48, 256], [-48, 256], [-80, 224], [-80, 176]],
        -144, top - 24);
    let foot = prism([[-52, 136], [52, 136], [88, 172], [88, 228], [52, 264], [-52, 264], [-88, 228], [-88, 172]],
        0, 32);
    detail(kit::and_mirror(pier.paint("concrete_panel") + foot.band("trim_stone"), "y"));
    let span = box([-48, -144, 288], [48, 144, top - 24]).paint("brick")
        - arch([-49, -144, 287], [49, 144, 368], "x", 80, 6).paint("block");
    detail(span + box([-96, -264, top - 24], [96, 264, top]).band("sides", "girder_yellow")
        .paint("top bottom", "tread"));

    // The leaf never quite shuts, so that a swimmer can always pass.
    let leaf = box([-12, -142, -64], [12, 142, 128]).paint("plate_teal");
    for z in [-64, 16, 96] {
        leaf += box([-20, -142, z], [20, 142, z + 32]).band(if z == 16 { "girder_rust" } else { "trim_hazard" });
    }
    kit::train(leaf, [[0, 0, 0, 5], [0, 0, 192, 8]], #{ speed: 60 });

    // The winding gear stands astride the bridge.
    for y in [-112, 112] {
        let frame = box([-96, y - 12, top], [96, y + 12, top + 176]).slice([96, 0, top + 112], [1, 0, 1])
            .slice([-96, 0, top + 112], [-1, 0, 1]);
        detail(frame.paint("corrugated_red")
            - arch([-72, y - 13, top - 1], [72, y + 13, top + 144], "y", 48, 4).paint("iron"));
        detail(parts::wheel(88).move([0, y, top + 250])
            + box([10, y - 10, top + 176], [22, y + 10, top + 260]).paint("iron"));
    }
    kit::girder([0, -100, top + 160], [0, 100, top + 160], #{ texture: "girder_teal" });
    kit::hanging_lamp([0, 0, top + 144], 24, #{ lamp: "fire", strength: 260, reach: 240 });
    kit::prize("overdrive", [0, 0, top]);
    kit::prize("armour_heavy", [0, 0, -144]);
    kit::ambience([0, 0, 300], "machinery");
}

// The north side of the court.
fn quay() {
    let upper = parts::UPPER;
    // The gallery stands on an arcade.
    detail(box([-896, 400, upper - 16], [896, 576, upper]).band("sides", "trim_stone").paint("top", "floor_plate")
        .paint("bottom", "concrete_ribs"));
    for bay in -3..=3 {
        let front = box([-128, 404, 0], [128, 428, upper - 16]).paint("brick");
        detail((front - arch([-108, 403, -1], [108, 429, 188], "y", 72, 6).paint("block")).move([bay * 256, 0, 0]));
        if bay % 2 != 0 { kit::ceiling_lamp([bay * 256, 496, upper - 16], #{ strength: 280, reach: 320 }); }
    }
    for x in [-384, 128] { kit::rail([x, 404, upper], [x + 256, 404, upper]); }
    for x in [-384, 384] { kit::lamp_post([x, 412, upper], 112); }
    for x in [-80, 80] { kit::wall_lamp([x, 200, 150], if x > 0 { "east" } else { "west" }, #{ reach: 420 }); }
    kit::floodlight([-384, 396, upper - 8], [0, 0, 260], #{ strength: 320 });
    kit::stairs([320, 336, 0], [704, 336, upper], 128, #{ side: "block_wet" });
    kit::catwalk([352, -176, 12], [352, 176, 12], 112, #{ rails: "", girder: "girder_yellow" });
    kit::crates([-560, 320, 0], "east");

    // The pad throws a player in an arc onto the gate.
    place([0, 480, upper], 0, || {
        detail(kit::taper([44, 36], 0, 6, 8).paint("hazard").fit("top", "+0fan"));
        entity("trigger_push", box([-28, -28, 6], [28, 28, 16]).paint("trigger"), #{
            angles: [-73, 270 + bearing(), 0], speed: 70,
        });
        kit::glow([0, 0, 32], "cold", 220, 160);
    });
    for x in [-504, 504] { kit::doorway([x, 576, upper], "north"); }
    kit::doorway([0, 576, 0], "north", #{ width: 160 });

    kit::prize("shotgun", [-260, 290, 0]);
    kit::items([
        ["shells", [-256, 490, 0]], ["health", [256, 490, 0]], ["cells", [256, 490, upper]],
        ["health", [-256, 490, upper]],
    ]);
    kit::deathmatch_start([-560, 490, 0], "east");
    kit::deathmatch_start([-790, 490, upper], "east");
}

// The east end of the canal.
fn dam() {
    let upper = parts::UPPER;
    kit::platform([704, -400, 0], [896, 400, upper], #{ side: "block_wet" });
    // A gable and two chimneys break the skyline.
    let gable = hull([
        [880, -256, 448], [880, 256, 448], [880, 0, 640], [896, -256, 448], [896, 256, 448], [896, 0, 640],
    ]);
    let coping = kit::member([884, -264, 448], [884, 0, 646], 24, 20).band("trim_stone");
    detail(gable.paint("brick") + kit::and_mirror(coping, "y"));
    detail(cylinder([872, 0, 524], [880, 0, 524], 52, 12).paint("rust").fit("west", "+0fan"));
    for y in [-346, 346] {
        let stack = kit::taper([44, 30], upper, 760, 8).paint("brick") + kit::disc(38, 720, 744, 8).band("trim_stone");
        detail((stack + kit::disc(50, upper, upper + 32, 8).band("trim_stone")).move([846, y, 0]));
    }
    for y in [-84, 84] { kit::outfall([704, y, 144], "west", -12, #{ radius: 52 }); }
    kit::wall_lamp([704, 0, 60], "west", #{ lamp: "cold", strength: 400, reach: 520 });
    for y in [-184, 184] {
        let buttress = hull([
            [704, -16, 0], [704, 16, 0], [640, -16, 0], [640, 16, 0], [704, -16, 208], [704, 16, 208], [688, -16, 208],
            [688, 16, 208],
        ]);
        detail(buttress.paint("block").move([0, y, 0]));
        kit::lamp_post([716, y, upper], 96, #{ strength: 340, reach: 440 });
    }
    kit::prize("riveter", [780, 0, upper]);
    kit::item("rivets", [800, -220, upper]);
    kit::doorway([896, 0, upper], "east", #{ width: 160 });
    for y in [-488, 488] { kit::doorway([896, y, 0], "east", #{ width: 96 }); }
}
