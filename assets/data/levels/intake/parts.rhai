// Shapes that several parts of the Intake share. Each is built round the origin; those that have a front face south.

import "kit" as kit;

// A ring of separate segments, so that the texture follows it round. `count` of its `sides` are built, from the east.
fn hoop(inner, outer, front, back, sides, count, texture) {
    let half = 180.0 / sides;
    let corners = [];
    for radius in [inner, outer] {
        for y in [front, back] { corners += [[-radius * tan(half), y, radius], [radius * tan(half), y, radius]]; }
    }
    let segment = hull(corners).band(texture);
    let whole = nothing();
    for index in 0..count { whole += segment.turn(90 - half * (2 * index + 1), "y"); }
    whole
}

// A spoked handwheel or flywheel.
fn spoked_wheel(radius, texture) {
    let thick = max(3, radius / 10);
    let spoke = box([-thick / 2.0, -thick / 2.0, 0], [thick / 2.0, thick / 2.0, radius - thick]).paint(texture);
    hoop(radius - thick * 2, radius, -thick, thick, 12, 12, texture) + kit::radial(spoke, 6, "y")
        + kit::roller(thick * 2, -thick - 2, thick + 2, 6).paint("iron")
}

// A sheet of water that leaves a sill at the origin, and curves south as it falls `drop` into foam.
fn weir(width, drop, reach) {
    let half = width / 2;
    let sheet = nothing();
    for part in 0..4 {
        let points = [];
        for share in [part / 4.0, (part + 1) / 4.0] {
            let y = -reach * share;
            let z = -drop * share * share;
            for x in [-half, half] { points += [[x, y, z], [x, y - 8 * share, z + 12 * (1 - share)]]; }
        }
        sheet += hull(points);
    }
    let foam = kit::taper([48, 20], 0, 16, 8).scale([half / 36.0, 1, 1]).move([0, -reach - 4, -drop]);
    // The level's water is clear, so it takes two sheets to make it white.
    let spray = sheet.scale([0.66, 1, 1]).move([0, -14, 4]);
    kit::ornament((sheet + spray).paint("*waterfall") + foam.paint("*foam"));
    kit::glow([0, -reach - 48, 48 - drop], "cold", 240, 260);
    kit::ambience([0, -reach, 32 - drop], "water");
}
