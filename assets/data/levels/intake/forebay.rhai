// The forebay: a basin under the evening sky, seen from the start, from the bridge, and again with the key in hand.

import "kit" as kit;
import "parts" as parts;

fn make() {
    basin();
    landing();
    causeway();
    place([0, 1344, 0], 0, || gatehouse());
    for x in [-432, 432] { place([x, 1344, 0], 0, || sluice()); }
    skyline();
    place([-372, 800, 116], 0, || water_wheel());
    siphons();
    barge();
    bridge();
    cave_behind_the_fall();
    fights();
}

fn basin() {
    let style = kit::style("cistern", #{
        roof: "sky", front: "brick", panels: ["casing", "concrete_wet", "outfall"], storey: 192, brightness: 1.2,
    });
    kit::room([-576, 0, 0], [576, 1344, 512], style, #{ bare: "north" });
    carve(box([-576, 0, -128], [576, 1344, 0]).paint(#{ all: "block_wet", floor: "tile_floor" }));
    kit::flood([-576, 0, -128], [576, 1344, -16], "water");
    for x in [-576, 556] { detail(box([x, 0, -128], [x + 20, 1344, 0]).paint("block_wet")); }
    detail(box([-556, 0, -128], [556, 20, 0]).paint("block_wet"));
    for at in [[-200, 560], [170, 860]] { kit::floor_lamp(at + [-128], #{ lamp: "cold" }); }
    // A mirror just under the surface gives the water its reflections.
    kit::ornament(box([-556, 20, -20], [556, 1344, -18]).paint("skip").paint("top", "mirror"));
    kit::ambience([0, 400, 300], "wind");
}

// A mass of masonry that stands on the basin's floor, with a coping.
fn pier(from, to, top, deck) {
    detail(box(from + [-128], to + [top - 16]).paint("block_wet"));
    detail(box(from + [top - 16], to + [top]).band("sides", "trim_stone").paint("top", deck));
}

fn landing() {
    pier([-224, 20], [128, 352], 48, "tile_floor");
    pier([128, 256], [224, 352], 48, "tile_floor");
    pier([128, 20], [224, 160], 48, "tile_floor");
    pier([128, 160], [224, 256], 32, "iron");
    kit::stairs([0, 448, 0], [0, 352, 48], 128, #{ side: "block" });
    kit::start([0, 312, 48], "north");
    kit::crates([-144, 110, 48], "east");
    for x in [-120, 120] { kit::wall_lamp([x, 352, 16], "north", #{ strength: 260, reach: 220 }); }
    kit::lamp_post([-96, 300, 48], 72);
    // The floodlight that shines on the wheel stands here.
    kit::ornament(kit::disc(6, 48, 58, 4).paint("iron").move([-208, 338, 0]));
    // It comes down once the bridge has been reached, so that a fall from there costs little.
    kit::lift([128, 160, 48], [224, 256, 192], #{ name: "bridge_reached" });
}

fn causeway() {
    for span in [[352, 624], [728, 992]] {
        pier([-64, span[0]], [64, span[1]], 0, "floor_hex");
        for x in [-58, 58] { kit::trim([x, max(span[0], 448), 0], [x, span[1], 0], "trim_hazard", #{ width: 12 }); }
    }
    for y in [618, 734] { kit::trim([-52, y, 0], [52, y, 0], "trim_hazard", #{ width: 12 }); }
    kit::hint([-64, 520, 0], [64, 560, 96], "Jump the gap");
    for y in [590, 780, 960] {
        for x in [-76, 76] {
            detail(kit::disc(12, -128, 12, 6).paint("block").move([x, y, 0]));
            kit::lamp_post([x, y, 12], 44, #{ strength: 260, reach: 240 });
        }
    }
    kit::item("shells", [0, 860, 0]);
    pier([-556, 992], [556, 1120], 0, "concrete_floor");
    pier([-192, 1120], [192, 1344], 0, "tile_floor");
    kit::lamp_post([-470, 1108, 0], 96, #{ strength: 360 });
    kit::sign([-240, 1217, 56], "south", "sign_arrow", #{ turn: 180 });
    kit::item("health_small", [-300, 1056, 0]);
    kit::item("armour_light", [-400, 1056, 0]);
}

// Built with its back to y = 0. The furnaces behind it shine through its rose window.
fn gatehouse() {
    let outline = hull([
        [-192, -96, 0], [192, -96, 0], [-192, -96, 432], [192, -96, 432], [0, -96, 544],
        [-192, 0, 0], [192, 0, 0], [-192, 0, 432], [192, 0, 432], [0, 0, 544],
    ]);
    detail(outline.paint("brick") - arch([-112, -97, -1], [112, 1, 192], "y", 112, 8).paint("firebrick"));
    detail(parts::hoop(108, 136, -108, -92, 16, 8, "trim_stone").move([0, 0, 80]));
    for side in [-1, 1] {
        detail(box([side * 106, -112, 0], [side * 144, -92, 80]).paint("block"));
        kit::girder([side * 200, -100, 428], [0, -100, 548], #{ width: 32 + side, depth: 24, texture: "trim_stone" });
        place([side * 240, -64, 0], 0, || turret());
        entity("prop_brazier", [side * 150, -170, 0]);
        kit::glow([side * 150, -180, 64], "fire", 300, 260);
    }
    kit::doorway([0, 0, 0], "north", #{ door: "silver", target: "gatehouse_open" });
    kit::sign([0, -96, 210], "south", "sign_intake", #{ size: [160, 40], depth: 16 });
    kit::hanging_lamp([0, -64, 192], 20, #{ lamp: "cold", strength: 380, reach: 300 });
    place([0, -96, 356], 0, || rose_window());
}

fn rose_window() {
    kit::ornament(kit::roller(104, -2, 0, 16).paint("*lava"));
    let spoke = box([-4, -12, 28], [4, -3, 102]).paint("iron");
    kit::ornament(parts::hoop(100, 126, -20, 0, 16, 16, "girder_teal") + kit::radial(spoke, 12, "y"));
    kit::ornament(parts::hoop(62, 69, -14, -3, 12, 12, "iron"));
    kit::ornament(kit::roller(30, -18, -3, 12).paint("rust").fit("south", "+0fan"));
    kit::glow([0, -40, 0], "fire", 300, 240);
    kit::ambience([0, -64, -200], "furnace");
}

fn turret() {
    kit::smooth(kit::disc(64, -128, 96, 8).paint("block_wet") + kit::taper([64, 52], 96, 120, 8).paint("block"));
    kit::smooth(kit::disc(52, 120, 400, 8).paint("block") + kit::taper([52, 68], 400, 424, 8).paint("block"));
    detail(kit::disc(68, 424, 440, 8).band("trim_stone") + kit::disc(56, 240, 256, 8).band("trim_stone"));
    detail(kit::disc(54, 440, 496, 8).paint("iron").fit("sides", "lamp_panel"));
    detail(kit::taper([76, 4], 496, 600, 8).paint("plate_teal"));
    kit::ornament(box([-12, -55, 280], [12, -52, 372]).paint("iron").fit("south", "window"));
    kit::wall_lamp([0, -52, 168], "south");
}

// An arch with a raised gate, and the river pouring under it.
fn sluice() {
    carve(arch([-96, 0, 160], [96, 80, 336], "y", 96, 8).paint("brick_wet"));
    detail(parts::hoop(92, 120, -16, 0, 16, 8, "trim_stone").move([0, 0, 240]));
    for side in [-1, 1] { detail(box([side * 92, -20, -128], [side * 124, 0, 240]).paint("block")); }
    detail(box([-96, 32, 208], [96, 48, 336]).paint("iron").tile("south", "bulkhead"));
    detail(box([-96, 26, 192], [96, 52, 208]).band("trim_hazard"));
    detail(box([-144, -20, 364], [144, 0, 396]).band("trim_stone"));
    kit::ornament(box([-84, 0, 160], [84, 80, 172]).paint("*waterfall"));
    kit::glow([0, -24, 230], "cold", 300, 240);
    place([0, 0, 160], 0, || parts::weir(168, 176, 72));
}

// The foundry that lies ahead, as a backdrop over the north wall.
fn skyline() {
    carve(box([-576, 0, 384], [576, 1856, 1024]).paint("sky_dusk").paint("floor", "concrete"));
    kit::clip(box([-576, 1344, 384], [576, 1856, 1024]));
    kit::tank([-440, 1560, 384], 120, 330, #{ texture: "plate_rust", band: "girder_teal" });
    for stack in [[400, 1480, 690], [524, 1480, 610], [-170, 1760, 960]] {
        place([stack[0], stack[1], 0], 0, || {
            let top = stack[2];
            kit::smooth(kit::taper([52, 36], 384, top - 56, 8).paint("brick"));
            detail(kit::disc(38, top - 56, top - 24, 8).paint("iron").fit("sides", "grate_hot"));
            detail(kit::taper([40, 48], top - 24, top, 8).band("trim_stone"));
        });
    }
    let downcomer = [[-440, 1560, 700], [-440, 1560, 760], [-100, 1560, 760], [-100, 1560, 384]];
    kit::pipe(downcomer, 22, #{ texture: "pipe_red" });
}

fn water_wheel() {
    let spoke = box([-7, -5, 24], [7, 5, 140]).band("girder_rust");
    let side = parts::hoop(136, 164, -7, 7, 16, 16, "girder_rust") + kit::radial(spoke, 8, "y");
    let paddle = box([-3, -33, 128], [3, 33, 180]).paint("paint_teal");
    kit::ornament(side.move([0, -40, 0]) + side.move([0, 40, 0]) + kit::radial(paddle, 16, "y").turn(11, "y"));
    kit::smooth(kit::roller(32, -72, 72, 8).paint("rust").fit("north south", "studs"));
    let trestle = prism([[-56, -244], [56, -244], [20, -16], [-20, -16]], -8, 8).turn(90, "x").paint("plate_teal");
    detail(trestle.move([0, -62, 0]) + trestle.move([0, 62, 0]));
    kit::clip(box([-180, -48, -244], [180, 48, 268]));
    // The flume that feeds it.
    detail(box([-204, -36, 196], [40, 36, 232]).band("girder_teal"));
    kit::girder([-196, 0, 120], [-120, 0, 200], #{ width: 12, depth: 12 });
    place([40, 0, 216], 90, || parts::weir(56, 348, 150));
    kit::floodlight([164, -462, -54], [0, 0, 20], #{ strength: 340 });
}

// They carry the river through the east wall to the pump hall.
fn siphons() {
    for y in [672, 864] {
        kit::keep_clear([560, y - 44, 240], [624, y + 44, 330]);
        kit::pipe([[400, y, -16], [400, y, 280], [576, y, 280]], 40, #{ texture: "pipe_red" });
        kit::smooth(kit::taper([64, 48], -128, 32, 12).paint("plate_teal").move([400, y, 0]));
        kit::ornament(parts::spoked_wheel(30, "paint_yellow").move([400, y - 48, 130]));
    }
}

fn barge() {
    let plan = [[-56, -100], [56, -100], [56, 60], [0, 124], [-56, 60]];
    let hold = box([-46, -88, 0], [46, 52, 40]).paint("rust");
    let boat = prism(plan, -40, 8).paint("plate_rust");
    boat += prism(plan, 8, 22).band("sides", "girder_teal").paint("top", "tread");
    let cargo = box([-38, -10, 0], [18, 46, 56]).fit("crate") + box([0, -60, 0], [36, -24, 36]).fit("crate_small");
    detail((boat - hold + cargo).turn(9, "x").turn(-7, "y").turn(-30).move([226, 740, -14]));
}

fn bridge() {
    kit::catwalk([-576, 96, 192], [576, 96, 192], 128, #{ rails: "right" });
    kit::rail([-576, 157, 192], [128, 157, 192]);
    kit::rail([224, 157, 192], [576, 157, 192]);
    for side in [-1, 1] {
        for y in [44, 148] { kit::girder([side * 570, y, 40], [side * 400, y, 176], #{ width: 12, depth: 20 }); }
        kit::girder([side * 210, 60, 48], [side * 210, 60, 184], #{ width: 20, depth: 20, texture: "girder_teal" });
    }
    kit::ceiling_lamp([0, 96, 186]);
    for x in [-384, 0, 384] { kit::wall_lamp([x, 16, 280], "north", #{ reach: 380 }); }
    kit::trigger([-560, 32, 192], [-500, 160, 300], "bridge_reached");
    kit::item("rivets", [-100, 96, 192]);
    entity("info_intermission", [-160, 165, 245], #{ mangle: [3, 78, 0] });
}

// Secret: a step juts out beside the east waterfall, and a lamp shines through it.
fn cave_behind_the_fall() {
    carve(arch([368, 1344, -8], [496, 1504, 112], "y", 48, 4).paint(#{ all: "brick_wet", floor: "tile_floor" }));
    kit::wall_lamp([432, 1504, 64], "south", #{ lamp: "fire", strength: 460 });
    pier([320, 1280], [400, 1344], -8, "tile_floor");
    kit::lamp_post([484, 1356, -8], 56, #{ lamp: "fire", strength: 420 });
    kit::item("health_small", [340, 1300, -8]);
    kit::item("health", [408, 1460, -8]);
    kit::item("rivets_large", [456, 1460, -8]);
    kit::secret([368, 1392, -8], [496, 1504, 96]);
}

fn fights() {
    // The first machine comes alone, from far off, and shows the way on.
    kit::ambush([-576, 900, -64], [576, 1000, 160], [["rusher", [-500, 1056, 0], "east"]]);
    kit::wave("bridge_reached", [["gunner", [440, 96, 192], "west"], ["gunner", [520, 70, 192], "west", "hard"]]);
    kit::wave("pumps_cleared", [
        ["gunner", [0, 1200, 0], "east"], ["rusher", [-400, 1056, 0], "east"],
        ["gunner", [0, 820, 0], "north", "normal hard"], ["rusher", [-480, 1056, 0], "east", "hard"],
    ]);
}
