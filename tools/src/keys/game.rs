//! The form of the values that the game reads. The compiler does not depend on the sim, so a test holds this against the
//! sim's classes: tests/tests/halfspace/modding/keys.rs.

use super::row::{KeyRow, Scope, Value, supported, unsupported};

/// Keys that Quake engines read, with or without an underscore.
pub(super) const WORLD_KEYS: &[KeyRow] = &[
    supported(&["fog"], Scope::World, Value::Between(1, 4)),
    supported(&["wateralpha", "slimealpha", "lavaalpha", "telealpha"], Scope::World, Value::Numbers(1)),
    supported(&["sky", "skyname"], Scope::World, Value::Text),
    unsupported(&["skyfog"], Scope::World, "the sky takes no fog of its own").unless(0.0),
];

/// A mod may add classes, so a key has the same form on every class.
pub(super) fn value_of(class: &str, key: &str) -> Value {
    match key {
        "_color" | "angles" | "axis" | "fog_color" | "fog_color2" | "mangle" | "movedir" | "origin" | "rotate" => {
            Value::Numbers(3)
        }
        // A machine's are the prefix of its sounds' names.
        "sounds" if class.starts_with("monster_") => Value::Text,
        "accel" | "alpha" | "angle" | "cnt" | "color" | "count" | "delay" | "distance" | "dmg" | "duration"
        | "fog_density" | "fog_density2" | "fov" | "gravity" | "health" | "height" | "is_waiting" | "lip"
        | "next_script" | "nextthink" | "par" | "radius" | "range" | "rate" | "scale" | "script" | "script_delay"
        | "script_num" | "solid" | "sounds" | "spawnflags" | "speed" | "speed2" | "style" | "style2" | "t_length"
        | "t_width" | "volume" | "wait" | "weapon" => Value::Numbers(1),
        "cone" | "core" | "light" | "shafts" => Value::Numbers(1),
        "message" if class == "trigger_setskill" => Value::Numbers(1),
        _ => Value::Text,
    }
}
