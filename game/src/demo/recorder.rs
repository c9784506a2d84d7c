//! Writes a demo as it happens. Chunks stand alone and are written at once, so a crash loses at most a second.

use std::fs::File;
use std::io::{self, Read, Write};
use std::mem;
use std::path::{Path, PathBuf};

use halfspace_engine::container::{Tag, chunk};
use serde::Serialize;

use super::layout::{
    BATCH, Batch, DEMO, DONE, HEADING, Heading, MAX_BATCH_BYTES, MAX_FILE_BYTES, MAX_STEPS, Opening, PART,
    STEPS_PER_BATCH, VENUE,
};
use super::tree::{Patch, Tree};
use super::{Check, DemoError, Packed, Recording, Run, Step, Venue, packed};
use crate::protocol::{Event, Snapshot, delta};

/// A seek decodes up to this many seconds; more key frames would only make the file larger.
const BATCHES_PER_KEY_FRAME: usize = 20;

/// Records any number of Runs, one after the other. Its errors name the file.
pub struct Recorder<Sink = File> {
    path: PathBuf,
    sink: Sink,
    is_full: bool,
    /// A digest of each that has been written, so that a restart does not write its level again.
    venues: Vec<blake3::Hash>,
    chunks: usize,
    steps: usize,
    bytes: usize,
    part: Progress,
    draft: Draft,
}

/// How far the present part has been written.
#[derive(Default)]
struct Progress {
    batches: usize,
    steps: usize,
    /// The last frame, unless the next is to be a key frame.
    shown: Option<Snapshot>,
    world: Tree,
}

/// A [`Batch`] before it is packed.
#[derive(Default)]
struct Draft {
    steps: Vec<u8>,
    hashes: Vec<[u8; 8]>,
    changes: Vec<u8>,
    checks: Vec<(usize, Check)>,
    frames: usize,
    is_key: bool,
    film: Vec<u8>,
}

impl Recorder {
    /// Starts a demo at `path`. Only a demo is replaced, so that `--record rooms.map`, typed in haste, costs no level.
    pub fn create(path: &Path, recording: Recording) -> io::Result<Self> {
        let file = create_or_replace(path).map_err(|cause| explain(path, &cause))?;
        Self::start(path, file, recording)
    }
}

impl Recorder<Vec<u8>> {
    /// Starts a demo in memory.
    pub fn in_memory(recording: Recording) -> Self {
        Self::start(Path::new("memory"), Vec::new(), recording).expect("memory takes any bytes")
    }
}

impl<Sink: Write> Recorder<Sink> {
    fn start(path: &Path, sink: Sink, recording: Recording) -> io::Result<Self> {
        let (venues, chunks, steps, bytes, part, draft) = Default::default();
        let mut recorder =
            Self { path: path.to_owned(), sink, is_full: recording.is_full, venues, chunks, steps, bytes, part, draft };
        let heading = Heading { game_version: env!("CARGO_PKG_VERSION").to_owned(), recording };
        recorder.write(&[DEMO.header(), chunk(HEADING, &Packed::of(&heading))].concat())?;
        Ok(recorder)
    }

    /// Goes on with `run` as it stands: the first level, the next, a restart or a loaded save.
    pub fn begin(&mut self, run: &Run) -> io::Result<()> {
        self.write_batch()?;
        let is_resumed = !run.is_fresh();
        let opening = Opening {
            venue: self.venue_of(run)?,
            settings: Packed::of(&run.scenario().settings()),
            arrival: Packed::of(run.arrival()),
            is_resumed,
            world: if is_resumed || self.is_full { Packed::of(run.world()) } else { Packed::default() },
            hash: run.hash(),
        };
        self.write_chunk(PART, &opening)?;
        let world = if self.is_full { Tree::of(run.world()) } else { Tree::Nothing };
        self.part = Progress { world, ..Progress::default() };
        self.film(run, &[]);
        Ok(())
    }

    /// Adds the step that `run` has just taken, with what came of it.
    pub fn add(&mut self, step: &Step, run: &Run, events: &[Event]) -> io::Result<()> {
        assert!(!self.venues.is_empty(), "a Run is begun before its steps are added");
        if self.steps == MAX_STEPS {
            return Err(explain(&self.path, &io::Error::other(DemoError::TooLong)));
        }
        self.steps += 1;
        postcard::to_io(step, &mut self.draft.steps).expect("plain data always serialises");
        self.draft.hashes.push(run.hash().to_le_bytes());
        if self.is_full {
            let before = mem::replace(&mut self.part.world, Tree::of(run.world()));
            self.draft.changes.extend(packed::describe(&Patch::between(&before, &self.part.world)));
        }
        if matches!(step, Step::Tick(_)) {
            self.film(run, events);
        }
        let is_large = self.draft.steps.len().max(self.draft.film.len()) > MAX_BATCH_BYTES / 2;
        if self.draft.hashes.len() == STEPS_PER_BATCH || is_large { self.write_batch() } else { Ok(()) }
    }

    /// Notes what a script has just found to hold.
    pub fn note(&mut self, check: &Check) {
        self.draft.checks.push((self.part.steps + self.draft.hashes.len(), check.clone()));
    }

    /// Writes the rest, and marks the demo as whole.
    pub fn finish(self) -> io::Result<()> {
        self.into_sink().map(drop)
    }

    /// Finishes, and gives what was written to.
    pub fn into_sink(mut self) -> io::Result<Sink> {
        self.write_batch()?;
        self.write(&chunk(DONE, &self.chunks))?;
        Ok(self.sink)
    }

    fn venue_of(&mut self, run: &Run) -> io::Result<usize> {
        let venue = Venue::of(run);
        let digest = blake3::hash(&postcard::to_stdvec(&venue).expect("plain data always serialises"));
        if let Some(index) = self.venues.iter().position(|&known| known == digest) {
            return Ok(index);
        }
        self.write_chunk(VENUE, &venue)?;
        self.venues.push(digest);
        Ok(self.venues.len() - 1)
    }

    fn film(&mut self, run: &Run, events: &[Event]) {
        let snapshot = run.snapshot();
        self.draft.is_key |= self.part.shown.is_none();
        delta::encode(&self.part.shown.take().unwrap_or_default(), &snapshot, &mut self.draft.film);
        delta::encode_events(events, &mut self.draft.film);
        self.draft.frames += 1;
        self.part.shown = Some(snapshot);
    }

    fn write_batch(&mut self) -> io::Result<()> {
        let Draft { steps, hashes, changes, checks, frames, is_key, film } = mem::take(&mut self.draft);
        if hashes.is_empty() && checks.is_empty() && frames == 0 {
            return Ok(());
        }
        let first = self.part.steps;
        self.part.steps += hashes.len();
        self.part.batches += 1;
        if self.part.batches.is_multiple_of(BATCHES_PER_KEY_FRAME) {
            self.part.shown = None;
        }
        let [steps, changes, film] = [steps, changes, film].map(|bytes| Packed::new(&bytes));
        self.write_chunk(BATCH, &Batch { first, steps, hashes, changes, checks, frames, is_key, film })
    }

    fn write_chunk(&mut self, tag: Tag, value: &impl Serialize) -> io::Result<()> {
        self.chunks += 1;
        self.write(&chunk(tag, value))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.bytes += bytes.len();
        if self.bytes > MAX_FILE_BYTES {
            return Err(explain(&self.path, &io::Error::other(DemoError::TooLong)));
        }
        self.sink.write_all(bytes).map_err(|cause| explain(&self.path, &cause))
    }
}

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
