// The Casting Hall. A great converter pours a river of metal down the hall, and ladle trains run above it.
//
// The route is a figure of eight that crosses the hall three times. South: the forge, the quench house (mortar), the
// slag tunnel (first lobber) and the arc furnace (silver key). North: the silver door, the rolling mill, a ride on the
// ladle train, and the ore yard at the foot of the lift shaft.

import "kit" as kit;

const DECK = 320;       // the height of the stations, and of all that lies beyond them
const RAIL = 560;       // the underside of the trains' rails

kit::setting("The Casting Hall", "dusk");
world(#{ par: 195, music: "crucible", _sunlight: 300, _sunlight_mangle: [65, -55, 0] });
// What glows has lamps of its own. With that and a sharp sun, the level is lit a fifth sooner.
world(#{ _glowscale: 0, _sunlight_penumbra: 0 });

hall();
converter();
ladle_trains();
hall_fights();
forge();
quench_house();
slag_tunnel();
arc_furnace();
rolling_mill();
ore_yard();

// Shapes that the rooms share

fn disc(radius, bottom, top, sides) { cylinder([0, 0, bottom], [0, 0, top], radius, sides) }

fn taper(radii, bottom, top, sides) { cone([0, 0, bottom], [0, 0, top], radii, sides) }

fn and_mirror(shape, axis) { shape + shape.mirror(axis) }

fn supplies(list) {
    for each in list { kit::item(each[0], each[1]); }
}

// A full pot, 96 high, that stands on the origin.
fn pot(radius) {
    let rim = disc(radius + 4, 80, 96, 8).band("girder_rust") - disc(radius - 8, 88, 97, 8).paint("casing_hot");
    taper([radius * 0.7, radius], 0, 56, 8).paint("plate_steel") + disc(radius, 56, 80, 8).paint("grate_hot")
        + rim + disc(radius - 8, 88, 92, 8).paint("iron").paint("top", "*lava")
}

// What hangs a load `width` wide from a rail: two arms from the origin's height, a yoke, a rod and a trolley.
fn hanger(width, yoke, rail) {
    let arm = box([-8, width / 2 - 6, 0], [8, width / 2, yoke]).band("trim_iron");
    and_mirror(arm, "y") + box([-10, -width / 2, yoke], [10, width / 2, yoke + 20]).band("girder_yellow")
        + box([-5, -5, yoke + 20], [5, 5, rail - 24]).paint("iron")
        + box([-36, -18, rail - 24], [36, 18, rail]).band("trim_hazard")
}

// A ladle whose bottom is at `at`, under a rail.
fn ladle(at) { (pot(56) + hanger(132, 80, global::RAIL - at[2] - 64).move([0, 0, 64])).move(at) }

// The hall

fn hall() {
    // Cold walls and few lamps, so that the metal is the brightest thing in it.
    kit::room([0, -576, 0], [2048, 576, 928], "foundry", #{
        spacing: 256, storey: 320, wall: "block_wet", front: "brick", ceiling: "plate_teal", border: "concrete_floor",
        panels: ["casing_hot"], roof_lamp: "none",
    });

    // The player arrives on a balcony, in line with the river and the converter.
    kit::room([-288, -128, 128], [-32, 128, 320], "steel", #{ spacing: 256, panels: ["bulkhead"] });
    kit::doorway([0, 0, 128], "west", #{ width: 160, back_sign: "sign_casting" });
    kit::platform([0, -160, 0], [192, 160, 128], #{ side: "firebrick" });
    for side in [-1, 1] {
        kit::stairs([104, side * 384, 0], [104, side * 160, 128], 176, #{ side: "firebrick" });
    }
    kit::trim([184, -160, 128], [184, 160, 128], "trim_hazard");
    kit::start([144, 0, 128], "east");
    kit::prize("riveter", [272, -432, 0]);
    supplies([["shells", [-200, 56, 128]], ["armour_light", [-200, -48, 128]], ["rivets", [272, 432, 0]]]);

    // The river is shallow enough to jump out of.
    kit::pool([320, -112, -32], [1024, 112, 0], "lava");
    kit::pool([1024, -192, -32], [1408, 192, 0], "lava");
    for x in [420, 860] { kit::glow([x, 0, 190], "fire", 360, 820); }
    kit::catwalk([640, -136, 16], [640, 136, 16], 144, #{ girder: "girder_rust" });
    for side in [-1, 1] {
        for x in [448, 832] { ingot_mould([x, side * 320, 0], side); }
        kit::tank([1920, side * 440, 0], 72, 240, #{ texture: "boiler" });
        kit::lamp_post([736, side * 150, 0], 104, #{ lamp: "cold" });
        for x in [384, 1152, 1920] { kit::hanging_lamp([x, side * 470, 720], 140, #{ strength: 330, reach: 600 }); }
        kit::wall_lamp([2032, side * 115, 220], "west", #{ lamp: "cold", reach: 460 });
    }
    kit::crates([1152, -480, 0], "north");
    kit::crates([1152, 480, 0], "south");
    kit::ambience([640, 0, 64], "fire");
    kit::ambience([1024, 0, 600], "drone");

    kit::doorway([640, -576, 0], "south", #{ door: "plain", sign: "sign_furnace", back_sign: "sign_casting" });
    kit::doorway([640, 576, 0], "north", #{ door: "silver", width: 160, height: 160 });
    entity("info_intermission", [420, -200, 300], #{ mangle: [0, 12, 0] });
}

// A tub of metal, too tall to blunder into, and the covered runner that feeds it from the river.
fn ingot_mould(at, side) {
    place(at, 0, || {
        let tub = box([-80, -56, 0], [80, 56, 40]).paint("iron").tile("sides", "casing_hot")
            + box([-84, -60, 40], [84, 60, 56]).band("girder_rust");
        for x in [-72, -20, 32] {
            let cell = box([x, -48, 40], [x + 40, 48, 57]);
            tub -= cell.paint("iron");
            build(cell.slice([0, 0, 52], [0, 0, 1]).paint("*lava"));
        }
        detail(tub);
        kit::ornament(box([-24, -side * 56, 0], [24, -side * 192, 1]).paint("grate_hot"));
        kit::glow([0, 0, 110], "fire", 240, 260);
    });
}

// The landmark: a vessel on trunnions, tipped towards the start.
fn converter() {
    let pivot = [1568, 0, 380];
    let shell = (taper([104, 184], -216, -128, 12) + disc(184, -128, 104, 12) + taper([184, 112], 104, 248, 12))
        .paint("plate_steel");
    let hoops = disc(196, -32, 32, 12).band("girder_yellow") + disc(190, 88, 112, 12).band("girder_rust")
        + disc(190, -136, -112, 12).band("girder_rust");
    let lip = (disc(128, 248, 280, 12) - disc(100, 240, 284, 12)).band("girder_rust");
    kit::smooth(shell.turn(-68, "y").move(pivot));
    kit::smooth((hoops + lip).turn(-68, "y").move(pivot));
    kit::ornament(disc(100, 250, 266, 12).paint("*lava").turn(-68, "y").move(pivot));

    let tower = hull([
        [-144, 200, 0], [144, 200, 0], [-144, 248, 0], [144, 248, 0],
        [-56, 200, 340], [56, 200, 340], [-56, 248, 340], [56, 248, 340],
    ]).paint("plate_teal") - arch([-64, 190, -1], [64, 260, 176], "y", 64, 6).paint("iron");
    let bearing = cylinder([0, 190, 380], [0, 250, 380], 72, 12).band("girder_rust").fit("north south", "studs");
    detail(and_mirror(tower + bearing, "y").move([pivot[0], 0, 0]));

    // The pour, as a parabola in four lengths.
    let pour = nothing();
    for part in 0..4 {
        let points = [];
        for share in [part / 4.0, (part + 1) / 4.0] {
            let x = 1280 - 100 * share;
            let z = 404 - 420 * share * share;
            let half = 44 - 14 * share;
            for y in [-half, half] { points += [[x, y, z], [x - 30 * share, y, z + 24 * (1 - share)]]; }
        }
        pour += hull(points);
    }
    kit::ornament(pour.paint("*lavafall") + taper([80, 36], -12, 6, 8).paint("*lavafall").move([1166, 0, 0]));
    kit::glow([1100, 0, 440], "fire", 420, 620);
    kit::glow([1080, 0, 140], "fire", 400, 820);
    kit::ambience([1180, 0, 120], "furnace");
    entity("trap_fireball", [1120, 0, -20], #{ speed: 300 });

    // Cold floodlights pick it out from the glow, and a fume hood leads the eye up.
    for side in [-1, 1] {
        kit::floodlight([1280, side * 440, 606], pivot, #{ lamp: "cold", strength: 480 });
        kit::pipe([[1920, side * 440, 232], [1920, side * 440, 250], [2040, side * 440, 250]], 14);
        kit::pipe([[1408, side * 60, 730], [1408, side * 200, 730], [2048, side * 200, 730]], 32, #{
            texture: "pipe_rust",
        });
    }
    place([1408, 0, 0], 0, || {
        detail(taper([108, 64], 660, 780, 8).paint("plate_teal"));
        detail(disc(112, 636, 660, 8).band("girder_yellow").paint("bottom", "grate_hot"));
        detail(disc(48, 780, 928, 8).band("pipe_rust"));
    });
}

fn ladle_trains() {
    let deck = global::DECK;
    for y in [-320, 320] {
        kit::girder([0, y, global::RAIL + 16], [2048, y, global::RAIL + 16], #{ width: 24, texture: "girder_yellow" });
        for bay in 1..8 {
            detail(box([bay * 256 - 6, y - 6, global::RAIL + 32], [bay * 256 + 6, y + 6, 620]).paint("iron"));
        }
    }
    // The south train only works: it stops over the moulds, and goes back to the converter.
    let ladles = ladle([448, -320, 176]) + ladle([640, -320, 176]) + ladle([832, -320, 176]);
    kit::train(ladles, [[280, 0, 0], [0, 0, 0, 4], [560, 0, 0, 3]], #{ speed: 70 });

    // The north train has a car between its ladles, open on the side of the stations.
    let car = box([-88, -66, -16], [88, 62, 0]).band("sides", "trim_hazard").paint("top bottom", "tread")
        + box([-88, -66, 0], [88, -60, 36]).paint("plate_teal").band("top", "trim_hazard")
        + and_mirror(box([82, -60, 0], [88, 62, 36]).paint("plate_teal").band("top", "trim_hazard")
            + hanger(120, 104, global::RAIL - deck - 36).move([80, 0, 36]), "x");
    let train = car.move([384, 320, deck]) + ladle([224, 316, 264]) + ladle([544, 316, 264]);
    kit::train(train, [[0, 0, 0, 4], [1280, 0, 0, 4]], #{ speed: 170 });

    for station in [[0, 640, 384], [1408, 2048, 1664]] {
        let dock = station[2];
        gallery([station[0], 384], [station[1], 576]);
        kit::rail([station[0], 388, deck], [dock - 88, 388, deck]);
        kit::rail([dock + 88, 388, deck], [min(station[1], 1904), 388, deck]);
        kit::trim([dock - 88, 394, deck], [dock + 88, 394, deck], "trim_hazard");
        for x in [dock - 104, dock + 104] { kit::lamp_post([x, 400, deck], 88, #{ lamp: "green", strength: 200 }); }
    }
    kit::rail([636, 384, deck], [636, 576, deck]);
    kit::rail([1412, 384, deck], [1412, 576, deck]);
    kit::hint([300, 420, deck], [470, 570, deck + 64], "Ride the ladle train");
    supplies([["health", [96, 480, deck]], ["rivets", [160, 480, deck]], ["health", [1480, 490, deck]]]);

    // Secret: the far deck ends at a gap in its rail, where a girder leads to a prize that is seen from the floor.
    gallery([1904, 64], [2048, 384]);
    kit::rail([1908, 64, deck], [1908, 388, deck]);
    kit::girder([1968, 64, deck - 16], [1968, -384, deck - 16], #{ width: 24, texture: "girder_yellow" });
    gallery([1792, -576], [2048, -384]);
    kit::prize("overdrive", [1856, -440, deck]);
    kit::secret([1800, -560, deck], [2030, -390, deck + 64]);
}

// A deck on brackets against the hall's north or south wall, between two corners.
fn gallery(from, to) {
    let deck = global::DECK;
    detail(box(from + [deck - 24], to + [deck]).band("sides", "girder_teal").paint("top", "tread")
        .paint("bottom", "plate_steel"));
    let side = if to[1] == 576 { 1 } else if from[1] == -576 { -1 } else { 0 };
    for x in range(256, 2048, 256) {
        if side != 0 && x >= from[0] && x <= to[0] {
            kit::girder([x, side * 568, deck - 170], [x, side * 410, deck - 30], #{
                depth: 20, texture: "girder_teal",
            });
        }
    }
}

fn hall_fights() {
    kit::machine("gunner", [960, -440, 0], "east", #{ deaf: true });
    kit::machine("gunner", [1000, 440, 0], "east", #{ skills: "normal hard" });
    kit::machine("rusher", [1320, -360, 0], "east");
    kit::machine("rusher", [1320, 360, 0], "east", #{ skills: "hard" });
    supplies([
        ["health", [1290, -500, 0]], ["shells", [1290, 500, 0]], ["health", [1760, 330, 0]],
        ["rivets", [1760, -330, 0]],
    ]);
    kit::wave("furnace_cleared", [
        ["lobber", [960, 420, 0], "east"], ["gunner", [900, -450, 0], "east"],
        ["rusher", [1400, -400, 0], "east", "normal hard"], ["gunner", [640, 420, 0], "east", "hard"],
    ]);
    // Targets for the ride, on the floor, where grenades fall nicely.
    kit::ambush([300, 420, global::DECK], [470, 570, global::DECK + 64], [
        ["gunner", [1000, -300, 0], "north"], ["gunner", [1300, -400, 0], "north", "normal hard"],
        ["gunner", [1900, 480, global::DECK], "west"],
    ]);
}

// South wing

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
    supplies([["shells", [760, -1180, 0]], ["health", [1200, -690, 64]], ["rivets", [1200, -760, 64]]]);

    // Secret: of all the glowing casings, one has gone cold.
    kit::secret_door([384, -1248, 16], "south", "casing", #{ width: 128, height: 136 });
    kit::room([288, -1440, 16], [480, -1280, 184], "pumps", #{ bare: "north", bays: "none" });
    kit::item("armour_medium", [384, -1370, 16]);
    kit::secret([300, -1430, 24], [470, -1290, 100]);
}

// An arched frame astride the conveyor, and a head that rests for `rest` seconds between blows.
fn drop_hammer(rest) {
    let frame = box([-32, -104, 0], [32, 104, 272]).slice([0, 104, 200], [0, 3, 2]).slice([0, -104, 200], [0, -3, 2]);
    detail(frame.paint("plate_teal") - arch([-33, -64, -1], [33, 64, 224], "x", 40, 4).paint("iron"));
    detail(and_mirror(box([-40, 60, 0], [40, 112, 32]).band("trim_hazard"), "y"));
    kit::smooth(disc(30, 272, 384, 8).band("pipe_teal"));
    let head = box([-28, -44, 140], [28, 44, 188]).paint("steel").band("sides", "girder_yellow")
        + disc(12, 188, 330, 6).paint("steel");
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
    supplies([["grenades", [1420, -1000, 64]], ["health", [1400, -860, 64]], ["shells", [2120, -1450, -160]]]);
    supplies([["health", [2040, -1450, -160]], ["grenades", [1570, -850, -160]]]);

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
        detail(pot(56).move(at + [-160]));
        kit::glow(at + [-20], "fire", 220, 220);
    }
    kit::machine("lobber", [2796, -1152, -160], "west");
    kit::machine("rusher", [2700, -960, -160], "south", #{ skills: "hard" });
    supplies([["health", [2450, -1330, -160]], ["grenades", [2810, -1270, -160]], ["rivets", [2810, -1030, -160]]]);
    supplies([["health", [2670, -1330, -160]], ["shells", [2450, -960, -160]]]);
    kit::keep_clear([2672, -850, -160], [2832, -832, 16]);
    kit::stairwell([2752, -832, -160], [2752, -480, 0], 128, "foundry");
}

// The key lies under the electrodes. The way in is a drop, and the way out opens when two waves are destroyed.
fn arc_furnace() {
    let arc = #{ round: "lamp_cold", colour: [170, 190, 255] };
    place([2752, 0, -64], 0, || {
        carve(disc(448, 0, 320, 12).paint(#{ all: "firebrick", floor: "floor_plate" }));
        carve(taper([448, 176], 320, 560, 12).paint("brick_wet"));
        carve(disc(176, 560, 576, 12).paint("iron").paint("ceiling", "sky_dusk"));
        detail(taper([176, 160], 0, 16, 12).band("trim_hazard").paint("top", "grate_hot"));
        detail(disc(96, 16, 32, 12).band("trim_iron").paint("top", "floor_hex"));
        for side in 0..12 { place([0, 0, 0], side * 30, || furnace_wall(side)); }
        kit::smooth((disc(176, 400, 432, 12) - disc(144, 399, 433, 12)).band("girder_yellow"));
        for turn in [30, 150, 270] {
            place([0, 0, 0], turn, || {
                let rod = disc(30, 208, 576, 8).band("pipe_teal") + disc(40, 392, 440, 8).band("girder_rust")
                    + disc(36, 208, 232, 8).band("trim_hazard") + taper([10, 28], 160, 208, 8).fit("lamp_cold");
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
        supplies([["health", [-180, 310, 0]], ["health", [180, -310, 0]], ["shells", [180, 310, 0]]]);
        supplies([["rivets", [-180, -310, 0]], ["grenades", [360, 0, 0]], ["armour_light", [0, 360, 0]]]);
    });
    kit::doorway([2752, -480, 0], "north");
    kit::doorway([2304, 0, -64], "west", #{ door: "shutter", name: "furnace_cleared", sign: "sign_casting" });
    kit::stairwell([2272, 0, -64], [2080, 0, 0], 128, "foundry");
    kit::doorway([2048, 0, 0], "east", #{
        door: "bars", name: "furnace_cleared", message: "It opens from the furnace",
    });
}

// One of twelve sides, at x = 448, with the rib at its corner. Sides 6 and 9 have the doors.
fn furnace_wall(side) {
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

// North wing

fn rolling_mill() {
    let deck = global::DECK;
    kit::room([256, 608, 0], [1536, 1376, 640], "pumps", #{
        spacing: 256, storey: 320, upper: "window", panels: ["machine", "conduits"], roof_lamp: "white",
        brightness: 0.8,
    });
    kit::furnace([352, 1056, 0], "east", #{ flue: 640 });
    detail(box([432, 1008, 0], [1120, 1104, 40]).band("sides", "girder_rust").band("top", "conveyor"));
    kit::ornament(box([432, 1032, 40], [1120, 1080, 46]).paint("*lava"));
    entity("trigger_hurt", box([432, 1044, 40], [1120, 1068, 48]).paint("trigger"));
    for x in [600, 800, 1000] { place([x, 1056, 0], 0, || roll_stand()); }
    for at in [[520, 1290], [640, 1290], [1440, 700]] {
        let coil = cylinder([0, -40, 48], [0, 40, 48], 48, 12) - cylinder([0, -41, 48], [0, 41, 48], 20, 6);
        kit::smooth(coil.paint("steel").move(at + [0]));
    }

    kit::stairs([1072, 1296, 0], [1344, 1296, 160], 128, #{ open: true, rails: "right", girder: "girder_yellow" });
    kit::platform([1344, 1088, 0], [1536, 1376, 160], #{ side: "tile_teal" });
    kit::rail([1348, 1088, 160], [1348, 1228, 160]);
    kit::stairs([1440, 1088, 160], [1440, 800, deck], 160, #{ open: true, rails: "right", girder: "girder_yellow" });
    kit::platform([256, 608, 0], [1536, 800, deck], #{ legs: true, girder: "girder_yellow" });
    kit::rail([256, 796, deck], [1356, 796, deck]);
    for x in [400, 900, 1200] { kit::ceiling_lamp([x, 704, deck - 24], #{ reach: 520 }); }
    kit::doorway([384, 576, deck], "north", #{ door: "plain", back_sign: "sign_casting" });

    kit::machine("lobber", [1440, 1200, 160], "west");
    kit::machine("gunner", [1200, 900, 0], "west");
    kit::machine("gunner", [900, 1260, 0], "south", #{ skills: "normal hard" });
    kit::machine("rusher", [760, 1250, 0], "east");
    kit::machine("rusher", [1280, 720, 0], "west", #{ skills: "normal hard" });
    kit::ambush([1344, 900, 160], [1536, 1088, 400], [
        ["gunner", [760, 700, deck], "east"], ["rusher", [560, 700, deck], "east"],
        ["gunner", [460, 740, deck], "east", "hard"],
    ]);
    supplies([["health", [340, 700, 0]], ["shells_large", [420, 700, 0]], ["health", [1470, 1310, 160]]]);
    supplies([["grenades", [1400, 1140, 160]], ["rivets", [1000, 690, deck]], ["health", [900, 690, deck]]]);
}

// Two housings with a pair of rolls between them, above the hot strip.
fn roll_stand() {
    let housing = arch([-56, 56, 0], [56, 88, 216], "y", 40, 4).paint("corrugated_red");
    let wheel = cylinder([0, 88, 120], [0, 100, 120], 44, 12).band("trim_hazard").fit("north", "+0fan");
    detail(and_mirror(housing + wheel + disc(12, 210, 264, 6).paint("steel").move([0, 72, 0]), "y"));
    detail(box([-20, -96, 264], [20, 96, 288]).band("girder_yellow"));
    kit::smooth((cylinder([0, -56, 74], [0, 56, 74], 28, 8)
        + cylinder([0, -56, 144], [0, 56, 144], 42, 12)).paint("steel"));
    kit::glow([-96, 0, 90], "fire", 280, 260);
    kit::ambience([0, -110, 100], "machinery");
}

// The last fight is in the open, under the headframe of the lift shaft.
fn ore_yard() {
    let deck = global::DECK;
    kit::doorway([1920, 576, deck], "north", #{ door: "plain", sign: "sign_exit" });
    place([1568, 608, deck], 0, || {
        carve(box([0, 0, 384], [1152, 896, 800]).paint("sky_dusk"));
        kit::room([0, 0, 0], [1152, 896, 512], "yard", #{
            spacing: 384, storey: 192, front: "brick", floor: "concrete_floor", border: "cinder",
        });
        kit::platform([320, 704, 0], [832, 896, 64]);
        kit::stairs([576, 592, 0], [576, 704, 64], 192);
        kit::exit([576, 896, 64], "north", "shaft", #{ name: "yard_cleared", message: "Clear the yard first" });
        place([576, 790, 64], 0, || headframe());
        for y in [260, 560] { place([1010, y, 0], 0, || hopper()); }
        kit::rock([110, 760, 0], [360, 380, 170], "ore");
        kit::rock([70, 480, 0], [220, 300, 100], "ore");
        kit::rock([1050, 820, 0], [300, 240, 130], "ore");
        for y in [330, 390] { kit::trim([40, y, 0], [900, y, 0], "trim_iron", #{ width: 6, depth: 6 }); }
        for x in [180, 660] { place([x, 360, 0], 0, || ore_wagon()); }
        for x in [440, 712] { kit::lamp_post([x, 670, 0], 128); }
        kit::ambience([576, 448, 300], "wind");

        kit::machine("gunner", [420, 750, 64], "south");
        kit::machine("gunner", [730, 750, 64], "south", #{ skills: "normal hard" });
        kit::ambush([0, 240, 0], [1152, 300, 160], [
            ["rusher", [860, 560, 0], "west"], ["rusher", [280, 560, 0], "south", "normal hard"],
            ["lobber", [576, 780, 64], "south"],
        ], "last_shift");
        kit::wave("last_shift", [
            ["lobber", [820, 120, 0], "north"], ["gunner", [120, 120, 0], "north", "normal hard"],
            ["rusher", [576, 100, 0], "north"], ["lobber", [576, 800, 64], "south", "hard"],
        ], "yard_cleared");
        supplies([["health", [90, 90, 0]], ["shells_large", [220, 80, 0]], ["grenades", [500, 80, 0]]]);
        supplies([["rivets_large", [700, 80, 0]], ["health", [1050, 90, 0]], ["health", [890, 700, 0]]]);
    });
}

fn headframe() {
    for side in [-1, 1] {
        kit::girder([side * 220, 40, -8], [side * 90, 40, 470], #{ width: 28, texture: "girder_teal" });
        kit::girder([side * 150, 40, 250], [-side * 96, 40, 440], #{
            width: 12 + side * 2, depth: 14, texture: "girder_teal",
        });
        let wheel = cylinder([0, -8, 0], [0, 8, 0], 84, 12) - cylinder([0, -9, 0], [0, 9, 0], 68, 12);
        let spokes = box([-68, -4, -6], [68, 4, 6]) + box([-6, -4, -68], [6, 4, 68]);
        detail((wheel + spokes.turn(side * 30, "y")).paint("paint_yellow").move([side * 92, 40, 560]));
        detail(box([-10, 48, 480], [10, 60, 570]).paint("iron").move([side * 92, 0, 0]));
        kit::floodlight([side * 120, 12, 250], [side * 200, -380, -64]);
    }
    kit::girder([-160, 40, 250], [160, 40, 250], #{ width: 32, texture: "girder_teal" });
    kit::girder([-140, 40, 464], [140, 40, 464], #{ width: 40, texture: "girder_teal" });
}

fn hopper() {
    kit::smooth((taper([24, 104], 120, 220, 8) + disc(104, 220, 400, 8)).paint("plate_rust"));
    detail(disc(110, 212, 240, 8).band("girder_yellow") + disc(110, 384, 408, 8).band("girder_teal"));
    detail(and_mirror(and_mirror(box([64, 64, 0], [82, 82, 212]).band("girder_teal"), "x"), "y"));
    kit::rock([0, 0, 0], [110, 110, 40], "ore");
}

fn ore_wagon() {
    let tub = taper([32, 44], 20, 76, 4).scale([1.6, 1, 1]).paint("corrugated_red").paint("top", "ore");
    let axle = cylinder([32, -36, 16], [32, 36, 16], 14, 8).paint("iron");
    detail(tub + and_mirror(axle, "x"));
    kit::clip(box([-70, -44, 0], [70, 44, 76]));
}
