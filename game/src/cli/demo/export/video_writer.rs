//! Encodes frames as MP4 or WebM through ffmpeg. The sound is mixed as the frames are drawn, so a second run of ffmpeg
//! adds it.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files, and runs a program")]

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use halfspace_engine::render::Framebuffer;
use halfspace_engine::text::{decode_text, escape_controls};
use tempfile::TempDir;

use crate::cli::Outcome;
use crate::cli::terminal::AtomicFile;

const HOW_TO_INSTALL: &str = "\
a video is encoded by ffmpeg, which is not on the PATH. To install it:
  Debian, Ubuntu  sudo apt install ffmpeg
  macOS           brew install ffmpeg
  Windows         winget install ffmpeg
  elsewhere       https://ffmpeg.org/download.html
A .gif, or a folder of frames, needs no ffmpeg.";

/// Players take a video that names no colour space for BT.709, where ffmpeg would convert to BT.601.
const COLOURS: &str = "-vf scale=out_color_matrix=bt709:out_range=tv -pix_fmt yuv420p -colorspace bt709 \
    -color_primaries bt709 -color_trc bt709";
/// The end of ffmpeg's output says what failed.
const LOG_LINES: usize = 4;

const PICTURE: &str = "picture";
const SOUND: &str = "sound.wav";
const WHOLE: &str = "whole";
const LOG: &str = "log";

/// ffmpeg's options for a kind of file.
#[derive(PartialEq, Eq)]
pub(super) struct VideoFormat {
    container: &'static str,
    picture: &'static str,
    sound: &'static str,
}

pub(super) static MP4: VideoFormat = VideoFormat {
    container: "mp4",
    picture: "-c:v libx264 -preset veryfast -crf 18",
    sound: "-c:a aac -b:a 192k -movflags +faststart",
};
pub(super) static WEBM: VideoFormat = VideoFormat {
    container: "webm",
    picture: "-c:v libvpx-vp9 -crf 28 -b:v 0 -deadline good -cpu-used 5 -row-mt 1",
    sound: "-c:a libopus -b:a 128k",
};

pub(super) struct VideoWriter {
    encoder: Child,
    format: &'static VideoFormat,
    /// ffmpeg works in here, so that it never takes the user's file name for an option or a protocol.
    folder: TempDir,
    output: AtomicFile,
    path: PathBuf,
}

impl VideoWriter {
    pub(super) fn start(
        path: &Path,
        format: &'static VideoFormat,
        [width, height]: [u32; 2],
        rate: u32,
    ) -> Outcome<Self> {
        let with_path = |cause: io::Error| format!("{}: {cause}", path.display());
        if !width.is_multiple_of(2) || !height.is_multiple_of(2) {
            return Err(format!("--size: a video's width and height must be even, and {width}x{height} is not").into());
        }
        let output = AtomicFile::create(path).map_err(with_path)?;
        let folder = TempDir::new().map_err(with_path)?;
        let VideoFormat { container, picture, .. } = format;
        let input = format!("-f rawvideo -pix_fmt rgb24 -s {width}x{height} -r {rate} -i pipe:0");
        let options = format!("{input} {COLOURS} {picture} -f {container} {PICTURE}");
        let encoder = ffmpeg(folder.path(), &options, Stdio::piped()).map_err(with_path)?;
        Ok(Self { encoder, format, folder, output, path: path.to_owned() })
    }

    /// Where the sound must be by the time of [`Self::finish`].
    pub(super) fn sound_path(&self) -> PathBuf {
        self.folder.path().join(SOUND)
    }

    pub(super) fn add(&mut self, frame: &Framebuffer) -> Outcome {
        let written = self.encoder.stdin.as_mut().expect("it is piped").write_all(&frame.to_rgb());
        // If ffmpeg has stopped, it has said why.
        written
            .or_else(|cause| wait(&mut self.encoder, self.folder.path()).and(Err(cause)))
            .map_err(|cause| format!("{}: {cause}", self.path.display()).into())
    }

    pub(super) fn finish(mut self) -> Outcome {
        let folder = self.folder.path();
        let VideoFormat { container, sound, .. } = self.format;
        let options = format!("-i {PICTURE} -i {SOUND} -c:v copy {sound} -f {container} {WHOLE}");
        let finish = || {
            wait(&mut self.encoder, folder)?;
            wait(&mut ffmpeg(folder, &options, Stdio::null())?, folder)?;
            io::copy(&mut File::open(folder.join(WHOLE))?, &mut self.output.file().try_clone()?)?;
            self.output.commit()
        };
        Ok(finish().map_err(|cause| format!("{}: {cause}", self.path.display()))?)
    }
}

fn ffmpeg(folder: &Path, options: &str, input: Stdio) -> io::Result<Child> {
    let mut command = Command::new("ffmpeg");
    command.args(["-hide_banner", "-loglevel", "error"]).args(options.split_whitespace()).current_dir(folder);
    let started = command.stdin(input).stdout(Stdio::null()).stderr(File::create(folder.join(LOG))?).spawn();
    started.map_err(|cause| match cause.kind() {
        ErrorKind::NotFound => io::Error::other(HOW_TO_INSTALL),
        _ => io::Error::other(format!("ffmpeg cannot be started: {cause}")),
    })
}

/// Closes its input first.
fn wait(ffmpeg: &mut Child, folder: &Path) -> io::Result<()> {
    if ffmpeg.wait()?.success() {
        return Ok(());
    }
    let log = decode_text(&fs::read(folder.join(LOG))?);
    let lines: Vec<&str> = log.lines().collect();
    let last = lines[lines.len().saturating_sub(LOG_LINES)..].join("\n");
    Err(io::Error::other(format!("ffmpeg failed: {}", escape_controls(&last))))
}
