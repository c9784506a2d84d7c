//! The demo recorder: encodes a game as it is played. Chunks are independent and are written at once, so a crash loses
//! at most a second. The demo writer, which owns the file, is behind [`DemoSink`].

use std::fmt::Display;
use std::io::{self, Write};
use std::mem;
use std::path::{Path, PathBuf};

use halfspace_engine::container::{Tag, chunk};
use halfspace_engine::level::stored::v2::SourceWriter;
use halfspace_sim::protocol::{Event, Snapshot, delta};
use halfspace_sim::{RunningGame, Step};
use serde::Serialize;

use super::format::{
    BATCH, BATCHES_PER_KEY_FRAME, Batch, DEMO, DONE, FILE_HEADER, FileHeader, MAX_BATCH_BYTES, MAX_STEPS, PART,
    PartHeader, STEPS_PER_BATCH,
};
use super::reader::{check_entries, require_room_for_bundle, require_room_for_part};
use super::{Check, DemoError, LevelBundle, Part, Recording};
use crate::limits::{MAX_FILE_BYTES, MAX_UNPACKED_FILE_BYTES, chunk_sizes};
use crate::value::{Patch, Value};
use crate::{DemoSink, Packed, Storage, packed};

/// Records any number of running games, one after the other. Its errors name the file.
pub struct Recorder<Sink = DemoSink> {
    path: PathBuf,
    sink: Sink,
    is_full: bool,
    /// The hash of each level bundle that has been written, so that a restart does not write it again.
    bundle_hashes: Vec<blake3::Hash>,
    /// Knows the images that have been written, so that an edited level does not write them again.
    sources: SourceWriter,
    totals: Totals,
    part: PartState,
    pending: PendingBatch,
    /// The first write error. Nothing is written after it, or the file would have a gap.
    failure: Option<String>,
}

/// Running totals for the whole demo.
#[derive(Clone, Default)]
struct Totals {
    /// The count that the `DONE` chunk stores.
    chunks: usize,
    parts: usize,
    steps: usize,
    /// Checks, tables and textures.
    entries: usize,
    bytes: usize,
    unpacked_bytes: usize,
}

/// How much of the current part has been written.
#[derive(Clone, Default)]
struct PartState {
    batches: usize,
    steps: usize,
    /// The previous frame; `None` if the next is a key frame.
    delta_base: Option<Snapshot>,
    world: Value,
}

/// A [`Batch`] before it is packed.
#[derive(Clone, Default)]
struct PendingBatch {
    steps: Vec<u8>,
    hashes: Vec<[u8; 8]>,
    changes: Vec<u8>,
    checks: Vec<(usize, Check)>,
    frames: usize,
    is_key: bool,
    snapshots: Vec<u8>,
}

impl Recorder {
    /// Starts a demo at `path`. An older demo there is replaced at the first [`Self::begin`]. Any other file there is
    /// an error.
    pub fn create(storage: &dyn Storage, path: &Path, recording: Recording) -> io::Result<Self> {
        let file = storage.create_demo(path).map_err(|cause| write_error(path, cause))?;
        Self::start(path, file, recording)
    }
}

impl Recorder<Vec<u8>> {
    /// Starts a demo in memory.
    pub fn in_memory(recording: Recording) -> Self {
        Self::start(Path::new("memory"), Vec::new(), recording).expect("memory takes any bytes")
    }

    /// Writes what it has recorded to `path`, and returns a recorder that goes on from there.
    pub fn continue_in(&self, storage: &dyn Storage, path: &Path) -> io::Result<Recorder> {
        let mut recorder = Recorder {
            path: path.to_owned(),
            sink: storage.create_demo(path).map_err(|cause| write_error(path, cause))?,
            is_full: self.is_full,
            bundle_hashes: self.bundle_hashes.clone(),
            sources: self.sources.clone(),
            totals: self.totals.clone(),
            part: self.part.clone(),
            pending: self.pending.clone(),
            failure: self.failure.clone(),
        };
        recorder.with_sink(|sink| sink.write_all(&self.sink).and_then(|()| sink.flush()))?;
        Ok(recorder)
    }

    /// Adds a whole part of another demo, before any part of its own.
    pub(super) fn copy_part(&mut self, bundle: &LevelBundle, part: &Part) -> io::Result<()> {
        let header = PartHeader { bundle: self.bundle_index(bundle)?, ..part.header.clone() };
        self.write_chunk(PART, &header)?;
        self.totals.parts += 1;
        for batch in &part.batches {
            self.totals.steps += batch.hashes.len();
            self.totals.entries += batch.checks.len();
            self.write_chunk(BATCH, batch)?;
        }
        Ok(())
    }
}

impl<Sink: Write> Recorder<Sink> {
    fn start(path: &Path, sink: Sink, recording: Recording) -> io::Result<Self> {
        let mut recorder = Self {
            path: path.to_owned(),
            sink,
            is_full: recording.is_full,
            bundle_hashes: Vec::new(),
            sources: SourceWriter::default(),
            totals: Totals::default(),
            part: PartState::default(),
            pending: PendingBatch::default(),
            failure: None,
        };
        let file_header = FileHeader { game_version: env!("CARGO_PKG_VERSION").to_owned(), recording };
        let header = DEMO.header();
        recorder.totals.bytes = header.len();
        recorder.with_sink(|sink| sink.write_all(&header))?;
        recorder.write(&chunk(FILE_HEADER, &Packed::of(&file_header)))?;
        Ok(recorder)
    }

    /// Starts a new part from the current state of `game`: the first level, the next, a restart or a loaded save.
    pub fn begin(&mut self, game: &RunningGame) -> io::Result<()> {
        self.write_batch()?;
        require_room_for_part(self.totals.parts).map_err(|cause| write_error(&self.path, cause))?;
        let is_resumed = !game.is_fresh();
        let header = PartHeader {
            bundle: self.bundle_index(&LevelBundle::of(game))?,
            settings: Packed::of(&game.scenario().settings()),
            starting_players: Packed::of(game.starting_players()),
            is_resumed,
            world: if is_resumed || self.is_full { Packed::of(game.world()) } else { Packed::default() },
            hash: game.hash(),
        };
        self.write_chunk(PART, &header)?;
        self.with_sink(Write::flush)?;
        self.totals.parts += 1;
        let world = if self.is_full { Value::of(game.world()) } else { Value::Null };
        self.part = PartState { world, ..PartState::default() };
        self.add_frame(game, &[]);
        Ok(())
    }

    /// Adds the step that `game` has just taken, and its events.
    pub fn add(&mut self, step: &Step, game: &RunningGame, events: &[Event]) -> io::Result<()> {
        assert!(self.totals.parts > 0, "`begin` must come before `add`");
        if self.totals.steps == MAX_STEPS {
            return Err(write_error(&self.path, DemoError::TooLong));
        }
        self.totals.steps += 1;
        postcard::to_io(step, &mut self.pending.steps).expect("plain data always serialises");
        self.pending.hashes.push(game.hash().to_le_bytes());
        if self.is_full {
            let before = mem::replace(&mut self.part.world, Value::of(game.world()));
            self.pending.changes.extend(packed::to_message_pack(&Patch::between(&before, &self.part.world)));
        }
        if matches!(step, Step::Tick(_)) {
            self.add_frame(game, events);
        }
        let is_large = self.pending.steps.len().max(self.pending.snapshots.len()) > MAX_BATCH_BYTES / 2;
        if self.pending.hashes.len() == STEPS_PER_BATCH || is_large { self.write_batch() } else { Ok(()) }
    }

    /// Adds a script's expectation that has just passed.
    pub fn add_check(&mut self, check: &Check) {
        self.pending.checks.push((self.part.steps + self.pending.hashes.len(), check.clone()));
    }

    /// Writes the steps so far, which otherwise wait for their batch to fill.
    pub fn flush(&mut self) -> io::Result<()> {
        if self.pending.hashes.is_empty() { Ok(()) } else { self.write_batch() }
    }

    /// Writes the last batch and the end marker.
    pub fn finish(self) -> io::Result<()> {
        self.into_sink().map(drop)
    }

    /// Finishes, and returns the sink.
    pub fn into_sink(mut self) -> io::Result<Sink> {
        self.write_batch()?;
        self.write(&chunk(DONE, &self.totals.chunks))?;
        Ok(self.sink)
    }

    fn bundle_index(&mut self, bundle: &LevelBundle) -> io::Result<usize> {
        let hash = bundle.content_hash();
        if let Some(index) = self.bundle_hashes.iter().position(|&known| known == hash) {
            return Ok(index);
        }
        require_room_for_bundle(self.bundle_hashes.len()).map_err(|cause| write_error(&self.path, cause))?;
        let chunk = bundle.to_chunk(&mut self.sources).map_err(|cause| self.fail(cause))?;
        self.totals.chunks += 1;
        self.totals.entries += bundle.tables.len() + bundle.source.textures.len();
        self.write(&chunk)?;
        self.bundle_hashes.push(hash);
        Ok(self.bundle_hashes.len() - 1)
    }

    fn add_frame(&mut self, game: &RunningGame, events: &[Event]) {
        let snapshot = game.snapshot();
        self.pending.is_key |= self.part.delta_base.is_none();
        delta::encode(&self.part.delta_base.take().unwrap_or_default(), &snapshot, &mut self.pending.snapshots);
        delta::encode_events(events, &mut self.pending.snapshots);
        self.pending.frames += 1;
        self.part.delta_base = Some(snapshot);
    }

    fn write_batch(&mut self) -> io::Result<()> {
        let PendingBatch { steps, hashes, changes, checks, frames, is_key, snapshots } = mem::take(&mut self.pending);
        if hashes.is_empty() && checks.is_empty() && frames == 0 {
            return Ok(());
        }
        let first = self.part.steps;
        self.part.steps += hashes.len();
        self.part.batches += 1;
        self.totals.entries += checks.len();
        if self.part.batches.is_multiple_of(BATCHES_PER_KEY_FRAME) {
            self.part.delta_base = None;
        }
        let [steps, changes, snapshots] = [steps, changes, snapshots].map(|bytes| Packed::new(&bytes));
        self.write_chunk(BATCH, &Batch { first, steps, hashes, changes, checks, frames, is_key, snapshots })
    }

    fn write_chunk(&mut self, tag: Tag, value: &impl Serialize) -> io::Result<()> {
        self.totals.chunks += 1;
        self.write(&chunk(tag, value))
    }

    fn write(&mut self, chunk: &[u8]) -> io::Result<()> {
        self.totals.bytes += chunk.len();
        self.totals.unpacked_bytes += chunk_sizes(chunk).map_or(0, |(_, unpacked)| unpacked);
        if self.totals.bytes > MAX_FILE_BYTES || self.totals.unpacked_bytes > MAX_UNPACKED_FILE_BYTES {
            return Err(self.fail(DemoError::TooLong));
        }
        check_entries(self.totals.entries).map_err(|cause| self.fail(cause))?;
        self.with_sink(|sink| sink.write_all(chunk))
    }

    /// Ends the recording.
    fn fail(&mut self, cause: impl Display) -> io::Error {
        write_error(&self.path, self.failure.get_or_insert_with(|| cause.to_string()))
    }

    fn with_sink(&mut self, work: impl FnOnce(&mut Sink) -> io::Result<()>) -> io::Result<()> {
        if self.failure.is_none() {
            self.failure = work(&mut self.sink).err().map(|cause| cause.to_string());
        }
        self.failure.as_ref().map_or(Ok(()), |cause| Err(write_error(&self.path, cause)))
    }
}

fn write_error(path: &Path, cause: impl Display) -> io::Error {
    io::Error::other(format!("{}: the demo cannot be written: {cause}", path.display()))
}
