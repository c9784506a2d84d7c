// The way up to the atrium's gallery, and the key that lies off it.

import "kit" as kit;
import "parts" as parts;

// Aisles of racks under a gallery, with a lift at the far end.
fn relay_hall() {
    kit::room([544, -224, 0], [1312, 832, 480], parts::office(#{ wall: "plate_steel", upper: "+0fan", storey: 240 }));
    for y in [200, 420] { parts::rack([980, y, 0], 256); }
    for y in [-100, 310] { parts::cell([1216, y, 0], 36, 480); }
    for x in [900, 1060] { kit::pipe([[x, 420, 144], [x, 420, 400], [x, -224, 400]], 12); }
    kit::platform([544, -224, 0], [736, 832, 256], #{ legs: true });
    kit::platform([736, 672, 0], [1120, 832, 256], #{ rails: "south", side: "panel_bone" });
    kit::rail([733, -224, 256], [733, 672, 256]);
    kit::lift([1120, 672, 0], [1264, 816, 256]);
    detail(box([1264, 672, 0], [1312, 832, 480]).paint("plate_teal").band("west", "cables"));
    kit::floor_lamp([1192, 620, 0], #{ lamp: "white" });
    for y in [200, 600] { kit::ceiling_lamp([640, y, 232], #{ lamp: "white", strength: 280 }); }
    kit::ambience([980, 310, 100], "computer");
    kit::items([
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
    kit::vent([[640, 832, 0], [640, 944, 0], [768, 944, 0]], #{ lamp: parts::GREEN });
    parts::hideout([768, 864, 0], [960, 1024, 144]);
    kit::items([["armour_heavy", [880, 944, 0]], ["cells", [824, 944, 0]]]);
}

// Taking the key shuts the door until two waves are dead.
fn battery_room() {
    kit::doorway([-448, 0, 256], "west", #{ depth: 96, frame: "trim_hazard", lamp: "red" });
    entity("func_door", box([-502, -64, 256], [-490, 64, 384]).band("trim_hazard").paint("east west", "{grate"), #{
        targetname: "battery_gate", angle: -1, lip: 4, speed: 240, wait: -1, spawnflags: 33,
    });
    let style = parts::office(#{ wall: "plate_teal", floor: "grate", panels: ["casing", "machine"], lamp: "white" });
    kit::room([-1312, -224, 256], [-544, 480, 480], style);
    for x in [-1060, -800] {
        for y in [-20, 280] { parts::cell([x, y, 256], 36, 224); }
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
    kit::items([
        ["health", [-1230, -140, 256]], ["health", [-1130, 410, 256]], ["shells_large", [-930, -150, 256]],
        ["rivets", [-930, 128, 256]],
    ]);
}
