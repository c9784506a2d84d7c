//! The script functions that make shapes, combine them by CSG and transform them.

use std::rc::Rc;

use glam::{DAffine3, DMat3, DVec3};
use halfspace_engine::geometry::{Bounds, Plane};
use halfspace_engine::math::Degrees;
use rhai::{Array, Dynamic, Engine};

use super::context::{ScriptContext, define};
use super::errors::RhaiResult;
use super::values::{array, axis, bounds, count, heading, number, numbers, point};
use crate::blueprint::budget::{MAX_HULL_POINTS, MAX_SIDES};
use crate::blueprint::solid::{Piece, Shape};

pub(super) fn register(engine: &mut Engine, context: &Rc<ScriptContext>) {
    primitives(engine, context);
    operations(engine, context);
    transforms(engine, context);
    let low = context.clone();
    let high = context.clone();
    engine.register_get("low", move |shape: &mut Shape| low.extent(shape).map(|bounds| array(bounds.min)));
    engine.register_get("high", move |shape: &mut Shape| high.extent(shape).map(|bounds| array(bounds.max)));
    engine.register_fn("is_empty", |shape: Shape| shape.pieces.is_empty());
    define!(engine, context, "contains", |shape: Shape, at: Dynamic| -> bool {
        context.budget.spend_comparisons(shape.pieces.iter().map(|piece| piece.paints.len()).sum())?;
        Ok(shape.contains(point(&at)?))
    });
    engine.register_fn("pieces", |shape: Shape| -> Array {
        shape.pieces.iter().map(|piece| Dynamic::from(Shape::from_iter([piece.clone()]))).collect()
    });
}

impl ScriptContext {
    fn shape(&self, piece: Result<Piece, String>) -> RhaiResult<Shape> {
        if piece.is_err() {
            // A failure costs work too, and the script may catch the error and try again.
            self.budget.spend_comparisons(MAX_SIDES * MAX_SIDES)?;
        }
        Ok(Shape::from_iter([piece?.into_shared(&self.budget)?]))
    }

    fn hull(&self, points: &[DVec3]) -> RhaiResult<Shape> {
        self.budget.spend_comparisons(points.len().min(MAX_HULL_POINTS).pow(4) / 6)?;
        self.shape(Piece::convex_hull(points))
    }

    fn transform(&self, shape: &Shape, matrix: DMat3) -> RhaiResult<Shape> {
        Ok(shape.transformed(&DAffine3::from_mat3(matrix), &self.budget)?)
    }

    fn extent(&self, shape: &Shape) -> RhaiResult<Bounds> {
        self.budget.spend_comparisons(shape.pieces.len())?;
        if shape.pieces.is_empty() { Err("the shape is empty".into()) } else { Ok(shape.bounds()) }
    }
}

fn primitives(engine: &mut Engine, context: &Rc<ScriptContext>) {
    engine.register_fn("nothing", Shape::default);
    define!(engine, context, "box", |from: Dynamic, to: Dynamic| -> Shape {
        context.shape(Piece::block(bounds(&from, &to)?))
    });
    define!(engine, context, "wedge", |from: Dynamic, to: Dynamic, uphill: &str| -> Shape {
        context.shape(Piece::wedge(bounds(&from, &to)?, heading(uphill)?))
    });
    define!(engine, context, "cylinder", |from: Dynamic, to: Dynamic, radius: Dynamic, sides: Dynamic| -> Shape {
        context.shape(Piece::cone([point(&from)?, point(&to)?], [number(&radius)?; 2], count(&sides)?))
    });
    define!(engine, context, "cone", |from: Dynamic, to: Dynamic, radii: Dynamic, sides: Dynamic| -> Shape {
        let radii = numbers(&radii, "two radii, as [first, last]")?;
        context.shape(Piece::cone([point(&from)?, point(&to)?], radii, count(&sides)?))
    });
    define!(engine, context, "arch", |from: Dynamic, to: Dynamic, way: &str, rise: Dynamic, steps: Dynamic| -> Shape {
        let through = Some(axis(way)?).filter(|way| way.z == 0.0).ok_or("an arch is passed through along x or y")?;
        context.shape(Piece::arch(bounds(&from, &to)?, through, number(&rise)?, count(&steps)?))
    });
    define!(engine, context, "hull", |points: Array| -> Shape {
        context.hull(&points.iter().map(point).collect::<Result<Vec<_>, String>>()?)
    });
    define!(engine, context, "prism", |corners: Array, bottom: Dynamic, top: Dynamic| -> Shape {
        let heights = [number(&bottom)?, number(&top)?];
        let mut points = Vec::new();
        for corner in &corners {
            let [x, y] = numbers(corner, "a corner, as [x, y]")?;
            points.extend(heights.map(|z| DVec3::new(x, y, z)));
        }
        context.hull(&points)
    });
}

fn operations(engine: &mut Engine, context: &Rc<ScriptContext>) {
    define!(engine, context, "+", |a: Shape, b: Shape| -> Shape { Ok(a.union(&b, &context.budget)?) });
    define!(engine, context, "-", |a: Shape, b: Shape| -> Shape { Ok(a.subtraction(&b.pieces, &context.budget)?) });
    define!(engine, context, "&", |a: Shape, b: Shape| -> Shape { Ok(a.intersection(&b.pieces, &context.budget)?) });
    define!(engine, context, "slice", |shape: Shape, at: Dynamic, away: Dynamic| -> Shape {
        let normal = point(&away)?.try_normalize().ok_or("the direction has no length")?;
        Ok(shape.behind(&Plane::through(point(&at)?, normal), &context.budget)?)
    });
}

/// An anticlockwise turn about one of the axes, which is exact at right angles.
pub(super) fn rotation(about: DVec3, angle: f64) -> DMat3 {
    let (sin, cos) = Degrees(angle).sin_cos();
    let [x, y, z] = DVec3::AXES.map(|axis| if axis == about { axis } else { axis * cos + about.cross(axis) * sin });
    DMat3::from_cols(x, y, z)
}

fn transforms(engine: &mut Engine, context: &Rc<ScriptContext>) {
    define!(engine, context, "move", |shape: Shape, by: Dynamic| -> Shape {
        Ok(shape.transformed(&DAffine3::from_translation(point(&by)?), &context.budget)?)
    });
    define!(engine, context, "turn", |shape: Shape, angle: Dynamic| -> Shape {
        context.transform(&shape, rotation(DVec3::Z, number(&angle)?))
    });
    define!(engine, context, "turn", |shape: Shape, angle: Dynamic, about: &str| -> Shape {
        context.transform(&shape, rotation(axis(about)?, number(&angle)?))
    });
    define!(engine, context, "mirror", |shape: Shape, along: &str| -> Shape {
        context.transform(&shape, DMat3::from_diagonal(1.0 - 2.0 * axis(along)?))
    });
    define!(engine, context, "scale", |shape: Shape, by: Dynamic| -> Shape {
        context.transform(&shape, DMat3::from_diagonal(number(&by).map(DVec3::splat).or_else(|_| point(&by))?))
    });
    define!(engine, context, "slope", |shape: Shape, east: Dynamic, north: Dynamic| -> Shape {
        let matrix = DMat3::from_cols(DVec3::X.with_z(number(&east)?), DVec3::Y.with_z(number(&north)?), DVec3::Z);
        context.transform(&shape, matrix)
    });
}
