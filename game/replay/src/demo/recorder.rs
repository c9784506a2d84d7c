//! Writes a demo as it happens. Chunks stand alone and are written at once, so a crash loses at most a second.

use crate::{DemoSink, Storage};
use std::fmt::Display;
use std::io::{self, Write};
use std::mem;
use std::path::{Path, PathBuf};

use halfspace_engine::container::{Tag, chunk};
use serde::Serialize;

use super::file::{require_room_for_part, require_room_for_venue};
use super::layout::{
    BATCH, BATCHES_PER_KEY_FRAME, Batch, DEMO, DONE, HEADING, Heading, MAX_BATCH_BYTES, MAX_STEPS, Opening, PART,
    STEPS_PER_BATCH, VENUE,
};
use super::limits::{MAX_FILE_BYTES, MAX_UNPACKED_FILE_BYTES, sizes};
use super::tree::{Patch, Tree};
use super::{Check, DemoError, Packed, Recording, Venue, packed};
use halfspace_sim::protocol::{Event, Snapshot, delta};
use halfspace_sim::{RunningGame, Step};

/// Records any number of Runs, one after the other. Its errors name the file.
pub struct Recorder<Sink = DemoSink> {
    path: PathBuf,
    sink: Sink,
    is_full: bool,
    /// A digest of each that has been written, so that a restart does not write its level again.
    venues: Vec<blake3::Hash>,
    totals: Totals,
    part: Progress,
    draft: Draft,
    /// Why a chunk could not be written. No other may follow the gap.
    trouble: Option<String>,
}

/// How much the whole demo has.
#[derive(Default)]
struct Totals {
    /// Since the heading.
    chunks: usize,
    parts: usize,
    steps: usize,
    bytes: usize,
    unpacked_bytes: usize,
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
    /// Starts a demo at `path`. An older demo there is replaced once a RunningGame has begun, and any other file is refused.
    pub fn create(storage: &dyn Storage, path: &Path, recording: Recording) -> io::Result<Self> {
        let file = storage.create_demo(path).map_err(|cause| explain(path, cause))?;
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
        let (venues, totals, part, draft, trouble) = Default::default();
        let mut recorder =
            Self { path: path.to_owned(), sink, is_full: recording.is_full, venues, totals, part, draft, trouble };
        let heading = Heading { game_version: env!("CARGO_PKG_VERSION").to_owned(), recording };
        let header = DEMO.header();
        recorder.totals.bytes = header.len();
        recorder.attempt(|sink| sink.write_all(&header))?;
        recorder.write(&chunk(HEADING, &Packed::of(&heading)))?;
        Ok(recorder)
    }

    /// Goes on with `run` as it stands: the first level, the next, a restart or a loaded save.
    pub fn begin(&mut self, run: &RunningGame) -> io::Result<()> {
        self.write_batch()?;
        require_room_for_part(self.totals.parts).map_err(|cause| explain(&self.path, cause))?;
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
        self.attempt(Write::flush)?;
        self.totals.parts += 1;
        let world = if self.is_full { Tree::of(run.world()) } else { Tree::Nothing };
        self.part = Progress { world, ..Progress::default() };
        self.film(run, &[]);
        Ok(())
    }

    /// Adds the step that `run` has just taken, with what came of it.
    pub fn add(&mut self, step: &Step, run: &RunningGame, events: &[Event]) -> io::Result<()> {
        assert!(self.totals.parts > 0, "a RunningGame is begun before its steps are added");
        if self.totals.steps == MAX_STEPS {
            return Err(explain(&self.path, DemoError::TooLong));
        }
        self.totals.steps += 1;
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
        self.write(&chunk(DONE, &self.totals.chunks))?;
        Ok(self.sink)
    }

    fn venue_of(&mut self, run: &RunningGame) -> io::Result<usize> {
        let venue = Venue::of(run);
        let digest = blake3::hash(&postcard::to_stdvec(&venue).expect("plain data always serialises"));
        if let Some(index) = self.venues.iter().position(|&known| known == digest) {
            return Ok(index);
        }
        require_room_for_venue(self.venues.len()).map_err(|cause| explain(&self.path, cause))?;
        self.write_chunk(VENUE, &venue)?;
        self.venues.push(digest);
        Ok(self.venues.len() - 1)
    }

    fn film(&mut self, run: &RunningGame, events: &[Event]) {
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
        self.totals.chunks += 1;
        self.write(&chunk(tag, value))
    }

    fn write(&mut self, chunk: &[u8]) -> io::Result<()> {
        self.totals.bytes += chunk.len();
        self.totals.unpacked_bytes += sizes(chunk).map_or(0, |(_, unpacked)| unpacked);
        if self.totals.bytes > MAX_FILE_BYTES || self.totals.unpacked_bytes > MAX_UNPACKED_FILE_BYTES {
            self.trouble.get_or_insert(DemoError::TooLong.to_string());
        }
        self.attempt(|sink| sink.write_all(chunk))
    }

    fn attempt(&mut self, work: impl FnOnce(&mut Sink) -> io::Result<()>) -> io::Result<()> {
        if self.trouble.is_none() {
            self.trouble = work(&mut self.sink).err().map(|cause| cause.to_string());
        }
        self.trouble.as_ref().map_or(Ok(()), |cause| Err(explain(&self.path, cause)))
    }
}

fn explain(path: &Path, cause: impl Display) -> io::Error {
    io::Error::other(format!("{}: the demo cannot be written: {cause}", path.display()))
}
