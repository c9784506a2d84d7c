// Rock.

// The shape of a boulder of about `size`, sunk a little into the ground at `at`. Its position seeds the shape.
fn boulder(at, size) {
    let tiers = [
        #{ corners: 0..5, turn: 0, step: 72, reach: 1.0, height: -0.1 },
        #{ corners: 5..9, turn: 30, step: 90, reach: 0.9, height: 0.55 },
        #{ corners: 9..12, turn: 0, step: 120, reach: 0.45, height: 1.0 },
    ];
    let points = [];
    for tier in tiers {
        for index in tier.corners {
            let angle = index * tier.step + tier.turn + 40 * random(at + [index]);
            let reach = tier.reach * (0.42 + 0.16 * random(at + [index, 1]));
            let height = tier.height * if tier.height < 0 { 1 } else { 0.85 + 0.15 * random(at + [index, 2]) };
            let corner = [cos(angle) * reach * size[0], sin(angle) * reach * size[1], height * size[2]];
            points.push(corner.map(|part| round(part)));
        }
    }
    hull(points).move(at)
}

fn rock(at, size) { rock(at, size, #{}) }
fn rock(at, size, given) {
    let o = options(given, #{ texture: "rock" });
    detail(boulder(at, size).paint(o.texture).align(#{ scale: if size[2] > 160 { 2 } else { 1 } }));
}

// A face of crags along a wall, which reach about 140 out from it.
fn cliff(from, to, height) { cliff(from, to, height, #{}) }
fn cliff(from, to, height, given) {
    let count = parts(length(minus(to, from)), 176);
    for index in 0..=count {
        let at = plus(from, times(minus(to, from), 1.0 * index / count)).map(|part| round(part));
        rock(at, [280, 280, height * (0.7 + 0.3 * random(at))], given);
    }
}
