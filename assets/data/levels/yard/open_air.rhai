// The yard, its river, and what is seen over its rim.

import "kit" as kit;
import "parts" as parts;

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
    for at in [[1240, 520, -40], [1130, 800, -40], [1150, 1560, -40]] {
        kit::rock(at, [90, 120, 44], #{ texture: "slag_crust" });
    }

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

// The skyline on the rim: hot-blast stoves, chimneys, and the control tower that is the next level.
fn skyline() {
    place([2140, 2480, 256], 0, || {
        detail(kit::taper([200, 128], 192, 448, 8).paint("concrete_panel")
            + kit::disc(128, 448, 1088, 8).paint("concrete"));
        detail(kit::taper([128, 224], 1088, 1168, 8).paint("plate_teal")
            + kit::taper([248, 96], 1264, 1328, 8).paint("iron"));
        detail(kit::disc(216, 1168, 1264, 8).paint("iron").tile("sides", "window"));
        detail(kit::disc(6, 1328, 1432, 4).paint("iron") + kit::disc(12, 1432, 1456, 4).fit("lamp_red"));
        detail(box([-20, -132, 480], [20, 0, 1060]).paint("iron").tile("south", "window"));
    });
    for x in [260, 560] { kit::tank([x, 2400, 448], 128, 440, #{ texture: "plate_rust", band: "girder_teal" }); }
    kit::pipe([[560, 2400, 740], [900, 2400, 740], [900, 2400, 448]], 36, #{ texture: "pipe_rust", sides: 8 });
    for stack in [[1000, 2640, 900], [1560, 2500, 700], [2560, 500, 640]] {
        place([stack[0], stack[1], 448], 0, || {
            kit::smooth(kit::taper([80, 48], 0, stack[2], 8).paint("brick"));
            detail(kit::disc(58, stack[2], stack[2] + 32, 8).paint("grate_hot"));
        });
    }
}
