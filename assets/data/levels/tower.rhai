// The Control Tower. It stands in the flood, in a storm, and a column of green light runs up its middle.
//
// Cross the causeway to the atrium. Beyond the washroom, a screen shows which shutter the monitor room's lever lifts.
// Climb the relay hall to the atrium's gallery, win the silver key among the batteries, and go out over the roof to
// the glazed crown. The lift in its core leads down to the Overseer.

import "kit" as kit;

kit::setting("The Control Tower", "storm");
world(#{
    par: 175, music: "undertow", fog: "0.012 0.16 0.3 0.29", _wateralpha: 0.85,
    _sunlight: 220, _sunlight_mangle: [55, -40, 0], _sunlight2: 230, _sunlight2_color: [130, 215, 205],
    _sun2: 210, _sun2_color: [190, 235, 230], _sun2_mangle: [250, -38, 0],
    _minlight: 88, _minlight_color: [130, 215, 200],
});

storm();
tower_outside();
causeway();
lobby();
atrium();
washroom();
monitor_room();
relay_hall();
battery_room();
roof();
crown();

// ---- What is used again and again

fn green() { #{ round: "lamp_cold", long: "strip_cold", colour: [110, 255, 140] } }

fn office(changes) {
    kit::style("control", #{ roof: "girders", lamp: green(), brightness: 0.95, spacing: 224 } + changes)
}

fn octagon(radius, bottom, top) { cylinder([0, 0, bottom], [0, 0, top], radius, 8) }

fn funnel(radii, bottom, top) { cone([0, 0, bottom], [0, 0, top], radii, 8) }

fn ring(inner, outer, bottom, top) { octagon(outer, bottom, top) - octagon(inner, bottom - 1, top + 1) }

// Calls `work(side)` for each side of an octagon, with that side to the east. Side 0 is east and side 2 is north.
fn each_face(work) { for side in 0..8 { place([0, 0, 0], side * 45, || work.call(side)); } }

fn supplies(list) { for each in list { kit::item(each[0], each[1]); } }

// Each is [kind, at, heading], and perhaps its skills.
fn guards(list) {
    for each in list { kit::machine(each[0], each[1], each[2], #{ skills: each.get(3) ?? "easy normal hard" }); }
}

// A cramped service space that counts as a secret.
fn hideout(from, to) {
    carve(arch(from, to, "x", 40, 4).paint(#{ all: "cables", floor: "tread", east: "conduits", west: "conduits" }));
    kit::ceiling_lamp([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, to[2] - 4], #{ reach: 260 });
    kit::secret(from, to);
}

// A tube of glowing electrolyte between two iron caps.
fn cell(at, radius, height) {
    place(at, 0, || {
        detail(funnel([radius + 14, radius + 4], 0, 32).paint("plate_steel"));
        detail(funnel([radius + 4, radius + 14], height - 28, height).paint("plate_steel"));
        entity("func_detail_illusionary", octagon(radius, 32, height - 28).paint("*slime"), #{ _shadow: -1 });
        for yaw in [45, 135, 225, 315] {
            kit::ornament(box([radius, -3, 32], [radius + 4, 3, height - 28]).paint("iron").turn(yaw));
        }
        kit::clip(octagon(radius + 14, 0, height));
        kit::glow([0, 0, height / 2], green(), 260, radius + 220);
    });
}

// A row of cabinets along x, with screens over dials on both sides.
fn rack(at, length) {
    place(at, 0, || {
        let half = length / 2;
        detail(box([-half, -24, 0], [half, 24, 64]).paint("plate_teal").tile("north south", "gauges"));
        detail(box([-half, -24, 64], [half, 24, 128]).paint("plate_teal").tile("north south", "+0screen"));
        detail(box([-half - 4, -28, 128], [half + 4, 28, 144]).band("trim_steel"));
    });
}

// ---- Outside

// The sea and the sky are one box. The tower, its wings and its porch are what is left standing in it.
fn storm() {
    let air = box([-1344, -2816, -96], [1344, 1088, 1536]).paint(#{ all: "sky_storm", floor: "cinder" });
    let wings = box([-1344, -256, -96], [1344, 1088, 512]).paint(#{ all: "block_wet", top: "concrete_floor" });
    let porch = box([-416, -1088, -96], [416, -200, 288]).paint(#{ all: "tile_white", top: "plate_steel" });
    let stair_head = box([-608, 576, 512], [-288, 768, 704]).paint("plate_teal");
    carve(air - wings - porch - stair_head - octagon(512, -96, 832).paint("concrete").paint("top", "floor_hex"));
    build((box([-1344, -2816, -96], [1344, -256, -12]) - porch - octagon(512, -96, 0)).paint("*water"));
    for each in [
        [-1260, -580, 520, 560], [-1320, -1000, 560, 380], [-1300, -1500, 480, 460], [-1280, -2050, 640, 340],
        [-980, -2700, 760, 480], [1280, -610, 560, 620], [1320, -1100, 520, 420], [1280, -1650, 600, 320],
        [1300, -2200, 560, 460], [900, -2740, 800, 420], [-380, -2820, 600, 520], [340, -2830, 560, 560],
        [-620, -1900, 240, 190], [720, -1380, 300, 240], [480, -2100, 170, 140],
    ] {
        kit::rock([each[0], each[1], -96], [each[2], each[2], each[3]]);
    }
    for at in [[0, -2300, 200], [0, -1400, 200], [-800, 500, 640], [800, 300, 700]] { kit::ambience(at, "wind"); }
    entity("info_intermission", [-700, -2100, 420], #{ mangle: [-8, 70, 0] });
}

fn tower_outside() {
    each_face(|side| {
        // Beside the wings and the porch a fin starts at their roof, or it would stand in their rooms.
        let foot = [512, 512, 512, 512, -96, 288, 288, -96][side];
        let bracket = box([540, -16, 640], [690, 16, 800]).slice([580, 0, 640], [160, 0, -110]);
        detail((box([540, -16, foot], [580, 16, 640]) + bracket).paint("plate_teal").turn(22.5));
        detail(box([512, -200, 736], [524, 200, 768]).band("girder_teal"));
        kit::window([448, 0, 576], 0, #{ width: 224, height: 128, depth: 64, pane: "none" });
        detail(box([478, -112, 576], [482, 112, 704]).paint("glass"));
        kit::clip(box([448, -112, 576], [512, 112, 704]));
        if side == 6 {
            for y in [-160, 160] { cell([580, y, 288], 32, 512); }
        }
        if side > 4 {
            detail(box([512, -96, 336], [516, 96, 496]).paint("iron").tile("east", "window"));
            detail(box([512, -200, 504], [528, 200, 536]).band("girder_teal"));
        }
    });
    for side in [-1, 1] {
        for x in [640, 896, 1152] {
            detail(wedge([x * side - 24, -336, -96], [x * side + 24, -256, 540], "north").paint("concrete_panel"));
            for z in [96, 304] {
                let pane = box([side * (x + 64), -260, z], [side * (x + 192), -256, z + 128]);
                if x < 1152 { detail(pane.paint("iron").tile("south", "window")); }
            }
        }
        detail(box([side * 470, -272, 480], [side * 1344, -240, 548]).band("trim_stone"));
        kit::clip(box([side * 470, -272, 548], [side * 1344, -240, 1536]));
        kit::floodlight([side * 360, -1020, 306], [side * 100, -560, 760], #{ lamp: "white", strength: 380 });
        detail(box([side * 348, -1032, 288], [side * 372, -1008, 298]).paint("iron"));
    }
}

fn causeway() {
    kit::platform([-192, -2688, -96], [192, -2432, 96], #{ rails: "east west south", side: "block_wet" });
    kit::stairs([0, -2256, 0], [0, -2432, 96], 192, #{ rails: "left right" });
    kit::start([0, -2540, 96], "north");
    kit::platform([-112, -2432, -96], [112, -1088, 0], #{ side: "block_wet", deck: "tile_floor" });
    detail(octagon(256, -96, 2).move([0, -1760, 0]).paint("block_wet").paint("top", "floor_plate"));
    for side in [-1, 1] {
        kit::platform([side * 112, -1280, -96], [side * 416, -1088, 0], #{ side: "block_wet" });
        for y in [-2160, -1440] {
            detail(funnel([44, 28], -96, 40).move([side * 140, y, 0]).paint("concrete_panel"));
            kit::lamp_post([side * 140, y, 40], 112, #{ lamp: "white" });
        }
        cell([side * 200, -1760, 2], 24, 160);
        pylon([side * 640, -1640 + side * 100, -96]);
    }
    kit::prize("riveter", [0, -2200, 0]);
    kit::prize("launcher", [0, -1760, 2], #{ target: "sentries" });
    supplies([["armour_light", [0, -2040, 0]], ["rivets", [-90, -1840, 2]], ["shells_large", [90, -1840, 2]]]);
    kit::wave("sentries", [
        ["flyer", [-360, -1200, 360], "south"], ["flyer", [380, -1240, 320], "south", "normal hard"],
        ["gunner", [-280, -1180, 0], "south"], ["gunner", [280, -1180, 0], "south"],
    ]);

    // Secret: a lantern burns on a landing round the corner of the porch.
    kit::platform([416, -640, -96], [640, -448, 0], #{ side: "block_wet" });
    kit::lamp_post([616, -616, 0], 96, #{ lamp: "red" });
    kit::secret([416, -640, 0], [640, -448, 96]);
    supplies([["armour_medium", [490, -560, 0]], ["rockets", [560, -520, 0]]]);
}

// A mast that once carried the foundry's power.
fn pylon(at) {
    place(at, 0, || {
        detail(funnel([72, 56], 0, 120).paint("concrete_wet"));
        detail(cone([0, 0, 120], [0, 0, 620], [36, 10], 4).paint("{truss"));
        for z in [480, 560] { kit::girder([z - 600, 0, z], [600 - z, 0, z], #{ width: 12, depth: 14 }); }
        detail(octagon(12, 620, 644).fit("lamp_red"));
    });
}

// ---- The ground floor

fn lobby() {
    kit::doorway([0, -1088, 0], "north", #{ door: "plain", sign: "sign_control", lamp: "white" });
    detail(box([-432, -1152, 232], [432, -1088, 264]).band("girder_teal"));
    for x in [-240, 240] {
        kit::window([x, -1088, 48], "north", #{ width: 192, height: 128 });
        kit::ceiling_lamp([x, -1120, 232], #{ lamp: green() });
    }
    kit::room([-384, -1056, 0], [384, -544, 256], office(#{
        floor: "tile_floor", spacing: 256, lamp: "white", brightness: 0.8,
    }));
    for side in [-1, 1] {
        cell([side * 150, -800, 0], 24, 256);
        kit::console([side * 368, -800, 0], 90 + side * 90, 192);
    }
    supplies([["health", [-280, -980, 0]], ["shells", [280, -980, 0]], ["health", [280, -630, 0]]]);
    guards([["rusher", [-230, -640, 0], "south"], ["gunner", [200, -660, 0], "south"]]);
    kit::doorway([0, -544, 0], "north", #{ depth: 96, width: 160, height: 160, frame: "trim_steel", lamp: "white" });
}

// The landmark: every floor comes back to it.
fn atrium() {
    carve(octagon(448, 0, 800).paint(#{ all: "tile_white", floor: "tile_teal", ceiling: "concrete_ribs" }));
    carve(octagon(336, 0, 8).paint("floor_hex"));
    detail(funnel([168, 144], 0, 16).band("trim_step").paint("top", "grate"));
    detail(funnel([112, 88], 16, 80).paint("plate_teal").tile("sides", "gauges"));
    entity("func_detail_illusionary", octagon(64, 80, 720).paint("*slime"), #{ _shadow: -1 });
    kit::clip(octagon(96, 80, 720));
    detail(funnel([80, 200], 720, 800).paint("plate_teal"));
    for z in [208, 400, 592] {
        detail(ring(64, 96, z, z + 24).band("trim_steel"));
        kit::glow([0, 0, z - 64], green(), 340, 520);
    }
    kit::ambience([0, -130, 100], "drone");

    detail(ring(304, 448, 240, 256).band("girder_teal").paint("top", "floor_plate").paint("bottom", "plate_steel"));
    each_face(|side| {
        detail(box([452, -24, 0], [490, 24, 800]).paint("plate_teal").turn(22.5));
        kit::ornament(kit::member([456, 0, 150], [340, 0, 238], 16, 16).paint("iron").turn(22.5));
        kit::girder([440, 0, 730], [150, 0, 784], #{ texture: "girder_teal" });
        kit::rail([308, -127, 256], [308, 127, 256]);
        detail(box([432, -170, 496], [448, 170, 528]).band("girder_teal"));
        if side % 2 == 0 { return; }
        kit::console([448, 0, 0], 180, 192);
        kit::ceiling_lamp([350, 0, 240], #{ lamp: "white", strength: 380, reach: 440 });
        detail(box([440, -128, 288], [448, 128, 416]).paint("iron").tile("west", "panel_teal"));
        kit::strip_lamp([448, 0, 448], 180, #{ lamp: "white", strength: 360, reach: 520 });
        kit::ornament(box([76, -5, 80], [86, 5, 720]).paint("iron"));
    });
    detail(box([-128, -448, 288], [128, -440, 480]).paint("iron").tile("north", "+0screen"));

    kit::doorway([-448, 0, 0], "west", #{ depth: 96, door: "plain", lamp: green() });
    kit::doorway([448, 0, 0], "east", #{
        depth: 96, door: "shutter", name: "relays", message: "This is opened from the monitor room",
    });
    kit::doorway([0, 448, 0], "north", #{ depth: 96, door: "bars", name: "relays" });
    kit::doorway([448, 0, 256], "east", #{ depth: 96, door: "plain", lamp: green() });
    kit::doorway([0, 448, 256], "north", #{ depth: 96, door: "silver" });

    kit::prize("mortar", [0, 250, 0]);
    supplies([["health", [-230, -230, 0]], ["rivets", [230, 230, 0]], ["health", [0, -376, 256]]]);
    guards([
        ["gunner", [-220, 200, 0], "south"], ["gunner", [250, 100, 0], "south", "normal hard"],
        ["flyer", [180, 160, 460], "south", "hard"],
    ]);
}

// The mirror faces the door, so it shows what arrives behind you, and the switch over your head.
fn washroom() {
    kit::room([-1120, -224, 0], [-544, 224, 224], office(#{
        floor: "tile_floor", lamp: "white", panels: [], brightness: 0.7,
    }));
    kit::mirror([-1120, 0, 116], "east", 288, 136);
    detail(box([-1120, -152, 0], [-1072, 152, 36]).paint("tile_teal").band("east", "trim_steel").paint("top", "steel"));
    for y in [-96, 0, 96] {
        kit::ornament(octagon(16, 36, 38).move([-1090, y, 0]).paint("*water"));
    }
    for x in [-1000, -936, -680] {
        detail(box([x - 30, -224, 0], [x + 30, -188, 128]).paint("plate_teal").fit("north", "door_leaf"));
    }
    detail(box([-980, 130, 0], [-890, 162, 20]).band("trim_steel").paint("top", "tread"));
    for y in [-96, 96] { kit::strip_lamp([-1104, y, 200], "east", #{ lamp: "white" }); }
    kit::ambience([-1040, 0, 64], "drips");
    kit::ambush([-790, -224, 0], [-760, 224, 128], [
        ["rusher", [-610, -110, 0], "west"], ["crawler", [-610, 110, 0], "west"],
        ["crawler", [-600, 0, 0], "west", "normal hard"],
    ]);
    supplies([["health", [-1020, -110, 0]], ["shells", [-1020, 70, 0]]]);

    // Secret: shoot the switch, and the cupboard opens.
    kit::button([-544, 0, 184], "west", "cupboard", #{ shot: true, message: "A cupboard opens" });
    kit::secret_door([-1024, 224, 0], "north", "panel_bone", #{ name: "cupboard", width: 64 });
    hideout([-1104, 256, 0], [-944, 416, 144]);
    kit::item("health_large", [-1024, 344, 0]);

    kit::doorway([-800, 224, 0], "north", #{ frame: "trim_steel", lamp: "white" });
    kit::corridor([-896, 256, 0], [-704, 864, 176], office(#{ roof: "ribs", panels: ["conduits", "cables"] }));
    guards([["crawler", [-800, 600, 0], "south"], ["gunner", [-800, 790, 0], "south"]]);
}

// The lever is beside a screen, on which the shutter in the atrium rises and lets out a heavy.
fn monitor_room() {
    kit::doorway([-704, 752, 0], "east", #{ door: "plain", sign: "sign_control" });
    kit::room([-672, 544, 0], [256, 1024, 224], office(#{ wall: "conduits", front: "plate_teal", border: "grate" }));
    kit::platform([-320, 880, 0], [256, 1024, 16], #{ deck: "tile_white" });
    kit::screen([-40, 1024, 92], "south", [300, -90, 130], [448, 0, 64]);
    kit::ornament(box([282, -101, 138], [286, -97, 250]).paint("iron")
        + box([282, -101, 246], [310, -97, 250]).paint("iron"));
    kit::floodlight([306, 70, 222], [448, 0, 60], #{ lamp: "white" });
    kit::button([64, 1024, 68], "south", "relays", #{ lever: true });
    for x in [-208, 164] { kit::console([x, 1008, 16], "south", 128); }
    rack([-440, 660, 0], 192);
    rack([-480, 900, 0], 128);
    cell([-200, 720, 0], 28, 224);
    kit::prize("beam", [-40, 800, 0]);
    supplies([["cells_large", [170, 800, 0]], ["health", [170, 640, 0]], ["rockets", [-130, 620, 0]]]);
    guards([
        ["gunner", [-200, 920, 16], "west"], ["lobber", [100, 740, 0], "west"],
        ["rusher", [-400, 590, 0], "west", "hard"],
    ]);
    kit::machine("heavy", [620, 0, 0], "west", #{ name: "relays", deaf: true });
}

// ---- The way up

// Aisles of racks under a gallery, with a lift at the far end.
fn relay_hall() {
    kit::room([544, -224, 0], [1312, 832, 480], office(#{ wall: "plate_steel", upper: "+0fan", storey: 240 }));
    for y in [200, 420] { rack([980, y, 0], 256); }
    for y in [-100, 310] { cell([1216, y, 0], 36, 480); }
    for x in [900, 1060] { kit::pipe([[x, 420, 144], [x, 420, 400], [x, -224, 400]], 12); }
    kit::platform([544, -224, 0], [736, 832, 256], #{ legs: true });
    kit::platform([736, 672, 0], [1120, 832, 256], #{ rails: "south", side: "panel_bone" });
    kit::rail([733, -224, 256], [733, 672, 256]);
    kit::lift([1120, 672, 0], [1264, 816, 256]);
    detail(box([1264, 672, 0], [1312, 832, 480]).paint("plate_teal").band("west", "cables"));
    kit::floor_lamp([1192, 620, 0], #{ lamp: "white" });
    for y in [200, 600] { kit::ceiling_lamp([640, y, 232], #{ lamp: "white", strength: 280 }); }
    kit::ambience([980, 310, 100], "computer");
    supplies([
        ["health", [1000, -140, 0]], ["rivets_large", [980, 310, 0]], ["shells_large", [900, 590, 0]],
        ["health", [640, 750, 256]], ["cells", [640, 400, 256]], ["armour_light", [640, -140, 256]],
    ]);
    kit::ambush([760, -224, 0], [792, 672, 200], [
        ["gunner", [1100, 560, 0], "south"], ["lobber", [900, 750, 256], "south"],
        ["crawler", [1180, 120, 0], "west"], ["crawler", [1160, 480, 0], "west", "normal hard"],
        ["gunner", [660, 560, 256], "south", "normal hard"], ["rusher", [820, 580, 0], "south", "hard"],
    ]);
    kit::ambush([470, -64, 256], [500, 64, 380], [
        ["flyer", [-180, 120, 460], "east"], ["flyer", [-140, -180, 500], "east", "normal hard"],
        ["gunner", [-266, 266, 256], "east"],
    ]);

    // Secret: a duct opens under the gallery, behind the crates.
    kit::crate([640, 660, 0]);
    kit::crate([700, 640, 0], #{ size: 32, turn: 20 });
    kit::vent([[640, 832, 0], [640, 944, 0], [768, 944, 0]], #{ lamp: green() });
    hideout([768, 864, 0], [960, 1024, 144]);
    supplies([["armour_heavy", [880, 944, 0]], ["cells", [824, 944, 0]]]);
}

// Taking the key shuts the door until two waves are dead.
fn battery_room() {
    kit::doorway([-448, 0, 256], "west", #{ depth: 96, frame: "trim_hazard", lamp: "red" });
    entity("func_door", box([-502, -64, 256], [-490, 64, 384]).band("trim_hazard").paint("east west", "{grate"), #{
        targetname: "battery_gate", angle: -1, lip: 4, speed: 240, wait: -1, spawnflags: 33,
    });
    let style = office(#{ wall: "plate_teal", floor: "grate", panels: ["casing", "machine"], lamp: "white" });
    kit::room([-1312, -224, 256], [-544, 480, 480], style);
    for x in [-1060, -800] {
        for y in [-20, 280] { cell([x, y, 256], 36, 224); }
        kit::trim([x, 30, 256], [x, 230, 256], "cables", #{ width: 32 });
    }
    kit::ambience([-930, 128, 320], "buzz");
    kit::platform([-1312, 32, 256], [-1152, 224, 272], #{ deck: "tile_white" });
    kit::prize("key_silver", [-1224, 128, 272], #{ target: "short_circuit" });
    entity("trigger_relay", [-930, 128, 320], #{ targetname: "short_circuit", target: "battery_gate" });
    kit::wave("short_circuit", [
        ["crawler", [-640, 400, 256], "west"], ["crawler", [-640, -150, 256], "west"],
        ["rusher", [-680, 128, 256], "west"], ["rusher", [-930, 400, 256], "west", "normal hard"],
    ], "overload");
    kit::wave("overload", [
        ["lobber", [-640, 380, 256], "west"], ["gunner", [-660, -140, 256], "west", "normal hard"],
        ["gunner", [-1220, 400, 256], "east", "hard"],
    ], "battery_gate");
    supplies([
        ["health", [-1230, -140, 256]], ["health", [-1130, 410, 256]], ["shells_large", [-930, -150, 256]],
        ["rivets", [-930, 128, 256]],
    ]);
}

// The way leads round the back of the tower, between dishes, to a stair up its east side.
fn roof() {
    kit::room([-192, 544, 256], [192, 800, 448], office(#{}));
    kit::console([176, 672, 256], "west", 128);
    supplies([["health", [0, 730, 256]], ["rockets", [70, 730, 256]]]);
    kit::stairwell([-192, 672, 256], [-576, 672, 512], 128, office(#{}));
    kit::doorway([-576, 672, 512], "west", #{ door: "plain", lamp: "none" });
    kit::strip_lamp([-624, 672, 652], "west", #{ lamp: green() });
    detail(box([-624, 560, 704], [-272, 784, 724]).band("girder_teal").paint("top", "corrugated"));

    for wall in [[-1344, 1056, 1344, 1088], [-1344, -240, -1312, 1056], [1312, -240, 1344, 1056]] {
        detail(box([wall[0], wall[1], 512], [wall[2], wall[3], 560]).band("trim_stone"));
    }
    for walk in [[-832, 608, -608, 832], [-832, 832, 1280, 960], [1152, 64, 1280, 832]] {
        carve(box([walk[0], walk[1], 512], [walk[2], walk[3], 520]).paint("tread"));
    }
    dish([-1080, 340, 512], 20);
    dish([820, 560, 512], 140);
    pylon([-1160, 900, 500]);
    for aim in [[[-900, 460, 526], [-1040, 350, 760]], [[660, 720, 526], [790, 590, 760]]] {
        kit::floodlight(aim[0], aim[1], #{ lamp: "white" });
    }
    for y in [-100, 100] { cell([-1220, y, 512], 32, 192); }
    kit::pipe([[-1180, -100, 528], [-512, -100, 528]], 16);
    kit::floodlight([1010, 760, 526], [820, 560, 740], #{ lamp: green() });
    kit::tank([1000, 250, 512], 72, 176, #{ texture: "plate_steel" });
    // Skylights over the stair's lobby and the relay hall.
    for at in [[-100, 690, 512], [760, 260, 512]] {
        let lantern = cone([0, 0, 0], [0, 0, 56], [80, 32], 4).paint("iron").tile("sides", "window");
        detail(lantern.move(at));
        kit::glow(plus(at, [0, 0, 110]), "cold", 240, 300);
    }
    for at in [[-860, 40, 512], [180, 700, 512], [440, 700, 512]] {
        let housing = box([-64, -64, 0], [64, 64, 64]).paint("iron").tile("sides", "vent").fit("top", "+0fan");
        detail(housing.move(at));
    }
    for at in [[-760, 1010, 512], [-100, 1010, 512], [560, 1010, 512], [1240, 1010, 512], [1270, 300, 512]] {
        kit::lamp_post(at, 144, #{ lamp: "white", strength: 380, reach: 460 });
    }
    kit::stairs([1184, 0, 512], [704, 0, 832], 128, #{ open: true, rails: "left right" });
    kit::catwalk([704, 0, 832], [640, 0, 832], 136);
    supplies([
        ["cells_large", [-760, 760, 512]], ["health", [-400, 900, 512]], ["rockets", [310, 700, 512]],
        ["health", [1100, 800, 512]], ["rivets_large", [1200, 200, 512]], ["armour_light", [1200, 500, 512]],
    ]);
    kit::ambush([-680, 600, 512], [-620, 744, 640], [
        ["heavy", [300, 900, 512], "west"], ["gunner", [-960, 60, 512], "north"],
        ["flyer", [-900, 900, 760], "south"], ["gunner", [900, 880, 512], "west", "normal hard"],
        ["flyer", [700, 800, 800], "west", "hard"], ["lobber", [1080, 420, 512], "north", "hard"],
    ]);
}

fn dish(at, heading) {
    place(at, heading, || {
        detail(funnel([72, 28], 0, 96).paint("plate_teal") + octagon(20, 96, 190).paint("iron"));
        let bowl = cone([0, 0, 0], [0, 0, 56], [36, 150], 12) - cone([0, 0, 10], [0, 0, 57], [30, 144], 12);
        let horn = cone([0, 0, 10], [0, 0, 150], [8, 3], 4).paint("iron") + octagon(10, 150, 168).fit("lamp_red");
        kit::smooth((bowl.paint("tile_white") + horn).turn(50, "y").move([8, 0, 190]));
    });
}

// The control room: glass on every side, and the lift in its core. The lever calls the lift, and the last guard.
fn crown() {
    detail(ring(512, 640, 800, 832).band("girder_teal").paint("top", "tile_teal").paint("bottom", "plate_steel"));
    detail(octagon(688, 1056, 1088).band("girder_teal").paint("top bottom", "concrete_ribs"));
    detail(funnel([600, 200], 1088, 1184).paint("plate_teal"));
    detail(funnel([40, 4], 1184, 1480).paint("iron"));
    each_face(|side| {
        detail(kit::member([676, 0, 832], [716, 0, 1056], 32, 32).paint("plate_steel").turn(22.5));
        kit::ornament(kit::member([150, 0, 1040], [680, 0, 1040], 16, 32).band("girder_teal").turn(22.5));
        kit::ceiling_lamp([440, 0, 1056], #{ lamp: "white", strength: 420, reach: 480 });
        kit::ornament(box([688, -256, 1064], [692, 256, 1080]).paint("iron").tile("east", "strip_cold"));
        kit::ornament(box([640, -224, 808], [644, 224, 824]).paint("iron").tile("east", "strip_warm"));
        kit::glow([640, 0, 740], "white", 240, 300);
        let wall = box([616, -262, 832], [640, 262, 872]).band("girder_teal");
        let glass = hull([[626, -256, 872], [626, 256, 872], [630, -256, 872], [630, 256, 872],
            [660, -270, 1056], [660, 270, 1056], [664, -270, 1056], [664, 270, 1056]]).paint("glass");
        let way_in = if side == 0 { box([600, -64, 832], [700, 64, 1056]) } else { nothing() };
        detail(wall + glass - way_in);
        for y in [-72, 72] { detail(kit::member([628, y, 872], [662, y, 1056], 16, 12).paint("iron")); }
        if side % 2 == 1 { kit::console([612, 0, 832], 180, 256); }
    });

    kit::ornament(ring(224, 272, 832, 833).paint("tile_white") + ring(496, 512, 832, 833).band("trim_hazard"));
    for yaw in [45, 135, 225, 315] { place([0, 0, 832], yaw, || rack([380, 0, 0], 128)); }

    // The cabin is carved as any exit is, but it stands in the open air, so it is given walls of its own.
    let cabin = box([-96, -96, 832], [96, 48, 1008]).paint("plate_teal") + box([-64, -129, 832], [64, -96, 960]);
    detail(box([-128, -128, 832], [128, 128, 1056]).paint("plate_steel") - cabin);
    kit::exit([0, -128, 832], "north", "overseer", #{ name: "lift_here", message: "The lift has not come" });
    for x in [-152, 152] {
        for y in [-128, 128] { cell([x, y, 832], 20, 224); }
    }
    kit::screen([0, 128, 920], "north", [0, -420, 1010], [0, -128, 880]);
    kit::ornament(box([-2, -438, 1016], [2, -434, 1056]).paint("iron"));
    kit::mirror([-128, 0, 916], "west", 128, 128);
    kit::button([128, 0, 884], "east", "call", #{ lever: true, message: "The lift is on its way. Hold out" });
    kit::wave("call", [
        ["rusher", [-460, 110, 832], "east"], ["gunner", [0, 480, 832], "south"], ["gunner", [0, -480, 832], "north"],
        ["rusher", [-460, -110, 832], "east", "normal hard"], ["crawler", [-300, 0, 832], "east", "hard"],
    ], "last_guard");
    kit::wave("last_guard", [
        ["heavy", [-440, 0, 832], "east"], ["lobber", [-100, 440, 832], "east", "normal hard"],
        ["flyer", [-100, -440, 940], "east"], ["heavy", [100, -440, 832], "north", "hard"],
    ], "lift_here");
    entity("trigger_relay", [300, 0, 900], #{ targetname: "lift_here", message: "The lift is here" });
    supplies([
        ["health", [520, 160, 832]], ["health", [520, -160, 832]], ["cells_large", [160, 520, 832]],
        ["rockets", [160, -520, 832]], ["health", [-540, 140, 832]], ["shells_large", [-160, 520, 832]],
        ["health", [-160, -520, 832]], ["rivets_large", [-540, -140, 832]],
    ]);
}
