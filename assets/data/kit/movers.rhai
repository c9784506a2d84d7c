// Lifts, buttons, trains, teleporters and jump pads.

// A platform that fills the box when it is up, and rests with its deck at the box's bottom. It carves its own pit.
fn lift(from, to) { lift(from, to, #{}) }
fn lift(from, to, given) {
    let o = options(given, #{ name: (), speed: 150 });
    let low = lower(from, to);
    let size = minus(upper(from, to), low);
    place(plus(low, [size[0] / 2, size[1] / 2, 0]), 0, || {
        let plan = slab(-size[0] / 2, size[0] / 2, size[1], 0, 1);
        carve(plan.scale([1, 1, 12]).move([0, 0, -12]).paint("iron"));
        mark("clear", plan.scale([1, 1, size[2] + 96]));
        let deck = plan.scale([1, 1, 12]).move([0, 0, size[2] - 12]).band("trim_hazard").fit("top", "lift");
        // The ram is as wide as the deck, so that nobody can be caught beneath it.
        let ram = slab(2 - size[0] / 2, size[0] / 2 - 2, size[1] - 4, -8, size[2] - 12)
            .paint("iron").tile("sides", "casing");
        let keys = #{ height: size[2], speed: o.speed, targetname: o.name, _minlight: 110 };
        entity("func_plat", deck + ram, keys);
    });
}

// A lit button on a wall, with its middle at `at`. 48 above the floor is a good height.
fn button(at, heading, target) { button(at, heading, target, #{}) }
fn button(at, heading, target, given) {
    let o = options(given, #{ message: (), wait: -1, shot: false, lever: false });
    let half = if o.lever { 32 } else { 16 };
    facing(at, heading, || {
        let housing = slab(0, 16, 48, -half - 8, half + 8);
        mark("clear", housing);
        detail(housing.paint("iron").paint("east", "hazard"));
        let texture = if o.lever { "+0lever" } else { "+0button" };
        let face = slab(14, 22, 32, -half, half).paint("iron").fit("east", texture);
        entity("func_button", face, #{
            angle: 180, lip: 4, wait: o.wait, target: target, message: o.message, health: if o.shot { 1 },
        });
        glow([48, 0, 8], "white", 150, 110);
    });
}

// Moves `shape` round `stops`, which are offsets from where it was built. A fourth number is a wait in seconds.
fn train(shape, stops) { train(shape, stops, #{}) }
fn train(shape, stops, given) {
    let o = options(given, #{ name: (), speed: 100 });
    if stops.len() < 2 { throw "a train needs at least two stops"; }
    let line = unique("line");
    entity("func_train", shape, #{ target: `${line}_0`, speed: o.speed, targetname: o.name, _minlight: 110 });
    for (stop, index) in stops {
        let next = (index + 1) % stops.len();
        let keys = #{ targetname: `${line}_${index}`, target: `${line}_${next}`, wait: stop.get(3) };
        // A train's path positions its minimum corner in world space, however the frame is turned.
        let corner = shape.move(stop.extract(0, 3)).turn(bearing()).low;
        place([0, 0, 0], -bearing(), || entity("path_corner", corner, keys));
    }
}

// A pad that sends whoever steps on it to stand at `to`, looking along `heading`.
fn teleporter(at, to, heading) {
    let name = unique("arrival");
    let violet = #{ round: "lamp_cold", colour: [190, 130, 255] };
    place(at, 0, || {
        detail(taper([52, 40], 0, 8, 8).paint("paint_yellow").fit("top", "lift"));
        detail(taper([32, 48], 112, 128, 8).paint("iron") + disc(48, 128, 140, 8).band("girder_teal"));
        for side in [45, 135, 225, 315] { ornament(slab(40, 48, 8, 0, 128).band("trim_steel").turn(side)); }
        ornament(disc(24, 8, 112, 8).paint("*teleport"));
        entity("trigger_teleport", post(40, 8, 104).paint("trigger"), #{ target: name });
        glow([0, 0, 64], violet, 300, 260);
    });
    ornament(disc(32, 0, 1, 8).paint("iron").fit("top", "lift").move(to));
    entity("info_teleport_destination", plus(to, [0, 0, 4]), #{ targetname: name, angle: yaw_of(heading) });
}

// A pad that throws whoever steps on it `height` straight up.
fn jump_pad(at, height) {
    place(at, 0, || {
        detail(taper([44, 36], 0, 6, 8).paint("hazard").fit("top", "+0fan"));
        // Gravity is 800, and a push is ten times its speed.
        entity("trigger_push", post(56, 6, 16).paint("trigger"), #{ angle: -1, speed: sqrt(1600 * height) / 10 });
        glow([0, 0, 32], "cold", 220, 160);
    });
}
