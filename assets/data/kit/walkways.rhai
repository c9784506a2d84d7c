// Stairs, catwalks and their supports. `rails` lists the sides that have a railing.

// A railing that stands on the line from `from` to `to`. It stops bodies, can be jumped, and lets shots through.
fn rail(from, to) {
    along(from, to, |run, rise| {
        let bars = slab(0, run, 4, 32, 36).paint("paint_yellow") + slab(0, run, 2, 16, 18).paint("paint_yellow");
        let count = parts(run, 96);
        for index in 0..=count {
            let x = 2 + division(run - 4, count, index);
            bars += slab(x - 2, x + 2, 4, 0, 32).paint("iron");
        }
        ornament(bars.slope(rise / run, 0));
        clip(slab(0, run, 4, 0, 36).slope(rise / run, 0));
    });
}

private fn side_rails(run, rise, width, rails) {
    for side in words_of(rails) {
        let y = choose("a side", side, #{ left: 1, right: -1 }) * (width / 2.0 - 3);
        rail([0, y, 0], [run, y, rise]);
    }
}

// From the middle of the foot to the middle of the head. Open stairs hang between two girders.
fn stairs(from, to, width) { stairs(from, to, width, #{}) }
fn stairs(from, to, width, given) {
    let o = options(given, #{ rails: "", open: false, tread: "tread", side: "concrete_panel", girder: "girder_teal" });
    along(from, to, |run, rise| {
        if rise < 1 { throw "stairs go from their foot up to their head"; }
        if rise > run { throw "stairs may rise no more than they run"; }
        let count = ceiling(rise / 16.0).to_int();
        for step in 0..count {
            let top = division(rise, count, step + 1);
            let back = division(run, count, step);
            let riser = slab(back, division(run, count, step + 1), width, division(rise, count, step), top);
            detail(riser.paint(if o.open { "iron" } else { o.side }).paint("top", o.tread).band("west", "trim_step"));
            if !o.open && step > 0 { detail(slab(back, riser.high[0], width, 0, riser.low[2]).paint(o.side)); }
        }
        if o.open {
            for y in [-width / 2.0, width / 2.0] {
                detail(box([0, y - 4, -16], [run, y + 4, 16]).band(o.girder).slope(rise / run, 0));
            }
        }
        let span = width + if o.open { 6 } else { 0 };
        place([0, 0, if o.open { 16 } else { 4 }], 0, || side_rails(run, rise, span, o.rails));
    });
}

// A deck from the middle of one end to the middle of the other. It may slope. `legs_to` is the height that its legs
// reach down to.
fn catwalk(from, to, width) { catwalk(from, to, width, #{}) }
fn catwalk(from, to, width, given) {
    let o = options(given, #{ rails: "left right", legs_to: (), deck: "grate", girder: "girder_teal" });
    along(from, to, |run, rise| {
        let edge = box([0, width / 2.0 - 8, -20], [run, width / 2.0, 0]).band(o.girder).band("top", "trim_hazard");
        let deck = slab(0, run, width - 16, -6, 0).paint("iron").paint("top bottom", o.deck);
        detail((deck + edge + edge.mirror("y")).slope(rise / run, 0));
        side_rails(run, rise, width, o.rails);
        let count = parts(run, 256);
        for index in 0..count {
            let x = round(run * (index + 0.5) / count);
            let under = rise * x / run - 8;
            detail(slab(x - 8, x + 8, width - 4, under - 24, under).band(o.girder));
            if o.legs_to != () && o.legs_to - from[2] < under - 32 {
                let leg = box([x - 6, width / 2.0 - 16, o.legs_to - from[2]], [x + 6, width / 2.0 - 4, under - 24]);
                detail(and_mirror(leg.band("trim_iron"), "y"));
            }
        }
    });
}

// A raised floor that fills the box, or stands in it on legs.
fn platform(from, to) { platform(from, to, #{}) }
fn platform(from, to, given) {
    let o = options(given, #{
        rails: "", legs: false, deck: "floor_plate", side: "concrete_panel", girder: "girder_teal",
    });
    check_sides(o.rails);
    let size = minus(upper(from, to), lower(from, to));
    place(lower(from, to), 0, || {
        let under = max(0, size[2] - if o.legs { 24 } else { 16 });
        let edging = if o.legs { o.girder } else { "trim_hazard" };
        detail(box([0, 0, under], size).band("sides", edging).paint("top", o.deck).paint("bottom", "plate_steel"));
        if !o.legs && under > 0 { detail(box([0, 0, 0], [size[0], size[1], under]).paint(o.side)); }
        each_side(size[0], size[1], |length, side| {
            if lists(o.rails, side) { rail([3, 0, size[2]], [3, length, size[2]]); }
            if !o.legs || under == 0 { return; }
            let count = parts(length, 256);
            for index in 0..count {
                detail(post(16, 0, under).band(o.girder).move([10, 10 + division(length - 20, count, index), 0]));
            }
        });
    });
}

// A column with a base and a capital. Its corners are bevelled, so that a player slides past it.
fn pillar(at, height, style) { pillar(at, height, style, #{}) }
fn pillar(at, height, style, given) {
    let style = style(style);
    let o = options(given, #{ radius: 28, lamp: "none" });
    place(at, 0, || {
        let wide = o.radius + 8;
        detail(disc(o.radius, 32, height - 36, 8).paint(style.pier));
        detail(disc(wide, 0, 24, 8).band(style.trim) + taper([wide, o.radius], 24, 32, 8).paint(style.pier));
        detail(taper([o.radius, wide + 4], height - 36, height - 16, 8).paint(style.pier));
        detail(post(wide * 2 + 8, height - 16, height).band(style.trim));
        clip(disc(wide, 0, height - 16, 8));
        if o.lamp == "none" { return; }
        for side in [0, 180] {
            place([0, 0, min(104, height - 56)], side, || {
                wall_lamp([o.radius, 0, 0], 0, #{ lamp: o.lamp, strength: 240 });
            });
        }
    });
}

fn girder(from, to) { girder(from, to, #{}) }
fn girder(from, to, given) {
    let o = options(given, #{ width: 16, depth: 32, texture: "girder_rust" });
    detail(member(from, to, o.width, o.depth).band(o.texture));
}

// A flat strip on a floor or along a wall, such as a hazard line at an edge.
fn trim(from, to, texture) { trim(from, to, texture, #{}) }
fn trim(from, to, texture, given) {
    let o = options(given, #{ width: 16, depth: 2 });
    ornament(member(from, to, o.width, o.depth).band(texture));
}
