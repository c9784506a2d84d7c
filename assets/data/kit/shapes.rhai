// Functions that return a shape and put nothing in the level.

// A box that is centred on y = 0.
private fn slab(back, front, width, bottom, top) { box([back, -width / 2.0, bottom], [front, width / 2.0, top]) }

// A box that is centred on the z axis.
private fn post(width, bottom, top) { slab(-width / 2.0, width / 2.0, width, bottom, top) }

// Three round shapes that stand on the z axis. A radius is to the flats.
fn disc(radius, bottom, top, sides) { cylinder([0, 0, bottom], [0, 0, top], radius, sides) }
fn taper(radii, bottom, top, sides) { cone([0, 0, bottom], [0, 0, top], radii, sides) }
fn ring(inner, outer, bottom, top, sides) {
    if inner >= outer { throw "the inner radius comes first, and must be the smaller"; }
    disc(outer, bottom, top, sides) - disc(inner, min(bottom, top) - 1, max(bottom, top) + 1, sides)
}

// A disc that lies on the y axis.
fn roller(radius, south, north, sides) { cylinder([0, south, 0], [0, north, 0], radius, sides) }

// A straight member between the middles of its ends.
fn member(from, to, width, depth) {
    let way = minus(to, from);
    let pitch = atan(way[2], hypot(way[0], way[1]));
    slab(0, length(way), width, -depth / 2.0, depth / 2.0).turn(-pitch, "y").turn(atan(way[1], way[0])).move(from)
}

// A shape together with its mirror image.
fn and_mirror(shape, axis) { shape + shape.mirror(axis) }

// `count` copies of a shape, turned evenly about an axis.
fn radial(shape, count, axis) {
    let whole = nothing();
    for index in 0..count.to_int() { whole += shape.turn(360.0 * index / count, axis); }
    whole
}
