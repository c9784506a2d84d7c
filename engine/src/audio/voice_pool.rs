//! Voice pool with voice stealing: when it is full, the quietest voice is faded out to make room.

use super::block::Block;
use super::voice::Voice;

/// More than an ear can tell apart.
pub(super) const VOICE_LIMIT: usize = 48;

/// A handle to a voice, valid for as long as it plays. A mixer never reuses one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VoiceId(u64);

/// Neither list outgrows [`VOICE_LIMIT`], so neither allocates again.
pub(super) struct VoicePool {
    playing: Vec<(VoiceId, Voice)>,
    fading: Vec<Voice>,
    started: u64,
}

impl VoicePool {
    pub(super) fn new() -> VoicePool {
        VoicePool { playing: Vec::with_capacity(VOICE_LIMIT), fading: Vec::with_capacity(VOICE_LIMIT), started: 0 }
    }

    pub(super) fn start(&mut self, voice: Voice) -> VoiceId {
        self.started += 1;
        let id = VoiceId(self.started);
        if self.playing.len() == VOICE_LIMIT {
            let loudnesses = self.playing.iter().map(|(id, voice)| (*id, voice.loudness()));
            match loudnesses.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((quietest, loudness)) if loudness <= voice.loudness() => self.stop(quietest),
                _ => return id,
            }
        }
        self.playing.push((id, voice));
        id
    }

    pub(super) fn get_mut(&mut self, id: VoiceId) -> Option<&mut Voice> {
        self.playing.iter_mut().find(|entry| entry.0 == id).map(|entry| &mut entry.1)
    }

    pub(super) fn stop(&mut self, id: VoiceId) {
        let Some(index) = self.playing.iter().position(|entry| entry.0 == id) else { return };
        let (_, mut voice) = self.playing.remove(index);
        voice.stop();
        if self.fading.len() < VOICE_LIMIT {
            self.fading.push(voice);
        } else if let Some(faintest) = self.fading.iter_mut().min_by(|a, b| a.loudness().total_cmp(&b.loudness()))
            && faintest.loudness() < voice.loudness()
        {
            *faintest = voice;
        }
    }

    pub(super) fn stop_all(&mut self) {
        while let Some(&(id, _)) = self.playing.last() {
            self.stop(id);
        }
    }

    /// Removes every voice at once, for when they have been faded out already.
    pub(super) fn clear(&mut self) {
        self.playing.clear();
        self.fading.clear();
    }

    pub(super) fn mix(&mut self, dry: &mut Block, echo: &mut Block) {
        self.playing.retain_mut(|(_, voice)| voice.mix(dry, echo));
        self.fading.retain_mut(|voice| voice.mix(dry, echo));
    }
}
