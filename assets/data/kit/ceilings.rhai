// Roofs. Each has an empty volume at the top of its room's box, and a structure that is added after carving.
// Here the room runs along x, from the origin.

// How much of a room's height its roof takes.
private fn roof_rise(roof, width, height) {
    let most = floor((height - 128) / 16.0) * 16;
    max(0, min(most, choose("a roof", roof, #{
        vault: floor(width / 48.0) * 16, trusses: floor(width / 64.0) * 16, skylight: 48, sky: 128,
        girders: 0, ribs: 0, plain: 0,
    })))
}

private fn skylight_width(width) { floor(width / 96.0) * 32 }

private fn room_air(length, width, height, eaves, style) {
    let coat = #{ floor: style.border, walls: style.wall, ceiling: style.ceiling };
    let below = box([0, 0, 0], [length, width, eaves]).paint(coat);
    let side = (width - skylight_width(width)) / 2;
    if eaves == height { return if style.roof == "sky" { below.paint("ceiling", style.sky) } else { below }; }
    switch style.roof {
        "vault" => arch([0, 0, 0], [length, width, height], "x", height - eaves, 8).paint(coat),
        "trusses" => {
            let rise = height - eaves;
            let glazed = box([0, 0, 0], [length, width, height]).paint(coat).paint("ceiling", style.sky);
            let slope = box([-1, -width, 0], [length + 1, width * 2, height]).paint(style.ceiling);
            glazed - slope.slope(0, rise / side).move([0, 0, eaves])
                - slope.slope(0, -rise / side).move([0, width, eaves])
        }
        "skylight" => {
            let well = box([64, side, eaves], [length - 64, width - side, height]);
            below + well.band("walls", style.trim).paint("ceiling", style.sky)
        }
        _ => below + box([0, 0, eaves], [length, width, height]).paint(style.sky),
    }
}

private fn dress_roof(length, width, height, eaves, style) {
    if style.roof == "sky" {
        if eaves < height { clip(box([0, 0, eaves], [length, width, height])); }
        return;
    }
    let bays = parts(length, style.spacing);
    let holes = marked("air", box([0, 0, height + 1], [length, width, height + 2])).move([0, 0, -2]);
    let rib = roof_rib(width, height, eaves, style);
    for bay in 1..bays {
        let x = division(length, bays, bay);
        if !rib.is_empty() && is_open_roof([x - 12, 0, rib.low[2]], [x + 12, width, height], holes) {
            detail(rib.move([x, 0, 0]));
        }
    }
    if style.roof == "girders" && width > 256 {
        for y in [round(width / 3.0), width - round(width / 3.0)] {
            let purlin = box([0, y - 6, height - 16], [length, y + 6, height]);
            if is_open_roof(purlin.low, purlin.high, holes) { detail(purlin.band(style.girder)); }
        }
    }
    if style.roof_lamp != "none" { light_roof(length, width, height, eaves, holes, style); }
}

private fn is_open_roof(from, to, holes) { is_clear(box(from, to)) && (box(from, to) & holes).is_empty() }

// The beam, arch or truss that spans the room at x = 0.
private fn roof_rib(width, height, eaves, style) {
    let rise = height - eaves;
    if style.roof == "plain" { return nothing(); }
    if style.roof == "vault" && rise > 16 {
        let outer = arch([-16, 0, eaves], [16, width, height], "x", rise, 8);
        let inner = arch([-17, 20, eaves - 1], [17, width - 20, height - 20], "x", max(1, rise - 20), 8);
        return (outer - inner).band(style.girder);
    }
    if style.roof == "trusses" && rise > 16 { return truss(width, eaves, height).band(style.girder); }
    let depth = if eaves < 176 { 12 } else if width > 400 { 32 } else { 20 };
    let knee = if eaves < 176 { 28 } else { 48 };
    let haunch = hull([
        [-6, 16, 0], [6, 16, 0], [-6, 16, -knee], [6, 16, -knee], [-6, 16 + knee, 0], [6, 16 + knee, 0],
    ]);
    let haunches = (haunch + haunch.mirror("y").move([0, width, 0])).move([0, 0, eaves - depth]);
    box([-10, 0, eaves - depth], [10, width, eaves]).band(style.girder) + haunches.paint("iron")
}

private fn truss(width, eaves, height) {
    let side = (width - skylight_width(width)) / 2;
    let half = member([0, 0, eaves - 8], [0, side, height - 8], 14, 16)
        + member([0, side, eaves], [0, side, height - 8], 10, 10)
        + member([0, side, eaves], [0, side / 2, (eaves + height) / 2 - 8], 8, 8)
        + member([0, side, eaves], [0, width / 2, height - 8], 8, 8)
        + member([0, 8, eaves - 72], [0, 72, eaves - 8], 10, 10);
    let ties = box([-8, 0, eaves - 20], [8, width, eaves])
        + box([-8, side - 8, height - 16], [8, width - side + 8, height]);
    half + half.mirror("y").move([0, width, 0]) + ties
}

// One lamp for about every 350 units each way, in the middle of a bay.
private fn light_roof(length, width, height, eaves, holes, style) {
    let bays = parts(length, style.spacing);
    let is_glazed = eaves < height && style.roof in ["trusses", "skylight"];
    let rows = if is_glazed { 2 } else { parts(width, 400) };
    for bay in 0..bays {
        if bays > 2 && min(bay, bays - 1 - bay) % 2 == (bays + 1) / 2 % 2 { continue; }
        let x = (division(length, bays, bay) + division(length, bays, bay + 1)) / 2;
        for row in 0..rows {
            let y = if is_glazed { round(width * (0.2 + 0.6 * row)) } else { round(width * (row + 0.5) / rows) };
            let column = marked("air", box([x - 1, y - 1, eaves - 1], [x + 1, y + 1, height]));
            let top = column.high[2];
            let drop = if top > 240 { min(top - 176, top - eaves + 72) } else { 0 };
            if !is_open_roof([x - 28, y - 28, top - drop - 48], [x + 28, y + 28, height], holes) { continue; }
            if !is_open([x, y, top - drop - 42]) { continue; }
            let reach = max(min(480, width * 1.5), (top - drop) * 1.6);
            // Small rooms and glazed ones need less, and so do high ones, whose lamps overlap.
            let strength = if is_glazed || width < 320 { 290 } else { 400 * min(1, sqrt(480.0 / reach)) };
            let o = #{ lamp: style.roof_lamp, strength: strength * style.brightness, reach: reach };
            if drop > 0 { hanging_lamp([x, y, top], drop, o); } else { ceiling_lamp([x, y, top], o); }
        }
    }
}
