// Water, slime and lava.

private fn liquid_kind(name) {
    choose("a liquid", name, #{
        water: #{ texture: "*water", fall: "*waterfall", foam: "*foam", lamp: "cold", sound: "water" },
        slime: #{ texture: "*slime", fall: "*slime", foam: "*slime", lamp: "green", sound: "slime" },
        lava: #{ texture: "*lava", fall: "*lavafall", foam: "*lavafall", lamp: "fire", sound: "fire" },
    })
}

// Fills whatever is open in the box. Slime and lava light what is above them.
fn flood(from, to, liquid) {
    let kind = liquid_kind(liquid);
    let low = lower(from, to);
    let high = upper(from, to);
    build(box(low, high).paint(kind.texture));
    if liquid == "water" { return; }
    afterwards(|| spread(low, high, 256, |x, y| {
        let at = [x, y, high[2] + 40];
        if is_open(at) { glow(at, kind.lamp, 260, 320); }
    }));
}

// Calls `work(x, y)` at points about `spacing` apart over a box.
private fn spread(low, high, spacing, work) {
    let size = minus(high, low);
    let columns = parts(size[0], spacing);
    let rows = parts(size[1], spacing);
    for column in 0..columns {
        for row in 0..rows {
            work.call(round(low[0] + size[0] * (column + 0.5) / columns), round(low[1] + size[1] * (row + 0.5) / rows));
        }
    }
}

// A basin whose top is level with a floor. It is filled to 12 below its kerb, so a swimmer can climb out.
fn pool(from, to, liquid) { pool(from, to, liquid, #{}) }
fn pool(from, to, liquid, given) {
    let lining = if liquid == "lava" { "firebrick" } else { "tile_teal" };
    let o = options(given, #{ wall: lining, floor: "tile_floor", kerb: "trim_hazard", freeboard: 12 });
    let low = lower(from, to);
    let high = upper(from, to);
    carve(box(low, high).paint(#{ all: o.wall, floor: o.floor }));
    flood(low, minus(high, [0, 0, o.freeboard]), liquid);
    if liquid == "water" {
        afterwards(|| spread(low, high, 320, |x, y| {
            if is_open([x, y, low[2] + 32]) { floor_lamp([x, y, low[2]], #{ lamp: "cold" }); }
        }));
    }
    if o.kerb == "none" { return; }
    let rim = box([low[0] - 16, low[1] - 16, high[2] - 8], plus(high, [16, 16, 1]));
    let kerb = (rim - box(plus(low, [1, 1, -16]), plus(high, [-1, -1, 2]))).band(o.kerb);
    // Where another basin joins this one, the kerb would float.
    afterwards(|| {
        let open = marked("air", rim.slice(minus(high, [0, 0, 1]), [0, 0, 1])) - box(minus(low, [0, 0, 16]), high);
        for gap in open.pieces() { kerb -= box(minus(gap.low, [1, 1, 1]), plus(gap.high, [1, 1, 4])); }
        ornament(kerb);
    });
}

// A grated spout in a wall with its middle at `at`, and what pours from it to the height `level`.
fn outfall(at, heading, level) { outfall(at, heading, level, #{}) }
fn outfall(at, heading, level, given) {
    let o = options(given, #{ liquid: "water", radius: 40 });
    let kind = liquid_kind(o.liquid);
    let r = o.radius;
    let drop = at[2] - level;
    if drop < r + 8 { throw "the spout must be above the level that it pours to"; }
    facing(at, heading, || {
        mark("clear", slab(0, 17, r * 2, -r, r));
        smooth(cylinder([0, 0, 0], [32, 0, 0], r, 12).paint("rust").fit("east", "outfall"));
        let lip = -r * 0.6;
        let reach = 32 + sqrt(drop + lip) * 5;
        let stream = nothing();
        for part in 0..4 {
            let points = [];
            for share in [part / 4.0, (part + 1) / 4.0] {
                let x = 32 + (reach - 32) * share;
                let z = lip - (drop + lip) * share * share;
                let half = r * 0.45;
                let thick = r * 0.35;
                points += [[x, -half, z], [x, half, z]];
                for y in [-half, half] { points.push([x + thick * share, y, z + thick * (1 - share)]); }
            }
            stream += hull(points);
        }
        let foam = taper([r * 1.2, r * 0.5], -drop, 5 - drop, 8).paint(kind.foam).move([reach + 6, 0, 0]);
        ornament(stream.paint(kind.fall) + foam);
        glow([reach + r + 16, 0, 48 - drop], kind.lamp, 200, 240);
        ambience([reach, 0, 32 - drop], kind.sound);
    });
}
