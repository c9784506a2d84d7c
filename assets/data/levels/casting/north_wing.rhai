// Behind the silver door: the mill, which leads up to the train, and the yard at the end of the ride.

import "kit" as kit;
import "parts" as parts;

fn rolling_mill() {
    let deck = parts::DECK;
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
    kit::items([
        ["health", [340, 700, 0]], ["shells_large", [420, 700, 0]], ["health", [1470, 1310, 160]],
        ["grenades", [1400, 1140, 160]], ["rivets", [1000, 690, deck]], ["health", [900, 690, deck]],
    ]);
}

// Two housings with a pair of rolls between them, above the hot strip.
private fn roll_stand() {
    let housing = arch([-56, 56, 0], [56, 88, 216], "y", 40, 4).paint("corrugated_red");
    let wheel = cylinder([0, 88, 120], [0, 100, 120], 44, 12).band("trim_hazard").fit("north", "+0fan");
    detail(kit::and_mirror(housing + wheel + kit::disc(12, 210, 264, 6).paint("steel").move([0, 72, 0]), "y"));
    detail(box([-20, -96, 264], [20, 96, 288]).band("girder_yellow"));
    kit::smooth((cylinder([0, -56, 74], [0, 56, 74], 28, 8)
        + cylinder([0, -56, 144], [0, 56, 144], 42, 12)).paint("steel"));
    kit::glow([-96, 0, 90], "fire", 280, 260);
    kit::ambience([0, -110, 100], "machinery");
}

// The last fight is in the open, under the headframe of the lift shaft.
fn ore_yard() {
    let deck = parts::DECK;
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
        kit::rock([110, 760, 0], [360, 380, 170], #{ texture: "ore" });
        kit::rock([70, 480, 0], [220, 300, 100], #{ texture: "ore" });
        kit::rock([1050, 820, 0], [300, 240, 130], #{ texture: "ore" });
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
        kit::items([
            ["health", [90, 90, 0]], ["shells_large", [220, 80, 0]], ["grenades", [500, 80, 0]],
            ["rivets_large", [700, 80, 0]], ["health", [1050, 90, 0]], ["health", [890, 700, 0]],
        ]);
    });
}

private fn headframe() {
    for side in [-1, 1] {
        kit::girder([side * 220, 40, -8], [side * 90, 40, 470], #{ width: 28, texture: "girder_teal" });
        kit::girder([side * 150, 40, 250], [-side * 96, 40, 440], #{
            width: 12 + side * 2, depth: 14, texture: "girder_teal",
        });
        let wheel = kit::roller(84, -8, 8, 12) - kit::roller(68, -9, 9, 12);
        let spokes = box([-68, -4, -6], [68, 4, 6]) + box([-6, -4, -68], [6, 4, 68]);
        detail((wheel + spokes.turn(side * 30, "y")).paint("paint_yellow").move([side * 92, 40, 560]));
        detail(box([-10, 48, 480], [10, 60, 570]).paint("iron").move([side * 92, 0, 0]));
        kit::floodlight([side * 120, 12, 250], [side * 200, -380, -64]);
    }
    kit::girder([-160, 40, 250], [160, 40, 250], #{ width: 32, texture: "girder_teal" });
    kit::girder([-140, 40, 464], [140, 40, 464], #{ width: 40, texture: "girder_teal" });
}

private fn hopper() {
    kit::smooth((kit::taper([24, 104], 120, 220, 8) + kit::disc(104, 220, 400, 8)).paint("plate_rust"));
    detail(kit::disc(110, 212, 240, 8).band("girder_yellow") + kit::disc(110, 384, 408, 8).band("girder_teal"));
    let leg = box([64, 64, 0], [82, 82, 212]).band("girder_teal");
    detail(kit::and_mirror(kit::and_mirror(leg, "x"), "y"));
    kit::rock([0, 0, 0], [110, 110, 40], #{ texture: "ore" });
}

private fn ore_wagon() {
    let tub = kit::taper([32, 44], 20, 76, 4).scale([1.6, 1, 1]).paint("corrugated_red").paint("top", "ore");
    let axle = cylinder([32, -36, 16], [32, 36, 16], 14, 8).paint("iron");
    detail(tub + kit::and_mirror(axle, "x"));
    kit::clip(box([-70, -44, 0], [70, 44, 76]));
}
