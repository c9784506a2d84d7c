//! The application: the client's main loop, with no device in it. Each frame calls [`App::handle_input`],
//! [`App::advance`], [`App::update_sound`] and [`App::draw`]. Only the first two can change a game.

mod dispatch;
mod input;
mod output;
mod state;
mod update;

pub use state::App;
