//! The simulation: a World and one tick's Commands give the next World and some Events. It touches no screen, speaker,
//! clock or socket, and gives the same bits everywhere.
//!
//! Each layer imports only those before it:
//!
//! 1. [`protocol`]: Commands, Snapshots and Events. `hash` and `revision` keep old demos valid. [`scripting`] is the
//!    language of mods.
//! 2. [`rules`], the tables; then `classes`, [`assets`], `scenery` and `level_effect`, which read them.
//! 3. `scenario`: all that never changes in a game, with the entities as spawn definitions.
//! 4. `player_movement`, `prediction` and [`entity_graph`], which need no World.
//! 5. `world`: all that changes, and the behaviour of every entity.
//! 6. `running_game`: the [`RunningGame`] that every mode steps.

pub mod assets;
mod classes;
pub mod entity_graph;
mod entity_ref;
mod hash;
mod ladder_movement;
mod level_effect;
mod placed_light;
mod player_movement;
mod prediction;
pub mod protocol;
mod revision;
pub mod rules;
mod running_game;
mod scenario;
mod scenery;
pub mod scripting;
mod validation;
mod world;

pub use classes::{ClassInfo, ClassShape, KeyInfo, KeyKind, classes};
pub use level_effect::{Emitter, LevelEffect, ParticleLook, SoundEffect};
pub use placed_light::PlacedLight;
pub use player_movement::RUN_SPEED;
pub use prediction::PredictionState;
pub use protocol::Mode;
pub use rules::{BodyClass, MachineRow, MoveRow, MoveStyle, RuleText, Rules, RulesError, overriding_model};
pub use running_game::{RunningGame, StartingPlayers, Step, forced_angles};
pub use scenario::{ElevatorCall, KeyNames, KeySet, Placed, PlacedKind, Scenario, Settings, Warning, map_hack_class};
pub use scenery::{Scenery, placed_models, scenery};
pub use validation::{are_valid_events, is_valid_snapshot};
pub use world::{Arrival, BREATH_SECONDS, CarryOver, MAX_PLAYERS, MAX_REWIND, SimError, World};
