// The Crucible: a deathmatch arena for two to six players, round a vessel of molten metal.
//
// An eight-sided hall has three heights: the floor, a gallery, and a bridge over the melt, where the overdrive lies.
// Two wings, one cold and one hot, join the floor to the gallery. Jump pads and teleporters lead to the bridge.

import "kit" as kit;

kit::setting("The Crucible", "fire");
world(#{ music: "crucible", _minlight: 96, _minlight_color: [120, 180, 255] });
// Two hard suns and a few lamps are much quicker to compile than sky light and surface lights.
world(#{ _sunlight2: 0, _sunlight_penumbra: 0, _glowscale: 0 });
world(#{ _sun2: 130, _sun2_mangle: [220, -70, 0], _sun2_color: [130, 190, 255] });

hall();
vessel();
bridge();
// The halves have the same layout, rotated, but differ in their looks and their items.
place([0, 0, 0], 0, || half("pumps", ["launcher", "rockets"], ["riveter", "rivets"], "armour_medium"));
place([0, 0, 0], 180, || half("boiler", ["beam", "cells"], ["mortar", "grenades"], "health_large"));
quench_pool();
place([0, 0, 0], 180, || kit::furnace([960, 330, 0], "west", #{ flue: 400 }));
kit::start([270, -270, 0], 135);

// The east side of a ring with `sides` sides.
fn segment(inner, outer, bottom, top, sides) {
    let spread = tan(180.0 / sides);
    let near = inner * spread;
    let far = outer * spread;
    prism([[inner, -near], [outer, -far], [outer, far], [inner, near]], bottom, top)
}

fn hall() {
    carve(kit::disc(512, 0, 512, 8).paint(#{ all: "brick", floor: "floor_plate" }));
    // Only the ribs of the roof are left.
    carve(kit::taper([512, 224], 512, 672, 8).paint("sky_fire"));
    carve(kit::disc(208, -48, 0, 8).paint("firebrick"));
    kit::flood([-208, -208, -48], [208, 208, -12], "lava");
    for side in 0..8 { place([0, 0, 0], side * 45, || hall_side(side)); }
}

fn hall_side(side) {
    kit::ornament(segment(206, 228, -8, 2, 8).band("trim_hazard") + segment(228, 292, 0, 1, 8).paint("firebrick"));
    detail(segment(392, 512, 148, 160, 8).paint("grate"));
    detail(segment(380, 392, 132, 160, 8).band("girder_teal").band("top", "trim_hazard"));
    kit::ornament(segment(496, 512, 488, 512, 8).band("trim_stone"));
    kit::ornament(segment(216, 240, 636, 660, 8).band("girder_rust"));
    if side % 4 != 2 { kit::ornament(segment(500, 512, 312, 328, 8).band("trim_stone")); }
    for y in [-104, 104] {
        kit::ornament(arch([508, y - 36, 352], [512, y + 36, 472], "x", 36, 6).paint("iron").fit("west", "window"));
    }
    kit::glow([440, 0, 420], "cold", 200, 320);

    // The pier in the corner carries the gallery and a rib of the roof.
    place([0, 0, 0], 22.5, || {
        detail(box([520, -24, 0], [560, 24, 512]).paint("concrete_panel"));
        kit::ornament(kit::member([524, 0, 70], [430, 0, 142], 12, 16).band("girder_teal"));
        kit::girder([536, 0, 496], [240, 0, 652], #{ width: 20 });
        kit::wall_lamp([520, 0, 250], "west", #{ strength: 340, reach: 360 });
        kit::ceiling_lamp([440, 44, 148], #{ lamp: "cold", strength: 270, reach: 300 });
    });
    if side % 2 == 0 { return; }
    kit::glow([190, 0, 30], "fire", 340, 400);

    // The sides that have no door have a rail for cover, and a casing that glows.
    kit::rail([384, -156, 160], [384, 156, 160]);
    detail(box([500, -128, 0], [512, 128, 128]).paint("iron").tile("west", "casing"));
    detail(box([500, -64, 172], [512, 64, 300]).paint("iron").fit("west", "casing_hot"));
    kit::floodlight([488, 0, 340], [100, 0, 150], #{ lamp: "warm", strength: 400 });
    for y in [-152, 152] { kit::pipe([[500, y, 0], [500, y, 488]], 10); }
    kit::item(if side % 4 == 1 { "health" } else { "shells" }, [450, 0, 0]);
    if side % 4 == 1 { kit::deathmatch_start([448, 0, 160], "west"); }
    if side % 4 == 3 { kit::item("health_small", [448, 0, 160]); }
}

fn vessel() {
    detail(kit::taper([104, 72], -48, 40, 8).paint("slag_crust"));
    kit::smooth(kit::taper([72, 132], 40, 120, 16).paint("plate_rust"));
    detail(kit::disc(132, 120, 200, 16).paint("firebrick").fit("sides", "casing_hot"));
    for side in 0..16 {
        detail(segment(116, 144, 200, 248, 16).band("girder_rust").paint("top west", "firebrick").turn(side * 22.5));
    }
    kit::ornament(kit::disc(138, 108, 124, 16).band("girder_teal"));
    build(kit::disc(118, 200, 236, 16).paint("*lava"));
    kit::glow([0, 0, 284], "fire", 420, 520);
    kit::ambience([0, 0, 260], "furnace");
    for yaw in [0, 180] {
        place([0, 0, 0], yaw, || {
            detail(box([140, -24, 220], [176, 24, 240]).band("girder_yellow"));
            let stream = box([118, -10, 240], [184, 10, 250]) + box([176, -10, -12], [184, 10, 240]);
            kit::ornament(stream.paint("*lavafall"));
            kit::ornament(kit::taper([24, 10], -12, -2, 8).paint("*lavafall").move([180, 0, 0]));
            for y in [-96, 96] {
                kit::ornament(kit::member([96, y, 240], [166, y * 1.73, 650], 6, 6).band("trim_iron"));
            }
            kit::glow([250, 0, 90], "fire", 300, 340);
        });
    }
    // The best armour is at the end of a plank over the moat.
    detail(box([-36, 96, -16], [36, 212, 4]).band("sides", "trim_hazard").paint("top", "grate_hot"));
    kit::item("armour_heavy", [0, 160, 4]);
}

fn bridge() {
    kit::catwalk([0, -400, 320], [0, 400, 320], 96, #{ rails: "", girder: "girder_yellow" });
    kit::item("overdrive", [0, 0, 320]);
    entity("info_intermission", [320, -320, 260], #{ mangle: [8, 135, 0] });
}

// The north and east of the arena. Each of `upstairs` and `downstairs` is a weapon and its ammunition.
fn half(style, upstairs, downstairs, prize) {
    kit::platform([-128, 400, 296], [128, 512, 320], #{ legs: true, girder: "girder_yellow" });
    for x in [-116, 116] { kit::ornament(kit::member([x, 512, 230], [x, 430, 300], 12, 12).band("girder_yellow")); }
    kit::jump_pad([104, 316, 0], 380);
    kit::item("rockets", [-80, 456, 320]);
    kit::prize("shotgun", [0, 448, 160]);

    kit::doorway([0, 512, 0], "north", #{ width: 160, height: 112, lamp: "cold" });
    kit::corridor([-128, 544, 0], [1056, 736, 176], "steel", #{ spacing: 236, brightness: 1.3 });
    kit::teleporter([968, 640, 0], [0, -456, 320], "north");
    kit::prize(downstairs[0], [400, 640, 0]);
    kit::item(downstairs[1], [560, 640, 0]);
    kit::deathmatch_start([-56, 660, 0], "east");

    kit::doorway([760, 544, 0], "south", #{ width: 160 });
    kit::room([544, -352, 0], [1056, 512, 400], style, #{ storey: 200, lamp: "warm", brightness: 1.35 });
    kit::doorway([512, 0, 0], "east", #{ width: 160, height: 112, lamp: "cold" });
    kit::doorway([512, 0, 160], "east", #{ width: 160 });
    kit::platform([544, -192, 0], [704, 128, 160], #{ legs: true });
    kit::platform([544, -352, 0], [1056, -192, 160], #{ legs: true });
    kit::stairs([968, 64, 0], [968, -192, 160], 144, #{ rails: "right" });
    kit::prize(upstairs[0], [800, -272, 160]);
    kit::item(upstairs[1], [620, -130, 160]);
    kit::item(prize, [940, -272, 0]);
    kit::ceiling_lamp([800, -272, 136], #{ strength: 260, reach: 280 });
    kit::tank([800, 120, 0], 44, 130, #{ texture: if style == "pumps" { "plate_rust" } else { "plate_teal" } });
    kit::pipe([[800, 120, 128], [800, 120, 290], [1056, 120, 290]], 14, #{ texture: "pipe_red" });
    kit::item("health", [620, 430, 0]);
    kit::deathmatch_start([620, -280, 160], "east");
    kit::deathmatch_start([630, 300, 0], -45);
}

fn quench_pool() {
    kit::pool([832, 200, -40], [1024, 456, 0], "water");
    kit::outfall([1056, 330, 150], "west", -12);
}
