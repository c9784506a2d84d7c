//! The conditions of `expect` and `until`. Scripts evaluate them, and so does a demo that is recorded again.

mod comparison;
mod event_log;
mod quantity;

pub(crate) use comparison::Condition;
pub(crate) use event_log::EventLog;
pub(crate) use quantity::positions_of;
