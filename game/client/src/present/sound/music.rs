//! Music selection. Combat music starts at once and outlasts the fight, so that it does not flip back and forth.

use halfspace_engine::audio::Mixer;
use halfspace_sim::protocol::{Mode, Tick};

use super::listener::Listener;
use crate::art::Art;

pub(super) const CALM: &str = "undertow";
const FIGHT: &str = "crucible";
const BOSS: &str = "overseer";
/// The value of the worldspawn's `music` key that asks for silence.
const SILENCE: &str = "none";
/// Combat starts when the awake machines in this range have this much health in total: two small or one large.
const THREAT_RANGE: f64 = 1100.0;
const COMBAT_HEALTH: i64 = 110;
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

    pub(super) fn update(&mut self, listener: &Listener, mixer: &mut Mixer) {
        let Listener { resources, snapshot, camera, .. } = *listener;
        let own = resources.worldspawn().and_then(|entity| entity.get("music"));
        let mut threat = 0;
        let mut has_boss = false;
        for machine in snapshot.machines.iter().filter(|machine| machine.is_awake && machine.health > 0) {
            let Some(row) = resources.rules.machines.get(machine.kind) else { continue };
            let centre = row.centre(machine.position);
            has_boss |= row.is_boss();
            if centre.distance(camera.eye) < THREAT_RANGE && resources.level.might_see(camera.eye, centre) {
                threat += i64::from(row.health);
            }
        }
        self.last_fight = self.last_fight.filter(|last| (*last..last.after(LINGER_SECONDS)).contains(&snapshot.tick));
        if threat >= COMBAT_HEALTH || threat > 0 && self.last_fight.is_some() {
            self.last_fight = Some(snapshot.tick);
        }
        let name = match own {
            Some(SILENCE) => SILENCE,
            _ if has_boss => BOSS,
            None if snapshot.mode == Mode::Deathmatch => FIGHT,
            Some(BOSS) => BOSS,
            _ if self.last_fight.is_some() => FIGHT,
            _ => own.unwrap_or(CALM),
        };
        self.play(&resources.art, name, mixer);
    }
}
