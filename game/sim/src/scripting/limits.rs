//! A script's budgets. Work is counted and never timed, so a script stops at the same tick everywhere.

/// Steps of the interpreter in one hook, and in all the hooks of one tick.
pub(crate) const MAX_HOOK_STEPS: u64 = 50_000;
pub(crate) const MAX_TICK_STEPS: u64 = 1_000_000;
/// Entities that scripts create in one tick.
pub(crate) const MAX_CREATED: u32 = 256;
/// These four bound a script's memory: every variable of every nested call may hold a value of the greatest size.
pub(crate) const MAX_CALL_DEPTH: usize = 16;
pub(crate) const MAX_VARIABLES: usize = 64;
pub(crate) const MAX_ITEMS: usize = 256;
pub(crate) const MAX_TEXT_BYTES: usize = 2048;
/// Depth of nested expressions.
pub(crate) const MAX_NESTING: usize = 48;
/// The size of one entity's state, where a value is 1 and so are each 16 bytes of text; and its depth.
pub(crate) const MAX_STATE_SIZE: usize = 512;
pub(crate) const MAX_STATE_DEPTH: usize = 8;
/// The largest magnitude of a number that a script stores or gives to the game.
pub(crate) const MAX_NUMBER: f64 = 1e9;
/// Timers of one entity, and the bytes of a timer's or a HUD slot's name.
pub(crate) const MAX_TIMERS: usize = 16;
pub(crate) const MAX_NAME_BYTES: usize = 64;
/// HUD slots of one player, and of the game. With [`MAX_NAME_BYTES`] for each text, they fit a view in a Snapshot.
pub(crate) const MAX_HUD_SLOTS: usize = 6;
