// The east wing: a control room that looks down on the key, and the pump hall where it lies.

import "kit" as kit;
import "parts" as parts;

fn make() {
    control_room();
    pump_hall();
    great_pump([832, 672, 0]);
    great_pump([1040, 864, 0]);
    key();
}

fn control_room() {
    kit::doorway([576, 96, 192], "east", #{ door: "plain", width: 112, sign: "sign_pumps" });
    kit::room([608, -96, 192], [1376, 352, 464], "control", #{ brightness: 1.2, lamp: "cold", spacing: 256 });
    kit::doorway([1280, 352, 192], "north", #{ door: "plain" });
    for x in [896, 1088] { kit::window([x, 352, 232], "north", #{ width: 144, height: 96 }); }
    for x in [900, 1084] { kit::hanging_lamp([x, 16, 416], 64, #{ lamp: "fire", strength: 340, reach: 340 }); }
    kit::platform([800, -96, 192], [1184, 32, 208], #{ deck: "tread" });
    kit::console([992, -80, 208], "north", 256);
    // A valve manifold divides the room, and is cover for both sides.
    kit::pipe([[880, 150, 192], [880, 150, 228], [1104, 150, 228], [1104, 150, 192]], 16, #{ texture: "pipe_red" });
    for x in [944, 1040] {
        kit::ornament(kit::disc(5, 240, 262, 4).paint("steel").move([x, 150, 0]));
        kit::ornament(parts::spoked_wheel(22, "paint_yellow").turn(90, "x").move([x, 150, 262]));
    }
    kit::clip(box([860, 130, 192], [1124, 170, 264]));
    kit::machine("gunner", [1000, 10, 208], "south");
    kit::machine("gunner", [1270, 200, 192], "west", #{ skills: "normal hard" });
    kit::machine("rusher", [1280, -10, 192], "west");
    entity("prop_explosive", [1290, 90, 194]);
    kit::item("health", [690, 280, 192]);
    kit::item("shells", [700, -20, 192]);
    kit::item("armour_light", [992, 270, 192]);
}

fn pump_hall() {
    kit::room([608, 384, 0], [1376, 1344, 576], "pumps", #{
        roof: "trusses", storey: 192, upper: "window", ceiling: "corrugated", brightness: 1.2, spacing: 240,
    });
    kit::platform([1200, 384, 0], [1376, 896, 192], #{ legs: true, rails: "west" });
    kit::stairs([1288, 1184, 0], [1288, 896, 192], 144, #{ open: true, rails: "right" });
    kit::pool([688, 448, -64], [1136, 544, 0], "water");
    for x in [752, 992] { kit::outfall([x, 384, 120], "north", -12, #{ radius: 28 }); }
    for at in [[960, 740], [1140, 1010], [800, 900]] { kit::floor_lamp(at + [0], #{ strength: 340, reach: 380 }); }
    kit::strip_lamp([1376, 672, 148], "west");
    kit::crates([710, 1250, 0], "east");
    kit::machine("gunner", [900, 1060, 0], "south");
    kit::machine("gunner", [720, 860, 0], "east", #{ skills: "normal hard" });
    kit::machine("rusher", [1130, 1200, 0], "south");
    kit::machine("rusher", [1280, 640, 0], "west", #{ skills: "hard" });
    entity("prop_explosive", [930, 1000, 2]);
    kit::item("rivets", [1290, 800, 192]);
    kit::item("health", [1290, 560, 0]);
    kit::item("shells_large", [1290, 760, 0]);
    kit::item("health", [680, 960, 0]);
}

// A siphon from the forebay ends in each. Its two rams still work.
fn great_pump(at) {
    kit::pipe([[608, at[1], 280], [at[0], at[1], 280], [at[0], at[1], 176]], 40, #{ texture: "pipe_red" });
    place(at, 0, || {
        detail(kit::disc(88, 0, 16, 12).band("sides", "trim_hazard").paint("top", "tread"));
        kit::smooth(kit::disc(64, 16, 144, 8).paint("iron").fit("sides", "machine").paint("top", "iron"));
        detail(kit::disc(72, 144, 164, 8).band("girder_yellow"));
        detail(kit::taper([68, 44], 164, 196, 8).paint("plate_teal"));
        for side in [-1, 1] {
            detail(kit::disc(12, 16, 64, 6).paint("paint_teal").move([0, side * 75, 0]));
            let ram = kit::disc(7, 20, 76, 6).paint("steel") + kit::disc(11, 76, 92, 6).paint("paint_yellow");
            kit::train(ram.move([0, side * 76, 0]), [[0, 0, 0], [0, 0, 40]], #{ speed: 50 + side * 10 });
        }
        kit::clip(kit::disc(88, 16, 196, 12));
        kit::ambience([0, 100, 100], "machinery");
    });
}

// Taking the key starts a fight, whose end opens the short way back to the gatehouse.
fn key() {
    kit::platform([864, 1184, 0], [1120, 1344, 16], #{ deck: "floor_hex" });
    kit::prize("key_silver", [992, 1256, 16], #{ target: "key_taken" });
    kit::floodlight([992, 1326, 184], [992, 1250, 16], #{ lamp: "cold" });
    kit::item("rivets", [900, 1280, 16]);
    kit::wave("key_taken", [
        ["rusher", [1000, 620, 0], "north"], ["gunner", [700, 820, 0], "north"], ["gunner", [1260, 840, 192], "north"],
        ["rusher", [1280, 480, 0], "north", "normal hard"], ["rusher", [1150, 700, 0], "north", "hard"],
    ], "pumps_cleared");
    kit::doorway([608, 1056, 0], "west", #{
        door: "shutter", name: "pumps_cleared", message: "Shut while the pump hall is guarded",
    });
}
