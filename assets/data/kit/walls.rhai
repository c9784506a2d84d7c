// Decorates a room's walls after all carving, so that nothing crosses an opening. All of it stands within 16 units of
// the wall, behind a smooth clip brush. Here the wall is at x = 0, and runs along y.

// Boxes that reach through the wall's decoration, one for each piece of `found`.
private fn shadows_of(found) {
    found.pieces().reduce(|all, piece| {
        all + box([-1, piece.low[1], piece.low[2]], [48, piece.high[1], piece.high[2]])
    }, nothing())
}

private fn dress_wall(length, height, style) {
    let openings = shadows_of(marked("air", box([-2, 0, 0], [-1, length, height])));
    let gaps = openings + shadows_of(marked("clear", box([0, 0, 0], [16, length, height])));
    clip(box([0, 0, 0], [16, length, height]) - openings);

    let bays = parts(length, style.spacing);
    let storeys = parts(height, style.storey);
    let plinth = box([0, 0, 0], [14, length, 24]).slice([14, 0, 18], [1, 0, 1]).band(style.trim);
    detail(plinth - gaps);
    for storey in 0..storeys {
        let bottom = division(height, storeys, storey);
        let top = division(height, storeys, storey + 1);
        detail(box([0, 0, top - 16], [14, length, top]).band(style.trim) - gaps);
        for bay in 0..bays {
            let from = [0, division(length, bays, bay) + 16, bottom + if storey == 0 { 24 } else { 0 }];
            let to = [10, division(length, bays, bay + 1) - 16, top - 16];
            // Counted from the nearer end, so that a wall is the same both ways.
            dress_bay(from, to, storey, min(bay, bays - 1 - bay), gaps, style);
        }
    }
    for bay in 1..bays {
        let has_lamp = min(bay, bays - bay) % 2 == 1;
        pilaster(division(length, bays, bay), height, has_lamp, gaps, style);
    }
    corner_post(height, style);
}

// A front with a round or a bevelled head, and in its recess a panel, a window or a vent.
private fn dress_bay(from, to, storey, index, gaps, style) {
    let width = to[1] - from[1];
    let height = to[2] - from[2];
    if width < 64 || height < 80 || style.bays == "none" { return; }
    let is_arched = choose("a kind of bay", style.bays, #{ arched: true, square: false, none: false });
    let rise = if is_arched { min(width / 2.0, height - 72) } else { 24 };
    let head = box([0, from[1], to[2] - rise - 8], to).paint(style.front);
    if !(head & gaps).is_empty() { return; }
    let recess = if is_arched {
        arch([-1, from[1], from[2]], [11, to[1], to[2] - 8], "x", rise, 6)
    } else {
        let whole = box([-1, from[1], from[2]], [11, to[1], to[2] - 8]);
        whole.slice([0, from[1], to[2] - 32], [0, -1, 1]).slice([0, to[1], to[2] - 32], [0, 1, 1])
    };
    detail(head - recess.paint(style.pier));

    let middle = [0, (from[1] + to[1]) / 2.0, from[2]];
    let room = height - 8 - if is_arched { rise * 0.3 } else { 16 };
    if storey == 0 {
        if style.panels.is_empty() { return; }
        let side = min(128, min(width - 24, room));
        let panel = slab(0, 4, side, 0, side).move(middle);
        if (panel & gaps).is_empty() {
            detail(panel.paint("iron").fit("east", style.panels[index % style.panels.len()]));
        }
    } else if style.upper == "window" {
        let across = min(96, width - 48);
        let pane = if is_arched {
            arch([0, -across / 2, 24], [3, across / 2, height - 28], "x", min(across / 2, height - 52), 6)
        } else {
            slab(0, 3, across, 32, height - 36)
        };
        let sill = slab(0, 10, across + 16, pane.low[2] - 8, pane.low[2]).band(style.trim);
        if ((pane + sill).move(middle) & gaps).is_empty() {
            detail((pane.paint("iron").fit("east", "window") + sill).move(middle));
            let before = plus(middle, [56, 0, height / 2]);
            if is_open(before) { glow(before, "cold", 110 * style.brightness, 220); }
        }
    } else if style.upper != "none" {
        let side = min(96, min(width - 32, room - 16));
        let panel = slab(0, 6, side, (room - side) / 2, (room + side) / 2).move(middle);
        if (panel & gaps).is_empty() { detail(panel.paint("iron").fit("east", style.upper)); }
    }
}

// What is left of an upright `shape` between the gaps that touch it, each of which cuts right across it.
private fn between_gaps(shape, gaps) {
    let low = minus(shape.low, [1, 1, 0]);
    let high = plus(shape.high, [1, 1, 0]);
    for gap in gaps.pieces() {
        shape -= box([low[0], low[1], gap.low[2]], [high[0], high[1], gap.high[2]]);
    }
    shape
}

private fn pilaster(y, height, has_lamp, gaps, style) {
    let shaft = box([0, y - 16, 0], [16, y + 16, height]);
    let cuts = box([0, y - 20, 0], [16, y + 20, height]) & gaps;
    for piece in between_gaps(shaft, cuts).pieces() {
        let bottom = piece.low[2];
        let top = piece.high[2];
        if top - bottom < 48 { continue; }
        detail(piece.paint(style.pier).align(#{ at: [0, y - 16, 0] }));
        if bottom == 0 { ornament(box([0, y - 20, 0], [20, y + 20, 32]).band(style.trim)); }
        if top == height { ornament(box([0, y - 20, top - 24], [22, y + 20, top]).band(style.trim)); }
        let level = min(104, height - 48);
        if has_lamp && style.lamp != "none" && bottom < level - 16 && top > level + 16 && is_open([48, y, level]) {
            wall_lamp([16, y, level], 0, #{ lamp: style.lamp, strength: 360 * style.brightness, reach: 320 });
        }
    }
}

// Chamfers the corner at the wall's start, unless either wall is open there.
private fn corner_post(height, style) {
    let behind = box([-2, 0, 0], [-1, 48, height]) + box([0, -2, 0], [48, -1, height]);
    let shaft = prism([[0, 0], [40, 0], [40, 16], [16, 40], [0, 40]], 0, height).paint(style.pier);
    for piece in between_gaps(shaft, marked("air", behind) + marked("clear", shaft)).pieces() {
        if piece.high[2] - piece.low[2] >= 48 { detail(piece); }
    }
}
