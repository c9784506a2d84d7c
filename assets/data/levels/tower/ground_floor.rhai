// From the porch to the lever that opens the way up.

import "kit" as kit;
import "parts" as parts;

fn lobby() {
    kit::doorway([0, -1088, 0], "north", #{ door: "plain", sign: "sign_control", lamp: "white" });
    detail(box([-432, -1152, 232], [432, -1088, 264]).band("girder_teal"));
    for x in [-240, 240] {
        kit::window([x, -1088, 48], "north", #{ width: 192, height: 128 });
        kit::ceiling_lamp([x, -1120, 232], #{ lamp: parts::GREEN });
    }
    kit::room([-384, -1056, 0], [384, -544, 256], parts::office(#{
        floor: "tile_floor", spacing: 256, lamp: "white", brightness: 0.8,
    }));
    for side in [-1, 1] {
        parts::cell([side * 150, -800, 0], 24, 256);
        kit::console([side * 368, -800, 0], 90 + side * 90, 192);
    }
    kit::items([["health", [-280, -980, 0]], ["shells", [280, -980, 0]], ["health", [280, -630, 0]]]);
    kit::machines([["rusher", [-230, -640, 0], "south"], ["gunner", [200, -660, 0], "south"]]);
    kit::doorway([0, -544, 0], "north", #{ depth: 96, width: 160, height: 160, frame: "trim_steel", lamp: "white" });
}

// The landmark: every floor comes back to it.
fn atrium() {
    carve(kit::disc(448, 0, 800, 8).paint(#{ all: "tile_white", floor: "tile_teal", ceiling: "concrete_ribs" }));
    carve(kit::disc(336, 0, 8, 8).paint("floor_hex"));
    detail(kit::taper([168, 144], 0, 16, 8).band("trim_step").paint("top", "grate"));
    detail(kit::taper([112, 88], 16, 80, 8).paint("plate_teal").tile("sides", "gauges"));
    entity("func_detail_illusionary", kit::disc(64, 80, 720, 8).paint("*slime"), #{ _shadow: -1 });
    kit::clip(kit::disc(96, 80, 720, 8));
    detail(kit::taper([80, 200], 720, 800, 8).paint("plate_teal"));
    for z in [208, 400, 592] {
        detail(kit::ring(64, 96, z, z + 24, 8).band("trim_steel"));
        kit::glow([0, 0, z - 64], parts::GREEN, 340, 520);
    }
    kit::ambience([0, -130, 100], "drone");

    detail(kit::ring(304, 448, 240, 256, 8).band("girder_teal")
        .paint("top", "floor_plate").paint("bottom", "plate_steel"));
    parts::each_face(|side| {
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

    kit::doorway([-448, 0, 0], "west", #{ depth: 96, door: "plain", lamp: parts::GREEN });
    kit::doorway([448, 0, 0], "east", #{
        depth: 96, door: "shutter", name: "relays", message: "This is opened from the monitor room",
    });
    kit::doorway([0, 448, 0], "north", #{ depth: 96, door: "bars", name: "relays" });
    kit::doorway([448, 0, 256], "east", #{ depth: 96, door: "plain", lamp: parts::GREEN });
    kit::doorway([0, 448, 256], "north", #{ depth: 96, door: "silver" });

    kit::prize("mortar", [0, 250, 0]);
    kit::items([["health", [-230, -230, 0]], ["rivets", [230, 230, 0]], ["health", [0, -376, 256]]]);
    kit::machines([
        ["gunner", [-220, 200, 0], "south"], ["gunner", [250, 100, 0], "south", "normal hard"],
        ["flyer", [180, 160, 460], "south", "hard"],
    ]);
}

// The mirror faces the door, so it shows what arrives behind you, and the switch over your head.
fn washroom() {
    kit::room([-1120, -224, 0], [-544, 224, 224], parts::office(#{
        floor: "tile_floor", lamp: "white", panels: [], brightness: 0.7,
    }));
    kit::mirror([-1120, 0, 116], "east", 288, 136);
    detail(box([-1120, -152, 0], [-1072, 152, 36]).paint("tile_teal").band("east", "trim_steel").paint("top", "steel"));
    for y in [-96, 0, 96] {
        kit::ornament(kit::disc(16, 36, 38, 8).move([-1090, y, 0]).paint("*water"));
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
    kit::items([["health", [-1020, -110, 0]], ["shells", [-1020, 70, 0]]]);

    // Secret: shoot the switch, and the cupboard opens.
    kit::button([-544, 0, 184], "west", "cupboard", #{ shot: true, message: "A cupboard opens" });
    kit::secret_door([-1024, 224, 0], "north", "panel_bone", #{ name: "cupboard", width: 64 });
    parts::hideout([-1104, 256, 0], [-944, 416, 144]);
    kit::item("health_large", [-1024, 344, 0]);

    kit::doorway([-800, 224, 0], "north", #{ frame: "trim_steel", lamp: "white" });
    kit::corridor([-896, 256, 0], [-704, 864, 176], parts::office(#{ roof: "ribs", panels: ["conduits", "cables"] }));
    kit::machines([["crawler", [-800, 600, 0], "south"], ["gunner", [-800, 790, 0], "south"]]);
}

// The lever is beside a screen, on which the shutter in the atrium rises and lets out a heavy.
fn monitor_room() {
    kit::doorway([-704, 752, 0], "east", #{ door: "plain", sign: "sign_control" });
    kit::room([-672, 544, 0], [256, 1024, 224], parts::office(#{
        wall: "conduits", front: "plate_teal", border: "grate",
    }));
    kit::platform([-320, 880, 0], [256, 1024, 16], #{ deck: "tile_white" });
    kit::screen([-40, 1024, 92], "south", [300, -90, 130], [448, 0, 64]);
    kit::ornament(box([282, -101, 138], [286, -97, 250]).paint("iron")
        + box([282, -101, 246], [310, -97, 250]).paint("iron"));
    kit::floodlight([306, 70, 222], [448, 0, 60], #{ lamp: "white" });
    kit::button([64, 1024, 68], "south", "relays", #{ lever: true });
    for x in [-208, 164] { kit::console([x, 1008, 16], "south", 128); }
    parts::rack([-440, 660, 0], 192);
    parts::rack([-480, 900, 0], 128);
    parts::cell([-200, 720, 0], 28, 224);
    kit::prize("beam", [-40, 800, 0]);
    kit::items([["cells_large", [170, 800, 0]], ["health", [170, 640, 0]], ["rockets", [-130, 620, 0]]]);
    kit::machines([
        ["gunner", [-200, 920, 16], "west"], ["lobber", [100, 740, 0], "west"],
        ["rusher", [-400, 590, 0], "west", "hard"],
    ]);
    kit::machine("heavy", [620, 0, 0], "west", #{ name: "relays", deaf: true });
}
