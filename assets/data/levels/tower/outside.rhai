// The flood, the tower as it is seen from there, and the way to its door.

import "kit" as kit;
import "parts" as parts;

// The sea and the sky are one box. The tower, its wings and its porch are what is left standing in it.
fn storm() {
    let air = box([-1344, -2816, -96], [1344, 1088, 1536]).paint(#{ all: "sky_storm", floor: "cinder" });
    let wings = box([-1344, -256, -96], [1344, 1088, 512]).paint(#{ all: "block_wet", top: "concrete_floor" });
    let porch = box([-416, -1088, -96], [416, -200, 288]).paint(#{ all: "tile_white", top: "plate_steel" });
    let stair_head = box([-608, 576, 512], [-288, 768, 704]).paint("plate_teal");
    carve(air - wings - porch - stair_head - kit::disc(512, -96, 832, 8).paint("concrete").paint("top", "floor_hex"));
    build((box([-1344, -2816, -96], [1344, -256, -12]) - porch - kit::disc(512, -96, 0, 8)).paint("*water"));
    for each in [
        [-1260, -580, 520, 560], [-1320, -1000, 560, 380], [-1300, -1500, 480, 460], [-1280, -2050, 640, 340],
        [-980, -2700, 760, 480], [1280, -610, 560, 620], [1320, -1100, 520, 420], [1280, -1650, 600, 320],
        [1300, -2200, 560, 460], [900, -2740, 800, 420], [-380, -2820, 600, 520], [340, -2830, 560, 560],
        [-620, -1900, 240, 190], [720, -1380, 300, 240], [480, -2100, 170, 140],
    ] {
        kit::rock([each[0], each[1], -96], [each[2], each[2], each[3]]);
    }
    for at in [[0, -2300, 200], [0, -1400, 200], [-800, 500, 640], [800, 300, 700]] { kit::ambience(at, "wind"); }
    entity("info_intermission", [-700, -2100, 420], #{ mangle: [-8, 70, 0] });
}

fn facade() {
    parts::each_face(|side| {
        // Beside the wings and the porch a fin starts at their roof, or it would stand in their rooms.
        let foot = [512, 512, 512, 512, -96, 288, 288, -96][side];
        let bracket = box([540, -16, 640], [690, 16, 800]).slice([580, 0, 640], [160, 0, -110]);
        detail((box([540, -16, foot], [580, 16, 640]) + bracket).paint("plate_teal").turn(22.5));
        detail(box([512, -200, 736], [524, 200, 768]).band("girder_teal"));
        kit::window([448, 0, 576], 0, #{ width: 224, height: 128, depth: 64, pane: "none" });
        detail(box([478, -112, 576], [482, 112, 704]).paint("glass"));
        kit::clip(box([448, -112, 576], [512, 112, 704]));
        if side == 6 {
            for y in [-160, 160] { parts::cell([580, y, 288], 32, 512); }
        }
        if side > 4 {
            detail(box([512, -96, 336], [516, 96, 496]).paint("iron").tile("east", "window"));
            detail(box([512, -200, 504], [528, 200, 536]).band("girder_teal"));
        }
    });
    for side in [-1, 1] {
        for x in [640, 896, 1152] {
            detail(wedge([x * side - 24, -336, -96], [x * side + 24, -256, 540], "north").paint("concrete_panel"));
            for z in [96, 304] {
                let pane = box([side * (x + 64), -260, z], [side * (x + 192), -256, z + 128]);
                if x < 1152 { detail(pane.paint("iron").tile("south", "window")); }
            }
        }
        detail(box([side * 470, -272, 480], [side * 1344, -240, 548]).band("trim_stone"));
        kit::clip(box([side * 470, -272, 548], [side * 1344, -240, 1536]));
        kit::floodlight([side * 360, -1020, 306], [side * 100, -560, 760], #{ lamp: "white", strength: 380 });
        detail(box([side * 348, -1032, 288], [side * 372, -1008, 298]).paint("iron"));
    }
}

fn causeway() {
    kit::platform([-192, -2688, -96], [192, -2432, 96], #{ rails: "east west south", side: "block_wet" });
    kit::stairs([0, -2256, 0], [0, -2432, 96], 192, #{ rails: "left right" });
    kit::start([0, -2540, 96], "north");
    kit::platform([-112, -2432, -96], [112, -1088, 0], #{ side: "block_wet", deck: "tile_floor" });
    detail(kit::disc(256, -96, 2, 8).move([0, -1760, 0]).paint("block_wet").paint("top", "floor_plate"));
    for side in [-1, 1] {
        kit::platform([side * 112, -1280, -96], [side * 416, -1088, 0], #{ side: "block_wet" });
        for y in [-2160, -1440] {
            detail(kit::taper([44, 28], -96, 40, 8).move([side * 140, y, 0]).paint("concrete_panel"));
            kit::lamp_post([side * 140, y, 40], 112, #{ lamp: "white" });
        }
        parts::cell([side * 200, -1760, 2], 24, 160);
        parts::pylon([side * 640, -1640 + side * 100, -96]);
    }
    kit::prize("riveter", [0, -2200, 0]);
    kit::prize("launcher", [0, -1760, 2], #{ target: "sentries" });
    kit::items([["armour_light", [0, -2040, 0]], ["rivets", [-90, -1840, 2]], ["shells_large", [90, -1840, 2]]]);
    kit::wave("sentries", [
        ["flyer", [-360, -1200, 360], "south"], ["flyer", [380, -1240, 320], "south", "normal hard"],
        ["gunner", [-280, -1180, 0], "south"], ["gunner", [280, -1180, 0], "south"],
    ]);

    // Secret: a lantern burns on a landing round the corner of the porch.
    kit::platform([416, -640, -96], [640, -448, 0], #{ side: "block_wet" });
    kit::lamp_post([616, -616, 0], 96, #{ lamp: "red" });
    kit::secret([416, -640, 0], [640, -448, 96]);
    kit::items([["armour_medium", [490, -560, 0]], ["rockets", [560, -520, 0]]]);
}
