//! The functions that put textures on shapes and line them up.

use std::ops::RangeInclusive;
use std::rc::Rc;

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::polyhedron::Facet;
use halfspace_engine::math::Degrees;
use rhai::{Dynamic, Engine, Map};

use super::values::{self, number, numbers, point};
use super::{Answer, Session, define};
use crate::blueprint::solid::{Facing, Lay, Made, Paint, Shape, Sizing};

/// Units to a texel that the compiler can light and draw.
const SCALES: RangeInclusive<f64> = 1.0 / 64.0..=256.0;

type Laying = fn(&Facet) -> Option<Lay>;

const LAYINGS: [(&str, Laying); 4] = [
    ("paint", |_| None),
    ("fit", |facet| Some(Lay::over(facet, Sizing::Once))),
    ("tile", |facet| Some(Lay::over(facet, Sizing::Whole))),
    ("band", |facet| Some(Lay::band(facet))),
];

pub(super) fn register(engine: &mut Engine, session: &Rc<Session>) {
    for (name, laying) in LAYINGS {
        define!(engine, session, name, |shape: Shape, texture: &str| -> Shape {
            Ok(session.lay(&shape, Facing::ALL, texture, laying)?)
        });
        define!(engine, session, name, |shape: Shape, faces: &str, texture: &str| -> Shape {
            Ok(session.lay(&shape, Facing::named(faces)?, texture, laying)?)
        });
        define!(engine, session, name, |shape: Shape, textures: Map| -> Shape {
            let coats = textures.iter().map(|(faces, texture)| Ok((Facing::named(faces)?, texture.to_string())));
            let mut coats = coats.collect::<Made<Vec<_>>>()?;
            // The widest first, so that `north` goes over `sides`, and that over `all`.
            coats.sort_by_key(|(facing, _)| std::cmp::Reverse(facing.count()));
            Ok(coats
                .iter()
                .try_fold(shape, |shape, (facing, texture)| session.lay(&shape, *facing, texture, laying))?)
        });
    }
    define!(engine, session, "align", |shape: Shape, how: Map| -> Shape { session.align(&shape, Facing::ALL, how) });
    define!(engine, session, "align", |shape: Shape, faces: &str, how: Map| -> Shape {
        session.align(&shape, Facing::named(faces)?, how)
    });
}

impl Session {
    fn lay(&self, shape: &Shape, facing: Facing, texture: &str, laying: Laying) -> Made<Shape> {
        let texture: Rc<str> = values::name("a texture", texture)?.replace('#', "*").into();
        let paint =
            |facet: &Facet, _: &Paint| Paint { texture: Some(texture.clone()), lay: laying(facet).map(Rc::new) };
        shape.repainted(facing, &paint, &self.budget)
    }

    fn align(&self, shape: &Shape, facing: Facing, how: Map) -> Answer<Shape> {
        let defaults = [("at", Dynamic::from(values::array(DVec3::ZERO))), ("scale", 1.0.into()), ("turn", 0.0.into())];
        let how = values::options(how, defaults.into_iter().map(|(key, value)| (key.into(), value)).collect())?;
        let (corner, turn) = (point(&how["at"])?, Degrees(number(&how["turn"])?));
        let both = || numbers(&how["scale"], "a scale, or two as [across, down]").map(DVec2::from);
        let scale = number(&how["scale"]).map(DVec2::splat).or_else(|_| both())?;
        if !scale.to_array().iter().all(|scale| SCALES.contains(scale)) {
            return Err(format!("a scale must be from {} to {}", SCALES.start(), SCALES.end()).into());
        }
        let anchor = |facet: &Facet, old: &Paint| Paint {
            texture: old.texture.clone(),
            lay: Some(Rc::new(Lay::anchored(facet.plane.normal, corner, scale, turn))),
        };
        Ok(shape.repainted(facing, &anchor, &self.budget)?)
    }
}
