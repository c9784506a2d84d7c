// From the head of the shaft up to the crane, and the gate to which the player comes back.

import "kit" as kit;
import "parts" as parts;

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
    kit::items([["armour_light", [512, -200, 128]], ["shells_large", [720, -140, 128]], ["rivets", [300, -140, 128]]]);

    // Secret: one panel is of another colour, and its lamp stutters.
    kit::secret_door([832, -288, 128], "east", "panel_teal");
    kit::wall_lamp([832, -288, 244], "west", #{ lamp: "cold", flicker: 10 });
    parts::hideout([864, -384, 128], [1056, -192, 256], "cold");
    kit::items([["armour_medium", [976, -288, 128]], ["rockets", [920, -288, 128]]]);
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
    kit::items([["health", [860, 760, 0]], ["shells", [520, 1000, 0]], ["health", [220, 1760, 0]]]);
    kit::machines([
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
    kit::room([-992, 1344, 0], [-32, 1984, 432], "foundry", #{ lamp: "cold", spacing: 320, brightness: 1.4 });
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
    kit::items([["cells_large", [-440, 1880, 64]], ["cells", [-650, 1880, 64]], ["health", [-130, 1460, 0]]]);
    kit::machines([["gunner", [-660, 1520, 0], "east"], ["lobber", [-690, 1730, 0], "east"]]);

    kit::doorway([-544, 1344, 0], "south", #{ door: "shutter", name: "file", message: "Take the cutting beam first" });
    kit::corridor([-640, 736, 0], [-448, 1312, 176], "steel");
    kit::wave("file", [
        ["crawler", [-544, 1250, 0], "north"], ["crawler", [-544, 1190, 0], "north"],
        ["rusher", [-544, 1080, 0], "north"], ["rusher", [-544, 980, 0], "north", "normal hard"],
        ["rusher", [-544, 880, 0], "north", "normal hard"], ["rusher", [-544, 800, 0], "north", "hard"],
    ]);
    kit::items([["cells", [-544, 930, 0]], ["health", [-544, 840, 0]]]);
}

// Stairs wind round the crusher to a gallery, and go on up to the crane.
fn crusher() {
    kit::doorway([-544, 736, 0], "south");
    kit::room([-992, 0, 0], [-32, 704, 432], "boiler", #{
        lamp: "warm", roof_lamp: "none", wall: "corrugated", spacing: 320,
    });
    place([-512, 352, 0], 0, || {
        detail(kit::disc(136, 0, 16, 12).band("trim_hazard").paint("top", "grate_hot"));
        kit::smooth(kit::taper([104, 72], 16, 128, 12).paint("plate_teal"));
        detail(kit::disc(84, 128, 192, 12).paint("iron").tile("sides", "grate_hot"));
        kit::smooth(kit::taper([72, 150], 192, 320, 12).paint("plate_rust"));
        detail(kit::disc(156, 320, 352, 12).band("girder_yellow")
            + kit::disc(64, 352, 432, 8).paint("pipes"));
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
    kit::items([
        ["rockets", [-150, 440, 0]], ["health", [-900, 90, 96]], ["rivets_large", [-780, 90, 96]],
        ["health", [-110, 100, 192]], ["shells", [-110, 300, 192]],
    ]);
    kit::machines([
        ["lobber", [-180, 420, 192], "west"], ["gunner", [-720, 100, 96], "north"],
        ["gunner", [-200, 120, 192], "west", "normal hard"], ["crawler", [-150, 560, 0], "west"],
        ["crawler", [-420, 110, 0], "north", "normal hard"],
    ]);

    kit::stairwell([-160, 704, 192], [-160, 1024, 384], 128, "steel");
    kit::room([-320, 1024, 384], [-32, 1280, 568], "steel");
    kit::console([-304, 1152, 384], "east", 128);
    kit::doorway([-32, 1152, 384], "east", #{ door: "plain" });
    kit::item("armour_light", [-170, 1210, 384]);
    kit::machines([["gunner", [1560, 1152, 384], "west"], ["gunner", [1900, 1152, 384], "west", "hard"]]);
}

// The gold door is in a gatehouse at the end of the sidings, in sight from the start.
fn tower_gate() {
    place([448, 2048, 0], 270, || {
        let turret = kit::taper([72, 52], 0, 320, 8).paint("block")
            + kit::disc(64, 320, 352, 8).band("trim_stone");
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
    kit::machines([["gunner", [300, 2620, 64], "south"], ["gunner", [600, 2620, 64], "south", "normal hard"]]);
    kit::ambush([160, 2200, 0], [736, 2232, 128], [["rusher", [448, 2600, 64], "south"]]);
    kit::items([["health", [240, 2200, 0]], ["shells", [656, 2200, 0]]]);
    kit::exit([448, 2720, 64], "north", "tower");
}
