// Pipework and the vessels that it serves.

// A pipe through `points`, with an elbow at each bend and a flange at each end and beside each elbow.
fn pipe(points, radius) { pipe(points, radius, #{}) }
fn pipe(points, radius, given) {
    let sides = if radius > 28 { 12 } else if radius > 8 { 8 } else { 6 };
    let o = options(given, #{ texture: "pipe_teal", flange: "iron", sides: sides });
    if points.len() < 2 { throw "a pipe needs at least two points"; }
    let path = [points[0]];
    for index in 1..points.len() - 1 {
        for neighbour in [points[index - 1], points[index + 1]] {
            let way = minus(neighbour, points[index]);
            path.push(plus(points[index], times(unit(way), min(radius * 1.25, length(way) * 0.4))));
        }
    }
    path.push(points[-1]);

    let ways = [];
    for index in 1..path.len() { ways.push(unit(minus(path[index], path[index - 1]))); }
    for (way, index) in ways {
        let from = path[index];
        let to = path[index + 1];
        // Each length is made too long, and mitred against its neighbours.
        let tube = cylinder(minus(from, times(way, radius)), plus(to, times(way, radius)), radius, o.sides)
            .slice(from, times(plus(way, ways[max(index - 1, 0)]), -1))
            .slice(to, plus(way, ways[min(index + 1, ways.len() - 1)]));
        smooth(tube.band(o.texture));
        if index % 2 == 1 || length(minus(to, from)) < radius * 3 { continue; }
        let lip = max(2, radius / 6.0);
        let first = plus(from, times(way, if index == 0 { 0 } else { radius / 2.0 }));
        let last = minus(to, times(way, if index == ways.len() - 1 { 0 } else { radius / 2.0 }));
        let flanges = cylinder(first, plus(first, times(way, lip * 2)), radius + lip, o.sides)
            + cylinder(minus(last, times(way, lip * 2)), last, radius + lip, o.sides);
        ornament(flanges.paint(o.flange));
    }
}

// A banded vessel with a domed top.
fn tank(at, radius, height) { tank(at, radius, height, #{}) }
fn tank(at, radius, height, given) {
    let o = options(given, #{ texture: "plate_teal", band: "girder_rust", base: "concrete_panel" });
    let sides = if radius > 100 { 16 } else { 12 };
    let shoulder = height - min(radius * 0.5, height * 0.3);
    place(at, 0, || {
        detail(disc(radius + 6, 0, 24, sides).paint(o.base));
        let dome = taper([radius, radius * 0.75], shoulder, shoulder + (height - shoulder) * 0.65, sides);
        smooth((disc(radius, 24, shoulder, sides) + dome).paint(o.texture));
        smooth(taper([radius * 0.75, radius * 0.25], dome.high[2], height, sides).paint(o.texture));
        let count = parts(shoulder - 24, 128);
        for index in 1..=count {
            let top = 24 + division(shoulder - 24, count, index);
            ornament(disc(radius + 3, top - 16, top, sides).band(o.band));
        }
        clip(disc(radius + 6, 24, shoulder, sides));
    });
}

// A brick furnace with a glowing grate, 192 wide, 160 deep and 208 high, and a flue up to `flue` above its foot.
fn furnace(at, heading) { furnace(at, heading, #{}) }
fn furnace(at, heading, given) {
    let o = options(given, #{ flue: 320 });
    facing(at, heading, || {
        detail(slab(-80, 72, 176, 0, 144).paint("firebrick")
            + slab(72, 78, 128, 8, 136).paint("iron").fit("east", "furnace"));
        let corner = box([56, 72, 0], [80, 96, 144]).band("girder_rust");
        let front = corner + corner.mirror("y");
        detail(front + front.mirror("x") + slab(-80, 80, 192, 144, 168).band("girder_rust"));
        detail(taper([76, 36], 168, 208, 4).paint("plate_rust"));
        if o.flue > 216 { pipe([[0, 0, 208], [0, 0, o.flue]], 28, #{ texture: "pipe_rust" }); }
        ornament(slab(80, 112, 128, 0, 1).paint("grate_hot"));
        clip(slab(-80, 80, 192, 0, 144));
        glow([120, 0, 56], "fire", 380, 380);
        ambience([96, 0, 64], "furnace");
    });
}

// A pump on a bed, 160 long, 96 wide and 112 high. Its outlet is on top, 32 ahead of `at`.
fn pump(at, heading) {
    facing(at, heading, || {
        detail(slab(-80, 80, 96, 0, 16).band("sides", "trim_hazard").paint("top", "tread"));
        smooth(cylinder([8, 0, 60], [56, 0, 60], 44, 12).paint("plate_teal").fit("east", "+0fan"));
        smooth(cylinder([-72, 0, 48], [8, 0, 48], 28, 8).band("pipe_red").fit("west", "studs"));
        detail(slab(-56, -8, 72, 16, 64).paint("iron").fit("north south", "gauges"));
        detail(disc(20, 96, 112, 8).paint("iron").move([32, 0, 0]));
        clip(slab(-80, 80, 96, 16, 104));
        ambience([72, 0, 112], "machinery");
    });
}
