// The halls round the court, and the culverts between them.

import "kit" as kit;
import "parts" as parts;

// The turbine hall to the north, or the cistern to the south.
fn side_hall(has_turbines) {
    let upper = parts::UPPER;
    let height = if has_turbines { 496 } else { 656 };
    kit::room([-864, 608, 0], [864, 1248, height], if has_turbines { "pumps" } else { "cistern" }, #{
        spacing: 248, roof: if has_turbines { "skylight" } else { "vault" }, brightness: 1.2,
    });
    kit::platform([-624, 608, 0], [624, 768, upper], #{ legs: true });
    kit::catwalk([0, 768, upper], [0, 1104, upper], 128, #{ rails: "" });
    kit::platform([-128, 1104, 0], [128, 1248, upper], #{ side: if has_turbines { "tile_teal" } else { "block_wet" } });
    for side in [-1, 1] {
        kit::stairs([side * 512, 1168, 0], [side * 128, 1168, upper], 128, #{ side: "concrete_panel" });
        kit::ceiling_lamp([side * 256, 688, upper - 24], #{ reach: 440 });
        kit::ceiling_lamp([side * 560, 688, upper - 24], #{ reach: 440 });
        kit::wall_lamp([side * 72, 1104, 120], "south", #{ reach: 400 });
        place([side * 340, 930, 0], 0, || if has_turbines { turbine() } else { filter_bed() });
    }
    kit::prize("launcher", [0, 930, 0]);
    kit::prize(if has_turbines { "armour_medium" } else { "health_large" }, [0, 1170, upper]);
    kit::items([
        ["rockets", [-300, 690, upper]], ["rivets", [300, 690, upper]], ["health", [700, 1160, 0]],
        ["shells", [-700, 1160, 0]],
    ]);
    kit::deathmatch_start([740, 700, 0], 135);
    kit::deathmatch_start([-740, 700, 0], 45);
    kit::deathmatch_start([140, 690, upper], "east");
}

private fn turbine() {
    detail(kit::taper([104, 96], 0, 16, 12).band("trim_hazard").paint("top", "tread"));
    kit::smooth(kit::disc(80, 16, 112, 12).paint("iron").tile("sides", "casing")
        + kit::taper([80, 40], 136, 176, 12).paint("plate_teal"));
    kit::smooth(kit::disc(88, 112, 136, 12).band("girder_yellow") + kit::disc(42, 176, 192, 12).band("strip_cold"));
    kit::pipe([[0, 0, 192], [0, 0, 380], [0, 318, 380]], 26, #{ texture: "pipe_red" });
    kit::ambience([0, -110, 100], "machinery");
}

// A basin that is only ankle deep, under a fall from the vault.
private fn filter_bed() {
    kit::pool([-144, -104, -16], [144, 104, 0], "water", #{ freeboard: 4, kerb: "trim_stone" });
    kit::pipe([[0, 318, 420], [0, 0, 420], [0, 0, 300]], 36);
    kit::ornament(kit::disc(24, 0, 300, 8).paint("*waterfall") + kit::taper([64, 28], -4, 6, 8).paint("*foam"));
    kit::glow([-70, -40, 90], "cold", 240, 300);
    kit::ambience([0, 0, 48], "water");
}

// The boiler house to the east, or the valve house to the west.
fn end_house(has_boilers) {
    let upper = parts::UPPER;
    let style = if has_boilers { "foundry" } else { "steel" };
    kit::room([928, -576, 0], [1504, 576, if has_boilers { 592 } else { 448 }], style, #{
        spacing: 224, brightness: 1.3, roof_lamp: "white",
    });
    kit::platform([928, -112, 0], [1504, 112, upper], #{ deck: "tread", legs: true });
    kit::stairs([1424, 464, 0], [1424, 112, upper], 128, #{ side: "plate_rust" });
    for x in [1080, 1350] { kit::ceiling_lamp([x, 0, upper - 24], #{ reach: 460 }); }
    for y in [-260, 260] {
        if has_boilers {
            kit::furnace([1024, y, 0], "east", #{ flue: 490 });
        } else {
            kit::tank([1024, y, 0], 72, 200, #{ texture: "boiler" });
            kit::pipe([[1024, y, 196], [1024, y, 370], [1504, y, 370]], 22, #{ texture: "pipe_red" });
            kit::ornament(parts::wheel(44).move([1110, y, 100])
                + box([1090, y - 6, 94], [1108, y + 6, 106]).paint("iron"));
        }
    }
    // A short cut right across the arena, for whoever is cornered.
    kit::teleporter([1416, -330, 0], [-1200, 0, upper], "east");
    kit::prize(if has_boilers { "beam" } else { "mortar" }, [1216, 0, 0]);
    kit::item("armour_light", [1420, -20, upper]);
    kit::items([["health", [1020, 0, 0]], [if has_boilers { "cells" } else { "grenades" }, [1420, -180, 0]]]);
    kit::deathmatch_start([1400, -490, 0], 150);
    kit::deathmatch_start([1240, 300, 0], "south");
}

// A quarter circle of tunnel from the end house to a side hall: the north one, or the south one if `is_south`.
fn culvert(is_south) {
    let side = if is_south { -1 } else { 1 };
    kit::doorway([1216, side * 576, 0], side * 90, #{ width: 144 });
    kit::doorway([864, side * 928, 0], "east", #{ width: 144 });
    place([896, side * 608, 0], if is_south { -90 } else { 0 }, || {
        for part in 0..4 {
            let outline = [];
            for turn in [part * 22.5, (part + 1) * 22.5] {
                for radius in [224, 416] { outline.push([round(radius * cos(turn)), round(radius * sin(turn))]); }
            }
            carve(prism(outline, 0, 184).paint(#{ all: "brick_wet", floor: "tread", ceiling: "concrete_ribs" }));
            place([0, 0, 0], (part + 0.5) * 22.5, || {
                kit::strip_lamp([407, 0, 112], "west", #{
                    lamp: if is_south { "warm" } else { "cold" }, strength: 330,
                });
                kit::ornament(box([398, -80, 0], [410, 80, 24]).band("trim_stone"));
                kit::ornament(cylinder([396, -80, 64], [396, 80, 64], 10, 6).band("pipe_rust"));
            });
            if part == 0 { continue; }
            let rib = box([216, -10, 0], [420, 10, 184]).paint("block")
                - arch([236, -11, -1], [400, 11, 172], "y", 64, 6).band("trim_stone");
            kit::ornament(rib.turn(part * 22.5));
        }
        if is_south {
            kit::deathmatch_start([226, 226, 0], 135);
            kit::item("health", [120, 290, 0]);
        } else {
            kit::item("rockets", [226, 226, 0]);
        }
    });
}
