// Shapes that the well and the workings share.

import "kit" as kit;

// Openwork is a separate brush model, so that its many slanting planes do not split the walls around it.
fn openwork(shape) { entity("func_illusionary", shape); }

// A hoop on an axle along y.
fn hoop(inner, outer, south, north) {
    kit::roller(outer, south, north, 16) - kit::roller(inner, south - 1, north + 1, 16)
}

// A spoked wheel on an axle along y.
fn wheel(radius, width, texture) {
    let half = width / 2;
    let whole = hoop(radius - 24, radius, -half, half).band(texture)
        + kit::roller(28, -half - 6, half + 6, 8).paint("iron");
    for spoke in 0..8 { whole += box([24, -4, -6], [radius - 20, 4, 6]).band(texture).turn(spoke * 45, "y"); }
    whole
}

// An ore tub, 96 long, that stands on rails along y.
fn tub() {
    let body = kit::taper([24, 32], 16, 60, 4).scale([1, 1.5, 1]).paint("plate_rust");
    let load = kit::taper([28, 10], 60, 76, 4).scale([1, 1.5, 1]).paint("ore");
    let wheels = cylinder([-28, 22, 12], [28, 22, 12], 12, 6).paint("iron");
    body + load + wheels + wheels.mirror("y")
}
