// Headings, and the frames that the rest of the kit builds in. A wall's fitting has its back to x = 0 and faces +x.

// A heading is a word or a yaw.
private fn yaw_of(heading) {
    if type_of(heading) != "string" { return heading; }
    choose("a heading", heading, #{ east: 0, north: 90, west: 180, south: 270 })
}

private fn facing(at, heading, work) { place(at, yaw_of(heading), work) }

// Calls `work(run, rise)` with `from` as the origin and `to` ahead along x.
private fn along(from, to, work) {
    let way = minus(to, from);
    let run = hypot(way[0], way[1]);
    if run < 1 { throw "the two ends must be apart when seen from above"; }
    place(from, atan(way[1], way[0]), || work.call(run, way[2]));
}

// Calls `work(length, width, height)` with a bottom corner of the box as the origin, and x along its longer side.
private fn lengthwise(from, to, axis, work) {
    let low = lower(from, to);
    let size = minus(upper(from, to), low);
    if axis == () { axis = if size[0] >= size[1] { "x" } else { "y" }; }
    if choose("a level axis", axis, #{ x: true, y: false }) {
        place(low, 0, || work.call(size[0], size[1], size[2]));
    } else {
        place(plus(low, [size[0], 0, 0]), 90, || work.call(size[1], size[0], size[2]));
    }
}

// Calls `work(length, side)` for each side of a box from the origin, facing in, with y running along it from 0.
private fn each_side(east, north, work) {
    place([0, 0, 0], 0, || work.call(north, "west"));
    place([east, 0, 0], 90, || work.call(east, "south"));
    place([east, north, 0], 180, || work.call(north, "east"));
    place([0, north, 0], 270, || work.call(east, "north"));
}

// How many parts of about `spacing` make up `length`.
private fn parts(length, spacing) { max(1, round(length / (spacing * 1.0)).to_int()) }

// Where part `index` of `count` begins, on a whole unit.
private fn division(length, count, index) { round(1.0 * length * index / count) }

private fn words_of(text) { text.split().filter(|word| word != "") }

private fn check_sides(words) {
    for word in words_of(words) { yaw_of(word); }
}

private fn lists(words, word) { word in words_of(words) }

// A box that is centred on y = 0.
private fn slab(back, front, width, bottom, top) { box([back, -width / 2.0, bottom], [front, width / 2.0, top]) }

// A box that is centred on the z axis.
private fn post(width, bottom, top) { slab(-width / 2.0, width / 2.0, width, bottom, top) }

private fn drum_of(radius, bottom, top, sides) { cylinder([0, 0, bottom], [0, 0, top], radius, sides) }

private fn taper(radii, bottom, top, sides) { cone([0, 0, bottom], [0, 0, top], radii, sides) }

// Seen and lit, but in nobody's way.
fn ornament(shape) {
    if !shape.is_empty() { entity("func_detail_illusionary", shape); }
}

// In the way of bodies, but unseen.
fn clip(shape) { build(shape.paint("clip")); }

// Detail that is shaded as a curve.
fn smooth(shape) { detail(shape, #{ _phong: 1, _phong_angle: 50 }); }

// Rooms leave their trim, lamps and girders out of this box.
fn keep_clear(from, to) { mark("clear", box(from, to)); }

private fn is_clear(shape) { marked("clear", shape).is_empty() }

// Whether a light at this point would be in the open.
private fn is_open(at) {
    let speck = post(8, -4, 4).move(at);
    marked("detail", speck).is_empty() && (speck - marked("air", speck)).is_empty()
}

// The shape of a straight member between the middles of its ends.
fn member(from, to, width, depth) {
    let way = minus(to, from);
    let pitch = atan(way[2], hypot(way[0], way[1]));
    slab(0, length(way), width, -depth / 2.0, depth / 2.0).turn(-pitch, "y").turn(atan(way[1], way[0])).move(from)
}

fn girder(from, to) { girder(from, to, #{}) }
fn girder(from, to, given) {
    let o = options(given, #{ width: 16, depth: 32, texture: "girder_rust" });
    detail(member(from, to, o.width, o.depth).band(o.texture));
}
