//! The sound device. A thread of its own opens it, and opens it again if it is lost, so the game never waits for it
//! and never learns whether there is one.

use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use halfspace_engine::audio::Mixer;
use rodio::cpal::{BufferSize, ErrorKind};
use rodio::{ChannelCount, DeviceSinkBuilder, MixerDeviceSink, SampleRate, Source};

const RATE: SampleRate = NonZero::new(48_000).unwrap();
const STEREO: ChannelCount = NonZero::new(2).unwrap();
/// 11 ms. With rodio's own 43, a shot is heard after it is seen.
const DEVICE_FRAMES: u32 = 512;
/// How many samples are mixed each time that the Mixer is locked.
const BATCH: usize = 256;
/// How long a missing device is given to turn up before each new try.
const PATIENCE: Duration = Duration::from_secs(3);

/// A Mixer that is heard whenever there is a device.
pub struct Speaker {
    mixer: Arc<Mutex<Mixer>>,
    keeper: Sender<Signal>,
}

enum Signal {
    Lost,
    Close,
}

impl Speaker {
    /// Starts looking for the default device.
    pub fn open() -> Self {
        let (mixer, (keeper, signals)) = (Arc::new(Mutex::new(Mixer::new(RATE.get()))), mpsc::channel());
        let (shared, alarm) = (mixer.clone(), keeper.clone());
        // With no thread to be had there is no sound either, and the game goes on.
        _ = thread::Builder::new().name("speaker".into()).spawn(move || keep_open(&shared, &alarm, &signals));
        Self { mixer, keeper }
    }

    /// The Mixer. The device waits while it is held, so let go of it soon.
    pub fn mixer(&self) -> MutexGuard<'_, Mixer> {
        lock(&self.mixer)
    }
}

impl Drop for Speaker {
    fn drop(&mut self) {
        _ = self.keeper.send(Signal::Close);
    }
}

fn lock(mixer: &Mutex<Mixer>) -> MutexGuard<'_, Mixer> {
    mixer.lock().unwrap_or_else(PoisonError::into_inner)
}

fn keep_open(mixer: &Arc<Mutex<Mixer>>, alarm: &Sender<Signal>, signals: &Receiver<Signal>) {
    silence_alsa();
    loop {
        if let Some(sink) = open_device(alarm) {
            let is_mono = sink.config().channel_count() < STEREO;
            sink.mixer().add(Feed { mixer: mixer.clone(), is_mono, batch: [0.0; BATCH], taken: BATCH });
            if !matches!(signals.recv(), Ok(Signal::Lost)) {
                return;
            }
        }
        // A device that is lost says so many times over.
        loop {
            match signals.recv_timeout(PATIENCE) {
                Ok(Signal::Lost) => {}
                Err(RecvTimeoutError::Timeout) => break,
                Ok(Signal::Close) | Err(RecvTimeoutError::Disconnected) => return,
            }
        }
        // What was played meanwhile would otherwise all be heard at once.
        lock(mixer).stop_all();
    }
}

fn open_device(alarm: &Sender<Signal>) -> Option<MixerDeviceSink> {
    let alarm = alarm.clone();
    let on_error = move |error: rodio::cpal::Error| {
        if !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::RealtimeDenied | ErrorKind::DeviceChanged) {
            _ = alarm.send(Signal::Lost);
        }
    };
    let device = || {
        let builder = DeviceSinkBuilder::from_default_device().ok()?.with_error_callback(on_error.clone());
        Some(builder.with_buffer_size(BufferSize::Fixed(DEVICE_FRAMES)))
    };
    // The device's own rate and channels come before rodio's fallback, which takes its highest rate and a long buffer.
    let ours = device()?.with_channels(STEREO).with_sample_rate(RATE).open_stream().ok();
    let mut sink = ours.or_else(|| device()?.open_sink_or_fallback().ok())?;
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

/// The Mixer as one endless source.
struct Feed {
    mixer: Arc<Mutex<Mixer>>,
    /// For a device with one channel, rodio keeps the left and drops the right.
    is_mono: bool,
    batch: [f32; BATCH],
    taken: usize,
}

impl Iterator for Feed {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if self.taken == BATCH {
            lock(&self.mixer).fill(&mut self.batch);
            if self.is_mono {
                self.batch.chunks_exact_mut(2).for_each(|frame| frame.fill(frame[0].midpoint(frame[1])));
            }
            self.taken = 0;
        }
        self.taken += 1;
        Some(self.batch[self.taken - 1])
    }
}

impl Source for Feed {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        STEREO
    }

    fn sample_rate(&self) -> SampleRate {
        RATE
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}
