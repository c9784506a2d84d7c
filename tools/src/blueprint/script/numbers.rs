//! The script functions for arithmetic: on numbers, on angles in degrees and on points, with the same bits on every
//! platform.

use std::rc::Rc;

use glam::DVec3;
use halfspace_engine::math::{Degrees, Random};
use rhai::{Array, Dynamic, Engine, Map};

use super::context::ScriptContext;
use super::errors::RhaiResult;
use super::values::{self, array, number, point};
use crate::blueprint::choices;

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;
type OnPoints = fn(DVec3, DVec3) -> DVec3;

/// Each takes the place of Rhai's own function of that name.
const UNARY: [(&str, Unary); 16] = [
    ("sin", |angle| Degrees(angle).sin_cos().0),
    ("cos", |angle| Degrees(angle).sin_cos().1),
    ("tan", |angle| libm::tan(angle.to_radians())),
    ("asin", |ratio| libm::asin(ratio).to_degrees()),
    ("acos", |ratio| libm::acos(ratio).to_degrees()),
    ("atan", |ratio| libm::atan(ratio).to_degrees()),
    ("sqrt", libm::sqrt),
    ("exp", libm::exp),
    ("ln", libm::log),
    ("log", libm::log10),
    ("sinh", libm::sinh),
    ("cosh", libm::cosh),
    ("tanh", libm::tanh),
    ("asinh", libm::asinh),
    ("acosh", libm::acosh),
    ("atanh", libm::atanh),
];
const BINARY: [(&str, Binary); 4] = [
    ("atan", |y, x| libm::atan2(y, x).to_degrees()),
    ("hypot", libm::hypot),
    ("pow", libm::pow),
    ("log", |value, base| libm::log(value) / libm::log(base)),
];
const ON_POINTS: [(&str, OnPoints); 4] =
    [("plus", |a, b| a + b), ("minus", |a, b| a - b), ("lower", DVec3::min), ("upper", DVec3::max)];

pub(super) fn register(engine: &mut Engine, _: &Rc<ScriptContext>) {
    for (name, function) in UNARY {
        engine.register_fn(name, function).register_fn(name, move |whole: i64| function(whole as f64));
    }
    for (name, function) in BINARY {
        let mixed = move |a: Dynamic, b: Dynamic| -> RhaiResult<f64> { Ok(function(number(&a)?, number(&b)?)) };
        engine.register_fn(name, function).register_fn(name, mixed);
    }
    for (name, function) in ON_POINTS {
        engine.register_fn(name, move |a: Dynamic, b: Dynamic| -> RhaiResult<Array> {
            Ok(array(function(point(&a)?, point(&b)?)))
        });
    }
    engine
        .register_fn("times", |a: Dynamic, by: Dynamic| -> RhaiResult<Array> { Ok(array(point(&a)? * number(&by)?)) });
    engine.register_fn("length", |a: Dynamic| -> RhaiResult<f64> { Ok(point(&a)?.length()) });
    engine.register_fn("unit", |a: Dynamic| -> RhaiResult<Array> {
        Ok(array(point(&a)?.try_normalize().ok_or("two points that must differ are the same")?))
    });
    engine.register_fn("random", random);
    engine.register_fn("options", |given: Dynamic, defaults: Map| -> RhaiResult<Map> {
        let given = given.try_cast().ok_or("options are a map, such as `#{ width: 96 }`")?;
        Ok(values::options(given, defaults)?)
    });
    engine.register_fn("choose", |what: &str, word: &str, choices: Map| -> RhaiResult<Dynamic> {
        let choices: Vec<(&str, &Dynamic)> = choices.iter().map(|(name, value)| (&**name, value)).collect();
        Ok(choices::choose(what, word, &choices)?.clone())
    });
}

/// A hash of `seeds`, from 0 to 1. It has no state, so an edit in one place changes no other.
fn random(seeds: Array) -> RhaiResult<f64> {
    let mut random = Random::new(0);
    for seed in &seeds {
        random = Random::new(random.bits() ^ number(seed)?.to_bits());
    }
    Ok(random.unit())
}
