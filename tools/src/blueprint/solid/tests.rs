//! The three CSG operations, checked against point membership in the primitives.

use glam::{DAffine3, DQuat, DVec3};
use halfspace_engine::geometry::Bounds;
use proptest::prelude::*;

use super::{Budget, Piece, Shape};

/// Points nearer than this to a face prove nothing, since slivers are dropped.
const MARGIN: f64 = 0.25;

fn point() -> impl Strategy<Value = DVec3> {
    // Half are on a coarse grid, so that faces often coincide.
    let coordinate = || prop_oneof![(-3..=3).prop_map(|step| f64::from(step) * 16.0), -48.0..48.0];
    [coordinate(), coordinate(), coordinate()].prop_map(DVec3::from)
}

fn primitive() -> impl Strategy<Value = Shape> {
    let parts = (0..5, prop::collection::vec(point(), 6), 3..12usize, prop_oneof![Just(0.0), 0.0..6.3]);
    parts.prop_filter_map("flat", |(kind, points, sides, turn)| {
        let bounds = Bounds::around(points[..3].iter().copied());
        let budget = Budget::default();
        let piece = match kind {
            0 => Piece::block(bounds),
            1 => Piece::wedge(bounds, DVec3::NEG_Y),
            2 => Piece::cone([points[0], points[1]], [24.0, points[2].x.abs()], sides),
            3 => Piece::arch(bounds, DVec3::X, bounds.size().z / 2.0, sides),
            _ => Piece::convex_hull(&points),
        };
        let turn = DAffine3::from_quat(DQuat::from_axis_angle(DVec3::ONE.normalize(), turn));
        Shape::from_iter([piece.ok()?.into_shared(&budget).ok()?]).transformed(&turn, &budget).ok()
    })
}

fn combine(operation: u8, a: &Shape, b: &Shape) -> Shape {
    let budget = Budget::default();
    match operation {
        0 => a.union(b, &budget),
        1 => a.subtraction(&b.pieces, &budget),
        _ => a.intersection(&b.pieces, &budget),
    }
    .unwrap()
}

proptest! {
    #[test]
    fn operations_agree_with_membership(
        primitives in [primitive(), primitive(), primitive(), primitive()],
        operations in [0..3u8, 0..3u8, 0..3u8],
        probes in prop::collection::vec([-56.0..56.0, -56.0..56.0, -56.0..56.0], 200),
    ) {
        let [first, second, last] = operations;
        let made = combine(last, &combine(first, &primitives[0], &primitives[1]), &combine(second, &primitives[2], &primitives[3]));
        prop_assert!(made.pieces.iter().all(|piece| !piece.is_flat()));
        let logic = |operation: u8, a: bool, b: bool| [a || b, a && !b, a && b][usize::from(operation)];
        let facets = || primitives.iter().flat_map(|primitive| &primitive.pieces[0].hull.facets);
        for probe in probes.into_iter().map(DVec3::from) {
            if facets().all(|facet| facet.plane.height(probe).abs() > MARGIN) {
                let [a, b, c, d] = [0, 1, 2, 3].map(|index| primitives[index].contains(probe));
                prop_assert_eq!(made.contains(probe), logic(last, logic(first, a, b), logic(second, c, d)));
            }
        }
    }
}

#[test]
fn each_primitive_contains_what_its_description_says() {
    let bounds = Bounds { min: DVec3::ZERO, max: DVec3::splat(64.0) };
    let corners = [DVec3::ZERO, DVec3::X * 64.0, DVec3::Y * 64.0, DVec3::Z * 64.0, DVec3::splat(4.0)];
    let cases = [
        (Piece::wedge(bounds, DVec3::X), 5, [60.0, 8.0, 58.0], [4.0, 8.0, 6.0]),
        (Piece::arch(bounds, DVec3::X, 32.0, 6), 11, [2.0, 32.0, 63.0], [32.0, 8.0, 56.0]),
        (Piece::cone([DVec3::ZERO, DVec3::Z * 64.0], [32.0, 0.0], 8), 9, [15.0, 0.0, 32.0], [17.0, 0.0, 32.0]),
        (Piece::convex_hull(&corners), 4, [21.0; 3], [22.0; 3]),
    ];
    for (piece, faces, inside, outside) in cases {
        let hull = piece.unwrap().hull;
        assert_eq!(hull.facets.len(), faces);
        assert!(hull.outside_by(inside.into()) < 0.0);
        assert!(hull.outside_by(outside.into()) > 0.0);
    }
}

#[test]
fn an_upright_cylinder_of_any_height_can_be_made() {
    for height in (1..400).map(|step| f64::from(step) / 3.0) {
        assert_eq!(Piece::cone([DVec3::ZERO, DVec3::Z * height], [8.0; 2], 8).unwrap().paints.len(), 10);
    }
}
