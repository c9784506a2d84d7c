// Props that stand on a floor.

fn crate(at) { crate(at, #{}) }
fn crate(at, given) {
    let o = options(given, #{ size: 64, turn: 0, texture: () });
    let usual = if o.size < 48 { "crate_small" } else if random(at) < 0.5 { "crate" } else { "crate_teal" };
    detail(post(o.size, 0, o.size).fit(o.texture ?? usual).turn(o.turn).move(at));
}

// A stack that can be climbed in steps of 32 to a height of 96. It covers 128 by 128.
fn crates(at, heading) {
    facing(at, heading, || {
        crate([-32, -32, 0], #{ texture: "crate" });
        crate([-32, 32, 0], #{ texture: "crate_teal" });
        crate([-40, 36, 64], #{ size: 32, turn: 20 });
        crate([20, -36, 0], #{ size: 32, turn: -8 });
        drum([28, 36, 0]);
    });
}

fn drum(at) {
    let body = disc(16, 0, 44, 8).paint("rust").paint("sides", "drum");
    smooth(body.align("sides", #{ at: [0, 0, 44], scale: 44 / 64.0 }).move(at));
}

// A desk of gauges with a screen for each 64 of its width. Its back is at `at`.
fn console(at, heading, width) {
    facing(at, heading, || {
        let desk = slab(16, 48, width, 0, 48).slice([48, 0, 28], [5, 0, 8]).paint("plate_teal").tile("top", "gauges");
        let screens = slab(0, 18, width, 48, 104).paint("iron").tile("east", "+0screen");
        detail(desk + slab(0, 16, width, 0, 48).paint("plate_teal") + screens);
        clip(slab(16, 48, width, 0, 48));
        glow([56, 0, 80], "cold", 170, 150);
        ambience([56, 0, 64], "computer");
    });
}
