//! Music selection. Combat music starts at once and outlasts the fight, so that it does not flip back and forth.

use std::borrow::Cow;

use halfspace_engine::audio::Mixer;
use halfspace_sim::LevelEffect;
use halfspace_sim::protocol::{Mode, Tick};

use super::listener::Listener;
use crate::art::{Art, Music, NO_MUSIC};
use crate::present::level_resources::LevelResources;

pub(super) const CALM: &str = "undertow";
const FIGHT: &str = "crucible";
const BOSS: &str = "overseer";
/// Combat starts when the awake machines in this range have this much health in total: two small or one large.
const THREAT_RANGE: f64 = 1100.0;
const COMBAT_HEALTH: i64 = 110;
const LINGER_SECONDS: f64 = 9.0;

/// The music that a trigger has changed to, or else the level's.
pub(super) fn wanted<'a>(listener: &Listener<'a>) -> Option<Cow<'a, str>> {
    match listener.snapshot.music.and_then(|entity| listener.resources.effect(entity)) {
        Some(LevelEffect::Music(name)) if name.is_empty() => Some(NO_MUSIC.into()),
        Some(LevelEffect::Music(name)) => Some(name.into()),
        _ => of_level(listener.resources),
    }
}

/// The music that a level asks for: its `music`, or else the CD track that a Quake map's `sounds` numbers, if a mod has
/// that.
fn of_level(resources: &LevelResources) -> Option<Cow<'_, str>> {
    let world = resources.worldspawn()?;
    let cd_track = || {
        let name = format!("track{:02}", world.number("sounds").filter(|&number| number >= 1.0)? as u32);
        resources.art.music(&name).map(|_| name.into())
    };
    world.get("music").map(Cow::Borrowed).or_else(cd_track)
}

#[derive(Default)]
pub(super) struct MusicSelector {
    playing: Option<String>,
    last_fight: Option<Tick>,
}

impl MusicSelector {
    /// Fades to the music called `name`, unless it is playing.
    pub(super) fn play(&mut self, art: &Art, name: &str, mixer: &mut Mixer) {
        if self.playing.as_deref() != Some(name) {
            // A map made for another game may name a track that we do not have.
            let music = (name != NO_MUSIC).then(|| art.music(name).or_else(|| art.music(CALM))).flatten();
            match music.as_deref() {
                Some(Music::Score(score)) => mixer.set_music(Some(score)),
                Some(Music::Track(track)) => mixer.set_track(Some(track)),
                None => mixer.set_music(None),
            }
            self.playing = Some(name.to_owned());
        }
    }

    /// Plays `wanted`, which may differ from one frame to the next, or the music of a fight in its place. A sound file
    /// plays on through fights, as it is too long to start again after each.
    pub(super) fn update(&mut self, wanted: Option<&str>, listener: &Listener, mixer: &mut Mixer) {
        let Listener { resources, snapshot, camera, .. } = *listener;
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
        let is_track = |name| matches!(resources.art.music(name).as_deref(), Some(Music::Track(_)));
        let name = match wanted {
            Some(name) if name == NO_MUSIC || is_track(name) => name,
            _ if has_boss => BOSS,
            None if snapshot.mode == Mode::Deathmatch => FIGHT,
            Some(BOSS) => BOSS,
            _ if self.last_fight.is_some() => FIGHT,
            _ => wanted.unwrap_or(CALM),
        };
        self.play(&resources.art, name, mixer);
    }
}
