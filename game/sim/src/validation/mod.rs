//! Validation of untrusted state. A whole World is checked by [`World::check`](crate::World::check).

mod physics_state;
mod server_messages;

pub(crate) use physics_state::{has_safe_floats, is_valid_body};
pub use server_messages::{are_valid_events, is_valid_snapshot};
