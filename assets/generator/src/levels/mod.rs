//! The built-in levels, written as Valve 220 `.map` text. `plan` collects brushes and entities, `props` are the
//! fittings that any level can use, and each level is a recipe.

mod alignment;
mod brush;
mod intake;
mod plan;
mod props;
mod shell;

use crate::Files;

pub(crate) fn files() -> Files {
    vec![("levels/intake.map".into(), intake::plan().text().into_bytes())]
}
