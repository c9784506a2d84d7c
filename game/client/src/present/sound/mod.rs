//! The sound system: plays one-shots, loops and music on the engine's Mixer. It knows no audio device, so a window, an
//! exported file and a test get the same samples.

mod listener;
mod loops;
mod music;
mod queue;

use halfspace_engine::audio::{Mixer, Playback, VoiceId};
use halfspace_engine::math::Random;
use halfspace_sim::protocol::Mode;
pub(super) use listener::Listener;
use listener::SoundOrigin;
use loops::Loops;
use music::MusicSelector;
pub(super) use queue::SoundQueue;

use super::hud::{COUNT_SECONDS, ROW_SECONDS, ROWS};
use crate::art::Art;

/// A quieter sound is not given a voice.
const MIN_GAIN: f64 = 0.015;
/// Each one-shot's playback speed varies at random by up to this much either way.
const DETUNE: f64 = 0.04;
/// The interval between ticks while the intermission counts up.
const TALLY_SECONDS: f64 = 0.06;

/// A menu's feedback sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuSound {
    /// The selection moved.
    Move,
    /// A row was chosen.
    Select,
    /// A page was closed.
    Back,
    /// The action is not available.
    Refuse,
    /// A value was changed.
    Adjust,
    /// The game was saved.
    Save,
}

/// A one-shot that is still playing, and is spatialised again as the listener moves.
struct ActiveVoice {
    voice: VoiceId,
    origin: SoundOrigin,
    is_occluded: bool,
    speed: f32,
}

/// The voices and music of one client. It outlives levels.
pub struct SoundSystem {
    art: Art,
    random: Random,
    voices: Vec<ActiveVoice>,
    loops: Loops,
    music: MusicSelector,
    /// How long the intermission had been open at the last call.
    tally_seconds: f64,
    /// Whether the last game played has results to count up. A deathmatch has none.
    has_tally: bool,
}

impl SoundSystem {
    /// Menus use `art`; a game uses its Presenter's.
    pub fn new(art: Art) -> Self {
        Self {
            art,
            random: Random::new(0),
            voices: Vec::new(),
            loops: Loops::default(),
            music: MusicSelector::default(),
            tally_seconds: 0.0,
            has_tally: true,
        }
    }

    /// Replaces the art that menu sounds come from. The music plays on.
    pub fn set_art(&mut self, art: Art) {
        self.art = art;
    }

    /// Starts the sounds in `sound_queue`, and updates the playing voices, the loops and the music for `listener`.
    pub(super) fn play_queue(&mut self, sound_queue: &mut SoundQueue, listener: &Listener, mixer: &mut Mixer) {
        let mut one_shots: Vec<_> = sound_queue.pending.drain(..).map(|queued| (queued.name, queued.origin)).collect();
        self.voices.retain(|it| mixer.adjust(it.voice, listener.playback(&it.origin, it.is_occluded).speed(it.speed)));
        self.loops.update(listener, mixer, &mut one_shots);
        for (name, origin) in one_shots.into_iter().filter(|(_, origin)| listener.gain_of(origin) > MIN_GAIN) {
            let Some(sound) = listener.resources.art.sound(&name) else { continue };
            let is_occluded = listener.is_occluded(&origin);
            let speed = if origin.is_detuned { self.random.between(1.0 - DETUNE..1.0 + DETUNE) as f32 } else { 1.0 };
            let voice = mixer.play(&sound, listener.playback(&origin, is_occluded).speed(speed));
            self.voices.push(ActiveVoice { voice, origin, is_occluded, speed });
        }
        self.music.update(music::wanted(listener).as_deref(), listener, mixer);
        self.tally_seconds = 0.0;
        self.has_tally = listener.snapshot.mode != Mode::Deathmatch;
    }

    /// Stops the looping sounds until the next [`play`](Self::play). The music plays on.
    pub fn pause(&mut self, mixer: &mut Mixer) {
        self.loops.stop(mixer);
    }

    /// Stops the looping sounds and plays the menu music.
    pub fn play_title_music(&mut self, mixer: &mut Mixer) {
        self.pause(mixer);
        self.music.play(&self.art, music::CALM, mixer);
    }

    /// Plays the counting and stamping sounds of an intermission that has been open for `seconds`.
    pub fn play_intermission(&mut self, seconds: f64, mixer: &mut Mixer) {
        self.play_title_music(mixer);
        let before = std::mem::replace(&mut self.tally_seconds, seconds);
        for start in (0..ROWS).filter(|_| self.has_tally).map(|row| f64::from(row) * ROW_SECONDS) {
            let end = start + COUNT_SECONDS;
            if before < end && end <= seconds {
                self.play_local("menus/stamp", mixer);
            } else if (start..end).contains(&seconds)
                && (before / TALLY_SECONDS) as u32 != (seconds / TALLY_SECONDS) as u32
            {
                self.play_local("menus/tally", mixer);
            }
        }
    }

    /// Plays a menu's feedback sound.
    pub fn play_menu_sound(&mut self, sound: MenuSound, mixer: &mut Mixer) {
        let name = match sound {
            MenuSound::Move => "menus/move",
            MenuSound::Select => "menus/select",
            MenuSound::Back => "menus/back",
            MenuSound::Refuse => "menus/refuse",
            MenuSound::Adjust => "menus/adjust",
            MenuSound::Save => "menus/save",
        };
        self.play_local(name, mixer);
    }

    fn play_local(&self, name: &str, mixer: &mut Mixer) {
        if let Some(sound) = self.art.sound(name) {
            mixer.play(&sound, Playback::default());
        }
    }
}
