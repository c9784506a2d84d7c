//! The script functions that put textures on shapes and align them.

use std::ops::RangeInclusive;
use std::rc::Rc;

use glam::{DVec2, DVec3};
use halfspace_engine::geometry::polyhedron::Facet;
use halfspace_engine::math::Degrees;
use rhai::{Dynamic, Engine, Map};

use super::context::{ScriptContext, define};
use super::errors::RhaiResult;
use super::values::{self, number, numbers, point};
use crate::blueprint::solid::{Facing, Paint, Shape, Sizing, TexturePlacement};

/// The scales, in units per texel, that the compiler can light and draw.
const SCALES: RangeInclusive<f64> = 1.0 / 64.0..=256.0;

type PlacementFn = fn(&Facet) -> Option<TexturePlacement>;

const PLACEMENTS: [(&str, PlacementFn); 4] = [
    ("paint", |_| None),
    ("fit", |facet| Some(TexturePlacement::over(facet, Sizing::Once))),
    ("tile", |facet| Some(TexturePlacement::over(facet, Sizing::Whole))),
    ("band", |facet| Some(TexturePlacement::band(facet))),
];

pub(super) fn register(engine: &mut Engine, context: &Rc<ScriptContext>) {
    for (name, place_texture) in PLACEMENTS {
        define!(engine, context, name, |shape: Shape, texture: &str| -> Shape {
            Ok(context.apply_texture(&shape, Facing::ALL, texture, place_texture)?)
        });
        define!(engine, context, name, |shape: Shape, faces: &str, texture: &str| -> Shape {
            Ok(context.apply_texture(&shape, Facing::named(faces)?, texture, place_texture)?)
        });
        define!(engine, context, name, |shape: Shape, textures: Map| -> Shape {
            let layers = textures.iter().map(|(faces, texture)| Ok((Facing::named(faces)?, texture.to_string())));
            let mut layers = layers.collect::<Result<Vec<_>, String>>()?;
            // The widest first, so that `north` overrides `sides`, which overrides `all`.
            layers.sort_by_key(|(facing, _)| std::cmp::Reverse(facing.count()));
            Ok(layers.iter().try_fold(shape, |shape, (facing, texture)| {
                context.apply_texture(&shape, *facing, texture, place_texture)
            })?)
        });
    }
    define!(engine, context, "align", |shape: Shape, how: Map| -> Shape { context.align(&shape, Facing::ALL, how) });
    define!(engine, context, "align", |shape: Shape, faces: &str, how: Map| -> Shape {
        context.align(&shape, Facing::named(faces)?, how)
    });
}

impl ScriptContext {
    fn apply_texture(
        &self,
        shape: &Shape,
        facing: Facing,
        texture: &str,
        place_texture: PlacementFn,
    ) -> Result<Shape, String> {
        let texture: Rc<str> = values::name("a texture", texture)?.replace('#', "*").into();
        let paint = |facet: &Facet, _: &Paint| Paint {
            texture: Some(texture.clone()),
            placement: place_texture(facet).map(Rc::new),
        };
        shape.repainted(facing, &paint, &self.budget)
    }

    fn align(&self, shape: &Shape, facing: Facing, how: Map) -> RhaiResult<Shape> {
        let defaults = [("at", Dynamic::from(values::array(DVec3::ZERO))), ("scale", 1.0.into()), ("turn", 0.0.into())];
        let how = values::options(how, defaults.into_iter().map(|(key, value)| (key.into(), value)).collect())?;
        let corner = point(&how["at"])?;
        let turn = Degrees(number(&how["turn"])?);
        let both = || numbers(&how["scale"], "a scale, or two as [across, down]").map(DVec2::from);
        let scale = number(&how["scale"]).map(DVec2::splat).or_else(|_| both())?;
        if !scale.to_array().iter().all(|scale| SCALES.contains(scale)) {
            return Err(format!("a scale must be from {} to {}", SCALES.start(), SCALES.end()).into());
        }
        let anchor = |facet: &Facet, old: &Paint| Paint {
            texture: old.texture.clone(),
            placement: Some(Rc::new(TexturePlacement::anchored(facet.plane.normal, corner, scale, turn))),
        };
        Ok(shape.repainted(facing, &anchor, &self.budget)?)
    }
}
