// The Overseer: the machine that runs the foundry, asleep under a glass bell beneath the core that feeds it.
//
// It is seen at once, from the gallery. A quiet way leads round and down through the memory hall, the armoury and the
// nave to the floor of the rotunda, where the bell lifts. The room changes with each phase:
//   1. Violet light, and four shields to hide behind.
//   2. Fire light. Four vaults open, and plinths rise to stand on.
//   3. Red light. The shields sink, so that it has room to charge, and the last two vaults open.

import "kit" as kit;

const WALL = 832;       // from the middle of the rotunda to each of its twelve sides
const VIOLET = #{ round: "lamp_cold", long: "strip_cold", colour: [185, 140, 255] };

fn disc(radius, bottom, top) { cylinder([0, 0, bottom], [0, 0, top], radius, 12) }
fn ring(outer, inner, bottom, top) { disc(outer, bottom, top) - disc(inner, bottom - 1, top + 1) }
fn funnel(radii, bottom, top) { cone([0, 0, bottom], [0, 0, top], radii, 12) }

// Calls `work` with x pointing into one side of the rotunda. Side 0 is east, and they count anticlockwise.
fn on_side(side, work) { place([0, 0, 0], side * 30, || place([global::WALL, 0, 0], 0, work)); }

// Moves a shape once, up or down, when `name` is used.
fn shift(shape, name, distance, speed) {
    entity("func_door", shape, #{
        targetname: name, angle: if distance > 0 { -1 } else { -2 }, speed: speed, wait: -1, spawnflags: 4,
        lip: shape.high[2] - shape.low[2] - abs(distance), _minlight: 140,
    });
}

fn relay(name, keys) { entity("trigger_relay", [0, 0, 300], keys + #{ targetname: name }); }

fn gallery() {
    kit::room([-384, -1344, 288], [384, -864, 576], "steel", #{ roof_lamp: "warm", spacing: 256, bare: "north" });
    carve(box([-192, -864, 296], [192, -832, 560]).paint("iron"));
    // Bars, because glass would dull the first sight of the rotunda.
    for x in [-144, -48, 48, 144] { kit::ornament(box([x - 2, -856, 296], [x + 2, -852, 560]).paint("iron")); }
    kit::ornament(box([-192, -857, 430], [192, -851, 436]).paint("iron"));
    kit::clip(box([-192, -860, 296], [192, -848, 560]));
    for x in [-1, 1] {
        detail(box([x * 192, -884, 288], [x * 224, -864, 576]).band("girder_yellow"));
        kit::console([x * 304, -864, 288], "south", 128);
    }
    kit::start([0, -888, 288], "north");
    kit::sign([0, -1344, 368], "north", "bulkhead", #{ size: [160, 160], depth: 18 });
    detail(funnel([80, 96], 288, 320).paint("plate_teal").fit("top", "+0fan").move([0, -1150, 0]));
    kit::ornament(disc(28, 320, 540).paint("*teleport").move([0, -1150, 0]));
    detail(funnel([40, 88], 528, 576).paint("plate_rust").move([0, -1150, 0]));
    kit::clip(disc(32, 320, 540).move([0, -1150, 0]));
    kit::glow([0, -1150, 420], global::VIOLET, 320, 420);
    kit::item("health", [-280, -1260, 288]);

    // A secret: the one panel that glows.
    kit::secret_door([-384, -1200, 288], "west", "casing_hot");
    carve(box([-544, -1280, 288], [-416, -1120, 416]).paint(#{ all: "conduits", floor: "grate", ceiling: "iron" }));
    kit::prize("health_large", [-480, -1200, 288]);
    kit::secret([-544, -1280, 288], [-430, -1120, 416]);
}

fn memory_hall() {
    kit::doorway([384, -1120, 288], "east", #{ sign: "sign_control" });
    kit::room([416, -1344, 288], [1152, -896, 608], "control", #{
        roof: "vault", lamp: global::VIOLET, roof_lamp: "cold", upper: "none", spacing: 245, brightness: 1.0,
    });
    for at in [[580, -990], [740, -990], [900, -990], [580, -1250], [740, -1250]] {
        place([at[0], at[1], 288], 0, || {
            detail(box([-32, -48, 0], [32, 48, 128])
                .paint("iron").tile("east west", "conduits").tile("north south", "+0screen"));
            kit::ornament(box([-36, -52, 128], [36, 52, 144]).band("girder_teal"));
            kit::ornament(box([-8, -8, 144], [8, 8, 290]).band("cables"));
        });
    }
    kit::trim([432, -1120, 288], [1136, -1120, 288], "grate", #{ width: 64 });
    for x in [500, 820] { kit::floor_lamp([x, -1120, 289], #{ lamp: "warm" }); }
    kit::console([1152, -1120, 288], "west", 192);
    kit::item("cells_large", [660, -990, 288]);
    kit::item("rivets_large", [820, -990, 288]);
    kit::stairwell([992, -1344, 288], [992, -1728, 64], 160, "steel");
}

// Every weapon lies along the way to the door.
fn armoury() {
    kit::room([288, -2240, 64], [1152, -1728, 400], "pumps", #{
        spacing: 288, panels: ["shutter", "casing"], lamp: "fire", roof_lamp: "white",
    });
    for (weapon, index) in ["riveter", "mortar", "launcher", "beam"] {
        kit::prize(weapon, [920 - index * 150, -1984, 64]);
    }
    kit::platform([440, -1840, 64], [860, -1728, 80], #{ deck: "tread" });
    for (kind, index) in ["shells_large", "rivets_large", "rockets_large", "cells_large"] {
        kit::item(kind, [500 + index * 100, -1796, 80]);
    }
    kit::item("health", [1060, -1984, 64]);
    kit::item("health", [1060, -1920, 64]);
    // A spare limb on the hoist shows the size of what is waiting.
    kit::girder([288, -2140, 340], [1152, -2140, 340], #{ texture: "girder_yellow" });
    for x in [520, 700] { kit::ornament(box([x - 2, -2142, 200], [x + 2, -2138, 324]).paint("iron")); }
    kit::smooth(cylinder([460, -2140, 180], [640, -2140, 180], 36, 8).band("pipe_red").fit("east west", "studs"));
    kit::smooth(cylinder([640, -2140, 180], [760, -2140, 180], 20, 8).paint("steel"));
    detail(cone([760, -2140, 180], [800, -2140, 180], [28, 52], 6).paint("paint_yellow"));
    kit::drum([370, -2160, 64]);
    for x in [520, 780] {
        kit::strip_lamp([x, -1744, 200], "south", #{ lamp: "cold", strength: 320 });
        detail(box([x - 96, -1752, 80], [x + 96, -1728, 188]).paint("plate_rust").tile("south", "crate_teal"));
    }
    for y in [-2040, -1928] { kit::trim([320, y, 64], [980, y, 64], "trim_hazard"); }
    kit::pipe([[360, -1800, 250], [360, -1800, 310], [1152, -1800, 310]], 18, #{ texture: "pipe_red" });
    kit::tank([360, -1800, 64], 44, 192, #{ texture: "boiler" });

    // A secret: the crates are a stair to a lit duct.
    kit::crates([1020, -2160, 64], "north");
    kit::vent([[984, -2240, 176], [984, -2368, 176]], #{ lamp: "green" });
    carve(box([904, -2496, 176], [1064, -2368, 288]).paint(#{ all: "plate_teal", floor: "tread" }));
    kit::prize("armour_heavy", [984, -2440, 176]);
    kit::secret([904, -2496, 176], [1064, -2380, 288]);
}

// A causeway between coolant channels, straight at the Overseer.
fn nave() {
    kit::doorway([288, -1984, 64], "west");
    kit::room([-256, -2112, 64], [256, -1376, 704], "cistern", #{
        along: "y", lamp: "fire", roof_lamp: global::VIOLET,
    });
    for x in [-1, 1] {
        kit::pool([x * 112, -1856, 24], [x * 224, -1440, 64], "water");
        kit::outfall([x * 256, -1652, 240], 90 + x * 90, 52, #{ radius: 32 });
    }
    kit::corridor([-112, -1376, 64], [112, -864, 256], "boiler", #{ bare: "north south", roof_lamp: "none" });
    kit::doorway([0, -864, 64], "north", #{ width: 160, height: 160, frame: "trim_hazard", lamp: "red" });
    kit::sign([0, -1376, 300], "south", "sign_danger", #{ depth: 18 });
    kit::prize("armour_medium", [0, -1650, 64]);
    kit::hint([-112, -1040, 64], [112, -1000, 200], "There is no way back from the floor.");

    // A secret: a button high on the end wall, to be shot.
    kit::button([0, -2112, 330], "north", "vestry", #{ shot: true });
    kit::secret_door([0, -2112, 64], "south", "door_hatch", #{ name: "vestry" });
    carve(box([-80, -2272, 64], [80, -2144, 192]).paint(#{ all: "brick_wet", floor: "tile_floor" }));
    kit::prize("rockets_large", [0, -2208, 64]);
    kit::item("cells_large", [56, -2240, 64]);
    kit::secret([-80, -2272, 64], [80, -2156, 192]);
}

fn rotunda() {
    carve(disc(global::WALL, 0, 704).paint(#{ all: "concrete_panel", floor: "floor_plate" }));
    carve(funnel([global::WALL, 384], 704, 1024).paint("concrete_ribs"));
    carve(disc(384, 1024, 1120).paint(#{ all: "casing", ceiling: "sky_storm" }));
    // Rings in the floor, by which to judge one's distance while running backwards.
    carve(disc(672, 0, 8).paint("grate_hot"));
    carve(disc(640, 0, 8).paint("floor_hex"));
    carve(disc(272, 0, 8).paint("hazard"));
    carve(disc(248, 0, 8).paint("tile_teal"));
    carve(disc(144, 0, 8).paint("grate_hot"));
    detail(ring(global::WALL, global::WALL - 48, 664, 704).band("girder_rust"));
    kit::ornament(ring(400, 352, 984, 1024).band("girder_yellow"));

    for side in 0..12 {
        place([0, 0, 0], side * 30 + 15, || buttress());
        on_side(side, || switch side {
            2 | 4 | 8 | 10 => slag_fall(),
            1 | 7 => { vault("second_phase", ["health", "rockets_large", "rivets_large"]); clerestory() }
            5 | 11 => { vault("second_phase", ["health", "cells_large", "health"]); clerestory() }
            0 => { vault("third_phase", ["health", "armour_medium", "rockets_large"]); clerestory() }
            6 => { vault("third_phase", ["health", "health_large", "cells_large"]); clerestory() }
            3 => clerestory(),
            _ => (),
        });
    }
    kit::exit([0, global::WALL, 0], "north", "end", #{
        name: "silence", width: 160, height: 160, message: "The Overseer holds this door.",
    });
    kit::ambience([0, 0, 380], "drone");
    entity("info_intermission", [380, -560, 200], #{ mangle: [-12, 124, 0] });
}

// A pier in a corner, its rib up the dome, and the feed that it carries to the core.
fn buttress() {
    detail(hull([[864, -36, 0], [864, 36, 0], [772, -24, 0], [772, 24, 0], [864, -32, 704], [864, 32, 704],
        [804, -24, 704], [804, 24, 704]]).paint("plate_teal"));
    kit::ornament(kit::member([830, 0, 690], [392, 0, 1004], 32, 48).band("girder_teal"));
    kit::ornament(cylinder([810, 0, 610], [200, 0, 740], 12, 6).band("pipe_red"));
    kit::wall_lamp([777, 0, 144], "west", #{ lamp: global::VIOLET, strength: 330, reach: 420 });
}

fn clerestory() {
    detail(box([-28, -200, 272], [0, 200, 312]).band("girder_rust"));
    detail(box([-20, -200, 312], [0, 200, 664]).paint("brick")
        - arch([-21, -128, 344], [1, 128, 640], "x", 128, 6).paint("block"));
    for y in [-56, 56] {
        detail(arch([-4, y - 44, 368], [0, y + 44, 584], "x", 44, 4).paint("iron").fit("west", "window"));
    }
    kit::glow([-110, 0, 470], global::VIOLET, 260, 420);
}

// Slag pours down a niche, behind a rail that keeps the fight out of it.
fn slag_fall() {
    carve(arch([0, -128, -32], [72, 128, 620], "x", 128, 6).paint("firebrick"));
    detail(box([-20, -200, 0], [0, 200, 664]).paint("brick")
        - arch([-21, -128, -1], [1, 128, 620], "x", 128, 6).paint("block"));
    detail(box([-20, -128, 0], [0, 128, 40]).band("trim_hazard"));
    kit::ornament(box([0, -128, -32], [72, 128, 24]).paint("*lava")
        + box([40, -44, 24], [56, 44, 480]).paint("*lavafall"));
    kit::ornament(hull([[72, -64, 440], [72, 64, 440], [8, -52, 480], [8, 52, 480], [8, -52, 512], [8, 52, 512],
        [72, -64, 540], [72, 64, 540]]).paint("plate_rust"));
    kit::clip(box([-20, -128, 40], [0, 128, 620]));
    for z in [110, 360] { kit::glow([-30, 0, z], "fire", 340, 420); }
    kit::ambience([-30, 0, 100], "furnace");
}

// Supplies behind a shutter that rises when `name` is used.
fn vault(name, supplies) {
    carve(box([0, -128, 0], [176, 128, 208]).paint(#{ all: "plate_rust", floor: "tread" }));
    detail((box([-16, -156, 0], [0, 156, 240]) - box([-17, -128, -1], [1, 128, 208])).band("girder_yellow"));
    shift(box([4, -128, 0], [16, 128, 208]).paint("shutter"), name, 200, 120);
    detail(box([168, -96, 16], [176, 96, 192]).paint("iron").fit("west", "furnace"));
    kit::glow([110, 0, 110], "fire", 380, 260);
    for (kind, index) in supplies { kit::item(kind, [96, index * 72 - 72, 0]); }
}

fn core() {
    let shell = funnel([120, 232], 470, 580).paint("plate_teal") + funnel([232, 140], 700, 820).paint("plate_teal");
    kit::smooth(shell + disc(96, 820, 1120).paint("conduits"));
    detail(disc(216, 580, 700).paint("iron").fit("sides", "casing_hot"));
    kit::ornament(disc(244, 568, 592).band("girder_yellow") + disc(244, 692, 716).band("girder_yellow"));
    kit::ornament(disc(100, 440, 470).paint("*teleport"));
    for arm in 0..6 {
        place([0, 0, 0], arm * 60, || {
            kit::ornament(kit::member([220, 0, 580], [290, 0, 450], 28, 28).band("girder_rust")
                + cone([290, 0, 462], [200, 0, 340], [20, 5], 4).paint("steel"));
            if arm % 2 == 1 { kit::glow([330, 0, 830], global::VIOLET, 300, 520); }
        });
    }
    // A lamp for each phase hangs from the core. Using a light's name switches it.
    for yaw in [90, 270] {
        place([0, 0, 0], yaw, || {
            kit::ornament(box([240, -14, 540], [268, 14, 568]).fit("lamp_cold"));
            for lamp in [["violet", [175, 150, 255], 0], ["amber", [255, 165, 80], 1], ["red", [255, 80, 60], 1]] {
                entity("light", [260, 0, 330], #{
                    targetname: lamp[0], _color: lamp[1], spawnflags: lamp[2], light: 330, _falloff: 1150,
                });
            }
        });
    }
    kit::glow([0, 0, 300], "white", 330, 460);
}

fn fight() {
    let bell = ring(128, 124, 16, 208).paint("glass") + ring(136, 120, 0, 16).band("trim_hazard")
        + funnel([136, 80], 208, 240).paint("plate_teal");
    shift(bell, "awake", 232, 110);
    entity("monster_boss", [0, 0, 24], #{
        angle: 270, targetname: "unsealed", target: "silence", target2: "second_phase", target3: "third_phase",
    });
    // The whole floor wakes it, however the player comes down.
    entity("trigger_once", disc(760, 0, 96).paint("trigger"), #{ target: "awake" });
    relay("awake", #{ target: "unsealed", delay: 1.8, message: "The Overseer wakes." });

    for quarter in 0..4 {
        place([0, 0, 0], quarter * 90 + 45, || {
            let shield = prism([[440, -72], [440, 72], [472, 88], [504, 72], [504, -72], [472, -88]], 0, 160);
            shift(shield.paint("iron").tile("sides", "casing_hot").paint("top", "hazard"), "third_phase", -158, 60);
        });
        place([0, 0, 0], quarter * 90, || {
            let plinth = cylinder([540, 0, -38], [540, 0, 2], 64, 8).band("trim_hazard").fit("top", "lift");
            shift(plinth, "second_phase", 30, 30);
            kit::item(["rockets", "cells", "rivets_large", "shells_large"][quarter], [700, 170, 0]);
            kit::item("health", [700, -170, 0]);
        });
    }

    relay("second_phase", #{ target: "violet", message: "The vaults are opening." });
    relay("second_phase", #{ target: "amber" });
    relay("third_phase", #{ target: "amber", message: "The shields are sinking." });
    relay("third_phase", #{ target: "red" });
    relay("silence", #{ target: "red", delay: 2 });
    relay("silence", #{ target: "violet", delay: 2, message: "The north door is open." });
    kit::wave("second_phase", [
        ["gunner", [600, 360, 0], "west", "normal hard"], ["gunner", [-600, -360, 0], "east", "hard"],
    ]);
    kit::wave("third_phase", [
        ["rusher", [690, 0, 0], "west", "normal hard"], ["rusher", [-690, 0, 0], "east", "hard"],
    ]);
}

kit::setting("The Overseer", "storm");
world(#{
    par: 135, music: "overseer", _sunlight: 0, _sunlight2: 0, _minlight_color: [160, 160, 255],
    ending: "The Overseer falls, and one by one the furnaces go out. "
        + "For the first time in years, nothing gives an order. "
        + "You climb into the rain, and leave the foundry to the water.",
});
gallery();
memory_hall();
armoury();
nave();
rotunda();
core();
fight();
