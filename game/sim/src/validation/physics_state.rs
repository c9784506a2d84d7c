//! Validation of bodies and floats that came from a file or the network.

use halfspace_engine::physics::{Body, BodyShape};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::entity_ref::EntityRef;

/// The largest magnitude of a float: two months of falling.
const MAX_FLOAT: f64 = 1e10;
/// The least upward component of a ground normal.
const MIN_GROUND_NORMAL_Z: f64 = 0.01;

/// Whether `body` has the expected shapes, and any ground under it has a valid normal.
pub(crate) fn is_valid_body(body: &Body<EntityRef>, body_shape: BodyShape) -> bool {
    let has_shape = serde_json::to_value(body).is_ok_and(|body| serde_json::json!(body_shape) == body["build"]);
    has_shape
        && body.ground().is_none_or(|ground| ground.normal.is_normalized() && ground.normal.z > MIN_GROUND_NORMAL_Z)
}

/// Whether every float in `value` is finite and within [`MAX_FLOAT`]. JSON has only finite numbers, so a value with any
/// other does not survive the round trip.
pub(crate) fn has_safe_floats<T: Serialize + DeserializeOwned>(
    value: &T,
    is_the_same: impl FnOnce(&T) -> bool,
) -> bool {
    fn is_small(value: &Value) -> bool {
        match value {
            Value::Number(number) if number.is_f64() => number.as_f64().is_some_and(|it| it.abs() <= MAX_FLOAT),
            Value::Array(entries) => entries.iter().all(is_small),
            Value::Object(fields) => fields.values().all(is_small),
            _ => true,
        }
    }
    let tree = serde_json::to_value(value).ok().filter(is_small);
    tree.and_then(|tree| serde_json::from_value(tree).ok()).is_some_and(|copy| is_the_same(&copy))
}
