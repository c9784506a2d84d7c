// The well: eight sides and four storeys. Side 0 is east, and they count anticlockwise.

import "kit" as kit;
import "shapes" as shapes;

const WALL = 576;       // from the middle to a wall
const EDGE = 432;       // and to the edge of a gallery
const STOREY = 320;
const BANK = 1280;      // the surface

// Calls `work` in a frame that has its back to one side, and faces the middle.
private fn on_side(side, height, work) {
    place([0, 0, height], side * 45 + 180, || place([-global::WALL, 0, 0], 0, work));
}

fn lining() {
    let stone = ["block_wet", "concrete_wet", "concrete_panel", "concrete_panel"];
    let doors = [[4, 6], [0, 2, 6], [0, 4], []];
    for storey in 0..4 {
        let z = storey * global::STOREY;
        carve(kit::disc(global::WALL, z, z + global::STOREY, 8).paint(#{ all: stone[storey], floor: "tile_floor" }));
        for side in 0..8 {
            on_side(side, z, || if side in doors[storey] { portal() } else { blind_arch(storey, side) });
            place([0, 0, z], side * 45 + 22.5, || pier(storey));
        }
    }
    kit::ambience([0, 0, 900], "wind");
    kit::ambience([0, 0, 420], "drone");
}

// A rib in a corner of the well, with the strut that carries the gallery above.
private fn pier(storey) {
    detail(box([580, -28, 0], [624, 28, 320]).paint("plate_steel"));
    shapes::openwork(kit::member([584, 0, 176], [480, 0, 300], 16, 20).band("girder_rust"));
    let lamp = if storey < 3 { "red" } else { "cold" };
    kit::wall_lamp([580, 0, 112], "west", #{ lamp: lamp, strength: 440, reach: 330 });
}

private fn portal() { detail(box([0, -214, 264], [20, 214, 300]).band("trim_stone")); }

private fn blind_arch(storey, side) {
    let front = box([0, -214, 0], [20, 214, 300]).paint(if storey < 2 { "brick" } else { "concrete_ribs" });
    detail(front - arch([-1, -150, -1], [21, 150, 256], "x", 110, 6).paint("block"));
    if side % 2 == 0 {
        detail(box([0, -64, 40], [8, 64, 168])
            .paint("iron").fit("east", ["machine", "casing", "+0fan", "vent"][storey]));
    } else {
        // The rising mains run the whole height of the diagonal walls.
        kit::smooth(kit::disc(20, 0, 320, 8).band("pipe_red").move([20, -36, 0]));
        kit::smooth(kit::disc(14, 0, 320, 6).band("pipe_teal").move([20, 28, 0]));
    }
}

fn sump() {
    carve(kit::disc(288, -160, 0, 8).paint(#{ all: "tile_teal", floor: "tile_floor" }));
    kit::ornament(kit::ring(287, 304, -8, 1, 8).band("trim_hazard"));
    kit::flood([-296, -296, -160], [296, 448, -12], "water");
    // The cage lands on a solid dock, so that no swimmer can be trapped beneath it.
    let dock = box([-112, -144, -160], [112, 144, 2]).paint("block_wet").paint("top", "hazard");
    detail(dock - box([-105, -105, -14], [105, 105, 3]).paint("tread"));
    for y in [-1, 1] { kit::catwalk([0, y * 288, 2], [0, y * 144, 2], 128, #{ rails: "", girder: "girder_rust" }); }
    for x in [-200, 200] { kit::floor_lamp([x, 0, -160], #{ lamp: "cold", strength: 340, reach: 380 }); }
    kit::ambience([0, 0, 40], "drips");
    kit::hint([-104, -288, 0], [104, -104, 96], "The cage is held at the top.\nIts brake is in the winding house.");

    // A secret: a green light shows a culvert under the north bridge.
    carve(box([-56, 288, -160], [56, 440, -64]).paint("brick_wet"));
    kit::wall_lamp([0, 440, -96], "south", #{ lamp: "green", reach: 340 });
    kit::item("health_large", [0, 392, -160]);
    kit::secret([-56, 330, -160], [56, 440, -64]);

    detail(shapes::tub().turn(50).move([340, 330, 0]));
    kit::crates([-330, 330, 0], 315);
    kit::drum([400, -300, 0]);
    kit::drum([368, -332, 0]);
    kit::item("shells", [-340, -300, 0]);
    kit::item("health", [490, 130, 0]);
    kit::item("health", [0, 490, 0]);
    kit::item("rivets", [90, 490, 0]);
    kit::machine("rusher", [-170, 420, 0], "north");
    kit::machine("gunner", [190, 420, 0], "north");
    kit::machine("rusher", [480, -130, 0], "east", #{ skills: "normal hard" });
}

// There is so much railing here that it is an alpha-tested sheet, with a tenth of the faces of the kit's.
private fn railing(from, to) {
    shapes::openwork(box([435, from, 0], [437, to, 36])
        .paint("skip").tile("east west", "{rail").paint("top", "paint_yellow"));
    kit::clip(box([434, from, 0], [438, to, 36]));
}

// One side's worth of gallery. `gap` is the width of an opening in its rail.
private fn gallery(side, height, gap) {
    place([0, 0, height], side * 45, || {
        let deck = prism([[576, -238.6], [576, 238.6], [448, 185.6], [448, -185.6]], -16, 0);
        let beam = prism([[448, -185.6], [448, 185.6], [432, 178.9], [432, -178.9]], -32, 0);
        detail(deck.paint("plate_steel").paint("top", "floor_plate")
            + beam.band("girder_yellow").band("top", "trim_hazard"));
        if gap == 0 {
            railing(-180, 180);
        } else {
            for y in [-1, 1] { railing(y * gap / 2, y * 180); }
        }
    });
}

// What is left of a gallery that has fallen: its edge beam, hanging by one end.
private fn wreck(side, height) {
    place([0, 0, height], side * 45, || {
        shapes::openwork(kit::member([440, -182, -16], [400, 40, -170], 16, 32).band("girder_yellow"));
        kit::ornament(hull([[576, -238, 0], [448, -186, 0], [576, -238, -16], [448, -186, -16], [570, -150, -70]])
            .paint("tread"));
    });
}

fn galleries() {
    let gaps = [#{ "0": 128 }, #{ "4": 112 }, #{}, #{ "2": 144, "6": 144 }];
    let fallen = [[5], [3], [1, 6], []];
    for level in 0..4 {
        let z = (level + 1) * global::STOREY;
        for side in 0..8 {
            if side in fallen[level] { wreck(side, z); } else { gallery(side, z, gaps[level].get(`${side}`) ?? 0); }
        }
    }

    // Once the first gallery has been reached, this hoist saves whoever falls from a second crawl through the ducts.
    carve(box([319, -65, -336], [432, 65, 0]).paint("iron"));
    let hoist = box([320, -64, 308], [432, 64, 320]).band("trim_hazard").fit("top", "lift")
        + box([322, -62, -8], [430, 62, 308]).paint("{truss").paint("top bottom", "iron");
    kit::train(hoist, [[0, 0, 0, 1.5], [0, 0, -320, 2]], #{ name: "first_gallery", speed: 200 });
    // A fence behind it keeps riders' heads from under the gallery.
    detail(box([433, -80, 0], [435, 80, 288]).paint("{fence"));

    // Far targets beside fuel, for the new launcher.
    kit::wave("first_gallery", [
        ["gunner", [110, 500, 320], "south"], ["gunner", [330, 380, 320], "south"],
        ["gunner", [-110, 500, 320], "south", "hard"],
    ]);
    entity("prop_explosive", [240, 430, 322]);
    kit::item("rockets", [360, -360, 320]);
    kit::item("health", [500, 140, 320]);

    // A secret: armour behind a fence, under the hole in the second gallery.
    place([0, 0, 320], 112.5, || {
        detail(box([468, -1, 0], [580, 1, 176]).paint("{fence"));
        kit::ornament(box([460, -4, 0], [468, 4, 184]).band("trim_hazard")
            + box([468, -4, 176], [580, 4, 184]).band("trim_iron"));
        kit::clip(box([420, -4, 0], [580, 4, 300]));
    });
    kit::prize("armour_medium", [-350, 350, 320]);
    kit::secret([-420, 280, 320], [-280, 420, 400]);

    // The first flyer comes alone, down out of the light. On the second gallery they hunt together.
    kit::wave("first_flyer", [["flyer", [-40, 260, 560], "north"]]);
    kit::ambush([440, -96, 640], [560, 96, 760], [
        ["flyer", [-260, 120, 860], "east"], ["flyer", [-200, -240, 820], "east", "normal hard"],
        ["flyer", [0, 280, 900], "east", "hard"], ["gunner", [-350, -350, 640], "east"],
    ]);
    kit::item("shells", [360, -360, 640]);
    kit::item("health", [0, -500, 640]);
    kit::item("rockets", [0, 500, 640]);

    // The plank to dive from.
    kit::catwalk([-432, 0, 640], [-272, 0, 640], 112, #{ girder: "girder_yellow" });
    kit::girder([-560, 0, 480], [-330, 0, 616], #{ depth: 20 });
}

// The lattice that the cage runs in, from the sump to the headframe.
fn guides() {
    for corner in 0..4 {
        place([0, 0, 0], corner * 90, || {
            detail(box([112, 112, -160], [140, 140, 1600]).band("girder_teal"));
            for storey in 0..5 {
                let z = storey * global::STOREY;
                let lattice = box([118, -112, z + 288], [134, 112, z + 320]).band("girder_teal");
                let is_gate = corner % 2 == 1 && storey % 4 == 0;
                if !is_gate {
                    lattice += kit::member([122, -112, z], [122, 112, z + 288], 6, 14).band("girder_rust");
                    lattice += kit::member([130, 112, z], [130, -112, z + 288], 6, 14).band("girder_rust");
                }
                shapes::openwork(lattice);
                // Brighter with every storey, to draw the eye up.
                if storey < 4 {
                    kit::strip_lamp([134, 0, z + 304], 0, #{ lamp: "cold", strength: 190 + storey * 60, reach: 600 });
                }
            }
        });
    }
    for x in [-110, 110] { kit::ornament(box([x - 3, -3, -160], [x + 3, 3, 1700]).paint("cables")); }
    // A rider who leant out at the side would jam the cage against the frame.
    for x in [-1, 1] { kit::clip(box([x * 105, -112, 2], [x * 112, 112, 1400])); }
    for x in [-1, 1] { kit::floodlight([x * 150, -440, 276], [0, -100, 60], #{ lamp: "cold", strength: 380 }); }
    for x in [-126, 126] { kit::wall_lamp([x, -140, 120], "south", #{ lamp: "red", strength: 300 }); }
}

fn cage() {
    let top = global::BANK;
    let deck = box([-104, -104, top - 24], [104, 104, top]).band("trim_hazard").fit("top", "lift");
    let keel = kit::taper([32, 96], top - 88, top - 24, 4).paint("paint_yellow").fit("bottom", "lamp_red");
    entity("func_plat", deck + keel, #{ targetname: "brake_off", height: top - 2, speed: 120, _minlight: 120 });
    // Flyers join the ride half way up.
    kit::ambush([-104, -104, 200], [104, 104, 260], [
        ["flyer", [280, 100, 800], "west"], ["flyer", [-280, -100, 1000], "east", "normal hard"],
        ["flyer", [0, 290, 1100], "south", "hard"],
    ]);
}

// The yard at the top of the well.
fn bank() {
    let z = global::BANK;
    let style = kit::style("yard", #{
        floor: "concrete_floor", border: "cinder", lamp: "red", spacing: 300, storey: 256,
    });
    kit::room([-896, -832, z], [896, 832, z + 384], style);
    carve(box([-896, -832, z + 384], [896, 832, z + 720]).paint("sky_storm"));
    for y in [-1, 1] { kit::catwalk([0, y * 432, z], [0, y * 122, z], 144, #{ girder: "girder_yellow" }); }
    kit::exit([0, 832, z], "north", "yard", #{
        name: "bank_clear", message: "The gate is shut while the guard stands.",
    });
    kit::tank([-720, 660, z], 88, 240, #{ texture: "corrugated_red" });
    kit::tank([720, -660, z], 88, 240);
    kit::crates([700, 660, z], "south");
    for x in [-720, -610] { detail(shapes::tub().turn(90).move([x, -680, z])); }
    for x in [-160, 160] { kit::lamp_post([x, 640, z], 128, #{ lamp: "red" }); }
    for x in [-1, 1] { kit::floodlight([x * 140, -140, z + 250], [x * 276, 0, z + 420], #{ lamp: "white" }); }
    // Two lights stand in for the whole sky, which would take far longer to compile.
    for y in [-330, 330] { kit::glow([0, y, z + 420], #{ colour: [190, 220, 255] }, 270, 1350); }
    kit::ambience([0, 0, z + 200], "wind");

    kit::ambush([-104, -104, z - 40], [104, 104, z + 80], [
        ["gunner", [-320, 690, z], "south"], ["gunner", [320, 690, z], "south"],
        ["lobber", [560, 480, z], "west", "normal hard"], ["rusher", [-560, 480, z], "east"],
        ["lobber", [-560, -480, z], "east", "hard"],
    ], "bank_clear");
    for x in [-64, 64] { kit::item("health", [x, -660, z]); }
    kit::item("rockets", [0, -500, z]);
    kit::item("health", [0, 500, z]);
    kit::item("rivets", [200, -660, z]);
    kit::item("shells", [-200, -660, z]);
    entity("info_intermission", [420, -700, z + 200], #{ mangle: [-8, 122, 0] });
}

// Two sheaves on a frame that straddles the well.
fn headframe() {
    for yaw in [0, 180] {
        place([0, 0, global::BANK], yaw, || {
            shapes::openwork(shapes::wheel(168, 24, "girder_yellow").move([276, 0, 420]));
            kit::ornament(kit::roller(12, -64, 64, 6).paint("steel").move([276, 0, 420]));
            for y in [-52, 52] {
                kit::girder([0, y, 336], [470, y, 336], #{ width: 24, texture: "girder_teal" });
                kit::girder([760, y * 3, -16], [450, y, 340], #{ width: 32, depth: 40, texture: "girder_teal" });
                kit::ornament(cone([276, y, 352], [276, y, 440], [48, 18], 4).move([0, -y, 0]).scale([1, 0.25, 1])
                    .move([0, y, 0]).paint("plate_rust"));
            }
            shapes::openwork(kit::member([410, 0, 520], [800, 0, 56], 6, 6).paint("cables"));
            detail(box([752, -56, 0], [864, 56, 72]).paint("plate_rust").fit("west", "casing"));
            kit::floodlight([160, 70, 300], [200, 120, -900], #{ lamp: "white", strength: 200 });
        });
    }
}
