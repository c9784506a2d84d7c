// Every style and every piece of the kit, in a row of rooms.

import "kit" as kit;

kit::setting("The Showroom", "dusk");
let doors = ["none", "plain", "silver", "gold", "shutter", "bars"];
for (style, index) in ["cistern", "pumps", "foundry", "steel", "control", "boiler", "yard"] {
    let x = index * 608;
    kit::room([x, 0, 0], [x + 576, 576, if index % 2 == 0 { 448 } else { 256 }], style, #{ bare: "south" });
    if index < doors.len() { kit::doorway([x + 576, 288, 0], "east", #{ door: doors[index] }); }
}

kit::start([96, 288, 0], "east");
kit::deathmatch_start([96, 96, 0], "north");
kit::pool([192, 192, -96], [448, 480, 0], "water");
kit::outfall([288, 576, 160], "south", -12);
kit::pillar([400, 96, 0], 256, "cistern", #{ lamp: "warm" });
kit::sign([288, 0, 96], "north", "sign_intake");
kit::items([["health", [96, 440, 0]], ["shells", [96, 500, 0], "easy"]]);
kit::hint([64, 64, 0], [128, 128, 64], "Each room is in another style");

place([608, 0, 0], 0, || {
    kit::pump([288, 140, 0], "east");
    kit::pipe([[320, 140, 112], [320, 140, 184], [320, 0, 184]], 16);
    kit::tank([448, 460, 0], 56, 176);
    kit::crates([160, 460, 0], "south");
    kit::prize("shotgun", [288, 320, 0]);
    kit::machine("gunner", [480, 200, 0], "west");
    kit::machines([["rusher", [140, 140, 0], "north"], ["monster_crawler", [140, 220, 0], "north", "normal hard"]]);
});
place([1216, 0, 0], 0, || {
    kit::furnace([400, 470, 0], "south");
    kit::stairs([48, 64, 0], [240, 64, 128], 96, #{ open: true, rails: "left" });
    kit::platform([240, 0, 0], [576, 128, 128], #{ legs: true, rails: "north" });
    kit::catwalk([32, 400, 160], [280, 400, 176], 96, #{ legs_to: 0 });
    kit::pool([160, 200, -32], [400, 320, 0], "lava");
});
place([1824, 0, 0], 0, || {
    kit::lift([288, 32, 0], [416, 160, 96]);
    kit::platform([416, 0, 0], [576, 160, 96]);
    kit::button([288, 576, 48], "south", "arrival", #{ lever: true });
    kit::wave("arrival", [["rusher", [288, 288, 0], "north"]]);
    kit::ambush([64, 224, 0], [96, 352, 96], [["gunner", [288, 400, 0], "south"]]);
    kit::teleporter([450, 450, 0], [100, 100, 0], "east");
    kit::jump_pad([120, 450, 0], 100);
});
place([2432, 0, 0], 0, || {
    kit::console([288, 560, 0], "south", 128);
    kit::mirror([160, 0, 80], "north", 128, 96);
    kit::screen([400, 0, 90], "north", [100, 100, 200], [400, 300, 0]);
    kit::window([576, 480, 48], "east", #{ width: 96 });
    place([288, 360, 0], 0, || {
        kit::smooth(kit::taper([40, 24], 0, 32, 8).paint("iron") + kit::disc(24, 32, 64, 8).paint("plate_teal"));
        detail(kit::ring(56, 64, 0, 8, 8).band("trim_hazard"));
        let spokes = kit::radial(box([8, -2, -2], [24, 2, 2]), 6, "y").move([0, 28, 0]);
        let wheels = kit::and_mirror(spokes, "y") + kit::roller(8, -32, 32, 6);
        kit::ornament(wheels.paint("paint_yellow").move([0, 0, 48]));
    });
});
place([3040, 0, 0], 0, || {
    kit::secret_door([288, 576, 0], "north", "machine");
    kit::secret([240, 620, 0], [336, 700, 96]);
    kit::corridor([160, 608, 0], [800, 800, 160], "steel");
    kit::stairwell([800, 704, 0], [1056, 704, 128], 128, "pumps");
    kit::vent([[288, 0, 0], [288, -128, 0], [700, -128, 0], [700, 0, 0]]);
    kit::girder([0, 100, 160], [576, 100, 200]);
    kit::trim([16, 200, 0], [560, 200, 0], "trim_hazard");
});
place([3648, 0, 0], 0, || {
    kit::cliff([300, 0, 0], [440, 0, 0], 240);
    kit::rock([440, 440, 0], [120, 90, 60], #{ texture: "ore" });
    kit::lamp_post([200, 400, 0], 96);
    kit::floodlight([100, 500, 280], [300, 300, 0]);
    kit::dynamic_light([200, 400, 200], #{ aim: [300, 300, 0], cone: 40, shafts: 1 });
    kit::train(box([100, 200, 150], [200, 300, 160]), [[0, 0, 0, 1], [200, 0, 0]]);
    kit::exit([576, 288, 0], "east", "intake");
});
