// The first loop, from the hall to the silver key and back.

import "kit" as kit;
import "parts" as parts;

fn forge() {
    kit::room([256, -1248, 0], [1280, -608, 384], "steel", #{
        spacing: 256, storey: 384, roof_lamp: "warm", panels: ["casing_hot"],
    });
    kit::furnace([352, -928, 0], "east", #{ flue: 384 });
    detail(box([432, -968, 0], [960, -888, 32]).band("sides", "girder_rust").band("top", "conveyor"));
    for x in [480, 720, 916] { kit::ornament(box([x - 28, -944, 32], [x + 28, -912, 48]).paint("*lava")); }
    for (x, index) in [592, 832] { place([x, -928, 0], 0, || drop_hammer(1.0 + index * 0.7)); }

    kit::platform([1088, -1248, 0], [1280, -608, 64], #{ deck: "tread" });
    for y in [-704, -1152] { kit::stairs([976, y, 0], [1088, y, 64], 160); }
    kit::rail([1092, -1072, 64], [1092, -784, 64]);
    kit::console([1264, -928, 64], "west", 128);
    kit::crates([352, -704, 0], "east");
    kit::drum([880, -1200, 0]);
    kit::drum([846, -1208, 0]);
    kit::doorway([1280, -1152, 64], "east", #{ door: "plain" });

    kit::machine("gunner", [1160, -860, 64], "west");
    kit::machine("gunner", [1160, -1040, 64], "west", #{ skills: "normal hard" });
    kit::machine("rusher", [520, -1120, 0], "north");
    kit::ambush([976, -1248, 0], [1088, -608, 160], [
        ["rusher", [480, -760, 0], "east"], ["rusher", [480, -1100, 0], "east", "normal hard"],
    ]);
    kit::items([["shells", [760, -1180, 0]], ["health", [1200, -690, 64]], ["rivets", [1200, -760, 64]]]);

    // Secret: of all the glowing casings, one has gone cold.
    kit::secret_door([384, -1248, 16], "south", "casing", #{ width: 128, height: 136 });
    kit::room([288, -1440, 16], [480, -1280, 184], "pumps", #{ bare: "north", bays: "none" });
    kit::item("armour_medium", [384, -1370, 16]);
    kit::secret([300, -1430, 24], [470, -1290, 100]);
}

// An arched frame astride the conveyor, and a head that rests for `rest` seconds between blows.
private fn drop_hammer(rest) {
    let frame = box([-32, -104, 0], [32, 104, 272]).slice([0, 104, 200], [0, 3, 2]).slice([0, -104, 200], [0, -3, 2]);
    detail(frame.paint("plate_teal") - arch([-33, -64, -1], [33, 64, 224], "x", 40, 4).paint("iron"));
    detail(kit::and_mirror(box([-40, 60, 0], [40, 112, 32]).band("trim_hazard"), "y"));
    kit::smooth(kit::disc(30, 272, 384, 8).band("pipe_teal"));
    let head = box([-28, -44, 140], [28, 44, 188]).paint("steel").band("sides", "girder_yellow")
        + kit::disc(12, 188, 330, 6).paint("steel");
    kit::train(head, [[0, 0, 0, rest], [0, 0, -90, 0.4]], #{ speed: 260 });
    detail(box([-28, -24, 32], [28, 24, 48]).paint("slag_crust"));
    kit::glow([56, 0, 80], "fire", 260, 220);
    kit::ambience([0, 0, 120], "machinery");
}

// The mortar lies on a gallery, above machines that have their backs to it.
fn quench_house() {
    kit::room([1312, -1536, -160], [2208, -768, 544], "cistern", #{ spacing: 288, brightness: 1.15 });
    kit::platform([1312, -1536, -160], [1504, -768, 64], #{ side: "block_wet", deck: "tile_floor" });
    kit::rail([1500, -1040, 64], [1500, -768, 64]);
    kit::trim([1496, -1392, 64], [1496, -1040, 64], "trim_hazard");
    kit::stairs([1872, -1464, -160], [1504, -1464, 64], 144, #{ side: "block_wet", rails: "right" });
    kit::prize("mortar", [1424, -1152, 64], #{ message: "Grenades bounce: drop them on what is below" });
    kit::items([
        ["grenades", [1420, -1000, 64]], ["health", [1400, -860, 64]], ["shells", [2120, -1450, -160]],
        ["health", [2040, -1450, -160]], ["grenades", [1570, -850, -160]],
    ]);

    kit::pool([1632, -1056, -320], [2112, -832, -160], "water");
    kit::outfall([1872, -768, 150], "south", -172);
    for x in [1728, 2016] {
        let height = if x < 1872 { 70 } else { -60 };
        // A hot wheel on its way down to the water.
        place([x, -960, height], 0, || {
            let wheel = cylinder([-14, 0, 0], [14, 0, 0], 76, 12) - cylinder([-15, 0, 0], [15, 0, 0], 48, 12);
            let spokes = box([-8, -48, -10], [8, 48, 10]) + box([-8, -10, -48], [8, 10, 48]);
            kit::ornament(wheel.paint("*lava") + spokes.paint("slag_crust"));
            kit::clip(cylinder([-14, 0, 0], [14, 0, 0], 76, 8));
            kit::ornament(box([-4, -4, 76], [4, 4, 272 - height]).band("trim_iron"));
            kit::glow([-64, -64, 0], "fire", 380, 400);
        });
    }
    kit::girder([1312, -960, 288], [2208, -960, 288], #{ texture: "girder_yellow" });
    kit::pump([1700, -1330, -160], "east");
    kit::pipe([[1732, -1330, -48], [1732, -1330, 220], [1732, -1536, 220]], 16, #{ texture: "pipe_red" });
    kit::ambience([1870, -940, -100], "steam");
    kit::ambience([1420, -1300, 160], "drips");
    entity("prop_explosive", [1900, -1200, -158]);

    kit::machine("gunner", [1850, -1130, -160], "east", #{ deaf: true });
    kit::machine("gunner", [1860, -1230, -160], "east", #{ deaf: true });
    kit::machine("gunner", [1990, -1180, -160], "east", #{ deaf: true, skills: "normal hard" });
    kit::machine("rusher", [1960, -1270, -160], "east", #{ deaf: true });
    kit::doorway([2208, -1152, -160], "east", #{ door: "plain", sign: "sign_furnace" });

    // Secret: a green lamp marks a culvert under the water.
    carve(box([1824, -832, -320], [1920, -736, -240]).paint("tile_teal"));
    carve(box([1792, -736, -320], [2048, -608, -48]).paint(#{ all: "block_wet", floor: "tile_floor" }));
    kit::flood([1792, -832, -320], [2048, -608, -172], "water");
    kit::platform([1952, -736, -320], [2048, -608, -164], #{ side: "tile_teal" });
    kit::floor_lamp([1872, -810, -320], #{ lamp: "green" });
    kit::wall_lamp([2048, -672, -90], "west");
    kit::item("health_large", [2000, -672, -164]);
    kit::secret([1792, -730, -240], [2048, -608, -100]);
}

// The first lobber is alone, across a channel, and behind a wall that only lobbed things clear.
fn slag_tunnel() {
    kit::room([2240, -1472, -160], [2880, -832, 288], "boiler", #{
        roof: "vault", along: "y", ceiling: "block", wall: "plate_steel", front: "firebrick", storey: 448,
        lamp: "red", roof_lamp: "white", brightness: 0.75,
    });
    kit::pool([2512, -1456, -192], [2608, -848, -160], "lava");
    kit::outfall([2560, -1472, 120], "north", -172, #{ liquid: "lava" });
    kit::outfall([2560, -832, 120], "south", -172, #{ liquid: "lava" });
    kit::catwalk([2488, -1152, -148], [2632, -1152, -148], 176, #{ girder: "girder_rust" });
    detail(box([2704, -1240, -160], [2728, -1064, -116]).paint("firebrick").band("top", "trim_hazard"));
    for at in [[2340, -1372], [2340, -932], [2780, -1372]] {
        detail(parts::pot(56).move(at + [-160]));
        kit::glow(at + [-20], "fire", 220, 220);
    }
    kit::machine("lobber", [2796, -1152, -160], "west");
    kit::machine("rusher", [2700, -960, -160], "south", #{ skills: "hard" });
    kit::items([
        ["health", [2450, -1330, -160]], ["grenades", [2810, -1270, -160]], ["rivets", [2810, -1030, -160]],
        ["health", [2670, -1330, -160]], ["shells", [2450, -960, -160]],
    ]);
    kit::keep_clear([2672, -850, -160], [2832, -832, 16]);
    kit::stairwell([2752, -832, -160], [2752, -480, 0], 128, "foundry");
}

// The key lies under the electrodes. The way in is a drop, and the way out opens when two waves are destroyed.
fn arc_furnace() {
    let arc = #{ round: "lamp_cold", colour: [170, 190, 255] };
    place([2752, 0, -64], 0, || {
        carve(kit::disc(448, 0, 320, 12).paint(#{ all: "firebrick", floor: "floor_plate" }));
        carve(kit::taper([448, 176], 320, 560, 12).paint("brick_wet"));
        carve(kit::disc(176, 560, 576, 12).paint("iron").paint("ceiling", "sky_dusk"));
        detail(kit::taper([176, 160], 0, 16, 12).band("trim_hazard").paint("top", "grate_hot"));
        detail(kit::disc(96, 16, 32, 12).band("trim_iron").paint("top", "floor_hex"));
        for side in 0..12 { place([0, 0, 0], side * 30, || furnace_wall(side)); }
        kit::smooth((kit::disc(176, 400, 432, 12) - kit::disc(144, 399, 433, 12)).band("girder_yellow"));
        for turn in [30, 150, 270] {
            place([0, 0, 0], turn, || {
                let rod = kit::disc(30, 208, 576, 8).band("pipe_teal") + kit::disc(40, 392, 440, 8).band("girder_rust")
                    + kit::disc(36, 208, 232, 8).band("trim_hazard")
                    + kit::taper([10, 28], 160, 208, 8).fit("lamp_cold");
                kit::smooth(rod.move([88, 0, 0]));
                kit::girder([120, 0, 416], [344, 0, 416], #{ texture: "girder_yellow" });
                kit::glow([150, 0, 150], arc, 340, 640);
            });
        }
        kit::ambience([0, 0, 160], "buzz");
        kit::prize("key_silver", [0, 0, 32], #{ target: "first_heat" });
        kit::wave("first_heat", [
            ["rusher", [0, 330, 0], "south"], ["rusher", [290, 160, 0], "west"], ["gunner", [-290, 160, 0], "east"],
            ["gunner", [290, -160, 0], "west", "normal hard"], ["rusher", [-290, -160, 0], "east", "hard"],
        ], "second_heat");
        kit::wave("second_heat", [
            ["lobber", [330, 0, 0], "west"], ["rusher", [-160, 290, 0], "south", "normal hard"],
            ["gunner", [-160, -290, 0], "north"], ["lobber", [160, 290, 0], "south", "normal hard"],
        ], "furnace_cleared");
        kit::items([
            ["health", [-180, 310, 0]], ["health", [180, -310, 0]], ["shells", [180, 310, 0]],
            ["rivets", [-180, -310, 0]], ["grenades", [360, 0, 0]], ["armour_light", [0, 360, 0]],
        ]);
    });
    kit::doorway([2752, -480, 0], "north");
    kit::doorway([2304, 0, -64], "west", #{ door: "shutter", name: "furnace_cleared", sign: "sign_casting" });
    kit::stairwell([2272, 0, -64], [2080, 0, 0], 128, "foundry");
    kit::doorway([2048, 0, 0], "east", #{
        door: "bars", name: "furnace_cleared", message: "It opens from the furnace",
    });
}

// One of twelve sides, at x = 448, with the rib at its corner. Sides 6 and 9 have the doors.
private fn furnace_wall(side) {
    let rib = box([428, -16, 0], [468, 16, 320]) + kit::member([452, 0, 312], [176, 0, 556], 32, 36);
    detail(rib.band("girder_rust").turn(15));
    detail(box([432, -120, 296], [448, 120, 320]).band("trim_stone"));
    if side % 3 == 0 { kit::wall_lamp([448, 0, 264], "west", #{ lamp: "cold", strength: 260, reach: 380 }); }
    if side == 6 || side == 9 { return; }
    let front = box([432, -104, 0], [448, 104, 232]).paint("plate_steel");
    detail(front - arch([431, -72, 16], [449, 72, 208], "x", 56, 4).paint("iron"));
    detail(box([442, -64, 16], [448, 64, 144]).paint("iron")
        .fit("west", if side % 2 == 0 { "furnace" } else { "casing_hot" }));
    if side % 2 == 0 { kit::glow([390, 0, 80], "fire", 280, 280); }
}
