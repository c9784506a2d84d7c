//! The `.demo` file: a chunk with the level, a chunk for each second of steps, and one to say that it is whole.
//!
//! It is written as it goes, and chunks stand alone, so a crash loses at most a second.

use std::fs::File;
use std::io::{self, Read, Write};
use std::mem;
use std::path::{Path, PathBuf};

use halfspace_engine::asset::TextureOrigin;
use halfspace_engine::container::{ContainerError, Format, Reader, Tag, chunk};
use halfspace_engine::level::{Level, Source};
use serde::{Deserialize, Serialize};

use super::{Mismatch, Run, Step};
use crate::protocol::TICKS_PER_SECOND;
use crate::sim::Settings;

const DEMO: Format = Format { name: "demo", magic: *b"HSPCDEMO", version: 1 };
const LEVEL: Tag = *b"LEVL";
const STEPS: Tag = *b"STEP";
const DONE: Tag = *b"DONE";

const STEPS_PER_CHUNK: usize = TICKS_PER_SECOND as usize;
/// Twelve hours of play.
pub(super) const MAX_STEPS: usize = 12 * 3600 * TICKS_PER_SECOND as usize;
/// Unpacked. One player's twelve hours take a tenth of it.
const MAX_STEP_BYTES: usize = 256 << 20;

/// Why bytes are not a demo.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum DemoError {
    #[error(transparent)]
    Container(#[from] ContainerError),
    #[error("damaged: {0}")]
    Malformed(&'static str),
    #[error("it is longer than the limit of twelve hours")]
    TooLong,
}

/// How a demo's file ends.
#[derive(Debug)]
pub enum Ending {
    /// As it should.
    Whole,
    /// Between chunks, as when the game was killed. All that is there is sound.
    Interrupted,
    /// In something that cannot be read. The steps before that can still be watched.
    Broken(DemoError),
}

#[derive(Serialize, Deserialize)]
struct Opening {
    game_version: String,
    level_name: String,
    source: Source,
    settings: Settings,
}

/// Steps are kept as bytes, so that their number is checked before any is unpacked; and apart from the hashes, which
/// would spoil their compression.
#[derive(Default, Serialize, Deserialize)]
struct Batch {
    first: usize,
    steps: Vec<u8>,
    hashes: Vec<[u8; 8]>,
}

/// A recorded run.
#[derive(Debug)]
pub struct Demo {
    /// The version of the game that recorded it.
    pub game_version: String,
    /// What the level was called.
    pub level_name: String,
    /// The level, without its built-in textures.
    pub source: Source,
    /// What the run began with.
    pub settings: Settings,
    /// Each step, with the World's hash after it.
    pub steps: Vec<(Step, u64)>,
    /// How the file ends.
    pub ending: Ending,
}

impl Demo {
    /// Whether `bytes` are meant to be a demo, sound or not.
    pub fn is_meant_by(bytes: &[u8]) -> bool {
        bytes.starts_with(&DEMO.magic)
    }

    /// Reads as much as is sound. Only trouble before the first step is an error; any later is the [`Ending`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DemoError> {
        let mut file = DEMO.open(bytes)?;
        let Opening { game_version, level_name, source, settings } = file.read(LEVEL)?;
        let mut steps = Vec::new();
        let ending = read_steps(&mut file, &mut steps).unwrap_or_else(Ending::Broken);
        Ok(Self { game_version, level_name, source, settings, steps, ending })
    }

    /// Replays every step on `level`, which is this demo's source compiled, and gives the run at its end.
    pub fn verify(&self, level: &Level) -> Result<Run, Mismatch> {
        let mut run = Run::new(level, self.settings);
        self.steps.iter().try_for_each(|(step, hash)| run.repeat(step, *hash).map(drop))?;
        Ok(run)
    }
}

fn read_steps(file: &mut Reader, steps: &mut Vec<(Step, u64)>) -> Result<Ending, DemoError> {
    let require = |holds: bool, cause| if holds { Ok(()) } else { Err(DemoError::Malformed(cause)) };
    let mut unpacked = 0;
    while !file.is_at_end() {
        if file.peek() == Some(DONE) {
            require(file.read::<usize>(DONE)? == steps.len(), "its last steps are missing")?;
            require(file.is_at_end(), "more bytes follow its end")?;
            return Ok(Ending::Whole);
        }
        let batch: Batch = file.read(STEPS)?;
        require(batch.first == steps.len(), "steps are missing or out of order")?;
        unpacked += batch.steps.len();
        if steps.len() + batch.hashes.len() > MAX_STEPS || unpacked > MAX_STEP_BYTES {
            return Err(DemoError::TooLong);
        }
        let mut rest = &batch.steps[..];
        for hash in batch.hashes {
            let step;
            (step, rest) = postcard::take_from_bytes(rest).map_err(|_| DemoError::Malformed("a step is malformed"))?;
            steps.push((step, u64::from_le_bytes(hash)));
        }
        require(rest.is_empty(), "a step has no hash")?;
    }
    Ok(Ending::Interrupted)
}

/// Writes a demo as it happens. Its errors name the file.
pub struct Recorder {
    path: PathBuf,
    file: File,
    batch: Batch,
}

impl Recorder {
    /// Starts a demo at `path` of a run that has not yet taken a step.
    pub fn create(path: &Path, level_name: &str, level: &Level, settings: Settings) -> io::Result<Self> {
        let Source { map, textures } = level.source();
        let textures = textures.iter().filter(|texture| texture.origin != TextureOrigin::BuiltIn).cloned().collect();
        let opening = Opening {
            game_version: env!("CARGO_PKG_VERSION").to_owned(),
            level_name: level_name.to_owned(),
            source: Source { map: map.clone(), textures },
            settings,
        };
        let file = create_or_replace(path).map_err(|cause| explain(path, &cause))?;
        let mut recorder = Self { path: path.to_owned(), file, batch: Batch::default() };
        recorder.write(&[DEMO.header(), chunk(LEVEL, &opening)].concat())?;
        Ok(recorder)
    }

    /// Adds the step that `run` has just taken.
    pub fn add(&mut self, step: &Step, run: &Run) -> io::Result<()> {
        if self.batch.first == MAX_STEPS {
            return Err(explain(&self.path, &io::Error::other(DemoError::TooLong)));
        }
        postcard::to_io(step, &mut self.batch.steps).expect("plain data always serialises");
        self.batch.hashes.push(run.hash().to_le_bytes());
        if self.batch.hashes.len() == STEPS_PER_CHUNK { self.write_batch() } else { Ok(()) }
    }

    /// Writes the rest, and marks the demo as whole.
    pub fn finish(mut self) -> io::Result<()> {
        self.write_batch()?;
        self.write(&chunk(DONE, &self.batch.first))
    }

    fn write_batch(&mut self) -> io::Result<()> {
        let next = Batch { first: self.batch.first + self.batch.hashes.len(), ..Batch::default() };
        let full = mem::replace(&mut self.batch, next);
        self.write(&chunk(STEPS, &full))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes).map_err(|cause| explain(&self.path, &cause))
    }
}

/// Only a demo is replaced, so that `--record rooms.map`, typed in haste, costs nobody a level.
fn create_or_replace(path: &Path) -> io::Result<File> {
    let mut start = Vec::new();
    if path.is_file() {
        File::open(path)?.take(DEMO.magic.len() as u64).read_to_end(&mut start)?;
    }
    if !DEMO.magic.starts_with(&start) {
        return Err(io::Error::other("a file that is not a demo has that name"));
    }
    File::create(path)
}

fn explain(path: &Path, cause: &io::Error) -> io::Error {
    io::Error::other(format!("{}: the demo cannot be written: {cause}", path.display()))
}
