// Lamps: each is a fixture with its light. 256 is a texture's own brightness; a light fades to 0 at its reach.

// A bare light, for something that glows by itself.
fn glow(at, lamp, strength, reach) {
    entity("light", at, #{ light: strength, _falloff: reach, _color: lamp_kind(lamp).colour });
}

private fn lamp_options(given, strength, reach) {
    let o = options(given, #{ lamp: "warm", strength: strength, reach: reach, flicker: (), name: (), off: false });
    if o.off && o.name == () { throw "a lamp that is `off` needs a `name` to switch it on"; }
    o
}

private fn light_keys(o) {
    #{
        light: o.strength, _falloff: o.reach, _color: lamp_kind(o.lamp).colour,
        style: o.flicker, targetname: o.name, spawnflags: if o.off { 1 },
    }
}

private fn shine(at, o) { entity("light", at, light_keys(o)); }

fn wall_lamp(at, heading) { wall_lamp(at, heading, #{}) }
fn wall_lamp(at, heading, given) {
    let o = lamp_options(given, 340, 300);
    facing(at, heading, || {
        ornament(slab(0, 8, 20, -10, 10).paint("iron").fit("east", lamp_kind(o.lamp).round));
        shine([32, 0, 0], o);
    });
}

fn strip_lamp(at, heading) { strip_lamp(at, heading, #{}) }
fn strip_lamp(at, heading, given) {
    let o = lamp_options(given, 280, 320);
    facing(at, heading, || {
        ornament(slab(0, 6, 64, -8, 8).paint("iron").tile("east", lamp_kind(o.lamp).long));
        shine([36, 0, -8], o);
    });
}

fn ceiling_lamp(at) { ceiling_lamp(at, #{}) }
fn ceiling_lamp(at, given) {
    let o = lamp_options(given, 360, 400);
    place(at, 0, || {
        ornament(taper([18, 24], -8, 0, 4).paint("iron").fit("bottom", lamp_kind(o.lamp).round));
        shine([0, 0, -44], o);
    });
}

// A lamp in a shade, which hangs `drop` below `at`.
fn hanging_lamp(at, drop) { hanging_lamp(at, drop, #{}) }
fn hanging_lamp(at, drop, given) {
    let o = lamp_options(given, 400, 480);
    place(minus(at, [0, 0, drop]), 0, || {
        let bulb = post(20, -14, 0).fit(lamp_kind(o.lamp).round);
        ornament(post(3, 16, max(drop, 17)).paint("iron") + taper([26, 8], 0, 16, 6).paint("paint_teal") + bulb);
        shine([0, 0, -40], o);
    });
}

// A lantern on a post that is `height` high.
fn lamp_post(at, height) { lamp_post(at, height, #{}) }
fn lamp_post(at, height, given) {
    let o = lamp_options(given, 280, 200 + height);
    place(at, 0, || {
        let lantern = post(18, height - 18, height).paint("iron").fit("sides", lamp_kind(o.lamp).round);
        let cap = taper([13, 3], height, height + 8, 4).paint("rust");
        ornament(post(8, 0, height - 18).band("trim_iron") + lantern + cap);
        shine([0, 0, height + 28], o);
    });
}

// A lamp set into a floor, which lights the room or the water above it.
fn floor_lamp(at) { floor_lamp(at, #{}) }
fn floor_lamp(at, given) {
    let o = lamp_options(given, 260, 260);
    place(at, 0, || {
        ornament(post(28, 0, 2).paint("iron").fit("top", lamp_kind(o.lamp).round));
        shine([0, 0, 32], o);
    });
}

// A spotlight that throws a beam from `at` onto `aim`.
fn floodlight(at, aim) { floodlight(at, aim, #{}) }
fn floodlight(at, aim, given) {
    let way = minus(aim, at);
    let o = lamp_options(given, 420, length(way) * 2.2);
    let yaw = atan(way[1], way[0]);
    let pitch = atan(way[2], hypot(way[0], way[1]));
    let housing = cone([-16, 0, 0], [12, 0, 0], [10, 18], 4).paint("paint_yellow").fit("east", lamp_kind(o.lamp).round);
    ornament(housing.turn(-pitch, "y").turn(yaw).move(at));
    let beam = #{ mangle: [yaw, pitch, 0], angle: 70, _softangle: 35 };
    entity("light", plus(at, times(unit(way), 24)), light_keys(o) + beam);
}

// A light with no fixture that is not baked, so that whatever moves casts its shadows. With an `aim` it is a spotlight.
fn dynamic_light(at) { dynamic_light(at, #{}) }
fn dynamic_light(at, given) {
    let o = options(given, #{
        lamp: "warm", strength: 300, reach: 400, flicker: (), name: (), off: false,
        aim: (), cone: (), shadows: true, shafts: (), parent: (),
    });
    if o.off && o.name == () { throw "a light that is `off` needs a `name` to switch it on"; }
    if o.cone != () && o.aim == () { throw "a light with a `cone` needs an `aim`"; }
    let way = if o.aim != () { minus(o.aim, at) };
    entity("misc_dynamic_light", at, #{
        light: o.strength, radius: o.reach, _color: lamp_kind(o.lamp).colour, style: o.flicker,
        mangle: if way != () { [-atan(way[2], hypot(way[0], way[1])), atan(way[1], way[0]), 0] },
        cone: o.cone, shafts: o.shafts, parent: o.parent, targetname: o.name,
        spawnflags: flag_key(if o.off { 1 } else { 0 } + if o.shadows { 0 } else { 2 }),
    });
}
