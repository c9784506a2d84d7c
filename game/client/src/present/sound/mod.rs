//! All that is heard, played on the engine's Mixer. It knows no device, so a window, a file and a test hear the same.

mod cues;
mod ear;
mod loops;
mod music;

pub(super) use cues::Cues;
use ear::{Ear, Origin};
use halfspace_engine::audio::{Mixer, Playback, VoiceId};
use halfspace_engine::math::Random;
use loops::Loops;
use music::Music;

use super::Presenter;
use super::hud::{COUNT_SECONDS, ROW_SECONDS, ROWS};
use crate::art::Art;
use halfspace_sim::protocol::Mode;

/// A sound that is fainter than this is not worth a voice.
const FAINTEST: f64 = 0.015;
/// No two playings of a sound differ in pitch by more than twice this.
const DETUNE: f64 = 0.04;
const TALLY_SECONDS: f64 = 0.06;

/// What a menu answers with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is named for what the user did")]
pub enum MenuSound {
    Move,
    Select,
    Back,
    Refuse,
    Adjust,
    Save,
}

/// A sound that is still playing, and so must follow the listener's head.
struct Ringing {
    voice: VoiceId,
    origin: Origin,
    is_screened: bool,
    speed: f32,
}

/// The voices and the music of one window, from level to level.
pub struct Sounds {
    art: Art,
    random: Random,
    ringing: Vec<Ringing>,
    loops: Loops,
    music: Music,
    /// How long the results had been up at the last call.
    tallied: f64,
    /// Whether the game that was last played has results to count up.
    has_tally: bool,
}

impl Sounds {
    /// Menus use `art`; a game uses its Presenter's.
    pub fn new(art: Art) -> Self {
        let (ringing, loops, music) = Default::default();
        Self { art, random: Random::new(0), ringing, loops, music, tallied: 0.0, has_tally: true }
    }

    /// Takes the menus' sounds from other art, and lets the music go on.
    pub fn use_art(&mut self, art: Art) {
        self.art = art;
    }

    /// Plays what `presenter` has observed since the last call, as it is heard from where it now looks.
    pub fn play(&mut self, presenter: &mut Presenter, mixer: &mut Mixer) {
        let mut once: Vec<_> = presenter.cues.waiting.drain(..).map(|cue| (cue.name, cue.origin)).collect();
        let ear = Ear::new(&presenter.theatre, &presenter.latest, presenter.listener());
        self.ringing.retain(|it| mixer.adjust(it.voice, ear.playback(&it.origin, it.is_screened).speed(it.speed)));
        self.loops.update(&ear, mixer, &mut once);
        for (name, origin) in once.into_iter().filter(|(_, origin)| ear.loudness(origin) > FAINTEST) {
            let Some(sound) = ear.theatre.art.sound(&name) else { continue };
            let (is_screened, speed) =
                (ear.is_screened(&origin), self.random.between(1.0 - DETUNE..1.0 + DETUNE) as f32);
            let voice = mixer.play(&sound, ear.playback(&origin, is_screened).speed(speed));
            self.ringing.push(Ringing { voice, origin, is_screened, speed });
        }
        self.music.follow(&ear, mixer);
        (self.tallied, self.has_tally) = (0.0, presenter.latest.mode != Mode::Deathmatch);
    }

    /// Stops the sounds that go on, until the next [`play`](Self::play). The music does not stop.
    pub fn pause(&mut self, mixer: &mut Mixer) {
        self.loops.stop(mixer);
    }

    /// The music of the menus, and no game.
    pub fn title(&mut self, mixer: &mut Mixer) {
        self.pause(mixer);
        self.music.play(&self.art, music::CALM, mixer);
    }

    /// The counting and stamping of results that have been up for `seconds`.
    pub fn results(&mut self, seconds: f64, mixer: &mut Mixer) {
        self.title(mixer);
        let before = std::mem::replace(&mut self.tallied, seconds);
        for start in (0..ROWS).filter(|_| self.has_tally).map(|row| f64::from(row) * ROW_SECONDS) {
            let end = start + COUNT_SECONDS;
            if before < end && end <= seconds {
                self.ring("menus/stamp", mixer);
            } else if (start..end).contains(&seconds)
                && (before / TALLY_SECONDS) as u32 != (seconds / TALLY_SECONDS) as u32
            {
                self.ring("menus/tally", mixer);
            }
        }
    }

    /// Answers something that the user did in a menu.
    pub fn menu(&mut self, sound: MenuSound, mixer: &mut Mixer) {
        let name = match sound {
            MenuSound::Move => "menus/move",
            MenuSound::Select => "menus/select",
            MenuSound::Back => "menus/back",
            MenuSound::Refuse => "menus/refuse",
            MenuSound::Adjust => "menus/adjust",
            MenuSound::Save => "menus/save",
        };
        self.ring(name, mixer);
    }

    fn ring(&self, name: &str, mixer: &mut Mixer) {
        self.art.sound(name).into_iter().for_each(|sound| _ = mixer.play(&sound, Playback::default()));
    }
}
