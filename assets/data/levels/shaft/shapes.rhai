// Round shapes that the well and the workings share.

// Openwork is a model of its own, so that its many slanting planes do not cut up the walls around it.
fn openwork(shape) { entity("func_illusionary", shape); }

// An upright drum, and the same with a hole through it.
fn disc(radius, bottom, top, sides) { cylinder([0, 0, bottom], [0, 0, top], radius, sides) }
fn ring(outer, inner, bottom, top, sides) { disc(outer, bottom, top, sides) - disc(inner, bottom - 1, top + 1, sides) }

// A drum and a hoop on an axle along y.
fn roller(radius, back, front, sides) { cylinder([0, back, 0], [0, front, 0], radius, sides) }
fn hoop(outer, inner, back, front) { roller(outer, back, front, 16) - roller(inner, back - 1, front + 1, 16) }

// A spoked wheel on an axle along y.
fn wheel(radius, width, texture) {
    let half = width / 2;
    let whole = hoop(radius, radius - 24, -half, half).band(texture) + roller(28, -half - 6, half + 6, 8).paint("iron");
    for spoke in 0..8 { whole += box([24, -4, -6], [radius - 20, 4, 6]).band(texture).turn(spoke * 45, "y"); }
    whole
}

// An ore tub, 96 long, that stands on rails along y.
fn tub() {
    let body = cone([0, 0, 16], [0, 0, 60], [24, 32], 4).scale([1, 1.5, 1]).paint("plate_rust");
    let load = cone([0, 0, 60], [0, 0, 76], [28, 10], 4).scale([1, 1.5, 1]).paint("ore");
    let wheels = cylinder([-28, 22, 12], [28, 22, 12], 12, 6).paint("iron");
    body + load + wheels + wheels.mirror("y")
}
