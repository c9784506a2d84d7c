// Rooms and the passages between them. A room is one convex empty volume; its decoration is all detail brushes.

fn room(from, to, style) { room(from, to, style, #{}) }
fn room(from, to, style, given) {
    let o = options(given, style(style) + #{ along: (), bare: "" });
    let size = minus(upper(from, to), lower(from, to));
    if min(size[0], size[1]) < 96 || size[2] < 96 { throw "a room is at least 96 each way; carve anything smaller"; }
    if min(o.spacing, o.storey) <= 0 { throw "`spacing` and `storey` must be above 0"; }
    check_sides(o.bare);
    for lamp in [o.lamp, o.roof_lamp] { if lamp != "none" { lamp_kind(lamp); } }
    let is_along_x = if o.along == () { size[0] >= size[1] } else { o.along == "x" };
    let eaves = size[2] - roof_rise(o.roof, size[if is_along_x { 1 } else { 0 }], size[2]);
    lengthwise(from, to, o.along, |length, width, height| {
        carve(room_air(length, width, height, eaves, o));
        let border = if width > 256 { 56 } else { 36 };
        carve(box([border, border, 0], [length - border, width - border, 8]).paint(o.floor));
        afterwards(|| dress_roof(length, width, height, eaves, o));
    });
    place(lower(from, to), 0, || afterwards(|| each_side(size[0], size[1], |length, side| {
        if !lists(o.bare, side) { dress_wall(length, eaves, o); }
    })));
}

// The same as a room, with closer and lighter ribs, and pipes along it.
fn corridor(from, to, style) { corridor(from, to, style, #{}) }
fn corridor(from, to, style, given) {
    let o = options(given, style(style, #{ roof: "ribs", spacing: 160 }) + #{ along: (), bare: "" });
    room(from, to, style, o);
    if o.pipe == "none" { return; }
    lengthwise(from, to, o.along, |length, width, height| afterwards(|| {
        let level = height - roof_rise(o.roof, width, height) - 26;
        for y in [34, width - 34] {
            let pipe = cylinder([0, y, level], [length, y, level], 8, 6).band(o.pipe);
            if level > 100 && is_clear(pipe.slice([24, 0, 0], [-1, 0, 0]).slice([length - 24, 0, 0], [1, 0, 0])) {
                smooth(pipe);
            }
        }
    }));
}

// A flight of stairs in a sloping passage of its own, from the middle of its foot to the middle of its head.
fn stairwell(from, to, width, style) {
    if to[2] < from[2] { return stairwell(to, from, width, style); }
    let style = style(style);
    stairs(from, to, width, #{ side: style.pier });
    along(from, to, |run, rise| {
        let height = 160;
        let pitch = rise / run;
        let coat = #{ floor: style.border, walls: style.wall, ceiling: style.ceiling };
        carve(slab(0, run, width, 0, height).slope(pitch, 0).paint(coat));
        for y in [-width / 2.0, width / 2.0] {
            let skirting = box([0, y - 6, 0], [run, y + 6, 40]) + box([0, y - 8, height - 16], [run, y + 8, height]);
            ornament(skirting.band(style.trim).slope(pitch, 0));
        }
        let bays = parts(run, 128);
        for bay in 0..=bays {
            let x = min(max(division(run, bays, bay), 8), run - 8);
            let frame = slab(x - 8, x + 8, width, 0, height).paint(style.pier);
            ornament((frame - bevelled(x - 9, x + 9, width - 20, height - 12, 24)).slope(pitch, 0));
            if bay < bays && style.lamp != "none" {
                let middle = run * (bay + 0.5) / bays;
                let side = if bay % 2 == 0 { 1 } else { -1 };
                wall_lamp([middle, side * width / 2.0, middle * pitch + 96], -90 * side, #{ lamp: style.lamp });
            }
        }
    });
}

// A passage along x, with its two top edges bevelled by `bevel`.
private fn bevelled(back, front, width, height, bevel) {
    let whole = slab(back, front, width, -1, height);
    whole.slice([0, width / 2.0, height - bevel], [0, 1, 1]).slice([0, -width / 2.0, height - bevel], [0, -1, 1])
}

// A duct to crouch through. `points` are on the middle of its floor; each leg runs along x or y, and may slope.
fn vent(points) { vent(points, #{}) }
fn vent(points, given) {
    let o = options(given, #{ lamp: "red" });
    if points.len() < 2 { throw "a vent needs at least two points"; }
    let last = points.len() - 1;
    let coat = #{ floor: "tread", walls: "plate_steel", ceiling: "steel" };
    for leg in 0..last {
        let from = points[leg];
        let to = points[leg + 1];
        if leg > 0 { carve(post(64, 0, 48).move(from).paint(coat)); }
        let start = if leg > 0 { 32 } else { 0 };
        let end = if leg < last - 1 { 32 } else { 0 };
        along(from, to, |run, rise| {
            let span = run - start - end;
            if span < 1 { throw "a leg of the vent is too short"; }
            carve(slab(0, span, 64, 0, 48).slope(rise / span, 0).move([start, 0, 0]).paint(coat));
            let count = parts(span, 96);
            for index in 0..count {
                let at = [start + span * (index + 0.5) / count, 0, rise * (index + 0.5) / count];
                let hoop = slab(-4, 4, 64, 0, 48) - slab(-5, 5, 58, -1, 45);
                ornament(hoop.band("trim_iron").slope(rise / span, 0).move(at));
                if index % 2 == 0 && o.lamp != "none" {
                    ornament(slab(8, 20, 2, 24, 36).fit(lamp_kind(o.lamp).round).move(plus(at, [0, 31, 0])));
                    glow(plus(at, [14, 8, 28]), o.lamp, 240, 180);
                }
            }
            if start == 0 { vent_mouth([0, 0, 0], 180); }
            if end == 0 { vent_mouth([run, 0, rise], 0); }
        });
    }
}

private fn vent_mouth(at, heading) {
    facing(at, heading, || {
        mark("clear", slab(0, 17, 88, 0, 60));
        ornament((slab(0, 16, 88, 0, 60) - slab(-1, 17, 64, -1, 48)).band("trim_hazard"));
    });
}
