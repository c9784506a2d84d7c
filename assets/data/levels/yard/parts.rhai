// Definitions that the Slag Yard's parts share: sheds, heaps, crags and rolling stock.

import "kit" as kit;

// A cramped service space that counts as a secret.
fn hideout(from, to, lamp) {
    carve(arch(from, to, "x", 48, 4).paint(#{ all: "pipes", floor: "tread", east: "conduits", west: "plate_rust" }));
    kit::ceiling_lamp([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, to[2] - 4], #{ lamp: lamp, reach: 260 });
    kit::secret(from, to);
}

// A pitched roof over y = 0 to `width`, from the wall at x = 0 to `depth` behind it.
fn gable(width, depth, eaves, rise, texture) {
    let ridge = width / 2;
    let end = [[24, 0, eaves], [24, width, eaves], [24, ridge, eaves + rise]];
    detail(hull(end + end.map(|at| [-depth, at[1], at[2]])).paint("corrugated").paint("east", texture));
    for y in [0, width] {
        kit::girder([28, y, eaves], [28, ridge, eaves + rise], #{ width: if y == 0 { 40 } else { 36 }, depth: 20 });
    }
    detail(box([24, ridge - 28, eaves + 12], [28, ridge + 28, eaves + 68]).paint("iron").fit("east", "+0fan"));
}

// The outside of a shed, in bays of 256: brick below, and a glazed storey of sheet metal that juts out above.
fn shed_front(bays, cladding, top) {
    let width = bays * 256;
    detail(box([0, 0, 208], [24, width, top]).paint(cladding));
    detail(box([0, 0, 184], [36, width, 208]).band("girder_rust"));
    for bay in 0..=bays {
        let y = min(max(bay * 256, 20), width - 20);
        detail(box([0, y - 20, 0], [72, y + 20, top]).slice([72, 0, 64], [top - 64, 0, 40]).paint("concrete_panel"));
        if bay % 2 == 1 && bay < bays { kit::wall_lamp([66, y, 128], 0, #{ lamp: "cold" }); }
        if bay == bays { continue; }
        let pane = box([24, bay * 256 + 48, 240], [28, bay * 256 + 208, min(top - 24, 368)]);
        detail(pane.paint("iron").tile("east", "window"));
    }
}

// A tipped heap, with a skirt that can be walked on.
fn heap(at, radius, height, texture) {
    kit::rock(at, [radius * 2.5, radius * 2.5, 36], #{ texture: "cinder" });
    let points = [[8, 0, height], [-16, 20, height - 8], [-12, -20, height - 12]];
    for index in 0..9 {
        let reach = radius * (0.85 + 0.3 * random(at + [index]));
        points.push([round(cos(index * 40) * reach), round(sin(index * 40) * reach), -4]);
    }
    detail(hull(points).move(at).paint(texture), #{ _phong: 1 });
}

// Each is [x, y, breadth, height]. They are cut off at the yard's walls, or they would show in the rooms behind.
fn crags(list) {
    let yard = box([-16, -16, -64], [2320, 2064, 1024]);
    for each in list {
        let crag = kit::boulder([each[0], each[1], 0], [each[2], each[2], each[3]]) & yard;
        detail(crag.paint("rock").align(#{ scale: 2.5 }));
    }
}

fn slag_pot() {
    kit::taper([36, 60], 0, 84, 8).paint("plate_rust") + kit::disc(66, 84, 100, 8).band("girder_rust")
        + kit::disc(54, 100, 102, 8).paint("slag_crust")
}

// A pot on a bogie, which runs along y.
fn slag_wagon(at) {
    place(at, 0, || {
        detail(box([-44, -96, 20], [44, 96, 40]).band("girder_teal").paint("top", "tread"));
        for y in [-64, 64] { kit::ornament(cylinder([-50, y, 22], [50, y, 22], 20, 8).paint("iron")); }
        let cradle = hull([[-36, 68, 40], [36, 68, 40], [-36, 88, 40], [36, 88, 40], [-10, 62, 136], [10, 62, 136]]);
        detail((cradle + cradle.mirror("y")).paint("paint_yellow"));
        kit::smooth(slag_pot().move([0, 0, 40]));
        kit::clip(box([-56, -96, 0], [56, 96, 124]));
    });
}

fn track(x, south, north) {
    carve(box([x - 64, south, 0], [x + 64, north, 8]).paint("ore"));
    for side in [-40, 40] { kit::ornament(box([x + side - 3, south, 0], [x + side + 3, north, 5]).paint("steel")); }
    for y in range(south + 24, north, 128) { kit::ornament(box([x - 54, y, 0], [x + 54, y + 24, 2]).paint("iron")); }
}
