//! Audio output through rodio. A background thread opens the device, and reopens it if it is lost, so the game never
//! waits for a device or needs to know whether there is one.
#![expect(clippy::disallowed_types, reason = "it uses threads")]

use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use halfspace_engine::audio::Mixer;
use rodio::cpal::{BufferSize, ErrorKind};
use rodio::{ChannelCount, DeviceSinkBuilder, MixerDeviceSink, SampleRate, Source};

const SAMPLE_RATE: SampleRate = NonZero::new(48_000).unwrap();
const STEREO: ChannelCount = NonZero::new(2).unwrap();
/// The device buffer: 11 ms. With rodio's default of 43 ms, a shot is heard after it is seen.
const BUFFER_FRAMES: u32 = 512;
/// How many samples are mixed each time that the Mixer is locked.
const BATCH: usize = 256;
/// The wait between attempts to open a device.
const RETRY_INTERVAL: Duration = Duration::from_secs(3);

/// A Mixer that plays on the default device whenever there is one.
pub struct AudioOutput {
    mixer: Arc<Mutex<Mixer>>,
    device_thread: Sender<DeviceMessage>,
}

enum DeviceMessage {
    Lost,
    Close,
}

impl AudioOutput {
    /// Starts looking for the default device.
    pub fn open() -> Self {
        let mixer = Arc::new(Mutex::new(Mixer::new(SAMPLE_RATE.get())));
        let (device_thread, messages) = mpsc::channel();
        let shared = mixer.clone();
        let error_sender = device_thread.clone();
        // If the thread cannot be spawned, the game runs without sound.
        _ = thread::Builder::new()
            .name("audio output".into())
            .spawn(move || run_device_thread(&shared, &error_sender, &messages));
        Self { mixer, device_thread }
    }

    /// Locks the Mixer. That blocks the device's callback, so drop the guard soon.
    pub fn mixer(&self) -> MutexGuard<'_, Mixer> {
        lock(&self.mixer)
    }
}

impl Drop for AudioOutput {
    fn drop(&mut self) {
        _ = self.device_thread.send(DeviceMessage::Close);
    }
}

fn lock(mixer: &Mutex<Mixer>) -> MutexGuard<'_, Mixer> {
    mixer.lock().unwrap_or_else(PoisonError::into_inner)
}

fn run_device_thread(
    mixer: &Arc<Mutex<Mixer>>,
    error_sender: &Sender<DeviceMessage>,
    messages: &Receiver<DeviceMessage>,
) {
    silence_alsa();
    loop {
        if let Some(sink) = open_device(error_sender) {
            let is_mono = sink.config().channel_count() < STEREO;
            sink.mixer().add(MixerSource { mixer: mixer.clone(), is_mono, batch: [0.0; BATCH], position: BATCH });
            if !matches!(messages.recv(), Ok(DeviceMessage::Lost)) {
                return;
            }
        }
        // A lost device reports its error many times. Wait until the reports stop.
        loop {
            match messages.recv_timeout(RETRY_INTERVAL) {
                Ok(DeviceMessage::Lost) => {}
                Err(RecvTimeoutError::Timeout) => break,
                Ok(DeviceMessage::Close) | Err(RecvTimeoutError::Disconnected) => return,
            }
        }
        // Otherwise every sound started in the meantime would play at once.
        lock(mixer).stop_all();
    }
}

fn open_device(error_sender: &Sender<DeviceMessage>) -> Option<MixerDeviceSink> {
    let error_sender = error_sender.clone();
    let on_error = move |error: rodio::cpal::Error| {
        if !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::RealtimeDenied | ErrorKind::DeviceChanged) {
            _ = error_sender.send(DeviceMessage::Lost);
        }
    };
    let device = || {
        let builder = DeviceSinkBuilder::from_default_device().ok()?.with_error_callback(on_error.clone());
        Some(builder.with_buffer_size(BufferSize::Fixed(BUFFER_FRAMES)))
    };
    // Try the device's default rate and channels before rodio's fallback, which picks the highest rate and a long
    // buffer.
    let preferred = device()?.with_channels(STEREO).with_sample_rate(SAMPLE_RATE).open_stream().ok();
    let mut sink = preferred.or_else(|| device()?.open_sink_or_fallback().ok())?;
    sink.log_on_drop(false);
    Some(sink)
}

/// ALSA prints several lines to the terminal for each device that it cannot open, unless it has a handler for them.
fn silence_alsa() {
    #[cfg(target_os = "linux")]
    {
        unsafe extern "C" {
            fn snd_lib_error_set_handler(handler: extern "C" fn()) -> std::ffi::c_int;
        }
        extern "C" fn ignore() {}
        // SAFETY: it only stores the pointer. In C's convention the caller clears up the arguments, so a handler
        // may leave them all unread.
        unsafe { snd_lib_error_set_handler(ignore) };
    }
}

/// The Mixer as an endless rodio source.
struct MixerSource {
    mixer: Arc<Mutex<Mixer>>,
    /// For a device with one channel, rodio keeps the left and drops the right.
    is_mono: bool,
    batch: [f32; BATCH],
    position: usize,
}

impl Iterator for MixerSource {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if self.position == BATCH {
            lock(&self.mixer).fill(&mut self.batch);
            if self.is_mono {
                for frame in self.batch.chunks_exact_mut(2) {
                    frame.fill(frame[0].midpoint(frame[1]));
                }
            }
            self.position = 0;
        }
        self.position += 1;
        Some(self.batch[self.position - 1])
    }
}

impl Source for MixerSource {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        STEREO
    }

    fn sample_rate(&self) -> SampleRate {
        SAMPLE_RATE
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}
