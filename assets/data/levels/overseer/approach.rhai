// The quiet way from the gallery down to the floor of the rotunda.

import "kit" as kit;
import "parts" as parts;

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
    detail(kit::taper([80, 96], 288, 320, 12).paint("plate_teal").fit("top", "+0fan").move([0, -1150, 0]));
    kit::ornament(kit::disc(28, 320, 540, 12).paint("*teleport").move([0, -1150, 0]));
    detail(kit::taper([40, 88], 528, 576, 12).paint("plate_rust").move([0, -1150, 0]));
    kit::clip(kit::disc(32, 320, 540, 12).move([0, -1150, 0]));
    kit::glow([0, -1150, 420], parts::VIOLET, 320, 420);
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
        roof: "vault", lamp: parts::VIOLET, roof_lamp: "cold", upper: "none", spacing: 245, brightness: 1.0,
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
        along: "y", lamp: "fire", roof_lamp: parts::VIOLET,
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
