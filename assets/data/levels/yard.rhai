// The Slag Yard. A river of slag parts the yard under a burning sky, and a gantry crane holds the only bridge aloft.
//
// From the head of the shaft, cross the sidings to the cutting shed and its beam. Climb through the crusher to the
// crane, lower the bridge, and come down through the quench house to the east bank. The heavy in the breaking pit
// guards the gold key, which opens the gate under the control tower, back across the bridge.

import "kit" as kit;
import "yard/parts" as parts;

kit::setting("The Slag Yard", "fire");
// A low sun from the south-west, and cool shadows to set off the slag.
world(#{
    par: 150, music: "crucible", fog: "0.011 0.62 0.27 0.12",
    _sunlight: 290, _sunlight_color: [255, 184, 120], _sunlight_mangle: [62, -42, 0],
    _sun2: 130, _sun2_color: [150, 195, 255], _sun2_mangle: [285, -40, 0],
    _sunlight2: 230, _sunlight2_color: [190, 190, 225], _minlight: 84, _minlight_color: [140, 185, 235],
});

grounds();
slag_river();
skyline();
gantry_crane();
shaft_head();
sidings();
cutting_shed();
crusher();
quench_house();
east_bank();
breaking_pit();
tower_gate();

fn supplies(list) { for each in list { kit::item(each[0], each[1]); } }

// Each is [kind, at, heading], and perhaps its skills.
fn guards(list) {
    for each in list { kit::machine(each[0], each[1], each[2], #{ skills: each.get(3) ?? "easy normal hard" }); }
}

// ---- The open air

// A sunken yard, and a wider sky above its rim. The crane's two head houses are left standing in the rock.
fn grounds() {
    carve(box([0, 0, 0], [2304, 2048, 448]).paint(#{ all: "brick", floor: "cinder", north: "rock", south: "block" }));
    let houses = box([-384, 768, 448], [0, 1312, 592]) + box([2304, 992, 448], [2688, 1536, 592]);
    let sky = box([-384, 0, 448], [2688, 2816, 1760]).paint("sky_fire");
    carve(sky - houses.paint("corrugated"));
    kit::clip(box([0, 2048, 448], [2304, 2064, 1760]));
    for apron in [[0, 256, 192, 2048], [192, 1056, 976, 1248], [1392, 1056, 2304, 1248], [2112, 1248, 2304, 2048]] {
        carve(box([apron[0], apron[1], 0], [apron[2], apron[3], 8]).paint("concrete_floor"));
    }

    place([0, 256, 0], 0, || {
        parts::shed_front(2, "corrugated", 448);
        parts::gable(512, 384, 448, 144, "corrugated");
    });
    place([0, 768, 0], 0, || {
        parts::shed_front(2, "plate_teal", 352);
        parts::gable(544, 384, 592, 112, "corrugated_red");
    });
    place([0, 1280, 0], 0, || parts::shed_front(3, "corrugated_red", 448));
    for y in [1312, 1680] { place([0, y, 0], 0, || parts::gable(368, 384, 448, 128, "corrugated_red")); }
    place([2304, 1984, 0], 180, || {
        parts::shed_front(2, "corrugated_red", 448);
        parts::gable(448, 384, 448, 128, "corrugated");
    });
    place([2304, 1472, 0], 180, || parts::shed_front(2, "plate_teal", 352));
    place([2304, 1536, 0], 180, || parts::gable(544, 384, 592, 112, "corrugated_red"));

    parts::crags([
        [0, 60, 400, 640], [900, -30, 260, 520], [1480, -20, 340, 600], [2260, 30, 460, 700], [2360, 360, 300, 560],
        [2370, 850, 300, 620], [120, 2100, 260, 620], [850, 2060, 300, 540], [1480, 2070, 380, 560],
        [1740, 2060, 460, 500], [2020, 2110, 340, 600], [1600, 1930, 220, 200], [2300, 2120, 260, 540],
    ]);
    for at in [[600, 600, 300], [1700, 1500, 300], [1152, 1152, 480]] { kit::ambience(at, "wind"); }
    entity("info_intermission", [1900, 300, 420], #{ mangle: [4, 125, 0] });
}

// The same cross-section at each bend. Its banks slope, so whoever falls in can scramble out.
fn slag_river() {
    let bends = [[1152, 0], [1152, 256], [1280, 608], [1184, 960], [1184, 1344], [1088, 1664], [1152, 2048]];
    let section = [[-208, 0, 0], [208, 0, 0], [-128, 0, -64], [128, 0, -64]];
    for index in 1..bends.len() {
        let from = bends[index - 1] + [0];
        let to = bends[index] + [0];
        carve(hull(section.map(|at| plus(at, from)) + section.map(|at| plus(at, to))).paint("slag_crust"));
        kit::glow(plus(times(plus(from, to), 0.5), [0, 0, 56]), "fire", 220, 480);
        if index % 2 == 0 { kit::ambience(plus(to, [0, -64, 32]), "fire"); }
    }
    build(box([864, 0, -64], [1504, 2048, -24]).paint("*lava"));
    for at in [[1240, 520, -40], [1130, 800, -40], [1150, 1560, -40]] { kit::rock(at, [90, 120, 44], "slag_crust"); }

    // It falls from a tipped pot on the rim, and leaves by a culvert.
    place([1152, 2048, 0], 270, || {
        detail(box([0, -176, -64], [16, 176, 448]).paint("firebrick"));
        for y in [-144, 112] { detail(wedge([16, y, -64], [144, y + 32, 480], "west").paint("concrete_panel")); }
        let fall = [[8, -48, 500], [8, 48, 500], [40, 0, 480], [72, -88, -30], [72, 88, -30], [120, 0, -30]];
        kit::ornament(hull(fall).paint("*lavafall"));
        kit::smooth(parts::slag_pot().scale(1.8).turn(62, "y").move([-200, 0, 510]));
        detail(box([-220, -128, 448], [0, 128, 496]).band("girder_rust").paint("top", "slag_crust"));
        kit::glow([200, 0, 260], "fire", 360, 560);
    });
    let culvert = arch([960, 0, -64], [1344, 40, 176], "y", 160, 8).band("trim_stone");
    detail(culvert - arch([1000, -1, -65], [1304, 41, 136], "y", 128, 8).paint("firebrick"));
    detail(box([1000, 0, -64], [1304, 8, 136]).paint("grate_hot"));
}

// What stands on the rim: hot-blast stoves, chimneys, and the control tower that is the next level.
fn skyline() {
    place([2140, 2480, 256], 0, || {
        detail(parts::funnel([200, 128], 192, 448, 8).paint("concrete_panel")
            + parts::round_bar(128, 448, 1088, 8).paint("concrete"));
        detail(parts::funnel([128, 224], 1088, 1168, 8).paint("plate_teal")
            + parts::funnel([248, 96], 1264, 1328, 8).paint("iron"));
        detail(parts::round_bar(216, 1168, 1264, 8).paint("iron").tile("sides", "window"));
        detail(parts::round_bar(6, 1328, 1432, 4).paint("iron") + parts::round_bar(12, 1432, 1456, 4).fit("lamp_red"));
        detail(box([-20, -132, 480], [20, 0, 1060]).paint("iron").tile("south", "window"));
    });
    for x in [260, 560] { kit::tank([x, 2400, 448], 128, 440, #{ texture: "plate_rust", band: "girder_teal" }); }
    kit::pipe([[560, 2400, 740], [900, 2400, 740], [900, 2400, 448]], 36, #{ texture: "pipe_rust", sides: 8 });
    for stack in [[1000, 2640, 900], [1560, 2500, 700], [2560, 500, 640]] {
        place([stack[0], stack[1], 448], 0, || {
            kit::smooth(parts::funnel([80, 48], 0, stack[2], 8).paint("brick"));
            detail(parts::round_bar(58, stack[2], stack[2] + 32, 8).paint("grate_hot"));
        });
    }
}

// The landmark. Here the origin is over the middle of the river, and the crane runs along x.
fn gantry_crane() {
    place([1184, 1152, 0], 0, || {
        detail(box([-1184, -88, 372], [1120, 88, 384]).band("girder_teal").paint("top bottom", "floor_plate"));
        for y in [-87, 85] {
            let railing = box([-1168, y, 384], [1104, y + 2, 416]).paint("skip").band("north south", "{rail");
            kit::ornament(railing);
        }
        let side = kit::member([-960, 104, 360], [960, 104, 360], 32, 56).band("girder_yellow")
            + kit::member([-816, 104, 560], [816, 104, 560], 32, 40).band("girder_yellow");
        for bay in 0..12 {
            let x = bay * 160 - 960;
            let ends = if bay % 2 == 0 { [376, 552] } else { [552, 376] };
            let brace = kit::member([x, 104, ends[0]], [x + 160, 104, ends[1]], 12 + bay % 2 * 4, 18);
            side += brace.paint("paint_yellow");
            if bay % 2 == 1 { kit::girder([x, -88, 560], [x, 88, 560], #{ depth: 24 }); }
        }
        for x in [-768, 704] {
            side += kit::member([x, 112, 352], [x, 272, 40], 48, 56).band("girder_yellow");
            side += box([x - 36, 208, 0], [x + 36, 336, 56]).paint("hazard").paint("top", "tread");
            for lean in [-144, 144] {
                side += kit::member([x, 176, 224], [x + lean, 108, 344], 14, 14).paint("rust");
            }
            kit::girder([x, -176, 216], [x, 176, 216], #{ width: 32, texture: "girder_yellow" });
            kit::floodlight([x, -136, 400], [x * 0.7, -420, 0], #{ lamp: "cold", strength: 300 });
        }
        detail(side + side.mirror("y"));
        // The trusses are open to shots, but nobody may drop to the far bank.
        for y in [-92, 88] { kit::clip(box([-1184, y, 384], [1120, y + 4, 800])); }

        detail(box([-208, -136, 580], [208, 136, 612]).band("trim_hazard").paint("top bottom", "plate_steel"));
        detail(arch([-176, -112, 612], [176, 112, 740], "x", 40, 4).paint("corrugated_red"));
        detail(box([-128, -116, 632], [128, 116, 688]).paint("iron").tile("north south", "window"));
        for x in [-480, 0, 480] { kit::ceiling_lamp([x, 0, if x == 0 { 580 } else { 548 }], #{ lamp: "cold" }); }
        hanging_bridge();

        detail(box([-56, 64, 384], [56, 88, 488]).paint("plate_teal").fit("north", "machine"));
        kit::button([0, 64, 432], "south", "span", #{ lever: true, message: "The crane lowers the bridge" });
        kit::wave("span", [
            ["flyer", [-300, -420, 480], "north"], ["flyer", [420, 380, 500], "south"],
            ["flyer", [500, -400, 460], "north", "normal hard"], ["flyer", [-420, 400, 500], "south", "hard"],
        ]);
        supplies([["health", [-120, 0, 384]], ["shells_large", [130, 0, 384]], ["rivets", [-560, 0, 384]]]);
    });
}

// A door that starts open: it is built, and so lit, where it comes to rest.
fn hanging_bridge() {
    let parapet = box([-208, 80, -24], [208, 96, 32]).band("girder_teal");
    let deck = box([-208, -80, -16], [208, 80, 0]).paint("floor_plate").band("east west", "trim_hazard");
    entity("func_door", deck + parapet + parapet.mirror("y"), #{
        targetname: "span", angle: -1, lip: -128, speed: 48, wait: -1, spawnflags: 1, _minlight: 120,
    });
    for x in [-184, 184] {
        for y in [-100, 100] { kit::ornament(parts::round_bar(4, -24, 332, 4).move([x, y, 0]).paint("iron")); }
    }
    for x in [-232, 232] {
        for y in [-120, 120] { kit::lamp_post([x, y, 0], 88, #{ lamp: "red", strength: 160 }); }
    }
    kit::hint([-330, -96, 0], [-230, 96, 96], "The bridge is worked from the crane");
    // A second switch, so that a rocket jump over the river strands nobody.
    detail(box([256, 136, 0], [320, 168, 80]).paint("plate_teal"));
    kit::button([288, 136, 48], "south", "span");
}

// ---- The west bank

fn shaft_head() {
    kit::platform([256, 0, 0], [768, 224, 128], #{ rails: "west" });
    kit::stairs([608, 448, 0], [608, 224, 128], 320);
    kit::rail([256, 221, 128], [448, 221, 128]);
    kit::start([660, 160, 128], 66);
    kit::prize("riveter", [600, 520, 0]);
    place([256, 0, 0], 0, || {
        for x in [0, 464] { detail(box([x, 0, 128], [x + 48, 32, 448]).paint("concrete_panel")); }
        detail(box([48, 0, 352], [464, 24, 448]).paint("corrugated_red"));
    });

    kit::doorway([512, 0, 128], "south", #{ width: 256, height: 176 });
    kit::room([192, -544, 128], [832, -32, 432], "boiler", #{ lamp: "warm" });
    // The winding drum of the lift that brought you here.
    place([512, -400, 128], 0, || {
        kit::smooth(cylinder([-96, 0, 96], [96, 0, 96], 64, 12).paint("cables"));
        for x in [-112, 96] { detail(cylinder([x, 0, 96], [x + 16, 0, 96], 88, 12).paint("paint_yellow")); }
        detail(box([-144, -72, 0], [144, 72, 40]).band("trim_hazard").paint("top", "tread"));
        for x in [-48, 48] { kit::ornament(box([x - 2, -2, 150], [x + 2, 2, 304]).paint("iron")); }
        kit::clip(box([-144, -88, 0], [144, 88, 184]));
        kit::ambience([0, 100, 96], "machinery");
    });
    supplies([["armour_light", [512, -200, 128]], ["shells_large", [720, -140, 128]], ["rivets", [300, -140, 128]]]);

    // Secret: one panel is of another colour, and its lamp stutters.
    kit::secret_door([832, -288, 128], "east", "panel_teal");
    kit::wall_lamp([832, -288, 244], "west", #{ lamp: "cold", flicker: 10 });
    parts::hideout([864, -384, 128], [1056, -192, 256], "cold");
    supplies([["armour_medium", [976, -288, 128]], ["rockets", [920, -288, 128]]]);
}

fn sidings() {
    parts::track(704, 560, 1040);
    parts::track(704, 1264, 1840);
    for y in [880, 1500] { parts::slag_wagon([704, y, 0]); }
    parts::heap([250, 720, 0], 130, 130, "ore");
    kit::crates([300, 1300, 0], "east");
    // The way on is in the sheds' shadow, so it has a lamp of its own.
    kit::lamp_post([150, 1790, 0], 176, #{ strength: 400, reach: 520 });
    for at in [[860, 420, 0], [890, 456, 0], [110, 1440, 0], [110, 1480, 0]] { kit::drum(at); }
    for at in [[400, 480, 0], [560, 1600, 0]] { kit::lamp_post(at, 176, #{ lamp: "cold" }); }
    entity("prop_explosive", [560, 1380, 2]);
    kit::prize("launcher", [540, 760, 0]);
    supplies([["health", [860, 760, 0]], ["shells", [520, 1000, 0]], ["health", [220, 1760, 0]]]);
    guards([
        ["gunner", [520, 1300, 0], "north"], ["gunner", [840, 1400, 0], "north", "normal hard"],
        ["gunner", [380, 1780, 0], "north"], ["lobber", [800, 1760, 0], "north", "hard"],
    ]);
    kit::ambush([0, 880, 0], [1000, 912, 200], [
        ["rusher", [200, 1600, 0], "south"], ["rusher", [480, 1860, 0], "south", "normal hard"],
    ]);
}

// The beam lies on the saw bed. Taking it sends a file of machines up the narrow way on: it cuts through them all.
fn cutting_shed() {
    kit::doorway([0, 1664, 0], "west", #{ door: "plain", sign: "sign_furnace" });
    kit::room([-992, 1344, 0], [-32, 1984, 432], "foundry", #{
        sky: "sky_fire", lamp: "cold", spacing: 320, brightness: 1.4,
    });
    kit::platform([-992, 1792, 0], [-352, 1984, 64]);
    kit::stairs([-544, 1696, 0], [-544, 1792, 64], 160);
    kit::furnace([-840, 1888, 64], "south", #{ flue: 300 });
    kit::prize("beam", [-544, 1872, 64], #{
        target: "file", message: "The beam cuts through a whole file of machines",
    });
    // A hot billet on rollers, under the saw.
    place([-840, 1600, 0], 0, || {
        detail(box([-56, -160, 0], [56, 192, 40]).band("girder_teal").tile("top", "conveyor"));
        detail(box([-24, -96, 40], [24, 176, 60]).paint("slag_crust"));
        let frame = box([64, -24, 0], [88, 24, 200]).band("girder_yellow");
        detail(frame + frame.mirror("x") + box([-96, -32, 200], [96, 32, 232]).band("girder_yellow"));
        detail(cylinder([0, -2, 136], [0, 2, 136], 60, 12).paint("steel"));
        detail(box([-12, -12, 124], [12, 12, 200]).paint("iron"));
        kit::glow([0, -90, 100], "fire", 240, 260);
        kit::ambience([0, -90, 100], "machinery");
    });
    kit::crates([-180, 1860, 0], "south");
    // The billets' way in from the yard: a hot trough under gratings.
    carve(box([-784, 1568, 0], [-96, 1632, 8]).paint("grate_hot"));
    for x in [-640, -320] { kit::glow([x, 1600, 40], "fire", 180, 240); }
    for at in [[-340, 1420, 20], [-300, 1420, 20], [-320, 1420, 54]] {
        kit::smooth(cylinder(minus(at, [0, 50, 0]), plus(at, [0, 70, 0]), 20, 8).band("pipe_rust"));
    }
    supplies([["cells_large", [-440, 1880, 64]], ["cells", [-650, 1880, 64]], ["health", [-130, 1460, 0]]]);
    guards([["gunner", [-660, 1520, 0], "east"], ["lobber", [-690, 1730, 0], "east"]]);

    kit::doorway([-544, 1344, 0], "south", #{ door: "shutter", name: "file", message: "Take the cutting beam first" });
    kit::corridor([-640, 736, 0], [-448, 1312, 176], "steel");
    kit::wave("file", [
        ["crawler", [-544, 1250, 0], "north"], ["crawler", [-544, 1190, 0], "north"],
        ["rusher", [-544, 1080, 0], "north"], ["rusher", [-544, 980, 0], "north", "normal hard"],
        ["rusher", [-544, 880, 0], "north", "normal hard"], ["rusher", [-544, 800, 0], "north", "hard"],
    ]);
    supplies([["cells", [-544, 930, 0]], ["health", [-544, 840, 0]]]);
}

// Stairs wind round the crusher to a gallery, and go on up to the crane.
fn crusher() {
    kit::doorway([-544, 736, 0], "south");
    kit::room([-992, 0, 0], [-32, 704, 432], "boiler", #{
        lamp: "warm", roof_lamp: "none", wall: "corrugated", spacing: 320,
    });
    place([-512, 352, 0], 0, || {
        detail(parts::round_bar(136, 0, 16, 12).band("trim_hazard").paint("top", "grate_hot"));
        kit::smooth(parts::funnel([104, 72], 16, 128, 12).paint("plate_teal"));
        detail(parts::round_bar(84, 128, 192, 12).paint("iron").tile("sides", "grate_hot"));
        kit::smooth(parts::funnel([72, 150], 192, 320, 12).paint("plate_rust"));
        detail(parts::round_bar(156, 320, 352, 12).band("girder_yellow")
            + parts::round_bar(64, 352, 432, 8).paint("pipes"));
        for yaw in [0, 120, 240] { kit::glow([cos(yaw) * 170, sin(yaw) * 170, 130], "fire", 300, 380); }
        for x in [-320, 320] {
            for y in [-190, 190] { kit::hanging_lamp([x, y, 432], 72, #{ lamp: "white", strength: 330, reach: 560 }); }
        }
        kit::ambience([0, 150, 96], "furnace");
    });
    kit::stairs([-896, 480, 0], [-896, 176, 96], 160, #{ rails: "left" });
    kit::platform([-992, 0, 0], [-640, 176, 96]);
    kit::stairs([-640, 96, 96], [-288, 96, 192], 160, #{ open: true, rails: "left" });
    kit::platform([-288, 0, 0], [-32, 704, 192], #{ legs: true });
    kit::rail([-285, 180, 192], [-285, 704, 192]);
    kit::ceiling_lamp([-160, 352, 168], #{ lamp: "cold" });
    kit::pump([-150, 220, 0], "north");
    kit::prize("mortar", [-740, 580, 0]);
    supplies([
        ["rockets", [-150, 440, 0]], ["health", [-900, 90, 96]], ["rivets_large", [-780, 90, 96]],
        ["health", [-110, 100, 192]], ["shells", [-110, 300, 192]],
    ]);
    guards([
        ["lobber", [-180, 420, 192], "west"], ["gunner", [-720, 100, 96], "north"],
        ["gunner", [-200, 120, 192], "west", "normal hard"], ["crawler", [-150, 560, 0], "west"],
        ["crawler", [-420, 110, 0], "north", "normal hard"],
    ]);

    kit::stairwell([-160, 704, 192], [-160, 1024, 384], 128, "steel");
    kit::room([-320, 1024, 384], [-32, 1280, 568], "steel");
    kit::console([-304, 1152, 384], "east", 128);
    kit::doorway([-32, 1152, 384], "east", #{ door: "plain" });
    kit::item("armour_light", [-170, 1210, 384]);
    guards([["gunner", [1560, 1152, 384], "west"], ["gunner", [1900, 1152, 384], "west", "hard"]]);
}

// ---- The east bank

fn quench_house() {
    kit::doorway([2304, 1152, 384], "east", #{ door: "shutter", name: "span", message: "Lower the bridge first" });
    kit::room([2336, 1024, 384], [2624, 1280, 568], "steel");
    kit::console([2608, 1152, 384], "west", 128);
    supplies([["health", [2440, 1090, 384]], ["cells", [2500, 1090, 384]]]);
    kit::stairwell([2464, 1600, 192], [2464, 1280, 384], 128, "cistern");

    kit::room([2336, 1600, 0], [3232, 2176, 432], "cistern", #{ spacing: 256, roof: "ribs", roof_lamp: "warm" });
    kit::platform([2336, 1600, 0], [2720, 1760, 192], #{ rails: "north", side: "block_wet" });
    kit::stairs([3072, 1688, 0], [2720, 1688, 192], 144, #{ rails: "right", side: "block_wet" });
    kit::pool([2592, 1936, -128], [3072, 2176, 0], "water");
    for x in [2672, 2896] { kit::outfall([x, 2176, 200], "south", -12); }
    // A pot on chains, halfway to its bath.
    kit::smooth(parts::slag_pot().move([2800, 2010, 90]));
    for x in [2740, 2860] { kit::ornament(parts::round_bar(3, 180, 432, 4).move([x, 2010, 0]).paint("iron")); }
    kit::ambience([2800, 1940, 60], "steam");
    kit::tank([2450, 2070, 0], 56, 240);
    supplies([["health", [3150, 1900, 0]], ["rivets_large", [3150, 2060, 0]], ["rockets", [2540, 1820, 0]]]);
    guards([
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
    supplies([["health_large", [2950, 2450, 0]], ["cells_large", [3030, 2450, 0]]]);
}

fn east_bank() {
    parts::heap([1640, 1640, 0], 190, 230, "slag_crust");
    parts::heap([1690, 660, 0], 130, 150, "slag_crust");
    for y in [480, 760] { kit::tank([2150, y, 0], 104, 400, #{ texture: "plate_steel" }); }
    kit::pipe([[2150, 480, 300], [2150, 200, 300], [2150, 200, 0]], 24, #{ texture: "pipe_red" });
    parts::track(2010, 1264, 1840);
    parts::slag_wagon([2010, 1600, 0]);
    kit::crates([1580, 300, 0], "east");
    for at in [[1990, 300, 0], [2150, 1340, 0]] { kit::lamp_post(at, 176, #{ lamp: "cold" }); }
    supplies([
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
        carve(parts::round_bar(480, 0, 352, 12).paint(#{ all: "firebrick", floor: "concrete_floor" }));
        carve(parts::round_bar(480, 352, 768, 12).paint("sky_fire"));
        carve(parts::round_bar(352, 0, 8, 12).paint("cinder"));
        kit::clip(parts::round_bar(480, 352, 768, 12));
        for side in 0..12 { place([0, 0, 0], side * 30, || pit_bay(side)); }
        for yaw in [45, 135, 225, 315] {
            place([0, 0, 0], yaw, || {
                detail(parts::funnel([44, 32], 0, 128, 8).paint("hazard").paint("top", "iron").move([272, 0, 0]));
                kit::girder([272, 0, 120], [32, 0, 560], #{ width: 24, texture: "girder_yellow" });
            });
        }
        detail(parts::round_bar(64, 540, 588, 8).band("girder_teal") + parts::round_bar(3, 300, 540, 4).paint("iron"));
        for x in [-128, 128] { kit::floodlight([x * 0.7, 444, 330], [-x, -100, 100], #{ strength: 300 }); }
        let half = parts::funnel([64, 52], 0, 32, 10) + parts::funnel([52, 20], 32, 60, 10);
        kit::smooth((half + half.mirror("z")).move([0, 0, 248]).paint("studs"));
        detail(parts::funnel([120, 84], 0, 12, 12).paint("slag_crust"));
        kit::glow([0, 0, 80], "fire", 260, 360);
        supplies([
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

fn pit_bay(side) {
    detail(box([440, -24, 0], [500, 24, 384]).slice([440, 0, 200], [-184, 0, 32]).paint("concrete_panel").turn(15));
    detail(box([456, -122, 320], [480, 122, 352]).band("girder_rust"));
    detail(box([468, -122, 192], [480, 122, 320]).paint("corrugated"));
    if side % 6 == 3 { return; }
    let panel = if side % 2 == 0 { "casing_hot" } else { "bulkhead" };
    detail(box([472, -64, 16], [480, 64, 144]).paint("iron").fit("west", panel));
    if side % 2 == 0 { kit::strip_lamp([480, 0, 168], 180, #{ lamp: "cold", strength: 380, reach: 460 }); }
}

// The gold door is in a gatehouse at the end of the sidings, in sight from the start.
fn tower_gate() {
    place([448, 2048, 0], 270, || {
        let turret = parts::funnel([72, 52], 0, 320, 8).paint("block")
            + parts::round_bar(64, 320, 352, 8).band("trim_stone");
        for y in [-176, 176] {
            detail(turret.move([24, y, 0]));
            entity("prop_fire", [32, y, 368]);
            kit::glow([96, y, 390], "fire", 240, 260);
        }
        detail(box([0, -176, 200], [48, 176, 296]).paint("plate_teal"));
        detail(box([0, -176, 0], [4, -88, 200]).paint("block") + box([0, 88, 0], [4, 176, 200]).paint("block"));
        kit::sign([48, 0, 248], 0, "sign_control", #{ size: [192, 48] });
        kit::glow([130, 0, 220], "white", 220, 260);
    });
    kit::doorway([448, 2048, 0], "north", #{ door: "gold" });
    kit::room([160, 2080, 0], [736, 2720, 320], "control", #{
        roof: "vault", lamp: "white", spacing: 224, brightness: 1.2,
    });
    kit::stairs([448, 2400, 0], [448, 2528, 64], 256);
    kit::platform([160, 2528, 0], [736, 2720, 64]);
    for x in [248, 648] { kit::tank([x, 2440, 0], 48, 176); }
    guards([["gunner", [300, 2620, 64], "south"], ["gunner", [600, 2620, 64], "south", "normal hard"]]);
    kit::ambush([160, 2200, 0], [736, 2232, 128], [["rusher", [448, 2600, 64], "south"]]);
    supplies([["health", [240, 2200, 0]], ["shells", [656, 2200, 0]]]);
    kit::exit([448, 2720, 64], "north", "tower");
}
