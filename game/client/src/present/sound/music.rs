//! Which piece plays. A fight's music starts at once and outlasts the fight, so that it does not come and go.

use halfspace_engine::audio::Mixer;

use super::ear::Ear;
use crate::art::Art;
use halfspace_sim::protocol::{Mode, Tick};

pub(super) const CALM: &str = "undertow";
const FIGHT: &str = "crucible";
const BOSS: &str = "overseer";
/// The world's `music` for a level that has none.
const SILENCE: &str = "none";
/// Machines within this distance are a threat, and with this much health between them a fight: two small or one large.
const THREAT_RANGE: f64 = 1100.0;
const FIGHTING_HEALTH: i64 = 110;
const LINGER_SECONDS: f64 = 9.0;

#[derive(Default)]
pub(super) struct Music {
    playing: Option<String>,
    last_fight: Option<Tick>,
}

impl Music {
    pub(super) fn play(&mut self, art: &Art, name: &str, mixer: &mut Mixer) {
        if self.playing.as_deref() != Some(name) {
            // A map made for another game may name a track that we do not have.
            let score = (name != SILENCE).then(|| art.score(name).or_else(|| art.score(CALM))).flatten();
            mixer.set_music(score.as_ref());
            self.playing = Some(name.to_owned());
        }
    }

    pub(super) fn follow(&mut self, ear: &Ear, mixer: &mut Mixer) {
        let Ear { theatre, world, camera, .. } = *ear;
        let own = theatre.world().and_then(|world| world.get("music"));
        let (mut threat, mut has_boss) = (0, false);
        for machine in world.machines.iter().filter(|machine| machine.is_awake && machine.health > 0) {
            let Some(row) = theatre.rules.machines.get(machine.kind) else { continue };
            let centre = row.centre(machine.position);
            has_boss |= row.is_boss();
            if centre.distance(camera.eye) < THREAT_RANGE && theatre.level.might_see(camera.eye, centre) {
                threat += i64::from(row.health);
            }
        }
        self.last_fight = self.last_fight.filter(|last| (*last..last.after(LINGER_SECONDS)).contains(&world.tick));
        if threat >= FIGHTING_HEALTH || threat > 0 && self.last_fight.is_some() {
            self.last_fight = Some(world.tick);
        }
        let name = match own {
            Some(SILENCE) => SILENCE,
            _ if has_boss => BOSS,
            None if world.mode == Mode::Deathmatch => FIGHT,
            Some(BOSS) => BOSS,
            _ if self.last_fight.is_some() => FIGHT,
            _ => own.unwrap_or(CALM),
        };
        self.play(&theatre.art, name, mixer);
    }
}
