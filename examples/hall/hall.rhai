// The Casting Hall: a dark room that shows every effect of light. Compare `--quality plain` with `--quality full`.
import "kit" as kit;

world(#{
    message: "The Casting Hall", par: 30, _effects: "all", fog: "0.028 0.02 0.05 0.08",
    _minlight: 30, _minlight_color: [110, 170, 235], _anglescale: 0.7, _glowscale: 0.7,
});

let style = kit::style("foundry", #{
    floor: "floor_wet", border: "tread", wall: "plate_steel", front: "brick_wet", pier: "block_wet",
    panels: ["bulkhead", "boiler"], upper: "none", lamp: "none", roof_lamp: "none",
});
kit::room([0, -320, 0], [896, 320, 512], style, #{ along: "x" });
kit::platform([120, -304, 0], [300, -96, 48]);
kit::stairs([210, 0, 0], [210, -96, 48], 96);
kit::start([280, -150, 48], 22);
kit::items([["shells", [90, 120, 0]], ["health", [90, 60, 0]]]);

fan_and_beam();
fittings();
furnace();
control_room();
crane();
beacon();
fight();

// A spotlight in a duct, whose beam the fan's blades cut.
fn fan_and_beam() {
    let at = [896, 40, 250];
    carve(kit::disc(92, -8, 40, 16).turn(90, "y").move(at).paint("plate_steel"));
    carve(box([926, -200, 120], [1400, 200, 680]).paint("plate_steel"));
    kit::keep_clear([840, -80, 130], [900, 160, 370]);
    kit::smooth(kit::ring(92, 108, -24, 0, 16).band("girder_yellow").turn(90, "y").move(at));
    let blade = hull([
        [8, 10, -7], [11, 10, -7], [17, 10, 7], [20, 10, 7],
        [2, 82, -32], [5, 82, -32], [23, 82, 32], [26, 82, 32],
    ]);
    let boss = kit::taper([10, 18], -4, 28, 8).paint("pipe_red").turn(90, "y");
    kit::rotor((kit::radial(blade.paint("plate_rust"), 5, "x") + boss).move(at), at, "x", 50);
    kit::dynamic_light([1360, 20, 560], #{
        lamp: #{ colour: [90, 190, 255] }, aim: at, cone: 30, strength: 900, reach: 1800, shafts: 6,
    });
    for x in [1100, 1300] { kit::glow([x, 100, 460], "cold", 700, 500); }
    kit::glow([780, 40, 250], "cold", 80, 420);
    kit::ambience(at, "wind");
}

// A firebox behind bars, whose shadows lie across the floor.
fn furnace() {
    place([760, -216, 0], 150, || {
        let firebox = box([-40, -56, 16], [80, 56, 112]);
        let body = box([-80, -96, 0], [64, 96, 160]).paint("firebrick") - firebox.paint("slag_crust");
        detail(body);
        build(box([-40, -56, 16], [-24, 56, 112]).paint("*lavafall"));
        detail(box([-24, -56, 16], [40, 56, 20]).paint("grate_hot"));
        let jamb = box([56, 56, 0], [76, 100, 160]).band("girder_rust");
        detail(jamb + jamb.mirror("y") + box([-84, -104, 160], [80, 104, 184]).band("girder_rust"));
        detail(box([64, -56, 112], [70, 56, 160]).paint("studs"));
        for y in [-34, -11, 11, 34] { detail(box([60, y - 3, 16], [66, y + 3, 112]).paint("iron")); }
        detail(kit::taper([84, 40], 184, 240, 4).paint("plate_rust"));
        kit::pipe([[0, 0, 240], [0, 0, 420]], 32, #{ texture: "boiler" });
        kit::clip(box([-80, -100, 0], [76, 100, 160]));
        kit::dynamic_light([-8, 0, 96], #{
            lamp: #{ colour: [255, 120, 44] }, strength: 560, reach: 520, shafts: 0.25,
        });
        kit::glow([130, 0, 90], "fire", 110, 300);
        kit::particles([76, 0, 40], "embers", #{ radius: 36 });
        kit::ambience([80, 0, 64], "furnace");
    });
}

// A bright room. Its window tints the light that it lets into the hall, and its door switches the rest.
fn control_room() {
    kit::room([256, 352, 0], [832, 608, 224], "control", #{ roof: "plain", lamp: "none", roof_lamp: "none" });
    kit::window([448, 320, 56], "north", #{ width: 160, height: 112, tint: 1 });
    kit::doorway([704, 320, 0], "north", #{
        door: "plain", name: "cleared", shadow: true, lamp: "none", sign: "sign_control",
    });
    for x in [448, 704] { kit::ceiling_lamp([x, 470, 224], #{ lamp: "white", strength: 520, reach: 700 }); }
    kit::console([448, 608, 0], "south", 128);
    kit::exit([832, 480, 0], "east", "intake");
}

// A trolley that carries a lamp along the hall.
fn crane() {
    kit::girder([0, 170, 330], [896, 170, 330]);
    let shade = kit::taper([26, 8], 236, 252, 6).paint("paint_teal") + kit::disc(12, 232, 236, 6).fit("lamp_warm");
    let trolley = box([-28, -16, 292], [28, 16, 312]).band("girder_yellow") + kit::disc(2, 252, 292, 4).paint("iron");
    kit::train((trolley + shade).move([500, 170, 0]), [[0, 0, 0, 2], [-300, 0, 0, 2]], #{ name: "crane", speed: 40 });
    kit::dynamic_light([500, 170, 226], #{
        aim: [500, 170, 0], cone: 50, strength: 330, reach: 460, shafts: 1.5, parent: "crane",
    });
    kit::trigger([260, -320, 0], [340, 320, 128], "crane");
}

// A warning lamp that turns.
fn beacon() {
    let at = [448, -280, 150];
    detail(box([432, -320, 128], [464, -264, 136]).paint("iron"));
    let lamp = kit::disc(9, -14, 8, 6).paint("iron").fit("sides", "lamp_red");
    kit::rotor(lamp.move(at), at, "z", 90, #{ name: "beacon" });
    kit::dynamic_light(plus(at, [12, -6, 0]), #{
        lamp: "red", aim: plus(at, [100, -30, -40]), cone: 40, strength: 480, reach: 600, shafts: 0.6, parent: "beacon",
    });
}

// Pipes, a catwalk, and a few dim lamps whose light grazes the walls.
fn fittings() {
    kit::catwalk([0, 256, 200], [896, 256, 200], 88, #{ rails: "right" });
    kit::pipe([[0, -280, 300], [600, -280, 300], [600, -280, 420]], 14, #{ texture: "pipe_red" });
    kit::pipe([[860, -40, 0], [860, -40, 110], [860, -300, 110]], 12, #{ texture: "pipe_teal" });
    kit::glow([600, 0, 330], "cold", 90, 520);
    kit::wall_lamp([896, 40, 84], "west", #{ strength: 200, reach: 240 });
    kit::wall_lamp([590, 304, 120], "south", #{ strength: 220, reach: 240 });
    kit::wall_lamp([540, -304, 150], "north", #{ lamp: "cold", strength: 220, reach: 260 });
}

// The door opens when the last machine is dead.
fn fight() {
    for each in [["gunner", [330, 110, 0], 260], ["rusher", [640, 230, 0], 220], ["heavy", [570, 20, 0], 205]] {
        kit::machine(each[0], each[1], each[2], #{ target: "kills" });
    }
    entity("trigger_counter", [448, 0, 64], #{ targetname: "kills", target: "cleared", count: 3, spawnflags: 1 });
    kit::crates([130, 250, 0], "south");
    kit::drum([330, 240, 0]);
}
