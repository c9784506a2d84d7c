//! The interpreter without the game's functions: its limits, numbers and vectors.

use glam::DVec3;
use halfspace_engine::math::Degrees;
use rhai::packages::{
    ArithmeticPackage, BasicArrayPackage, BasicIteratorPackage, BasicMapPackage, BasicStringPackage, LogicPackage,
    MoreStringPackage, Package,
};
use rhai::{Dynamic, Engine, EvalAltResult, EvalContext, OptimizationLevel, Position};

use super::limits::{MAX_CALL_DEPTH, MAX_HOOK_STEPS, MAX_ITEMS, MAX_NESTING, MAX_TEXT_BYTES, MAX_VARIABLES};
use super::{Handle, number};

pub(crate) type RhaiResult<T> = Result<T, Box<EvalAltResult>>;
type Unary = fn(f64) -> f64;

/// `**` uses the platform's own power function. The others would escape the limits or the check of names.
const DISABLED: [&str; 9] = ["**", "**=", "eval", "Fn", "call", "curry", "import", "export", "this"];
const UNARY: [(&str, Unary); 4] = [
    ("sqrt", libm::sqrt),
    ("sin", |angle| Degrees(angle).sin_cos().0),
    ("cos", |angle| Degrees(angle).sin_cos().1),
    ("acos", |ratio| libm::acos(ratio.clamp(-1.0, 1.0)).to_degrees()),
];

pub(crate) fn base_engine() -> Engine {
    let mut engine = Engine::new_raw();
    for module in [
        ArithmeticPackage::new().as_shared_module(),
        LogicPackage::new().as_shared_module(),
        BasicStringPackage::new().as_shared_module(),
        MoreStringPackage::new().as_shared_module(),
        BasicIteratorPackage::new().as_shared_module(),
        BasicArrayPackage::new().as_shared_module(),
        BasicMapPackage::new().as_shared_module(),
    ] {
        engine.register_global_module(module);
    }
    // The optimiser would make the count of steps depend on what it happens to remove.
    engine.set_optimization_level(OptimizationLevel::None).set_max_operations(MAX_HOOK_STEPS);
    engine.set_max_call_levels(MAX_CALL_DEPTH).set_max_expr_depths(MAX_NESTING, MAX_NESTING);
    engine.set_max_array_size(MAX_ITEMS).set_max_map_size(MAX_ITEMS).set_max_string_size(MAX_TEXT_BYTES);
    engine.set_max_variables(MAX_VARIABLES).set_fail_on_invalid_map_property(true);
    for symbol in DISABLED {
        engine.disable_symbol(symbol);
    }
    #[expect(deprecated, reason = "Rhai marks it so because it may change, and not because it is to go")]
    engine.on_var(|name, _, context| check_variable(name, &context).map(|()| None));
    register_numbers(&mut engine);
    register_vectors(&mut engine);
    engine.register_type_with_name::<Handle>("entity");
    engine.register_fn("==", |a: Handle, b: Handle| a == b).register_fn("!=", |a: Handle, b: Handle| a != b);
    for name in ["to_string", "to_debug"] {
        engine.register_fn(name, |handle: Handle| handle.to_string());
        engine.register_fn(name, |vector: DVec3| format!("vec({}, {}, {})", vector.x, vector.y, vector.z));
    }
    engine
}

/// Refuses a variable that has outgrown the limits. Rhai counts neither the keys of a map, nor what an index adds to it.
pub(crate) fn check_variable(name: &str, context: &EvalContext) -> RhaiResult<()> {
    fn fits(value: &Dynamic, [items, bytes]: [&mut usize; 2]) -> bool {
        let mut add = |key: &str, item: &Dynamic| {
            *items += 1;
            *bytes += key.len();
            *items <= MAX_ITEMS && *bytes <= MAX_TEXT_BYTES && fits(item, [items, bytes])
        };
        if let Ok(map) = value.as_map_ref() {
            map.iter().all(|(key, item)| add(key, item))
        } else if let Ok(array) = value.as_array_ref() {
            array.iter().all(|item| add("", item))
        } else {
            true
        }
    }
    match context.scope().get(name) {
        Some(value) if !fits(value, [&mut 0, &mut 0]) => {
            Err(EvalAltResult::ErrorDataTooLarge(name.into(), Position::NONE).into())
        }
        _ => Ok(()),
    }
}

fn register_numbers(engine: &mut Engine) {
    for (name, function) in UNARY {
        engine.register_fn(name, move |value: Dynamic| -> RhaiResult<f64> { Ok(function(number(&value)?)) });
    }
    for (name, function) in [("floor", libm::floor as Unary), ("round", libm::round)] {
        engine.register_fn(name, move |value: Dynamic| -> RhaiResult<i64> { Ok(function(number(&value)?) as i64) });
    }
    engine.register_fn("to_float", |value: Dynamic| -> RhaiResult<f64> { Ok(number(&value)?) });
    engine.register_fn("atan", |y: Dynamic, x: Dynamic| -> RhaiResult<f64> {
        Ok(libm::atan2(number(&y)?, number(&x)?).to_degrees())
    });
    engine.register_fn("pow", |base: Dynamic, power: Dynamic| -> RhaiResult<f64> {
        Ok(libm::pow(number(&base)?, number(&power)?))
    });
    engine.register_fn("parse_number", |text: &str| {
        let float = || text.trim().parse::<f64>().ok().filter(|number| number.is_finite()).map(Dynamic::from);
        text.trim().parse::<i64>().ok().map(Dynamic::from).or_else(float).unwrap_or_default()
    });
}

fn register_vectors(engine: &mut Engine) {
    engine.register_type_with_name::<DVec3>("vector");
    engine.register_fn("vec", |x: Dynamic, y: Dynamic, z: Dynamic| -> RhaiResult<DVec3> {
        Ok(DVec3::new(number(&x)?, number(&y)?, number(&z)?))
    });
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        engine.register_get(name, move |vector: &mut DVec3| vector[axis]);
        engine.register_set(name, move |vector: &mut DVec3, value: Dynamic| -> RhaiResult<()> {
            vector[axis] = number(&value)?;
            Ok(())
        });
    }
    engine.register_fn("+", |a: DVec3, b: DVec3| a + b).register_fn("-", |a: DVec3, b: DVec3| a - b);
    engine.register_fn("-", |a: DVec3| -a);
    engine.register_fn("==", |a: DVec3, b: DVec3| a == b).register_fn("!=", |a: DVec3, b: DVec3| a != b);
    engine.register_fn("*", |a: DVec3, by: f64| a * by).register_fn("*", |a: DVec3, by: i64| a * by as f64);
    engine.register_fn("*", |by: f64, a: DVec3| a * by).register_fn("*", |by: i64, a: DVec3| a * by as f64);
    engine.register_fn("/", |a: DVec3, by: f64| a / by).register_fn("/", |a: DVec3, by: i64| a / by as f64);
    engine.register_fn("length", DVec3::length).register_fn("unit", DVec3::normalize_or_zero);
    engine.register_fn("dot", DVec3::dot).register_fn("cross", DVec3::cross).register_fn("distance", DVec3::distance);
}
