//! Video capture: renders a range of a demo offscreen, and writes its frames and its sound.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use halfspace_client::art::Art;
use halfspace_client::present::{Presenter, SoundSystem};
use halfspace_engine::audio::Mixer;
use halfspace_engine::render::Framebuffer;
use halfspace_replay::demo::Demo;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{PlayerId, TICKS_PER_SECOND};
use hound::{SampleFormat, WavSpec, WavWriter};

use super::Arguments;
use super::gif_writer::{self, GifWriter};
use super::video_writer::{VideoFormat, VideoWriter};
use crate::check::demo_art_problems;
use crate::cli::terminal::AtomicFile;
use crate::cli::{Outcome, open, terminal};
use crate::headless::DemoRenderer;

const SAMPLES_PER_SECOND: u32 = 48_000;
const SAMPLES_PER_TICK: usize = (SAMPLES_PER_SECOND / TICKS_PER_SECOND) as usize;
/// A WAV file counts its bytes in 32 bits, which is six hours of this sound.
const MAX_SOUND_SECONDS: f64 = 6.0 * 3600.0;
/// A GIF is made in memory, at under a byte a pixel.
const MAX_GIF_PIXELS: f64 = 2e9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OutputKind {
    Video(&'static VideoFormat),
    Gif,
    Still,
    Sound,
    Frames,
}

pub(super) fn capture(demo: Demo, kind: OutputKind, arguments: &Arguments, assets: &Assets) -> Outcome {
    let output = &arguments.output;
    let (size, rate) = if kind == OutputKind::Gif { ([480, 270], 20) } else { ([1280, 720], 30) };
    let size = arguments.size.unwrap_or(size);
    let rate = arguments.fps.unwrap_or(rate);
    let [first, last] = frame_range(&demo, kind, arguments)?;
    let ticks_per_frame = f64::from(TICKS_PER_SECOND) / f64::from(rate);
    let frames = (((last - first) as f64 / ticks_per_frame).ceil() as usize).max(1);
    if kind == OutputKind::Gif && rate > gif_writer::MAX_RATE {
        return Err(format!("a GIF can have at most {} frames a second", gif_writer::MAX_RATE).into());
    }
    if kind == OutputKind::Gif && frames as f64 * f64::from(size[0] * size[1]) > MAX_GIF_PIXELS {
        return Err("the GIF would have over 2,000 million pixels; make it smaller, or shorter with --to".into());
    }

    let mut video = match kind {
        OutputKind::Video(format) => Some(VideoWriter::start(output, format, size, rate)?),
        _ => None,
    };
    for problem in demo_art_problems(&demo, assets)? {
        terminal::note(problem);
    }
    let mut renderer = DemoRenderer::new(demo, first, PlayerId(arguments.player), assets, &open::compile)?;
    let mut sound = match kind {
        OutputKind::Sound => Some(SoundWriter::create(output, assets)?),
        OutputKind::Frames => Some(SoundWriter::create(&empty_folder(output)?.join("sound.wav"), assets)?),
        _ => video.as_ref().map(|video| SoundWriter::create(&video.sound_path(), assets)).transpose()?,
    };
    let mut gif = (kind == OutputKind::Gif).then(|| GifWriter::new(size, rate)).transpose()?;
    let mut advance_to = |renderer: &mut DemoRenderer, number: usize| -> Outcome {
        while renderer.number() < number && renderer.advance()? {
            if let Some(sound) = &mut sound {
                sound.add_tick(&mut renderer.view.presenter)?;
            }
        }
        Ok(())
    };
    let mut frame = Framebuffer::new(size[0], size[1]);
    let settings = arguments.quality.settings();
    let bar = terminal::ProgressBar::start();
    for number in (0..frames).filter(|_| kind != OutputKind::Sound) {
        bar.show("drawing", number as f32 / frames as f32);
        let time = first as f64 + number as f64 * ticks_per_frame;
        advance_to(&mut renderer, time.ceil() as usize)?;
        renderer.view.draw(1.0 - (time.ceil() - time), &settings, !arguments.no_hud, &mut frame);
        match (&mut video, &mut gif) {
            (Some(video), _) => video.add(&frame)?,
            (_, Some(gif)) => gif.add(&frame)?,
            _ if kind == OutputKind::Still => terminal::write_png(output, &frame, &[])?,
            _ => terminal::write_png(&output.join(format!("{number:06}.png")), &frame, &[])?,
        }
    }
    advance_to(&mut renderer, last)?;
    if let Some(sound) = sound {
        sound.finish()?;
    }
    if let Some(video) = video {
        video.finish()?;
    }
    if let Some(gif) = gif {
        terminal::write_output(output, &gif.finish()?, &[])?;
    }
    bar.note(format_args!("Wrote {}", output.display()));
    Ok(())
}

/// The first and the last demo frame that `--from` and `--to` select.
fn frame_range(demo: &Demo, kind: OutputKind, Arguments { from, to, file, .. }: &Arguments) -> Outcome<[usize; 2]> {
    let end = demo.frames() - 1;
    let rate = f64::from(TICKS_PER_SECOND);
    let [first, last] = [*from, to.unwrap_or(f64::MAX)].map(|seconds| (seconds * rate).round() as usize);
    if first > end {
        return Err(format!("{}: it lasts only {:.2} seconds", file.display(), end as f64 / rate).into());
    }
    if last < first {
        return Err("--to is before --from".into());
    }
    let last = if kind == OutputKind::Still { first } else { last.min(end) };
    if (last - first) as f64 > MAX_SOUND_SECONDS * rate {
        return Err("at most six hours can be exported at once; use --from and --to".into());
    }
    Ok([first, last])
}

/// The folder must be empty: frames left from a longer export would be taken for the end of this one.
fn empty_folder(folder: &Path) -> Outcome<&Path> {
    let with_path = |cause| format!("{}: {cause}", folder.display());
    fs::create_dir_all(folder).map_err(with_path)?;
    if fs::read_dir(folder).map_err(with_path)?.next().is_some() {
        return Err(format!("{}: the folder for the frames must be empty", folder.display()).into());
    }
    Ok(folder)
}

/// Mixes the sound a tick at a time into a WAV file.
struct SoundWriter {
    sounds: SoundSystem,
    mixer: Mixer,
    writer: WavWriter<BufWriter<File>>,
    atomic_file: AtomicFile,
    path: PathBuf,
}

impl SoundWriter {
    fn create(path: &Path, assets: &Assets) -> Outcome<Self> {
        let spec = WavSpec {
            channels: 2,
            sample_rate: SAMPLES_PER_SECOND,
            bits_per_sample: 16,
            sample_format: SampleFormat::Int,
        };
        let open = || -> hound::Result<_> {
            let atomic_file = AtomicFile::create(path)?;
            Ok((WavWriter::new(BufWriter::new(atomic_file.file().try_clone()?), spec)?, atomic_file))
        };
        let (writer, atomic_file) = open().map_err(|cause| format!("{}: {cause}", path.display()))?;
        let sounds = SoundSystem::new(Art::new(assets.clone()));
        let mixer = Mixer::new(SAMPLES_PER_SECOND);
        Ok(Self { sounds, mixer, writer, atomic_file, path: path.to_owned() })
    }

    fn add_tick(&mut self, presenter: &mut Presenter) -> Outcome {
        let mut samples = [0.0; 2 * SAMPLES_PER_TICK];
        self.sounds.play(presenter, &mut self.mixer);
        self.mixer.fill(&mut samples);
        let write = |sample: f32| self.writer.write_sample((sample * f32::from(i16::MAX)).round() as i16);
        Ok(samples.into_iter().try_for_each(write).map_err(|cause| format!("{}: {cause}", self.path.display()))?)
    }

    fn finish(self) -> Outcome {
        let finished = self.writer.finalize().and_then(|()| Ok(self.atomic_file.commit()?));
        Ok(finished.map_err(|cause| format!("{}: {cause}", self.path.display()))?)
    }
}
