//! The client in a browser. [`Player`] is what the page's JavaScript calls, and [`site`] has the files that
//! `halfspace publish` writes for it. The page does all the fetching and storing, so this crate also builds and is
//! tested natively. Its API is not stable.
#![doc(hidden)]

mod demo_runner;
mod downloads;
mod host;
mod key_codes;
mod late_sounds;
mod levels;
mod network;
mod player;
mod resolution;
pub mod site;
mod status;
mod user_files;

pub use demo_runner::DemoRunner;
pub use player::Player;
pub use user_files::UserFiles;
