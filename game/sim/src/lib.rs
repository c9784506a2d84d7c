//! The rules: a World and one tick's Commands give the next World and some Events. It knows no screen, speaker,
//! clock or socket, and gives the same bits everywhere.
//!
//! [`Rules`] are the tables, a [`Scenario`] holds all that never changes in a game, and a [`World`] all that does.

pub mod assets;
mod attack;
mod cheats;
mod check;
mod classes;
mod crowd;
mod damage;
mod foresight;
mod hash;
mod machine;
mod motion;
mod mover;
pub mod outline;
mod past;
mod player;
pub mod protocol;
mod revision;
pub mod rules;
mod running_game;
mod scenario;
mod scenery;
mod signal;
mod space;
mod thing;
mod trace;
mod trap;
mod trigger;
mod vetting;
mod view;
mod world;

pub use cheats::SimError;
pub use check::MAX_PLAYERS;
pub use classes::{ClassInfo, ClassShape, KeyInfo, KeyKind, classes};
pub use foresight::Foresight;
pub use machine::{Frame, MachineRow, MoveRow, Style};
pub use motion::RUN_SPEED;
pub use past::MAX_REWIND;
pub use player::{BREATH_SECONDS, Carry};
pub use rules::{RuleText, Rules, RulesError};
pub use running_game::{Arrival, RunningGame, Step, turn_of};
pub use scenario::{Scenario, Settings, Warning};
pub use scenery::{Scenery, scenery};
pub use vetting::{knows_all_in, knows_all_of};
pub use world::World;

pub use crate::protocol::Mode;
