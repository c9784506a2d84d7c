// The rooms that open off the well, in the order that they are met.

import "kit" as kit;
import "shapes" as shapes;

// A short blind duct, from which crawlers come when `name` is used. There is one for each entry of `skills`.
private fn burrow(at, yaw, name, skills) {
    place(at, yaw, || {
        carve(box([0, -32, 0], [160, 32, 48]).paint("plate_steel"));
        kit::keep_clear([-17, -44, 0], [0, 44, 60]);
        kit::ornament((box([-16, -44, 0], [0, 44, 60]) - box([-17, -32, -1], [1, 32, 48])).band("trim_hazard"));
        kit::wall_lamp([160, 0, 28], 180, #{ lamp: "red", reach: 240 });
        for (skill, index) in skills {
            kit::machine("crawler", [48 + index * 40, 0, 0], 180, #{ name: name, arrives: true, skills: skill });
        }
    });
}

fn adit() {
    let style = kit::style("cistern", #{ lamp: "red", roof_lamp: "none", floor: "cinder", upper: "none" });
    kit::room([-192, -1024, 0], [192, -576, 288], style, #{ bare: "north", along: "y" });
    for x in [-24, 24] { kit::trim([x, -1008, 1], [x, -304, 1], "steel", #{ width: 4, depth: 4 }); }
    for y in range(-980, -320, 64) { kit::trim([-40, y, 0], [40, y, 0], "rust", #{ width: 12 }); }
    detail(shapes::tub().move([0, -930, 0]));
    kit::sign([0, -1024, 80], "north", "bulkhead", #{ size: [160, 160], depth: 18 });
    kit::start([0, -660, 0], "north");
    kit::prize("riveter", [-110, -450, 0]);
    kit::item("armour_light", [110, -450, 0]);
    kit::item("shells", [110, -860, 0]);
}

// Crawlers are met here, in the open, before they are met in the ducts.
fn pump_room() {
    kit::doorway([-576, 0, 0], "west", #{ sign: "sign_pumps" });
    kit::room([-1376, -320, 0], [-608, 320, 400], "pumps", #{
        lamp: "red", roof_lamp: "white", spacing: 256, brightness: 1.2,
    });
    kit::pool([-1152, 72, -40], [-736, 136, 0], "water");
    for x in [-832, -1056] {
        kit::pump([x, 232, 0], "east");
        kit::pipe([[x + 32, 232, 112], [x + 32, 232, 268]], 18, #{ texture: "pipe_red" });
    }
    kit::pipe([[-1290, 232, 200], [-1290, 232, 290], [-608, 232, 290]], 30, #{ texture: "pipe_red" });
    kit::tank([-1290, 232, 0], 60, 208);
    kit::platform([-1376, -320, 0], [-1088, -96, 128], #{ rails: "north" });
    kit::stairs([-864, -240, 0], [-1088, -240, 128], 128, #{ rails: "right" });
    kit::rail([-1091, -176, 128], [-1091, -96, 128]);
    kit::prize("mortar", [-1240, 30, 0]);
    kit::item("shells", [-700, -230, 0]);
    kit::item("health", [-1310, -150, 128]);
    kit::machine("gunner", [-1170, -150, 128], "east");
    kit::machine("gunner", [-1130, 0, 0], "east", #{ skills: "hard" });

    kit::trigger([-980, -320, 0], [-940, 320, 200], "scuttle");
    burrow([-1376, 40, 0], 180, "scuttle", ["easy normal hard", "easy normal hard", "normal hard"]);
    burrow([-740, -320, 0], 270, "scuttle", ["normal hard", "hard"]);
    kit::sign([-1232, -320, 216], "north", "sign_arrow", #{ turn: -90 });
    kit::hint([-1290, -320, 128], [-1170, -230, 200], "The ducts lead up. Crouch.");
}

// Two crawls, with a nest between them in which one can stand.
fn ducts() {
    kit::vent([[-1232, -320, 128], [-1232, -560, 128], [-1024, -560, 192]]);
    kit::room([-1024, -896, 192], [-704, -480, 384], "boiler", #{
        roof: "plain", spacing: 208, roof_lamp: "none", wall: "plate_steel", brightness: 0.7,
    });
    detail(kit::disc(72, 192, 204, 12).paint("hazard").fit("top", "+0fan").move([-864, -688, 0]));
    kit::ornament(kit::ring(64, 84, 352, 384, 12).band("girder_rust").move([-864, -688, 0]));
    kit::ceiling_lamp([-864, -688, 368], #{ lamp: "cold", strength: 380 });
    kit::ambience([-864, -688, 260], "steam");
    kit::item("rivets", [-950, -820, 192]);
    kit::item("health_small", [-780, -550, 192]);
    kit::machine("crawler", [-1080, -560, 182], "west", #{ deaf: true });
    kit::trigger([-1000, -640, 192], [-704, -480, 300], "nest");
    burrow([-900, -896, 192], 270, "nest", ["easy normal hard", "normal hard", "hard"]);
    kit::vent([[-704, -800, 192], [-320, -800, 320]]);
}

// The launcher lies in line with the door, through which its first targets are seen across the well.
fn lamp_room() {
    kit::room([-320, -1056, 320], [320, -608, 560], "steel", #{ spacing: 214 });
    kit::doorway([0, -576, 320], "south", #{ width: 160, height: 144 });
    kit::prize("launcher", [0, -800, 320]);
    kit::item("rockets", [120, -690, 320]);
    kit::item("health", [-120, -690, 320]);
    kit::trigger([-96, -700, 320], [96, -590, 440], "first_gallery");
    kit::machine("rusher", [220, -720, 320], "north", #{ deaf: true });
    // Racks of miners' lamps, still on charge.
    for x in [-200, 0, 200] {
        detail(box([x - 72, -1040, 320], [x + 72, -1008, 448]).paint("plate_teal").tile("north", "conduits"));
        detail(box([x - 76, -1008, 320], [x + 76, -976, 352]).paint("plate_rust").paint("top", "tread"));
        for lamp in [-48, 0, 48] {
            kit::ornament(box([x + lamp - 7, -1000, 352], [x + lamp + 7, -986, 368]).fit("lamp_warm"));
        }
        kit::glow([x, -960, 390], "warm", 200, 200);
    }
    kit::console([320, -832, 320], "west", 128);
}

fn fan_house() {
    kit::doorway([0, 576, 320], "north", #{ door: "plain" });
    let style = kit::style("cistern", #{
        wall: "concrete_wet", front: "brick", ceiling: "brick", floor: "floor_hex", border: "tread", upper: "vent",
        panels: ["casing", "pipes"], lamp: "red", roof_lamp: "none", spacing: 256, storey: 320, brightness: 1.3,
    });
    kit::room([-384, 608, 256], [384, 1376, 832], style, #{ along: "y", bare: "north" });
    kit::platform([-160, 608, 256], [160, 736, 320], #{ rails: "east west" });
    kit::stairs([0, 848, 256], [0, 736, 320], 192);
    kit::platform([-384, 1216, 256], [384, 1376, 304], #{ deck: "grate" });
    kit::stairs([0, 1120, 256], [0, 1216, 304], 256);
    place([0, 1376, 560], 0, || great_fan());
    for x in [-1, 1] {
        kit::tank([x * 250, 1000, 256], 48, 160, #{ texture: "boiler" });
        kit::pipe([[x * 250, 1000, 410], [x * 250, 1000, 520], [x * 384, 1000, 520]], 16, #{ texture: "pipe_rust" });
        burrow([x * 384, 860, 256], 90 - x * 90, "key_taken", ["easy normal hard", "normal hard", "hard"]);
        kit::item("health", [x * 290, 1290, 304]);
    }
    for y in [780, 1120] {
        for x in [-170, 170] { kit::hanging_lamp([x, y, 808], 208, #{ lamp: "cold", strength: 270, reach: 540 }); }
    }
    kit::item("shells_large", [-260, 690, 256]);
    kit::item("rivets", [260, 690, 256]);
    kit::machine("lobber", [150, 1280, 304], "south");
    kit::machine("gunner", [-150, 1280, 304], "south", #{ skills: "normal hard" });
    kit::prize("key_silver", [0, 1290, 304], #{ target: "key_taken" });
    kit::wave("key_taken", [["rusher", [0, 680, 320], "north"]]);
    entity("trigger_relay", [0, 700, 400], #{ targetname: "key_taken", target: "first_flyer", delay: 5 });
}

// Seized, and lit from behind, so that its blades lie in shadow across the room.
private fn great_fan() {
    carve(kit::roller(208, 0, 160, 16).paint("plate_steel").paint("north", "tile_white"));
    detail(shapes::hoop(204, 248, -32, 0).band("girder_yellow"));
    let blade = hull([[36, 30, -16], [36, 50, 16], [200, 20, -48], [200, 60, 48], [36, 36, -16], [200, 26, -48]]);
    let rotor = cone([0, -8, 0], [0, 64, 0], [24, 56], 8).paint("pipe_red");
    for index in 0..7 { rotor += blade.paint("plate_rust").turn(index * 360 / 7.0, "y"); }
    kit::ornament(rotor);
    kit::clip(box([-208, -8, -208], [208, 8, 208]));
    for turn in [45, 135, 225, 315] {
        kit::strip_lamp([140 * cos(turn), 160, 140 * sin(turn)], "south", #{ lamp: "cold", strength: 200 });
    }
    kit::glow([0, 140, 90], #{ colour: [190, 230, 255] }, 480, 1300);
    kit::ambience([0, -40, 0], "wind");
}

// Crossed twice: along the floor to the lift, and back over the hoppers.
fn ore_hall() {
    kit::doorway([576, 0, 320], "east", #{ door: "silver" });
    kit::doorway([576, 0, 640], "east");
    let style = kit::style("foundry", #{
        roof: "girders", upper: "vent", spacing: 288, storey: 300, roof_lamp: "white",
    });
    kit::room([608, -416, 320], [1472, 416, 920], style);
    kit::lift([1184, -64, 320], [1312, 64, 640], #{ speed: 180 });
    kit::platform([1312, -416, 320], [1472, 416, 640], #{ side: "plate_steel" });
    for y in [-1, 1] {
        detail(box([1296, y * 66, 320], [1312, y * 94, 624]).band("girder_yellow"));
        detail(box([1304, y * 190, 392], [1312, y * 382, 584]).paint("iron").fit("west", "casing_hot"));
    }
    for x in [860, 1140] { kit::hanging_lamp([x, 20, 920], 150, #{ lamp: "cold", strength: 300, reach: 620 }); }
    kit::rail([1315, -400, 640], [1315, -64, 640]);
    kit::rail([1315, 64, 640], [1315, 128, 640]);
    kit::rail([1315, 256, 640], [1315, 400, 640]);
    kit::catwalk([1312, 192, 640], [736, 192, 640], 128, #{ legs_to: 320, girder: "girder_rust" });
    kit::platform([608, -128, 616], [736, 256, 640], #{ legs: true, rails: "north south", girder: "girder_rust" });
    kit::rail([733, -128, 640], [733, 128, 640]);
    for y in [-100, 100] { kit::girder([612, y, 500], [724, y, 612], #{ depth: 20 }); }
    for y in [-130, 130] { kit::wall_lamp([1312, y, 440], "west", #{ lamp: "fire", strength: 380, reach: 380 }); }

    // Hoppers of hot sinter, over a belt.
    detail(box([720, -320, 320], [1312, -224, 352]).band("trim_hazard").band("top", "conveyor"));
    for x in [850, 1130] {
        place([x, -272, 320], 0, || {
            kit::smooth(kit::taper([28, 112], 130, 260, 8).paint("plate_rust"));
            detail(kit::disc(112, 260, 400, 8).paint("plate_teal").paint("top", "slag_crust"));
            kit::ornament(kit::disc(117, 252, 276, 8).band("girder_yellow"));
            kit::ornament(kit::disc(24, 400, 600, 8).band("pipe_rust")
                + kit::disc(10, 56, 130, 6).paint("*lavafall"));
            detail(kit::taper([44, 10], 32, 68, 6).paint("slag_crust"));
            kit::glow([0, 64, 96], "fire", 380, 380);
            kit::ambience([0, 0, 96], "fire");
        });
    }
    for x in [820, 930] { detail(shapes::tub().turn(90).move([x, 320, 320])); }
    kit::machine("gunner", [1120, 100, 320], "west");
    kit::machine("rusher", [1220, -150, 320], "west");
    kit::machine("gunner", [1000, 192, 640], "west", #{ skills: "normal hard" });
    kit::ambush([1184, -64, 560], [1312, 64, 700], [["lobber", [680, 180, 640], "east"]]);
    kit::item("rockets", [720, 300, 320]);
    kit::item("health", [1240, 170, 320]);
    kit::item("armour_light", [1390, -300, 640]);
    kit::item("health", [1390, 320, 640]);
    kit::item("rivets_large", [1390, -180, 640]);

    // A secret: one panel behind the tubs is scorched, under a failing lamp.
    kit::secret_door([1040, 416, 320], "north", "casing_hot");
    kit::wall_lamp([1040, 416, 444], "south", #{ lamp: "green", flicker: 10, strength: 220, reach: 200 });
    carve(box([960, 448, 320], [1120, 592, 448]).paint(#{ all: "firebrick", floor: "grate_hot" }));
    kit::prize("overdrive", [1040, 528, 320]);
    kit::secret([960, 460, 320], [1120, 592, 448]);
}

// Pulling the brake shuts the door for two waves. Then the cage comes down.
fn winding_house() {
    kit::doorway([-576, 0, 640], "west", #{ sign: "sign_control" });
    let shutter = box([-598, -64, 640], [-586, 64, 768]).paint("shutter");
    entity("func_door", shutter, #{ targetname: "lock", angle: -1, speed: 300, lip: 4, wait: -1, spawnflags: 1 + 32 });
    let style = kit::style("boiler", #{ spacing: 288, storey: 260, front: "brick", wall: "concrete_panel" });
    kit::room([-1504, -448, 640], [-608, 448, 1160], style);
    kit::platform([-1504, -192, 640], [-1328, 192, 688], #{ deck: "floor_hex" });
    kit::stairs([-1232, 0, 640], [-1328, 0, 688], 256);
    for y in [-1, 1] {
        place([-1040, y * 230, 640], 0, || winding_drum());
        kit::console([-1504, y * 112, 688], "east", 128);
        kit::item("health", [-1420, y * 350, 640]);
        burrow([-1504, y * 270, 640], 180, "second_wave", ["easy normal hard", "hard"]);
    }
    for x in [-800, -1260] { kit::hanging_lamp([x, 0, 1160], 240, #{ lamp: "cold", strength: 340, reach: 520 }); }
    kit::floor_lamp([-1040, 0, 640], #{ lamp: "warm", strength: 340, reach: 340 });
    kit::item("rockets", [-720, 340, 640]);
    kit::item("shells_large", [-720, -340, 640]);
    kit::item("rivets", [-940, 0, 640]);
    kit::item("health", [-700, 200, 640]);
    kit::button([-1504, 0, 740], "east", "brake", #{ lever: true, message: "The brake is slipping. Hold on." });
    kit::sign([-1504, 0, 820], "east", "sign_danger");
    kit::wave("brake", [
        ["rusher", [-720, 100, 640], "west"], ["rusher", [-720, -100, 640], "west", "normal hard"],
        ["gunner", [-680, 0, 640], "west"], ["gunner", [-800, 0, 640], "west", "hard"],
    ], "second_wave");
    kit::wave("second_wave", [
        ["flyer", [-760, 0, 900], "west"], ["flyer", [-1300, 0, 960], "east", "hard"],
        ["lobber", [-720, 0, 640], "west", "normal hard"],
    ], "brake_off");
    entity("trigger_relay", [-700, 0, 800], #{ targetname: "brake", target: "lock" });
    entity("trigger_relay", [-700, 0, 820], #{
        targetname: "brake_off", target: "lock",
        message: "The cage is on its way down.\nDive for the sump and ride it.",
    });
}

private fn winding_drum() {
    detail(box([-152, -104, 0], [152, 104, 24]).band("trim_hazard").paint("top", "tread"));
    place([0, 0, 164], 0, || {
        kit::smooth(kit::roller(104, -64, 64, 16).paint("cables").paint("north south", "plate_rust"));
        for y in [-72, 72] { shapes::openwork(shapes::wheel(140, 16, "girder_yellow").move([0, y, 0])); }
        shapes::openwork(kit::member([-40, 0, 96], [432, 0, 340], 8, 8).paint("cables"));
    });
    let bearer = prism([[-64, 24], [64, 24], [20, 184], [-20, 184]], -8, 8).turn(90, "x").paint("plate_teal");
    for y in [-94, 94] { detail(bearer.move([0, y, 0])); }
    kit::clip(box([-152, -104, 24], [152, 104, 304]));
    kit::ambience([0, 0, 320], "machinery");
}
