// Headings, and the local coordinate frames that the kit builds in. A wall's fitting backs onto x = 0 and faces +x.

// A heading is a direction's name or a yaw in degrees.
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
    if choose("a horizontal axis", axis, #{ x: true, y: false }) {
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

private fn words_of(text) {
    if type_of(text) != "string" { throw `expected words in one string, with spaces between, but found ${text}`; }
    text.split().filter(|word| word != "")
}

private fn check_sides(words) {
    for word in words_of(words) { yaw_of(word); }
}

private fn lists(words, word) { word in words_of(words) }
