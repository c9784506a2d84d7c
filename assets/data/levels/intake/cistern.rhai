// The west wing teaches crouching, buttons and swimming, and has only rushers until its last room.

import "kit" as kit;
import "parts" as parts;

fn make() {
    store();
    cistern();
    sluice_gate();
    place([-1504, 352, 0], 0, || well());
    winch_room();
    kit::flood([-1984, -96, -288], [-1024, 1376, -16], "water");
}

fn store() {
    kit::doorway([-576, 1056, 0], "west");
    kit::room([-992, 832, 0], [-608, 1280, 240], "steel", #{ wall: "corrugated_red", roof_lamp: "none" });
    kit::hanging_lamp([-800, 1030, 186], 24, #{ lamp: "white", strength: 340 });
    kit::girder([-800, 832, 196], [-800, 1280, 196], #{ texture: "girder_yellow", depth: 20 });
    detail(box([-824, 1136, 104], [-776, 1184, 152]).fit("crate"));
    detail(box([-802, 1158, 152], [-798, 1162, 186]).paint("iron"));
    kit::crates([-890, 1190, 0], "east");
    kit::tank([-900, 912, 0], 48, 150, #{ texture: "plate_rust" });
    kit::pipe([[-900, 912, 148], [-900, 912, 186], [-608, 912, 186]], 12, #{ texture: "pipe_red" });
    for at in [[-690, 1220, 0], [-728, 1232, 0]] { kit::drum(at); }
    kit::item("shells", [-780, 1200, 0]);
    kit::item("health", [-760, 900, 0]);

    // The shutter has jammed on a crate, 40 above the floor.
    kit::doorway([-992, 1056, 0], "west", #{ frame: "trim_hazard", lamp: "cold" });
    detail(box([-1014, 992, 52], [-1002, 1120, 128]).paint("shutter"));
    detail(box([-1016, 992, 40], [-1000, 1120, 52]).band("trim_hazard"));
    kit::crate([-1008, 1100, 0], #{ size: 40, texture: "crate_small" });
    kit::hint([-940, 960, 0], [-880, 1150, 96], "Crouch under the shutter");
}

fn cistern() {
    kit::room([-1984, 736, -32], [-1024, 1376, 416], "cistern", #{ roof_lamp: "none", brightness: 1.2 });
    kit::platform([-1152, 928, -32], [-1024, 1184, 0], #{ deck: "concrete_floor", side: "block_wet" });
    kit::platform([-1856, 1000, -32], [-1152, 1112, -8], #{ deck: "floor_hex", side: "block_wet" });
    kit::platform([-1984, 928, -32], [-1856, 1184, 0], #{ deck: "concrete_floor", side: "block_wet" });
    for y in [912, 1200] { place([-1984, y, 0], 0, || arcade()); }
    for (x, index) in [-1792, -1600, -1408, -1216] {
        let side = if index % 2 == 0 { 1 } else { -1 };
        kit::wall_lamp([x, 1056 + side * 124, 48], -90 * side, #{ lamp: "fire", strength: 380, reach: 340 });
    }
    for x in [-1696, -1312] { kit::outfall([x, 1376, 128], "south", -16); }
    for x in [-1696, -1312] {
        carve(box([x - 56, 992, 380], [x + 56, 1120, 448]).paint("block").paint("ceiling", "sky_dusk"));
        kit::glow([x, 1056, 330], "cold", 340, 520);
    }
    // The shallows reflect the arches, so the channel that can be swum stands out.
    let shallows = box([-1984, 736, -20], [-1024, 1376, -18]) - box([-1568, 736, -32], [-1440, 960, 0]);
    kit::ornament(shallows.paint("skip").paint("top", "mirror"));
    kit::ambience([-1500, 1056, 200], "drips");

    // The gate's button sits under a wheel, at the end of the nave.
    kit::keep_clear([-1984, 980, 0], [-1960, 1132, 240]);
    kit::ornament(parts::spoked_wheel(72, "paint_yellow").turn(90).move([-1968, 1056, 168]));
    kit::glow([-1900, 1056, 150], "fire", 320, 300);
    kit::button([-1984, 1056, 48], "east", "gate", #{ message: "The sluice gate rises" });
    kit::hint([-1800, 900, -32], [-1760, 1210, 96], "Walk into a button to press it");

    kit::machine("rusher", [-1660, 1056, -8], "east");
    kit::machine("rusher", [-1880, 1290, -32], "south", #{ deaf: true });
    kit::machine("rusher", [-1720, 810, -32], "north", #{ deaf: true, skills: "normal hard" });
    kit::wave("gate", [
        ["rusher", [-1120, 1290, -32], "west"], ["rusher", [-1090, 1056, 0], "west", "normal hard"],
        ["rusher", [-1120, 820, -32], "west", "hard"],
    ]);
    kit::item("shells", [-1910, 970, 0]);
    kit::item("health", [-1910, 1146, 0]);
    kit::item("shells", [-1090, 1150, 0]);
}

// Five arches that carry a water main along the cistern.
fn arcade() {
    let wall = box([0, -16, 112], [960, 16, 216]).paint("brick");
    for bay in 0..5 {
        wall -= arch([bay * 192 + 20, -17, 111], [bay * 192 + 172, 17, 192], "y", 76, 6).paint("block");
        if bay > 0 { kit::pillar([bay * 192, 0, -32], 144, "cistern", #{ radius: 20 }); }
    }
    detail(wall + box([0, -22, 216], [960, 22, 232]).band("trim_stone"));
    kit::pipe([[0, 0, 252], [960, 0, 252]], 20);
}

fn sluice_gate() {
    let lining = #{ all: "tile_teal", floor: "tile_floor" };
    carve(box([-1568, 736, -160], [-1440, 960, -32]).paint(lining));
    carve(box([-1568, 600, -160], [-1440, 736, -56]).paint(lining));
    kit::keep_clear([-1600, 736, -32], [-1408, 760, 200]);
    let gate = box([-1568, 740, -160], [-1440, 756, 64]).band("trim_hazard").tile("north", "bulkhead");
    entity("func_door", gate, #{ targetname: "gate", angle: -1, lip: 96, wait: -1, speed: 60, _minlight: 130 });
    for x in [-1592, -1440] { detail(box([x, 736, -32], [x + 24, 768, 192]).band("girder_yellow")); }
    detail(box([-1592, 736, 192], [-1416, 768, 216]).band("girder_yellow"));
    for x in [-1580, -1428] {
        kit::wall_lamp([x, 768, 96], "north", #{ lamp: "white", strength: 260 });
        kit::sign([x, 768, 40], "north", "sign_arrow", #{ size: [24, 24], turn: -90 });
    }
    for y in [880, 680] { kit::floor_lamp([-1504, y, -160], #{ lamp: "cold", strength: 340 }); }
    entity("trigger_relay", [-1504, 860, 64], #{ targetname: "gate", target: "gate_hint", delay: 6 });
    entity("trigger_relay", [-1504, 860, 80], #{ targetname: "gate_hint", message: "Swim under the gate" });
}

// A round shaft, open to the sky, with a stair winding up its wall.
fn well() {
    carve(kit::disc(256, -288, 0, 12).paint(#{ all: "tile_teal", floor: "tile_floor" }));
    carve(kit::disc(256, 0, 448, 12).paint("brick"));
    carve(kit::taper([256, 144], 448, 544, 12).paint("block").paint("ceiling", "sky_dusk"));
    let course = box([244, -68, 0], [256, 68, 24]).band("trim_stone");
    kit::ornament(kit::radial(course, 12, "z").move([0, 0, 424]));
    for facet in 0..12 {
        place([0, 0, 0], facet * 30, || {
            if facet > 0 && facet < 11 { kit::ornament(box([248, -14, -288], [266, 14, 424]).paint("block").turn(15)); }
            if facet % 2 == 1 { kit::ornament(arch([252, -28, 290], [256, 28, 404], "x", 28, 4).fit("window")); }
        });
    }
    flight(105, 165, -32, 0);
    for step in 1..12 { flight(150 + step * 15, 165 + step * 15, step * 16 - 32, step * 16); }
    flight(330, 390, 160, 192);
    for turn in 0..5 {
        let angle = 165 + turn * 45;
        let z = turn * 48 + 8;
        kit::rail(round_the_well(angle, 136, min(z, 192)), round_the_well(angle + 45, 136, min(z + 48, 192)));
    }
    kit::rail(round_the_well(389, 136, 192), round_the_well(389, 252, 192));
    for lamp in [[150, 80], [210, 140], [270, 210]] {
        kit::wall_lamp(round_the_well(lamp[0], 256, lamp[1]), lamp[0] + 180, #{ strength: 420, reach: 400 });
    }

    kit::smooth(kit::disc(20, -288, 330, 8).band("pipe_teal"));
    kit::smooth(kit::taper([20, 64], 330, 362, 8).paint("plate_teal"));
    kit::smooth(kit::disc(64, 362, 386, 8).band("girder_teal"));
    kit::girder([-186, -186, 400], [186, 186, 400]);
    kit::girder([-186, 186, 402], [186, -186, 402]);
    place([0, 0, 0], 60, || kit::outfall([256, 0, 200], "west", -16, #{ radius: 36 }));
    kit::glow([0, -120, 300], "cold", 200, 400);
    for angle in [30, 90, 330] {
        kit::wall_lamp(round_the_well(angle, 256, 72), angle + 180, #{ lamp: "cold", reach: 380 });
    }
    kit::item("health_small", round_the_well(135, 196, 0));
    kit::ambush([-256, -256, 40], [-60, 0, 200], [["rusher", [190, 0, 192], "south"]]);

    // Secret: bubbles rise from a lit niche at the bottom.
    carve(box([-56, -352, -288], [56, -250, -192]).paint("tile_white"));
    kit::floor_lamp([0, -230, -288], #{ lamp: "warm", strength: 400 });
    kit::floor_lamp([0, 110, -288], #{ lamp: "cold", strength: 340, reach: 400 });
    kit::wall_lamp([0, -256, -150], "north", #{ lamp: "fire", strength: 500, reach: 360 });
    entity("prop_bubbles", [0, -100, -270]);
    kit::item("health_large", [0, -310, -288]);
    kit::secret([-56, -352, -288], [56, -272, -192]);
}

fn round_the_well(angle, radius, z) { [round(cos(angle) * radius), round(sin(angle) * radius), z] }

// A step or a landing between two angles.
fn flight(first, last, bottom, top) {
    let outline = [];
    for angle in [first, last] {
        for radius in [128, 300] { outline.push([cos(angle) * radius, sin(angle) * radius]); }
    }
    detail(prism(outline, bottom, top).paint("iron").band("sides", "girder_teal").paint("top", "tread"));
}

fn winch_room() {
    kit::doorway([-1248, 352, 192], "east", #{ width: 112, door: "plain" });
    let style = kit::style("foundry", #{ lamp: "warm", panels: ["machine", "casing"], spacing: 210, brightness: 0.9 });
    kit::room([-1216, 0, 192], [-608, 448, 528], style);
    kit::doorway([-608, 96, 192], "east", #{ door: "plain", width: 112 });
    kit::window([-608, 288, 232], "east");
    place([-912, 200, 192], 0, || {
        detail(box([-72, -72, 0], [72, 72, 12]).band("sides", "trim_hazard").paint("top", "tread"));
        kit::smooth(kit::roller(40, -52, 52, 12).paint("cables").move([0, 0, 76]));
        for y in [-60, 60] { kit::ornament(parts::spoked_wheel(64, "pipe_red").move([0, y, 76])); }
        for y in [-24, 24] { kit::ornament(box([36, y - 2, 76], [40, y + 2, 336]).paint("iron")); }
        kit::clip(box([-72, -72, 12], [72, 72, 200]));
    });
    kit::ambience([-912, 200, 300], "machinery");

    // The first gunner has its back turned, and the winch is cover.
    kit::machine("gunner", [-690, 300, 192], "east");
    kit::prize("riveter", [-760, 360, 192], #{ target: "riveter_taken" });
    kit::wave("riveter_taken", [
        ["rusher", [-1140, 90, 192], "east"], ["rusher", [-1140, 340, 192], "east", "normal hard"],
    ]);
    kit::item("rivets", [-690, 200, 192]);
    kit::item("health", [-1040, 70, 192]);

    // Secret: one panel glows, and a shot opens it.
    kit::secret_door([-912, 448, 192], "north", "casing_hot");
    carve(box([-976, 480, 192], [-848, 592, 304]).paint(#{ all: "plate_rust", floor: "tread" }));
    kit::ceiling_lamp([-912, 536, 304], #{ strength: 260, reach: 200 });
    kit::item("armour_medium", [-936, 550, 192]);
    kit::item("rivets_large", [-880, 550, 192]);
    kit::secret([-976, 490, 192], [-848, 592, 304]);
}
