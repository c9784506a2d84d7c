// Behind the silver door: the roof, and the crown of the tower.

import "kit" as kit;
import "parts" as parts;

// The way leads round the back of the tower, between dishes, to a stair up its east side.
fn roof() {
    kit::room([-192, 544, 256], [192, 800, 448], parts::office(#{}));
    kit::console([176, 672, 256], "west", 128);
    kit::items([["health", [0, 730, 256]], ["rockets", [70, 730, 256]]]);
    kit::stairwell([-192, 672, 256], [-576, 672, 512], 128, parts::office(#{}));
    kit::doorway([-576, 672, 512], "west", #{ door: "plain", lamp: "none" });
    kit::strip_lamp([-624, 672, 652], "west", #{ lamp: parts::GREEN });
    detail(box([-624, 560, 704], [-272, 784, 724]).band("girder_teal").paint("top", "corrugated"));

    for wall in [[-1344, 1056, 1344, 1088], [-1344, -240, -1312, 1056], [1312, -240, 1344, 1056]] {
        detail(box([wall[0], wall[1], 512], [wall[2], wall[3], 560]).band("trim_stone"));
    }
    for walk in [[-832, 608, -608, 832], [-832, 832, 1280, 960], [1152, 64, 1280, 832]] {
        carve(box([walk[0], walk[1], 512], [walk[2], walk[3], 520]).paint("tread"));
    }
    dish([-1080, 340, 512], 20);
    dish([820, 560, 512], 140);
    parts::pylon([-1160, 900, 500]);
    for aim in [[[-900, 460, 526], [-1040, 350, 760]], [[660, 720, 526], [790, 590, 760]]] {
        kit::floodlight(aim[0], aim[1], #{ lamp: "white" });
    }
    for y in [-100, 100] { parts::cell([-1220, y, 512], 32, 192); }
    kit::pipe([[-1180, -100, 528], [-512, -100, 528]], 16);
    kit::floodlight([1010, 760, 526], [820, 560, 740], #{ lamp: parts::GREEN });
    kit::tank([1000, 250, 512], 72, 176, #{ texture: "plate_steel" });
    // Skylights over the stair's lobby and the relay hall.
    for at in [[-100, 690, 512], [760, 260, 512]] {
        let lantern = kit::taper([80, 32], 0, 56, 4).paint("iron").tile("sides", "window");
        detail(lantern.move(at));
        kit::glow(plus(at, [0, 0, 110]), "cold", 240, 300);
    }
    for at in [[-860, 40, 512], [180, 700, 512], [440, 700, 512]] {
        let housing = box([-64, -64, 0], [64, 64, 64]).paint("iron").tile("sides", "vent").fit("top", "+0fan");
        detail(housing.move(at));
    }
    for at in [[-760, 1010, 512], [-100, 1010, 512], [560, 1010, 512], [1240, 1010, 512], [1270, 300, 512]] {
        kit::lamp_post(at, 144, #{ lamp: "white", strength: 380, reach: 460 });
    }
    kit::stairs([1184, 0, 512], [704, 0, 832], 128, #{ open: true, rails: "left right" });
    kit::catwalk([704, 0, 832], [640, 0, 832], 136);
    kit::items([
        ["cells_large", [-760, 760, 512]], ["health", [-400, 900, 512]], ["rockets", [310, 700, 512]],
        ["health", [1100, 800, 512]], ["rivets_large", [1200, 200, 512]], ["armour_light", [1200, 500, 512]],
    ]);
    kit::ambush([-680, 600, 512], [-620, 744, 640], [
        ["heavy", [300, 900, 512], "west"], ["gunner", [-960, 60, 512], "north"],
        ["flyer", [-900, 900, 760], "south"], ["gunner", [900, 880, 512], "west", "normal hard"],
        ["flyer", [700, 800, 800], "west", "hard"], ["lobber", [1080, 420, 512], "north", "hard"],
    ]);
}

private fn dish(at, heading) {
    place(at, heading, || {
        detail(kit::taper([72, 28], 0, 96, 8).paint("plate_teal") + kit::disc(20, 96, 190, 8).paint("iron"));
        let bowl = kit::taper([36, 150], 0, 56, 12) - kit::taper([30, 144], 10, 57, 12);
        let horn = kit::taper([8, 3], 10, 150, 4).paint("iron") + kit::disc(10, 150, 168, 8).fit("lamp_red");
        kit::smooth((bowl.paint("tile_white") + horn).turn(50, "y").move([8, 0, 190]));
    });
}

// The control room: glass on every side, and the lift in its core. The lever calls the lift, and the last guard.
fn crown() {
    detail(kit::ring(512, 640, 800, 832, 8).band("girder_teal")
        .paint("top", "tile_teal").paint("bottom", "plate_steel"));
    detail(kit::disc(688, 1056, 1088, 8).band("girder_teal").paint("top bottom", "concrete_ribs"));
    detail(kit::taper([600, 200], 1088, 1184, 8).paint("plate_teal"));
    detail(kit::taper([40, 4], 1184, 1480, 8).paint("iron"));
    parts::each_face(|side| {
        detail(kit::member([676, 0, 832], [716, 0, 1056], 32, 32).paint("plate_steel").turn(22.5));
        kit::ornament(kit::member([150, 0, 1040], [680, 0, 1040], 16, 32).band("girder_teal").turn(22.5));
        kit::ceiling_lamp([440, 0, 1056], #{ lamp: "white", strength: 420, reach: 480 });
        kit::ornament(box([688, -256, 1064], [692, 256, 1080]).paint("iron").tile("east", "strip_cold"));
        kit::ornament(box([640, -224, 808], [644, 224, 824]).paint("iron").tile("east", "strip_warm"));
        kit::glow([640, 0, 740], "white", 240, 300);
        let wall = box([616, -262, 832], [640, 262, 872]).band("girder_teal");
        let glass = hull([[626, -256, 872], [626, 256, 872], [630, -256, 872], [630, 256, 872],
            [660, -270, 1056], [660, 270, 1056], [664, -270, 1056], [664, 270, 1056]]).paint("glass");
        let way_in = if side == 0 { box([600, -64, 832], [700, 64, 1056]) } else { nothing() };
        detail(wall + glass - way_in);
        for y in [-72, 72] { detail(kit::member([628, y, 872], [662, y, 1056], 16, 12).paint("iron")); }
        if side % 2 == 1 { kit::console([612, 0, 832], 180, 256); }
    });

    kit::ornament(kit::ring(224, 272, 832, 833, 8).paint("tile_white")
        + kit::ring(496, 512, 832, 833, 8).band("trim_hazard"));
    for yaw in [45, 135, 225, 315] { place([0, 0, 832], yaw, || parts::rack([380, 0, 0], 128)); }

    // The cabin is carved as any exit is, but it stands in the open air, so it is given walls of its own.
    let cabin = box([-96, -96, 832], [96, 48, 1008]).paint("plate_teal") + box([-64, -129, 832], [64, -96, 960]);
    detail(box([-128, -128, 832], [128, 128, 1056]).paint("plate_steel") - cabin);
    kit::exit([0, -128, 832], "north", "overseer", #{ name: "lift_here", message: "The lift has not come" });
    for x in [-152, 152] {
        for y in [-128, 128] { parts::cell([x, y, 832], 20, 224); }
    }
    kit::screen([0, 128, 920], "north", [0, -420, 1010], [0, -128, 880]);
    kit::ornament(box([-2, -438, 1016], [2, -434, 1056]).paint("iron"));
    kit::mirror([-128, 0, 916], "west", 128, 128);
    kit::button([128, 0, 884], "east", "call", #{ lever: true, message: "The lift is on its way. Hold out" });
    kit::wave("call", [
        ["rusher", [-460, 110, 832], "east"], ["gunner", [0, 480, 832], "south"], ["gunner", [0, -480, 832], "north"],
        ["rusher", [-460, -110, 832], "east", "normal hard"], ["crawler", [-300, 0, 832], "east", "hard"],
    ], "last_guard");
    kit::wave("last_guard", [
        ["heavy", [-440, 0, 832], "east"], ["lobber", [-100, 440, 832], "east", "normal hard"],
        ["flyer", [-100, -440, 940], "east"], ["heavy", [100, -440, 832], "north", "hard"],
    ], "lift_here");
    entity("trigger_relay", [300, 0, 900], #{ targetname: "lift_here", message: "The lift is here" });
    kit::items([
        ["health", [520, 160, 832]], ["health", [520, -160, 832]], ["cells_large", [160, 520, 832]],
        ["rockets", [160, -520, 832]], ["health", [-540, 140, 832]], ["shells_large", [-160, 520, 832]],
        ["health", [-160, -520, 832]], ["rivets_large", [-540, -140, 832]],
    ]);
}
