//! Mesh primitives: lathes, hulls, extrusions and swept tubes, and the hardware that is made of them.

use glam::{DAffine3, DQuat, DVec2, DVec3};
use halfspace_engine::math::Degrees;

use super::mesh::{Mesh, Shading, loft};
use super::{CAST, CHROME, Material, ORIGIN, Pattern, X, Y, Z, side, v};

/// The chamfer of a hull's corners, as a fraction of the smaller of its width and depth.
const CHAMFER: f64 = 0.27;

/// A coordinate frame along `axis`: x runs across the model, y up or to the front, and z along the axis.
fn axis_frame(origin: DVec3, axis: DVec3) -> DAffine3 {
    let axis = axis.normalize();
    let across = Y.reject_from(axis).normalize_or(X);
    let depth = axis.cross(across);
    let sign = (depth.x + depth.z).signum();
    DAffine3::from_cols(across * sign, depth * sign, axis, origin)
}

/// Points round a circle, with a flat side at the bottom.
fn circle(sides: u32) -> impl Iterator<Item = DVec2> {
    let angle = move |side| Degrees((f64::from(side) + 0.5) * 360.0 / f64::from(sides) - 90.0);
    (0..sides).map(angle).map(Degrees::sin_cos).map(|(sin, cos)| DVec2::new(cos, sin))
}

fn revolve(sides: u32, profile: &[[f64; 2]]) -> Vec<Vec<DVec3>> {
    let ring = |&[along, radius]: &[f64; 2]| circle(sides).map(|point| (point * radius).extend(along)).collect();
    profile.iter().map(ring).collect()
}

/// A surface of revolution from a `[distance along the axis, radius]` profile. A step back along the axis bores a hole.
pub(crate) fn lathe(origin: DVec3, axis: DVec3, sides: u32, profile: &[[f64; 2]], material: Material) -> Mesh {
    loft(&revolve(sides, profile), Shading::Smooth, material).transformed(axis_frame(origin, axis))
}

/// A flat-shaded [`lathe`], like a nut.
pub(crate) fn prism(origin: DVec3, axis: DVec3, sides: u32, profile: &[[f64; 2]], material: Material) -> Mesh {
    loft(&revolve(sides, profile), Shading::Flat, material).transformed(axis_frame(origin, axis))
}

/// A chamfered body through `[distance along the axis, width, depth, shift up or to the front]` sections.
pub(crate) fn hull(origin: DVec3, axis: DVec3, sections: &[[f64; 4]], material: Material) -> Mesh {
    let ring = |&[along, width, depth, shift]: &[f64; 4]| {
        let x = width / 2.0;
        let y = depth / 2.0;
        let cut = width.min(depth) * CHAMFER;
        let half = [[x, cut - y], [x, y - cut], [x - cut, y], [cut - x, y]];
        [1.0, -1.0].iter().flat_map(|sign| half.map(|[x, y]| v(x * sign, y * sign + shift, along))).collect()
    };
    loft(&sections.iter().map(ring).collect::<Vec<_>>(), Shading::Flat, material).transformed(axis_frame(origin, axis))
}

/// A four-sided bar that tapers from one `[width, depth]` to another.
pub(crate) fn bar(from: DVec3, to: DVec3, first: [f64; 2], last: [f64; 2], material: Material) -> Mesh {
    let ring = |[x, y]: [f64; 2], along| [[x, -y], [x, y], [-x, y], [-x, -y]].map(|[x, y]| v(x / 2.0, y / 2.0, along));
    let rings = [ring(first, 0.0).to_vec(), ring(last, from.distance(to)).to_vec()];
    loft(&rings, Shading::Flat, material).transformed(axis_frame(from, to - from))
}

/// An `[x, z]` contour, as seen from the side, extruded into a plate centred on `y`. The left face is bevelled.
pub(crate) fn plate(y: f64, thickness: f64, contour: &[[f64; 2]], material: Material) -> Mesh {
    let half = thickness / 2.0;
    let bevel = (thickness * 0.4).min(1.0);
    extrude(contour, &[[y - half, 0.0], [y + half - bevel, 0.0], [y + half, bevel]], material)
}

/// A [`plate`] in the middle of the model, bevelled on both faces.
pub(crate) fn slab(thickness: f64, bevel: f64, contour: &[[f64; 2]], material: Material) -> Mesh {
    let half = thickness / 2.0;
    extrude(contour, &[[-half, bevel], [bevel - half, 0.0], [half - bevel, 0.0], [half, bevel]], material)
}

/// A [`plate`] with square edges.
pub(crate) fn blade(y: f64, thickness: f64, contour: &[[f64; 2]], material: Material) -> Mesh {
    extrude(contour, &[[y - thickness / 2.0, 0.0], [y + thickness / 2.0, 0.0]], material)
}

/// Lofts a contour through `[y, inset]` layers.
fn extrude(contour: &[[f64; 2]], layers: &[[f64; 2]], material: Material) -> Mesh {
    let mut points: Vec<DVec2> = contour.iter().map(|&point| point.into()).collect();
    let count = points.len();
    if (0..count).map(|index| points[index].perp_dot(points[(index + 1) % count])).sum::<f64>() > 0.0 {
        points.reverse();
    }
    let inward = |from: usize| -(points[(from + 1) % count] - points[from]).normalize().perp();
    let corner = |index: usize, [y, inset]: [f64; 2]| {
        let before = inward((index + count - 1) % count);
        let after = inward(index);
        let point = points[index] + (before + after) * inset / (1.0 + before.dot(after));
        v(point.x, y, point.y)
    };
    let rings: Vec<_> = layers.iter().map(|&layer| (0..count).map(|index| corner(index, layer)).collect()).collect();
    loft(&rings, Shading::Flat, material)
}

/// A circular saw on an axle across the model.
pub(crate) fn saw_blade(centre: DVec3, teeth: u32, [root, tip]: [f64; 2], thickness: f64, material: Material) -> Mesh {
    let tooth = |tooth| {
        [(0.0, tip), (0.15, root)].map(|(fraction, radius)| {
            let (sin, cos) = Degrees((f64::from(tooth) + fraction) * 360.0 / f64::from(teeth)).sin_cos();
            [centre.x + cos * radius, centre.z - sin * radius]
        })
    };
    blade(centre.y, thickness, &(0..teeth).flat_map(tooth).collect::<Vec<_>>(), material)
}

/// A gear of eight teeth on an axle across the model. `radius` is that of its rim.
pub(crate) fn cog(centre: DVec3, radius: f64, material: Material) -> Mesh {
    let tooth = [[-0.29, 0.7], [-0.19, 1.3], [0.19, 1.3], [0.29, 0.7]];
    let wheel = lathe(ORIGIN, Y, 8, &[[-0.24, 0.8], [-0.13, 1.], [0.13, 1.], [0.24, 0.8]], material);
    (wheel + blade(0.0, 0.32, &tooth, material).radial_array(ORIGIN, Y, 8))
        .scaled(DVec3::splat(radius))
        .translated(centre)
}

/// A tube swept through `points`.
pub(crate) fn cable(points: &[DVec3], radius: f64, material: Material) -> Mesh {
    let last = points.len() - 1;
    let mut heading = (points[1] - points[0]).normalize();
    let mut turn = DQuat::from_rotation_arc(Z, heading);
    let ring = |index: usize| {
        let toward = |from: usize, to: usize| (points[to] - points[from]).normalize_or_zero();
        let next = (toward(index.saturating_sub(1), index) + toward(index, last.min(index + 1))).normalize();
        // Parallel transport of the last ring's rotation keeps the tube from twisting.
        turn = DQuat::from_rotation_arc(heading, next) * turn;
        heading = next;
        circle(5).map(|point| points[index] + turn * (point * radius).extend(0.0)).collect()
    };
    loft(&(0..=last).map(ring).collect::<Vec<_>>(), Shading::Smooth, material)
}

pub(crate) fn rod(from: DVec3, to: DVec3, radius: f64, material: Material) -> Mesh {
    let sides = if radius < 1.5 { 5 } else { 8 };
    lathe(from, to - from, sides, &[[0.0, radius], [from.distance(to), radius]], material)
}

pub(crate) fn spike(from: DVec3, to: DVec3, radius: f64, material: Material) -> Mesh {
    prism(from, to - from, 4, &[[0.0, radius], [from.distance(to), 0.0]], material)
}

pub(crate) fn ball(centre: DVec3, radius: f64, material: Material) -> Mesh {
    let profile = [[-1.0, 0.3], [-0.45, 0.92], [0.45, 0.92], [1.0, 0.3]];
    lathe(centre, Z, 7, &profile.map(|point| point.map(|fraction| fraction * radius)), material)
}

/// A sleeve with a bright ram sliding out of it.
pub(crate) fn piston(from: DVec3, to: DVec3, radius: f64, sleeve: Material) -> Mesh {
    let middle = from.lerp(to, 0.55);
    rod(from, middle, radius, sleeve) + rod(middle, to, radius * 0.55, CHROME)
}

/// A hinge across the model, bolted at both ends.
pub(crate) fn hinge(centre: DVec3, radius: f64, width: f64) -> Mesh {
    let bolt = side([centre.x, centre.z], [radius * 1.2; 2]);
    lathe(centre, Y, 7, &[[-width / 2.0, radius], [width / 2.0, radius]], CAST).decal(bolt, Pattern::Bolt)
}

/// A pipe that flares at its mouth, with `inside` showing in the bore.
pub(crate) fn nozzle(from: DVec3, to: DVec3, radius: f64, material: Material, inside: Material) -> Mesh {
    let length = from.distance(to);
    let lip = radius * 1.25;
    let profile = [[0.0, radius], [length - radius, radius], [length, lip], [length - radius * 0.3, radius * 0.7]];
    lathe(from, to - from, 7, &profile, material).end_cap(inside)
}

/// An armoured limb, `[width, depth]` at its thickest just past `from`, and tapering to `to`.
pub(crate) fn limb(from: DVec3, to: DVec3, [width, depth]: [f64; 2], material: Material) -> Mesh {
    let length = from.distance(to);
    let section = |[along, fraction]: [f64; 2]| [along * length, width * fraction, depth * fraction, 0.0];
    hull(from, to - from, &[[-0.2, 0.62], [0.14, 1.0], [0.95, 0.56]].map(section), material)
}
