// The Casting Hall: a dark room that shows every effect of light. Compare `--quality plain` with `--quality full`.
import "kit" as kit;

world(#{
    message: "The Casting Hall", par: 30, _effects: "all", fog: "0.028 0.05 0.08 0.1",
    _minlight: 34, _minlight_color: [110, 170, 235], _anglescale: 0.7, _glowscale: 2,
});

let style = kit::style("foundry", #{
    floor: "floor_wet", border: "tread", wall: "plate_steel", front: "brick_wet", pier: "block_wet",
    panels: ["bulkhead", "boiler"], upper: "none", lamp: "none", roof_lamp: "none",
});
kit::room([0, -320, 0], [896, 320, 512], style, #{ along: "x" });
kit::start([96, -40, 0], "east");
kit::item("shotgun", [160, -40, 0]);
kit::items([["shells", [120, 200, 0]], ["health", [120, -240, 0]]]);

fan_and_beam();
furnace();
control_room();
crane();
beacon();
fight();

// A spotlight in a duct, whose beam the fan's blades cut.
fn fan_and_beam() {
    let at = [896, 70, 250];
    carve(kit::disc(92, -8, 64, 16).turn(90, "y").move(at).paint("plate_steel"));
    carve(box([944, -90, 130], [1120, 230, 440]).paint("plate_steel"));
    kit::keep_clear([840, -50, 130], [900, 190, 370]);
    kit::smooth(kit::ring(92, 108, -24, 0, 16).band("girder_yellow").turn(90, "y").move(at));
    let blade = hull([
        [8, 10, -7], [11, 10, -7], [17, 10, 7], [20, 10, 7],
        [2, 86, -24], [5, 86, -24], [23, 86, 24], [26, 86, 24],
    ]);
    let boss = kit::taper([10, 18], -4, 28, 8).paint("pipe_red").turn(90, "y");
    kit::rotor((kit::radial(blade.paint("plate_rust"), 6, "x") + boss).move(at), at, "x", 50);
    kit::dynamic_light([1080, 110, 330], #{
        lamp: #{ colour: [150, 215, 255] }, aim: at, cone: 52, strength: 760, reach: 1300, shafts: 1.5,
    });
    kit::glow([1040, 70, 300], "cold", 520, 300);
    kit::ambience(at, "wind");
}

// A firebox behind bars, whose shadows lie across the floor.
fn furnace() {
    place([680, -250, 0], 125, || {
        let firebox = box([-40, -56, 16], [80, 56, 112]);
        let body = box([-80, -96, 0], [64, 96, 160]).paint("firebrick") - firebox.paint("slag_crust");
        detail(body + box([-40, -56, 16], [-36, 56, 112]).paint("*lavafall").paint("casing_hot"));
        detail(box([-36, -56, 16], [40, 56, 20]).paint("grate_hot"));
        let jamb = box([56, 56, 0], [76, 100, 160]).band("girder_rust");
        detail(jamb + jamb.mirror("y") + box([-84, -104, 160], [80, 104, 184]).band("girder_rust"));
        detail(box([64, -56, 112], [70, 56, 160]).paint("studs"));
        for y in [-34, -11, 11, 34] { detail(box([60, y - 3, 16], [66, y + 3, 112]).paint("iron")); }
        detail(kit::taper([84, 40], 184, 240, 4).paint("plate_rust"));
        kit::pipe([[0, 0, 240], [0, 0, 420]], 32, #{ texture: "boiler" });
        kit::clip(box([-80, -100, 0], [76, 100, 160]));
        kit::dynamic_light([-8, 0, 84], #{ lamp: "fire", strength: 520, reach: 620, shafts: 0.4 });
        kit::glow([130, 0, 90], "fire", 170, 420);
        kit::particles([76, 0, 40], "embers", #{ radius: 36 });
        kit::ambience([80, 0, 64], "furnace");
    });
}

// A bright room. Its window tints the light that it lets into the hall, and its door switches the rest.
fn control_room() {
    kit::room([256, 352, 0], [832, 608, 224], "control", #{ roof: "plain", lamp: "none", roof_lamp: "none" });
    kit::window([448, 320, 56], "north", #{ width: 160, height: 112, tint: 1 });
    kit::doorway([704, 320, 0], "north", #{ door: "plain", name: "cleared", shadow: true, lamp: "none", sign: "sign_control" });
    for x in [448, 704] { kit::ceiling_lamp([x, 470, 224], #{ lamp: "white", strength: 520, reach: 700 }); }
    kit::console([448, 608, 0], "south", 128);
    kit::exit([832, 480, 0], "east", "intake");
}

// A trolley that carries a lamp along the hall.
fn crane() {
    kit::girder([0, 150, 330], [896, 150, 330]);
    let shade = kit::taper([26, 8], 236, 252, 6).paint("paint_teal") + kit::disc(12, 232, 236, 6).fit("lamp_warm");
    let trolley = box([-28, -16, 292], [28, 16, 312]).band("girder_yellow") + kit::disc(2, 252, 292, 4).paint("iron");
    kit::train((trolley + shade).move([400, 150, 0]), [[0, 0, 0, 2], [-200, 0, 0, 2]], #{ name: "crane", speed: 40 });
    kit::dynamic_light([400, 150, 226], #{
        aim: [400, 150, 0], cone: 70, strength: 480, reach: 520, shafts: 0.6, parent: "crane",
    });
    kit::trigger([200, -320, 0], [216, 320, 128], "crane");
}

// A warning lamp that turns.
fn beacon() {
    let at = [330, -290, 150];
    detail(box([314, -320, 128], [346, -274, 136]).paint("iron"));
    kit::rotor(kit::disc(9, -14, 8, 6).paint("iron").fit("sides", "lamp_red").move(at), at, "z", 90, #{ name: "beacon" });
    kit::dynamic_light(plus(at, [0, 14, 0]), #{
        lamp: "red", aim: plus(at, [90, 100, -50]), cone: 50, strength: 420, reach: 700, shafts: 0.6, parent: "beacon",
    });
}

// The door opens when the last machine is dead.
fn fight() {
    for each in [["gunner", [560, 10, 0], 190], ["rusher", [470, -130, 0], 160], ["heavy", [730, 140, 0], 200]] {
        kit::machine(each[0], each[1], each[2], #{ target: "kills" });
    }
    entity("trigger_counter", [448, 0, 64], #{ targetname: "kills", target: "cleared", count: 3, spawnflags: 1 });
    kit::crates([130, 250, 0], "south");
    kit::drum([330, 240, 0]);
}
