//! The names that a script may use. docs/scripts.md describes each, and a test holds both against the definitions.

use super::Hook;

/// Every function, in groups that are separated by spaces. A call of any other is refused when the script is read.
pub const FUNCTIONS: [&str; 6] = [
    "game now tick random find named near ray sweep path bounds key has ammo seconds_left sees",
    "create launch attack explode damage impulse give take remove activate fire_targets after cancel finish",
    "walk_to stop start_move",
    "say show hide sound effect beam light print",
    "vec length unit dot cross distance sqrt sin cos acos atan pow floor round abs min max parse_number",
    "len is_empty contains index_of push pop insert clear reverse keys values range split sub_string starts_with \
     ends_with to_upper to_lower to_string to_float type_of",
];

/// The properties of an entity. Any other name after its dot is part of its state.
pub const PROPERTIES: [&str; 22] = [
    "exists",
    "alive",
    "class",
    "name",
    "state",
    "position",
    "velocity",
    "eye",
    "aim",
    "yaw",
    "on_ground",
    "health",
    "speed",
    "gravity",
    "owner",
    "fuse",
    "enemy",
    "busy",
    "weapon",
    "frags",
    "enabled",
    "open",
];

/// Each hook, as it is written after `fn`.
pub fn hook_signatures() -> impl Iterator<Item = String> {
    Hook::ALL.iter().map(|hook| hook.signature())
}

pub(super) fn functions() -> impl Iterator<Item = &'static str> + Clone {
    FUNCTIONS.into_iter().flat_map(|group| group.split(' '))
}
