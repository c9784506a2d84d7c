//! The machines' models. Each has its own silhouette and colour, and the clips `idle`, `move`, `warn`, `strike`,
//! `flinch` and `die`. `strike` starts in the pose that `warn` ends in.

mod boss;
mod clips;
mod crawler;
mod flyer;
mod gunner;
mod heavy;
mod lobber;
mod rusher;
pub(super) mod stoker;

use crate::models::modelling::Rig;

pub(super) fn all() -> Vec<(&'static str, Rig)> {
    vec![
        ("rusher", rusher::build()),
        ("gunner", gunner::build()),
        ("lobber", lobber::build()),
        ("flyer", flyer::build()),
        ("heavy", heavy::build()),
        ("crawler", crawler::build()),
        ("boss", boss::build()),
    ]
}
