//! The demo that plays behind a site's menu. The browser has no bot and no compiler to run the tour's script with.

use halfspace_engine::level::PlayableLevel;
use halfspace_engine::math::Angles;
use halfspace_replay::Replay;
use halfspace_replay::demo::{Recorder, Recording};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Cheat, Command, TICKS_PER_SECOND};
use halfspace_sim::{RunningGame, Scenario, Settings, Step};
use halfspace_tools::terminal::Outcome;
use halfspace_web::site::source_id;

use crate::headless::PlayableDemo;
use crate::level_loading::{LevelLoadError, ResolvedLevel};

/// One turn of the view.
const PAN_TICKS: u32 = 40 * TICKS_PER_SECOND;

/// The tour, if it plays the site's first level, and otherwise a look round that level. So the menu needs no download
/// that a new game does not.
pub(super) fn record(first: &ResolvedLevel, level: &PlayableLevel) -> Outcome<Vec<u8>> {
    let id = source_id(level.source());
    let only_first = |resolved: &ResolvedLevel, _| {
        let missing = || LevelLoadError::Missing { name: resolved.name.clone(), levels: vec![first.name.clone()] };
        (source_id(resolved.source()) == id).then(|| level.clone()).ok_or_else(missing)
    };
    if let Replay::Script(script) = Replay::tour(&first.assets)?
        && let Ok((bytes, _)) = PlayableDemo::record(&script, &first.assets, &only_first)
    {
        return Ok(bytes);
    }
    pan(&first.name, level, &first.assets)
}

fn pan(name: &str, level: &PlayableLevel, assets: &Assets) -> Outcome<Vec<u8>> {
    let settings = Settings { monsters: false, ..Settings::default() };
    let mut game = RunningGame::alone(name, Scenario::new(level, assets.rules_at(level.revision())?, settings), None);
    let start = game.view_angles().yaw.0;
    let turn = |tick| {
        let angles = Angles::new(start - 360.0 * f64::from(tick) / f64::from(PAN_TICKS), 0.0);
        Step::Tick(vec![Command::default().with_angles(angles)])
    };
    let mut recorder = Recorder::in_memory(Recording::default());
    recorder.begin(&game)?;
    for step in [Step::Cheat(game.player(), Cheat::God(true))].into_iter().chain((0..PAN_TICKS).map(turn)) {
        let events = game.apply(&step)?;
        recorder.add(&step, &game, &events)?;
    }
    Ok(recorder.into_sink()?)
}
