// What carries, lifts, breaks and blocks.
import "kit" as kit;

fn hall() {
    kit::room([0, 0, 0], [1152, 960, 512], "steel");
    kit::checkpoint([32, 400, 0], [96, 560, 64]);
    gallery();
    kit::conveyor([192, 480, 0], [640, 480, 0], 80, #{ name: "belt" });
    kit::item("health", [224, 480, 16]);
    kit::button([0, 288, 48], "east", "belt", #{ wait: 1 });
    basin();

    // The way on: a fence, and crates to shoot.
    kit::lasers([1040, 384, 0], [1040, 576, 0], "fence");
    for y in [368, 576] { detail(box([1048, y, 0], [1152, y + 16, 160]).paint("plate_teal").band("top west", "trim_hazard")); }
    kit::button([1152, 672, 48], "west", "fence", #{ message: "The fence is off" });
    for y in [400, 480] { kit::breakable(box([1064, y, 0], [1128, y + 80, 80]).fit("crate")); }

    // Gravity is a quarter over the pad.
    detail(kit::taper([72, 64], 0, 4, 8).paint("hazard").fit("top", "lift").move([832, 480, 0]));
    entity("trigger_gravity", kit::disc(64, 0, 400, 8).paint("trigger").move([832, 480, 0]));
    kit::particles([832, 480, 60], "glitter", #{ radius: 56, rate: 40 });
    entity("trigger_setgravity", box([1130, 400, 0], [1150, 560, 64]).paint("trigger"));
}

// Four ways up, and a way down.
private fn gallery() {
    kit::platform([0, 768, 0], [1152, 960, 192]);
    kit::ladder([96, 768, 0], "south", 192);
    kit::elevator([352, 704, 0], "west", 2, 192);
    let deck = box([-48, -48, -12], [48, 48, 0]).band("trim_hazard").fit("top", "lift");
    entity("func_bob", deck.move([560, 712, 104]), #{ height: 88, count: 3, _minlight: 110 });
    entity("func_new_plat", deck.move([720, 712, 192]), #{ spawnflags: 16, height: -180, _minlight: 110 });
    entity("func_fall", deck.paint("top", "plate_rust").move([880, 712, 192]), #{ wait: 1, _minlight: 110 });
    entity("misc_bob", kit::disc(16, 0, 32, 8).paint("lamp_cold").move([560, 864, 300]), #{ height: 12 });
    entity("misc_model", [1040, 864, 192], #{ model: "machines/heavy", angle: 270, spawnflags: 2 });
}

// Water that rises, and a bridge that comes and goes.
private fn basin() {
    carve(box([256, 64, -128], [832, 288, 0]).paint(#{ all: "tile_teal", floor: "tile_floor" }));
    for x in [400, 688] { kit::floor_lamp([x, 176, -128], #{ lamp: "cold" }); }
    kit::ladder([256, 176, -128], "east", 128);
    kit::tide([256, 64, -128], [832, 288, -12], "water", "tide");
    kit::button([96, 0, 48], "north", "tide", #{ wait: 5, lever: true, message: "The basin fills and drains" });
    let span = box([512, 64, -8], [576, 288, 0]);
    entity("func_togglevisiblewall", span.band("girder_yellow").paint("top", "tread"), #{ targetname: "span" });
    entity("func_togglewall", span.move([128, 0, 0]).paint("trigger"), #{ targetname: "span", spawnflags: 1 });
    kit::button([1056, 0, 48], "north", "span", #{ wait: 1, message: "One bridge is seen, and the other is not" });
}
