//! From watching to playing: taking over at the tick that is shown, or racing the demo from its level's start.

use halfspace_replay::demo::{LoadedBundle, TakeOver};
use halfspace_sim::Mode;

use super::viewer::DemoViewer;
use crate::environment::Environment;
use crate::ghosts::Ghosts;
use crate::single_player::{DemoStart, SinglePlayer};
use crate::system::Outcome;

impl DemoViewer {
    /// The rest of the demo, which is called `name`, goes on as a ghost.
    pub(super) fn take_over(&self, name: &str, env: &Environment) -> Outcome<SinglePlayer> {
        let loaded = self.playable_bundle()?;
        let demo_player = &self.demo.demo_player;
        let frame = demo_player.frame();
        if frame.snapshot.finished {
            return Err("its level is over here, so go back a tick or more to take over".into());
        }
        let ticks = frame.number - demo_player.start_of(frame.part);
        let TakeOver { game, recorder } = demo_player.demo().take_over(frame.part, ticks, &loaded)?;
        let mut log = self.log();
        log.assists.take_overs = true;
        // What is left of a damaged demo can be taken over, though not raced.
        let ghosts = Ghosts::of(name, demo_player.demo()).ok();
        Ok(self.hand_over(DemoStart { sim: game, recorder: Some(recorder), log }, env)?.against(ghosts))
    }

    /// The player starts with the demo's level, tables, settings and inventory.
    pub(super) fn race(&self, name: &str, env: &Environment) -> Outcome<SinglePlayer> {
        let loaded = self.playable_bundle()?;
        let demo_player = &self.demo.demo_player;
        let ghosts = Ghosts::of(name, demo_player.demo())?;
        let sim = demo_player.demo().begin_on(demo_player.frame().part, &loaded)?.restarted();
        Ok(self.hand_over(DemoStart { sim, recorder: None, log: self.log() }, env)?.against(Some(ghosts)))
    }

    fn playable_bundle(&self) -> Outcome<LoadedBundle> {
        let snapshot = &self.demo.demo_player.frame().snapshot;
        if snapshot.mode != Mode::Single || snapshot.players.len() != 1 {
            return Err("only a demo of single player can be taken over or raced".into());
        }
        Ok(self.loaded_bundle().ok_or("its level is still loading")?)
    }

    fn hand_over(&self, start: DemoStart, env: &Environment) -> Outcome<SinglePlayer> {
        SinglePlayer::from_demo(start, self.demo.demo_player.bundle(), &self.demo.assets, env)
    }
}
