// The rotunda, and the core that hangs in it.

import "kit" as kit;
import "parts" as parts;

const WALL = 832;   // from the middle to each of the twelve sides
// The lamps round the walls burn through every phase. Bluer ones would turn the last phase's red into magenta.
const PALE = #{ round: "lamp_cold", colour: [190, 185, 215] };

// Calls `work` with x pointing into one side of the rotunda. Side 0 is east, and they count anticlockwise.
private fn on_side(side, work) { place([0, 0, 0], side * 30, || place([global::WALL, 0, 0], 0, work)); }

fn shell() {
    carve(kit::disc(global::WALL, 0, 704, 12).paint(#{ all: "concrete_panel", floor: "floor_plate" }));
    carve(kit::taper([global::WALL, 384], 704, 1024, 12).paint("concrete_ribs"));
    carve(kit::disc(384, 1024, 1120, 12).paint(#{ all: "casing", ceiling: "sky_storm" }));
    // Rings in the floor, by which to judge one's distance while running backwards.
    carve(kit::disc(672, 0, 8, 12).paint("grate_hot"));
    carve(kit::disc(640, 0, 8, 12).paint("floor_hex"));
    carve(kit::disc(272, 0, 8, 12).paint("hazard"));
    carve(kit::disc(248, 0, 8, 12).paint("tile_teal"));
    carve(kit::disc(144, 0, 8, 12).paint("grate_hot"));
    detail(kit::ring(global::WALL - 48, global::WALL, 664, 704, 12).band("girder_rust"));
    kit::ornament(kit::ring(352, 400, 984, 1024, 12).band("girder_yellow"));

    for side in 0..12 {
        place([0, 0, 0], side * 30 + 15, || buttress());
        on_side(side, || switch side {
            2 | 4 | 8 | 10 => slag_fall(),
            1 | 7 => { vault("second_phase", ["health", "rockets_large", "rivets_large"]); clerestory() }
            5 | 11 => { vault("second_phase", ["health", "cells_large", "health"]); clerestory() }
            0 => { vault("third_phase", ["health", "armour_medium", "rockets_large"]); clerestory() }
            6 => { vault("third_phase", ["health", "health_large", "cells_large"]); clerestory() }
            3 => clerestory(),
            _ => (),
        });
    }
    kit::exit([0, global::WALL, 0], "north", "end", #{
        name: "silence", width: 160, height: 160, message: "The Overseer holds this door.",
    });
    kit::ambience([0, 0, 380], "drone");
    entity("info_intermission", [380, -560, 200], #{ mangle: [-12, 124, 0] });
}

// A pier in a corner, its rib up the dome, and the feed that it carries to the core.
private fn buttress() {
    detail(hull([[864, -36, 0], [864, 36, 0], [772, -24, 0], [772, 24, 0], [864, -32, 704], [864, 32, 704],
        [804, -24, 704], [804, 24, 704]]).paint("plate_teal"));
    kit::ornament(kit::member([830, 0, 690], [392, 0, 1004], 32, 48).band("girder_teal"));
    kit::ornament(cylinder([810, 0, 610], [200, 0, 740], 12, 6).band("pipe_red"));
    kit::wall_lamp([777, 0, 144], "west", #{ lamp: global::PALE, strength: 330, reach: 420 });
}

private fn clerestory() {
    detail(box([-28, -200, 272], [0, 200, 312]).band("girder_rust"));
    detail(box([-20, -200, 312], [0, 200, 664]).paint("brick")
        - arch([-21, -128, 344], [1, 128, 640], "x", 128, 6).paint("block"));
    for y in [-56, 56] {
        detail(arch([-4, y - 44, 368], [0, y + 44, 584], "x", 44, 4).paint("iron").fit("west", "window"));
    }
    kit::glow([-110, 0, 470], global::PALE, 260, 420);
}

// Slag pours down a niche, behind a rail that keeps the fight out of it.
private fn slag_fall() {
    carve(arch([0, -128, -32], [72, 128, 620], "x", 128, 6).paint("firebrick"));
    detail(box([-20, -200, 0], [0, 200, 664]).paint("brick")
        - arch([-21, -128, -1], [1, 128, 620], "x", 128, 6).paint("block"));
    detail(box([-20, -128, 0], [0, 128, 40]).band("trim_hazard"));
    kit::ornament(box([0, -128, -32], [72, 128, 24]).paint("*lava")
        + box([40, -44, 24], [56, 44, 480]).paint("*lavafall"));
    kit::ornament(hull([[72, -64, 440], [72, 64, 440], [8, -52, 480], [8, 52, 480], [8, -52, 512], [8, 52, 512],
        [72, -64, 540], [72, 64, 540]]).paint("plate_rust"));
    kit::clip(box([-20, -128, 40], [0, 128, 620]));
    for z in [110, 360] { kit::glow([-30, 0, z], "fire", 340, 420); }
    kit::ambience([-30, 0, 100], "furnace");
}

// Supplies behind a shutter that rises when `name` is used.
private fn vault(name, supplies) {
    carve(box([0, -128, 0], [176, 128, 208]).paint(#{ all: "plate_rust", floor: "tread" }));
    detail((box([-16, -156, 0], [0, 156, 240]) - box([-17, -128, -1], [1, 128, 208])).band("girder_yellow"));
    parts::shift(box([4, -128, 0], [16, 128, 208]).paint("shutter"), name, 200, 120);
    detail(box([168, -96, 16], [176, 96, 192]).paint("iron").fit("west", "furnace"));
    kit::glow([110, 0, 110], "fire", 380, 260);
    for (kind, index) in supplies { kit::item(kind, [96, index * 72 - 72, 0]); }
}

fn core() {
    let shell = kit::taper([120, 232], 470, 580, 12).paint("plate_teal")
        + kit::taper([232, 140], 700, 820, 12).paint("plate_teal");
    kit::smooth(shell + kit::disc(96, 820, 1120, 12).paint("conduits"));
    detail(kit::disc(216, 580, 700, 12).paint("iron").fit("sides", "casing_hot"));
    kit::ornament(kit::disc(244, 568, 592, 12).band("girder_yellow")
        + kit::disc(244, 692, 716, 12).band("girder_yellow"));
    kit::ornament(kit::disc(100, 440, 470, 12).paint("*teleport"));
    for arm in 0..6 {
        place([0, 0, 0], arm * 60, || {
            kit::ornament(kit::member([220, 0, 580], [290, 0, 450], 28, 28).band("girder_rust")
                + cone([290, 0, 462], [200, 0, 340], [20, 5], 4).paint("steel"));
            if arm % 2 == 1 { kit::glow([330, 0, 830], parts::VIOLET, 300, 520); }
        });
    }
    // A lamp for each phase hangs from the core. Using a light's name switches it.
    for yaw in [90, 270] {
        place([0, 0, 0], yaw, || {
            kit::ornament(box([240, -14, 540], [268, 14, 568]).fit("lamp_cold"));
            for lamp in [["violet", [160, 125, 255], 0], ["amber", [255, 165, 80], 1], ["red", [255, 56, 0], 1]] {
                entity("light", [260, 0, 330], #{
                    targetname: lamp[0], _color: lamp[1], spawnflags: lamp[2], light: 330, _falloff: 1150,
                });
            }
        });
    }
    kit::glow([0, 0, 300], "white", 330, 460);
}
