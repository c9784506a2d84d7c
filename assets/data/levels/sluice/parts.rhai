// Definitions that the Sluice's court and halls share.

export const UPPER = 224;   // the height of the galleries

// A spoked wheel on an axle that lies along x.
fn wheel(radius) {
    let rim = cylinder([-8, 0, 0], [8, 0, 0], radius, 12) - cylinder([-9, 0, 0], [9, 0, 0], radius - 14, 12);
    let spokes = box([-4, 14 - radius, -6], [4, radius - 14, 6]) + box([-4, -6, 14 - radius], [4, 6, radius - 14]);
    (rim + spokes.turn(30, "x")).paint("paint_yellow")
}
