// The hall itself: the river of metal, the converter that pours it, and the trains above.

import "kit" as kit;
import "parts" as parts;

const RAIL = 560;   // the underside of the trains' rails

fn river() {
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
    kit::items([["shells", [-200, 56, 128]], ["armour_light", [-200, -48, 128]], ["rivets", [272, 432, 0]]]);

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
private fn ingot_mould(at, side) {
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
    let shell = (kit::taper([104, 184], -216, -128, 12) + kit::disc(184, -128, 104, 12)
        + kit::taper([184, 112], 104, 248, 12)).paint("plate_steel");
    let hoops = kit::disc(196, -32, 32, 12).band("girder_yellow") + kit::disc(190, 88, 112, 12).band("girder_rust")
        + kit::disc(190, -136, -112, 12).band("girder_rust");
    let lip = (kit::disc(128, 248, 280, 12) - kit::disc(100, 240, 284, 12)).band("girder_rust");
    kit::smooth(shell.turn(-68, "y").move(pivot));
    kit::smooth((hoops + lip).turn(-68, "y").move(pivot));
    kit::ornament(kit::disc(100, 250, 266, 12).paint("*lava").turn(-68, "y").move(pivot));

    let tower = hull([
        [-144, 200, 0], [144, 200, 0], [-144, 248, 0], [144, 248, 0],
        [-56, 200, 340], [56, 200, 340], [-56, 248, 340], [56, 248, 340],
    ]).paint("plate_teal") - arch([-64, 190, -1], [64, 260, 176], "y", 64, 6).paint("iron");
    let bearing = cylinder([0, 190, 380], [0, 250, 380], 72, 12).band("girder_rust").fit("north south", "studs");
    detail(kit::and_mirror(tower + bearing, "y").move([pivot[0], 0, 0]));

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
    kit::ornament(pour.paint("*lavafall") + kit::taper([80, 36], -12, 6, 8).paint("*lavafall").move([1166, 0, 0]));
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
        detail(kit::taper([108, 64], 660, 780, 8).paint("plate_teal"));
        detail(kit::disc(112, 636, 660, 8).band("girder_yellow").paint("bottom", "grate_hot"));
        detail(kit::disc(48, 780, 928, 8).band("pipe_rust"));
    });
}

fn ladle_trains() {
    let deck = parts::DECK;
    for y in [-320, 320] {
        kit::girder([0, y, global::RAIL + 16], [2048, y, global::RAIL + 16], #{ width: 24, texture: "girder_yellow" });
        for bay in 1..8 {
            detail(box([bay * 256 - 6, y - 6, global::RAIL + 32], [bay * 256 + 6, y + 6, 620]).paint("iron"));
        }
    }
    // The south train is only scenery: it stops over the moulds, and goes back to the converter.
    let ladles = ladle([448, -320, 176]) + ladle([640, -320, 176]) + ladle([832, -320, 176]);
    kit::train(ladles, [[280, 0, 0], [0, 0, 0, 4], [560, 0, 0, 3]], #{ speed: 70 });

    // The north train has a car between its ladles, open on the side of the stations.
    let car = box([-88, -66, -16], [88, 62, 0]).band("sides", "trim_hazard").paint("top bottom", "tread")
        + box([-88, -66, 0], [88, -60, 36]).paint("plate_teal").band("top", "trim_hazard")
        + kit::and_mirror(box([82, -60, 0], [88, 62, 36]).paint("plate_teal").band("top", "trim_hazard")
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
    kit::items([["health", [96, 480, deck]], ["rivets", [160, 480, deck]], ["health", [1480, 490, deck]]]);

    // Secret: the far deck ends at a gap in its rail, where a girder leads to a prize that is seen from the floor.
    gallery([1904, 64], [2048, 384]);
    kit::rail([1908, 64, deck], [1908, 388, deck]);
    kit::girder([1968, 64, deck - 16], [1968, -384, deck - 16], #{ width: 24, texture: "girder_yellow" });
    gallery([1792, -576], [2048, -384]);
    kit::prize("overdrive", [1856, -440, deck]);
    kit::secret([1800, -560, deck], [2030, -390, deck + 64]);
}

// A hanger for a load `width` wide: two arms from the origin's height, a yoke, a rod and a trolley.
private fn hanger(width, yoke, rail) {
    let arm = box([-8, width / 2 - 6, 0], [8, width / 2, yoke]).band("trim_iron");
    kit::and_mirror(arm, "y") + box([-10, -width / 2, yoke], [10, width / 2, yoke + 20]).band("girder_yellow")
        + box([-5, -5, yoke + 20], [5, 5, rail - 24]).paint("iron")
        + box([-36, -18, rail - 24], [36, 18, rail]).band("trim_hazard")
}

// A ladle whose bottom is at `at`, under a rail.
private fn ladle(at) { (parts::pot(56) + hanger(132, 80, global::RAIL - at[2] - 64).move([0, 0, 64])).move(at) }

// A deck on brackets against the hall's north or south wall, between two corners.
private fn gallery(from, to) {
    let deck = parts::DECK;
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

fn fights() {
    kit::machine("gunner", [960, -440, 0], "east", #{ deaf: true });
    kit::machine("gunner", [1000, 440, 0], "east", #{ skills: "normal hard" });
    kit::machine("rusher", [1320, -360, 0], "east");
    kit::machine("rusher", [1320, 360, 0], "east", #{ skills: "hard" });
    kit::items([
        ["health", [1290, -500, 0]], ["shells", [1290, 500, 0]], ["health", [1760, 330, 0]],
        ["rivets", [1760, -330, 0]],
    ]);
    kit::wave("furnace_cleared", [
        ["lobber", [960, 420, 0], "east"], ["gunner", [900, -450, 0], "east"],
        ["rusher", [1400, -400, 0], "east", "normal hard"], ["gunner", [640, 420, 0], "east", "hard"],
    ]);
    // Targets for the ride, on the floor, where grenades fall nicely.
    kit::ambush([300, 420, parts::DECK], [470, 570, parts::DECK + 64], [
        ["gunner", [1000, -300, 0], "north"], ["gunner", [1300, -400, 0], "north", "normal hard"],
        ["gunner", [1900, 480, parts::DECK], "west"],
    ]);
}
