//! Makes a file ready to be watched. That means running a script or reading a whole demo, so it has a thread to itself.

use std::ops::ControlFlow;
use std::path::Path;

use crate::client::Outcome;
use crate::demo::{Outline, Projector, Replay};
use crate::library::{Assets, Found, Library};
use crate::studio::Film;

pub(super) struct Reel {
    pub(super) projector: Projector,
    pub(super) outline: Outline,
    pub(super) assets: Assets,
    /// Why it stops early, if it does.
    pub(super) fault: Option<String>,
}

impl Reel {
    pub(super) fn load(replay: Replay, path: &Path, library: &Library, assets: &Assets) -> Outcome<Self> {
        let open = |found: &Found, quality| Ok(library.open(found, quality, &|_| ControlFlow::Continue(()))?.level);
        let Film { demo, assets, fault } = Film::of(replay, path, assets, &open)?;
        let blame = |cause| format!("{}: {cause}", path.display());
        let mut projector = Projector::new(demo).map_err(blame)?;
        Ok(Self { outline: Outline::of(&mut projector).map_err(blame)?, projector, assets, fault })
    }
}
