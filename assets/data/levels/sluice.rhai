// The Sluice: a deathmatch arena for 4 to 16. A canal runs between two dams, with a great gate in the middle.
//
// Two rings, one on the quays and one on the galleries, join the court to four halls, and curved culverts join the
// halls. The overdrive is on top of the gate, in everyone's sight; the heavy armour is under it, in the water.
// The plan is the same when turned half round, but each hall has its own colour, so that a player knows where they are.

import "kit" as kit;

const UPPER = 224;      // the galleries
const TOP = 416;        // the bridge on the gate

kit::setting("The Sluice", "dusk");
world(#{ music: "undertow", _sunlight: 300, _sunlight_mangle: [155, -50, 0], _minlight: 84 });
// What glows has lamps of its own. With that and a sharp sun, the level is lit a fifth sooner.
world(#{ _glowscale: 0, _sunlight_penumbra: 0 });

court();
gate();
for turn in [0, 180] {
    place([0, 0, 0], turn, || {
        quay();
        dam();
        side_hall(turn == 0);
        end_house(turn == 0);
        culvert(false);
        culvert(true);
    });
}
kit::start([736, -250, 224], 160);
entity("info_intermission", [600, -330, 380], #{ mangle: [10, 150, 0] });

fn disc(radius, bottom, top, sides) { cylinder([0, 0, bottom], [0, 0, top], radius, sides) }

fn taper(radii, bottom, top, sides) { cone([0, 0, bottom], [0, 0, top], radii, sides) }

fn and_mirror(shape, axis) { shape + shape.mirror(axis) }

fn supplies(list) {
    for each in list { kit::item(each[0], each[1]); }
}

fn starts(list) {
    for each in list { kit::deathmatch_start(each[0], each[1]); }
}

// A spoked wheel on an axle that lies along x.
fn wheel(radius) {
    let rim = cylinder([-8, 0, 0], [8, 0, 0], radius, 12) - cylinder([-9, 0, 0], [9, 0, 0], radius - 14, 12);
    let spokes = box([-4, 14 - radius, -6], [4, radius - 14, 6]) + box([-4, -6, 14 - radius], [4, 6, radius - 14]);
    (rim + spokes.turn(30, "x")).paint("paint_yellow")
}

fn court() {
    // The kit's own sky has a lid of clip, which would keep players off the gate.
    kit::room([-896, -576, 0], [896, 576, 448], "cistern", #{
        roof: "plain", roof_lamp: "none", spacing: 256,
        wall: "brick", front: "block", floor: "concrete_floor", border: "tile_floor",
    });
    carve(box([-896, -576, 448], [896, 576, 896]).paint("sky_dusk"));
    kit::pool([-704, -160, -144], [704, 160, 0], "water");
    kit::ambience([0, 0, 500], "wind");
}

fn gate() {
    let top = global::TOP;
    let pier = prism([[-48, 144], [48, 144], [80, 176], [80, 224], [48, 256], [-48, 256], [-80, 224], [-80, 176]],
        -144, top - 24);
    let foot = prism([[-52, 136], [52, 136], [88, 172], [88, 228], [52, 264], [-52, 264], [-88, 228], [-88, 172]],
        0, 32);
    detail(and_mirror(pier.paint("concrete_panel") + foot.band("trim_stone"), "y"));
    let span = box([-48, -144, 288], [48, 144, top - 24]).paint("brick")
        - arch([-49, -144, 287], [49, 144, 368], "x", 80, 6).paint("block");
    detail(span + box([-96, -264, top - 24], [96, 264, top]).band("sides", "girder_yellow")
        .paint("top bottom", "tread"));

    // The leaf never quite shuts, so that a swimmer can always pass.
    let leaf = box([-12, -142, -64], [12, 142, 128]).paint("plate_teal");
    for z in [-64, 16, 96] {
        leaf += box([-20, -142, z], [20, 142, z + 32]).band(if z == 16 { "girder_rust" } else { "trim_hazard" });
    }
    kit::train(leaf, [[0, 0, 0, 5], [0, 0, 192, 8]], #{ speed: 60 });

    // The winding gear stands astride the bridge.
    for y in [-112, 112] {
        let frame = box([-96, y - 12, top], [96, y + 12, top + 176]).slice([96, 0, top + 112], [1, 0, 1])
            .slice([-96, 0, top + 112], [-1, 0, 1]);
        detail(frame.paint("corrugated_red")
            - arch([-72, y - 13, top - 1], [72, y + 13, top + 144], "y", 48, 4).paint("iron"));
        detail(wheel(88).move([0, y, top + 250]) + box([10, y - 10, top + 176], [22, y + 10, top + 260]).paint("iron"));
    }
    kit::girder([0, -100, top + 160], [0, 100, top + 160], #{ texture: "girder_teal" });
    kit::hanging_lamp([0, 0, top + 144], 24, #{ lamp: "fire", strength: 260, reach: 240 });
    kit::prize("overdrive", [0, 0, top]);
    kit::prize("armour_heavy", [0, 0, -144]);
    kit::ambience([0, 0, 300], "machinery");
}

// The north side of the court.
fn quay() {
    let upper = global::UPPER;
    // The gallery stands on an arcade.
    detail(box([-896, 400, upper - 16], [896, 576, upper]).band("sides", "trim_stone").paint("top", "floor_plate")
        .paint("bottom", "concrete_ribs"));
    for bay in -3..=3 {
        let front = box([-128, 404, 0], [128, 428, upper - 16]).paint("brick");
        detail((front - arch([-108, 403, -1], [108, 429, 188], "y", 72, 6).paint("block")).move([bay * 256, 0, 0]));
        if bay % 2 != 0 { kit::ceiling_lamp([bay * 256, 496, upper - 16], #{ strength: 280, reach: 320 }); }
    }
    for x in [-384, 128] { kit::rail([x, 404, upper], [x + 256, 404, upper]); }
    for x in [-384, 384] { kit::lamp_post([x, 412, upper], 112); }
    for x in [-80, 80] { kit::wall_lamp([x, 200, 150], if x > 0 { "east" } else { "west" }, #{ reach: 420 }); }
    kit::floodlight([-384, 396, upper - 8], [0, 0, 260], #{ strength: 320 });
    kit::stairs([320, 336, 0], [704, 336, upper], 128, #{ side: "block_wet" });
    kit::catwalk([352, -176, 12], [352, 176, 12], 112, #{ rails: "", girder: "girder_yellow" });
    kit::crates([-560, 320, 0], "east");

    // The pad throws a player in an arc onto the gate.
    place([0, 480, upper], 0, || {
        detail(taper([44, 36], 0, 6, 8).paint("hazard").fit("top", "+0fan"));
        entity("trigger_push", box([-28, -28, 6], [28, 28, 16]).paint("trigger"), #{
            angles: [-73, 270 + bearing(), 0], speed: 70,
        });
        kit::glow([0, 0, 32], "cold", 220, 160);
    });
    for x in [-504, 504] { kit::doorway([x, 576, upper], "north"); }
    kit::doorway([0, 576, 0], "north", #{ width: 160 });

    kit::prize("shotgun", [-260, 290, 0]);
    supplies([
        ["shells", [-256, 490, 0]], ["health", [256, 490, 0]], ["cells", [256, 490, upper]],
        ["health", [-256, 490, upper]],
    ]);
    starts([[[-560, 490, 0], "east"], [[-790, 490, upper], "east"]]);
}

// The east end of the canal.
fn dam() {
    let upper = global::UPPER;
    kit::platform([704, -400, 0], [896, 400, upper], #{ side: "block_wet" });
    // A gable and two chimneys break the skyline.
    let gable = hull([
        [880, -256, 448], [880, 256, 448], [880, 0, 640], [896, -256, 448], [896, 256, 448], [896, 0, 640],
    ]);
    let coping = kit::member([884, -264, 448], [884, 0, 646], 24, 20).band("trim_stone");
    detail(gable.paint("brick") + and_mirror(coping, "y"));
    detail(cylinder([872, 0, 524], [880, 0, 524], 52, 12).paint("rust").fit("west", "+0fan"));
    for y in [-346, 346] {
        let stack = taper([44, 30], upper, 760, 8).paint("brick") + disc(38, 720, 744, 8).band("trim_stone");
        detail((stack + disc(50, upper, upper + 32, 8).band("trim_stone")).move([846, y, 0]));
    }
    for y in [-84, 84] { kit::outfall([704, y, 144], "west", -12, #{ radius: 52 }); }
    kit::wall_lamp([704, 0, 60], "west", #{ lamp: "cold", strength: 400, reach: 520 });
    for y in [-184, 184] {
        let buttress = hull([
            [704, -16, 0], [704, 16, 0], [640, -16, 0], [640, 16, 0], [704, -16, 208], [704, 16, 208], [688, -16, 208],
            [688, 16, 208],
        ]);
        detail(buttress.paint("block").move([0, y, 0]));
        kit::lamp_post([716, y, upper], 96, #{ strength: 340, reach: 440 });
    }
    kit::prize("riveter", [780, 0, upper]);
    kit::item("rivets", [800, -220, upper]);
    kit::doorway([896, 0, upper], "east", #{ width: 160 });
    for y in [-488, 488] { kit::doorway([896, y, 0], "east", #{ width: 96 }); }
}

// The turbine hall to the north, or the cistern to the south.
fn side_hall(has_turbines) {
    let upper = global::UPPER;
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
    supplies([
        ["rockets", [-300, 690, upper]], ["rivets", [300, 690, upper]], ["health", [700, 1160, 0]],
        ["shells", [-700, 1160, 0]],
    ]);
    starts([[[740, 700, 0], 135], [[-740, 700, 0], 45], [[140, 690, upper], "east"]]);
}

fn turbine() {
    detail(taper([104, 96], 0, 16, 12).band("trim_hazard").paint("top", "tread"));
    kit::smooth(disc(80, 16, 112, 12).paint("iron").tile("sides", "casing")
        + taper([80, 40], 136, 176, 12).paint("plate_teal"));
    kit::smooth(disc(88, 112, 136, 12).band("girder_yellow") + disc(42, 176, 192, 12).band("strip_cold"));
    kit::pipe([[0, 0, 192], [0, 0, 380], [0, 318, 380]], 26, #{ texture: "pipe_red" });
    kit::ambience([0, -110, 100], "machinery");
}

// A basin that is only ankle deep, under a fall from the vault.
fn filter_bed() {
    kit::pool([-144, -104, -16], [144, 104, 0], "water", #{ freeboard: 4, kerb: "trim_stone" });
    kit::pipe([[0, 318, 420], [0, 0, 420], [0, 0, 300]], 36);
    kit::ornament((disc(24, 0, 300, 8)).paint("*waterfall") + taper([64, 28], -4, 6, 8).paint("*foam"));
    kit::glow([-70, -40, 90], "cold", 240, 300);
    kit::ambience([0, 0, 48], "water");
}

// The boiler house to the east, or the valve house to the west.
fn end_house(has_boilers) {
    let upper = global::UPPER;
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
            kit::ornament(wheel(44).move([1110, y, 100]) + box([1090, y - 6, 94], [1108, y + 6, 106]).paint("iron"));
        }
    }
    // A short cut right across the arena, for whoever is cornered.
    kit::teleporter([1416, -330, 0], [-1200, 0, upper], "east");
    kit::prize(if has_boilers { "beam" } else { "mortar" }, [1216, 0, 0]);
    kit::item("armour_light", [1420, -20, upper]);
    supplies([["health", [1020, 0, 0]], [if has_boilers { "cells" } else { "grenades" }, [1420, -180, 0]]]);
    starts([[[1400, -490, 0], 150], [[1240, 300, 0], "south"]]);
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
