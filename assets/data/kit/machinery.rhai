// What turns, carries, breaks and burns.

// Turns `shape` anticlockwise about the line through `at` along `axis`, at `speed` degrees a second.
fn rotor(shape, at, axis, speed) { rotor(shape, at, axis, speed, #{}) }
fn rotor(shape, at, axis, speed, given) {
    let o = options(given, #{ name: (), off: false, solid: true, parent: () });
    if o.off && o.name == () { throw "a rotor that starts `off` needs a `name` to start it"; }
    let flags = if o.off { 128 } else { 0 } + if o.solid { 0 } else { 64 };
    entity("func_rotating", shape, #{
        origin: at, axis: direction_of(axis), rotate: [0, speed, 0], accel: if o.name != () { 1 },
        spawnflags: flag_key(flags), targetname: o.name, parent: o.parent, _minlight: 110,
    });
}

// Turns `shape` by `degrees` about the same line when `name` is used, and back after `wait`.
fn hinge(shape, at, axis, degrees, name) { hinge(shape, at, axis, degrees, name, #{}) }
fn hinge(shape, at, axis, degrees, name, given) {
    let o = options(given, #{ speed: 30, wait: -1, parent: () });
    entity("func_door_rotating", shape, #{
        origin: at, axis: direction_of(axis), rotate: [0, degrees, 0], speed: o.speed, wait: o.wait,
        targetname: name, parent: o.parent, spawnflags: 4, _minlight: 110,
    });
}

private fn direction_of(axis) {
    if type_of(axis) != "string" { return axis; }
    choose("an axis", axis, #{ x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] })
}

// A round deck, 12 high, that turns its riders.
fn turntable(at, radius) { turntable(at, radius, #{}) }
fn turntable(at, radius, given) {
    let o = options(given, #{ speed: 30, name: (), off: false });
    place(at, 0, || {
        let rim = ring(radius - 16, radius, 0, 12, 16).band("trim_hazard");
        let deck = disc(radius - 16, 0, 12, 16).paint("tread") + disc(24, 12, 14, 8).paint("iron").fit("top", "lift");
        rotor(rim + deck, [0, 0, 0], "z", o.speed, #{ name: o.name, off: o.off });
    });
}

// A fan in a cowl on a wall, with its middle at `at`.
fn fan(at, heading) { fan(at, heading, #{}) }
fn fan(at, heading, given) {
    let o = options(given, #{ radius: 56, speed: 180, name: (), off: false });
    let r = o.radius;
    facing(at, heading, || {
        mark("clear", slab(0, 28, 2 * r + 16, -r - 8, r + 8));
        detail(ring(r, r + 8, 0, 28, 12).band("girder_yellow").turn(90, "y"));
        detail(disc(r, 0, 2, 12).paint("vent").turn(90, "y"));
        let blade = hull([
            [11, 8, -5], [13, 8, -5], [15, 8, 5], [17, 8, 5],
            [6, r - 6, -r / 4.0], [8, r - 6, -r / 4.0], [20, r - 6, r / 4.0], [22, r - 6, r / 4.0],
        ]);
        let boss = taper([12, 7], 2, 26, 8).paint("pipe_red").turn(90, "y");
        rotor(radial(blade.paint("plate_steel"), 5, "x") + boss, [0, 0, 0], "x", o.speed, #{ name: o.name, off: o.off });
    });
}

// A deck that stands on end at `at` until `name` is used, and then lies `length` along `heading`, level with `at`.
fn drawbridge(at, heading, length, name) { drawbridge(at, heading, length, name, #{}) }
fn drawbridge(at, heading, length, name, given) {
    let o = options(given, #{ width: 96, wait: -1 });
    facing(at, heading, || {
        let deck = slab(0, length, o.width, -8, 0).band("girder_yellow").paint("top bottom", "tread");
        let kerb = slab(8, length, 6, 0, 10).band("trim_hazard").move([0, o.width / 2.0 - 3, 0]);
        hinge((deck + and_mirror(kerb, "y")).turn(-80, "y"), [0, 0, 0], "y", 80, name, #{ wait: o.wait });
        detail(and_mirror(roller(14, o.width / 2.0, o.width / 2.0 + 16, 8).paint("iron").fit("north", "studs"), "y"));
    });
}

// A belt, 16 high, that runs along the floor from the middle of one end to the middle of the other.
fn conveyor(from, to, width) { conveyor(from, to, width, #{}) }
fn conveyor(from, to, width, given) {
    let o = options(given, #{ speed: 100, name: (), off: false });
    if from[2] != to[2] { throw "a conveyor's two ends must be at one height"; }
    along(from, to, |run, rise| {
        let belt = slab(0, run, width, 0, 16).paint("iron").band("top", "conveyor");
        let keys = #{ angle: 0, speed: o.speed, targetname: o.name, spawnflags: if o.off { 1 }, _minlight: 110 };
        entity("func_conveyor", belt, keys);
        detail(and_mirror(slab(-4, run + 4, 8, 0, 17).band("trim_hazard").move([0, width / 2.0 + 4, 0]), "y"));
    });
}

// A ladder on a wall, with its foot at `at`, up to a floor that is `height` above.
fn ladder(at, heading, height) {
    facing(at, heading, || {
        mark("clear", slab(0, 32, 64, 0, height));
        let stile = slab(0, 6, 4, 0, height).paint("paint_yellow").move([0, 18, 0]);
        let rungs = and_mirror(stile, "y");
        for z in range(12, height.to_float().to_int(), 16) { rungs += slab(2, 5, 32, z - 2, z + 1).paint("steel"); }
        ornament(rungs);
        entity("trigger_ladder", slab(0, 8, 40, 0, height).paint("trigger"), #{ angle: 180 });
    });
}

// A car, 128 square, that stops at `floors` floors which are `storey` apart. It is entered from the side that `heading`
// points to, and each floor has a button there that calls it.
fn elevator(at, heading, floors, storey) {
    let name = unique("elevator");
    facing(at, heading, || {
        let top = (floors - 1) * storey + 128;
        carve(slab(-64, 64, 128, -12, 0).paint("iron"));
        mark("clear", slab(-64, 64, 128, 0, top));
        let deck = slab(-64, 64, 128, -12, 0).band("trim_hazard").fit("top", "lift");
        let back = slab(-64, -56, 128, 0, 80).paint("iron").tile("east", "casing");
        let keys = #{ spawnflags: 4, cnt: floors, height: storey, targetname: name, _minlight: 110 };
        entity("func_new_plat", deck + back, keys);
        for down in [false, true] {
            let y = if down { 32 } else { -32 };
            let arrow = slab(-56, -55, 16, -8, 8).paint("iron").fit("east", "sign_arrow").turn(if down { -90 } else { 90 }, "x");
            entity("func_wall", arrow.move([0, y, 70]), #{ parent: name, _minlight: 160 });
            call_button([-58, y, 44], name, #{ parent: name, spawnflags: if down { 1 } });
        }
        detail(and_mirror(slab(48, 72, 32, 0, top).band("girder_teal").move([0, 80, 0]), "y"));
        for floor in 0..floors { call_button([70, 80, floor * storey + 44], name, #{}); }
    });
}

private fn call_button(at, name, keys) {
    let face = slab(0, 8, 28, -14, 14).paint("iron").fit("east", "+0button").move(at);
    entity("func_elvtr_button", face, #{ angle: 180, lip: 4, target: name, _minlight: 160 } + keys);
}

// A shape that bursts into pieces when it is shot. With a name and no `health`, only a use breaks it.
fn breakable(shape) { breakable(shape, #{}) }
fn breakable(shape, given) {
    let o = options(given, #{ health: (), name: (), target: (), shadow: false });
    entity("func_breakable", shape, #{
        health: o.health, targetname: o.name, target: o.target, _switchableshadow: if o.shadow { 1 },
    });
}

// A fence of beams between two posts, which burns and blocks until `name` is used.
fn lasers(from, to, name) {
    along(from, to, |run, rise| {
        let beams = nothing();
        for z in [16, 40, 64, 88] { beams += slab(6, run - 6, 2, z - 1, z + 1).paint("*lava"); }
        entity("func_laser", beams, #{ dmg: 10, targetname: name, spawnflags: 2 });
        for x in [0, run] { detail(post(16, 0, 104).band("trim_hazard").move([x, 0, 0])); }
    });
}

// Liquid that lies under the box until `name` is used, and then rises to fill it. The next use drains it.
fn tide(from, to, liquid, name) {
    let depth = abs(to[2] - from[2]);
    let body = box(from, to).paint(liquid_kind(liquid).texture).move([0, 0, -depth - 1]);
    entity("func_water", body, #{ angle: -1, lip: -1, spawnflags: 32, targetname: name });
}
