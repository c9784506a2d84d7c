// From the far end of the crane down to the gold key.

import "kit" as kit;
import "parts" as parts;

fn quench_house() {
    kit::doorway([2304, 1152, 384], "east", #{ door: "shutter", name: "span", message: "Lower the bridge first" });
    kit::room([2336, 1024, 384], [2624, 1280, 568], "steel");
    kit::console([2608, 1152, 384], "west", 128);
    kit::items([["health", [2440, 1090, 384]], ["cells", [2500, 1090, 384]]]);
    kit::stairwell([2464, 1600, 192], [2464, 1280, 384], 128, "cistern");

    kit::room([2336, 1600, 0], [3232, 2176, 432], "cistern", #{ spacing: 256, roof: "ribs", roof_lamp: "warm" });
    kit::platform([2336, 1600, 0], [2720, 1760, 192], #{ rails: "north", side: "block_wet" });
    kit::stairs([3072, 1688, 0], [2720, 1688, 192], 144, #{ rails: "right", side: "block_wet" });
    kit::pool([2592, 1936, -128], [3072, 2176, 0], "water");
    for x in [2672, 2896] { kit::outfall([x, 2176, 200], "south", -12); }
    // A pot on chains, halfway to its bath.
    kit::smooth(parts::slag_pot().move([2800, 2010, 90]));
    for x in [2740, 2860] { kit::ornament(kit::disc(3, 180, 432, 4).move([x, 2010, 0]).paint("iron")); }
    kit::ambience([2800, 1940, 60], "steam");
    kit::tank([2450, 2070, 0], 56, 240);
    kit::items([["health", [3150, 1900, 0]], ["rivets_large", [3150, 2060, 0]], ["rockets", [2540, 1820, 0]]]);
    kit::machines([
        ["gunner", [3140, 1980, 0], "west"], ["gunner", [2520, 1940, 0], "east", "normal hard"],
        ["rusher", [2900, 1850, 0], "west"], ["crawler", [2700, 1850, 0], "east"],
        ["crawler", [2780, 1880, 0], "east", "hard"],
    ]);
    kit::doorway([2336, 1856, 0], "west", #{ door: "plain", back_sign: "sign_pumps" });

    // Secret: a lit drain under the water leads to a sump.
    carve(box([2944, 2176, -128], [3040, 2272, -48]).paint("tile_white"));
    parts::hideout([2880, 2272, 0], [3104, 2528, 128], "warm");
    kit::pool([2944, 2272, -128], [3040, 2368, 0], "water", #{ kerb: "none" });
    kit::flood([2944, 2176, -128], [3040, 2272, -48], "water");
    kit::floor_lamp([2992, 2200, -128], #{ lamp: "warm", strength: 400 });
    kit::items([["health_large", [2950, 2450, 0]], ["cells_large", [3030, 2450, 0]]]);
}

fn slag_heaps() {
    parts::heap([1640, 1640, 0], 190, 230, "slag_crust");
    parts::heap([1690, 660, 0], 130, 150, "slag_crust");
    for y in [480, 760] { kit::tank([2150, y, 0], 104, 400, #{ texture: "plate_steel" }); }
    kit::pipe([[2150, 480, 300], [2150, 200, 300], [2150, 200, 0]], 24, #{ texture: "pipe_red" });
    parts::track(2010, 1264, 1840);
    parts::slag_wagon([2010, 1600, 0]);
    kit::crates([1580, 300, 0], "east");
    for at in [[1990, 300, 0], [2150, 1340, 0]] { kit::lamp_post(at, 176, #{ lamp: "cold" }); }
    kit::items([
        ["health", [2180, 1560, 0]], ["shells_large", [1700, 1150, 0]], ["rockets", [1760, 200, 0]],
        ["health", [1960, 170, 0]], ["armour_light", [1900, 420, 0]],
    ]);
    kit::ambush([2240, 1780, 0], [2304, 1930, 128], [
        ["gunner", [2080, 1100, 0], "north"], ["lobber", [1760, 1300, 0], "north"],
        ["gunner", [1700, 980, 0], "north", "normal hard"], ["rusher", [1920, 700, 0], "north"],
        ["rusher", [1900, 540, 0], "north", "normal hard"], ["flyer", [1600, 700, 280], "north", "hard"],
    ]);

    // Secret: red light leaks from a duct between the silos.
    kit::vent([[2304, 620, 0], [2560, 620, 0]]);
    parts::hideout([2560, 524, 0], [2752, 716, 128], "fire");
    kit::item("overdrive", [2664, 620, 0]);
}

// A round pit, where a dropped ball breaks up cold slag. There is room to step out of a charge, and piers to draw it
// onto. The gate shuts behind you until the heavy is dead.
fn breaking_pit() {
    kit::doorway([1856, 0, 0], "south", #{ width: 160, height: 144, depth: 96, lamp: "red" });
    kit::sign([1720, 0, 96], "north", "sign_danger");
    entity("func_door", box([1776, -56, 0], [1936, -44, 144]).band("trim_hazard").paint("north south", "{grate"), #{
        targetname: "pit_gate", angle: -1, lip: 4, speed: 240, wait: -1, spawnflags: 33,
    });
    place([1856, -576, 0], 0, || {
        carve(kit::disc(480, 0, 352, 12).paint(#{ all: "firebrick", floor: "concrete_floor" }));
        carve(kit::disc(480, 352, 768, 12).paint("sky_fire"));
        carve(kit::disc(352, 0, 8, 12).paint("cinder"));
        kit::clip(kit::disc(480, 352, 768, 12));
        for side in 0..12 { place([0, 0, 0], side * 30, || pit_bay(side)); }
        for yaw in [45, 135, 225, 315] {
            place([0, 0, 0], yaw, || {
                detail(kit::taper([44, 32], 0, 128, 8).paint("hazard").paint("top", "iron").move([272, 0, 0]));
                kit::girder([272, 0, 120], [32, 0, 560], #{ width: 24, texture: "girder_yellow" });
            });
        }
        detail(kit::disc(64, 540, 588, 8).band("girder_teal") + kit::disc(3, 300, 540, 4).paint("iron"));
        for x in [-128, 128] { kit::floodlight([x * 0.7, 444, 330], [-x, -100, 100], #{ strength: 300 }); }
        let half = kit::taper([64, 52], 0, 32, 10) + kit::taper([52, 20], 32, 60, 10);
        kit::smooth((half + half.mirror("z")).move([0, 0, 248]).paint("studs"));
        detail(kit::taper([120, 84], 0, 12, 12).paint("slag_crust"));
        kit::glow([0, 0, 80], "fire", 260, 360);
        kit::items([
            ["cells_large", [-390, 0, 0]], ["rockets", [390, 0, 0]], ["health", [-340, 190, 0]],
            ["health", [340, -190, 0]],
        ]);

        kit::doorway([0, -480, 0], "south", #{ door: "shutter", name: "heavy", width: 160, height: 144 });
        kit::room([-160, -832, 0], [160, -512, 224], "boiler");
        kit::machine("heavy", [0, -620, 0], "north", #{ name: "heavy", deaf: true, target: "pit_gate" });
        kit::prize("key_gold", [0, -750, 0], #{ target: "alarm" });
        entity("trigger_once", box([-480, -480, 0], [480, 280, 352]).paint("trigger"), #{
            target: "heavy", message: "Its front is plated. Let it charge, then cut its back",
        });
        entity("trigger_relay", [0, 0, 100], #{ targetname: "heavy", target: "pit_gate" });
    });
    kit::wave("alarm", [
        ["heavy", [560, 1152, 0], "east"], ["gunner", [1720, 1000, 0], "south"],
        ["gunner", [400, 1700, 0], "south", "normal hard"], ["flyer", [1300, 700, 260], "south"],
        ["flyer", [1100, 1500, 260], "south", "normal hard"], ["lobber", [300, 1540, 0], "east", "normal hard"],
        ["rusher", [1780, 880, 0], "south"], ["heavy", [480, 1820, 0], "south", "hard"],
    ]);
}

private fn pit_bay(side) {
    detail(box([440, -24, 0], [500, 24, 384]).slice([440, 0, 200], [-184, 0, 32]).paint("concrete_panel").turn(15));
    detail(box([456, -122, 320], [480, 122, 352]).band("girder_rust"));
    detail(box([468, -122, 192], [480, 122, 320]).paint("corrugated"));
    if side % 6 == 3 { return; }
    let panel = if side % 2 == 0 { "casing_hot" } else { "bulkhead" };
    detail(box([472, -64, 16], [480, 64, 144]).paint("iron").fit("west", panel));
    if side % 2 == 0 { kit::strip_lamp([480, 0, 168], 180, #{ lamp: "cold", strength: 380, reach: 460 }); }
}
