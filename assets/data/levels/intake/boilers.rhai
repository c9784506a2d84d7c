// Behind the gatehouse the river becomes steam: the last fight, and a first taste of the furnaces.

import "kit" as kit;
import "parts" as parts;

fn make() {
    passage();
    boiler_house();
    for x in [-320, 320] { place([x, 2240, 0], 0, || boiler()); }
    way_out();
}

fn passage() {
    let style = kit::style("foundry", #{ roof: "vault", ceiling: "firebrick", girder: "trim_stone", brightness: 0.8 });
    kit::room([-144, 1376, 0], [144, 1888, 256], style, #{ spacing: 256 });
    kit::trim([0, 1400, 0], [0, 1864, 0], "grate_hot", #{ width: 64, depth: 2 });
    for y in [1504, 1760] { kit::glow([0, y, 24], "fire", 160, 200); }
    kit::doorway([0, 1888, 0], "north", #{ door: "plain", sign: "sign_furnace" });
    kit::wave("gatehouse_open", [
        ["rusher", [-50, 1800, 0], "south"], ["rusher", [50, 1820, 0], "south", "normal hard"],
    ]);
    kit::item("health", [-84, 1700, 0]);
    kit::item("rivets", [84, 1700, 0]);
    kit::item("shells", [84, 1540, 0]);
}

fn boiler_house() {
    kit::room([-480, 1920, 0], [480, 2944, 640], "foundry", #{ along: "y", brightness: 1.25, spacing: 240 });
    for y in [2048, 2432, 2688] { kit::hanging_lamp([0, y, 400], 110, #{ strength: 320, reach: 500 }); }
    kit::girder([0, 1920, 408], [0, 2944, 408], #{ texture: "girder_yellow" });
    for x in [-120, 120] {
        for y in [2200, 2420] { kit::floor_lamp([x, y, -64], #{ lamp: "cold", strength: 380, reach: 340 }); }
    }
    kit::pool([-160, 2112, -64], [160, 2496, 0], "water");
    kit::catwalk([0, 2112, 2], [0, 2496, 2], 128, #{ rails: "" });
    kit::platform([-480, 2752, 0], [480, 2944, 96]);
    kit::stairs([0, 2592, 0], [0, 2752, 96], 192, #{ rails: "left right" });
    for side in [-1, 1] {
        kit::rail([side * 96, 2755, 96], [side * 464, 2755, 96]);
        kit::furnace([side * 336, 2864, 96], "south", #{ flue: 470 });
        kit::item("health", [side * 400, 2660, 0]);
        kit::item(if side < 0 { "shells" } else { "rivets" }, [side * 400, 2000, 0]);
    }
    kit::machine("gunner", [-170, 2810, 96], "south");
    kit::machine("gunner", [170, 2810, 96], "south", #{ skills: "normal hard" });
    kit::machine("rusher", [-300, 2640, 0], "east");
    kit::machine("rusher", [300, 2640, 0], "west", #{ skills: "hard" });
}

// It lies along y, with its firebox to the south.
fn boiler() {
    detail(box([-88, -96, 0], [88, 256, 72]).paint("firebrick"));
    kit::smooth(kit::roller(96, -104, 264, 12).paint("plate_steel").move([0, 0, 144]));
    for y in [-112, 72, 248] {
        let band = kit::roller(101, y, y + 24, 12).band("girder_teal").paint("north south", "plate_teal");
        kit::ornament(band.move([0, 0, 144]));
    }
    detail(box([-56, -124, 0], [56, -96, 112]).paint("iron").fit("south", "furnace"));
    kit::ornament(box([-28, -118, 140], [28, -112, 196]).paint("iron").fit("south", "gauges"));
    kit::pipe([[0, 160, 236], [0, 160, 330], [0, 704, 330]], 20);
    for x in [-92, 88] {
        for y in [-40, 128] {
            kit::ornament(box([x, y, 8], [x + 4, y + 96, 56]).paint("iron").tile("east west", "grate_hot"));
        }
    }
    kit::clip(box([-101, -112, 0], [101, 272, 400]));
    kit::glow([0, -170, 56], "fire", 380, 340);
    kit::ambience([0, -140, 100], "steam");
}

fn way_out() {
    kit::exit([0, 2944, 96], "north", "casting", #{
        name: "boilers_cleared", message: "Pull the lever, then clear the hall",
    });
    kit::sign([0, 2928, 330], "south", "sign_casting", #{ size: [192, 48] });
    kit::button([-160, 2944, 148], "south", "lever_pulled", #{ lever: true });
    kit::item("rivets", [160, 2880, 96]);
    kit::wave("lever_pulled", [
        ["rusher", [0, 2300, 2], "north"], ["gunner", [-110, 2030, 0], "north"], ["rusher", [-380, 2590, 0], "east"],
        ["gunner", [110, 2030, 0], "north", "normal hard"], ["rusher", [380, 2590, 0], "west", "normal hard"],
        ["gunner", [0, 1990, 0], "north", "hard"],
    ], "boilers_cleared");
}
