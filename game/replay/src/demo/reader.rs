//! The demo reader. Every checksum is verified at once, but packed data is decoded only on demand, so a demo can be
//! watched even if this build cannot decode its World or its settings.

use std::mem;
use std::sync::Arc;

use halfspace_engine::container::{ContainerError, Reader};
use halfspace_engine::level::Revision;
use halfspace_engine::level::stored::v2::SourceReader;
use halfspace_sim::{Rules, RulesError, Settings, StartingPlayers, Step};

use super::format::{
    BATCH, BATCHES_PER_KEY_FRAME, Batch, DEMO, DONE, FILE_HEADER, FileHeader, MAX_BATCH_BYTES, MAX_BUNDLES, MAX_PARTS,
    MAX_STEPS, PART, PartHeader, STEPS_PER_BATCH,
};
use super::{BundleError, Check, LevelBundle, Recording};
use crate::limits::{MAX_FILE_BYTES, prefix_within_limits};
use crate::{Packed, UnpackError};

/// The limit on checks, tables and textures together. The longest script has fewer checks.
const MAX_ENTRIES: usize = 1 << 22;

/// Why bytes are not a demo.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum DemoError {
    #[error(transparent)]
    Container(#[from] ContainerError),
    #[error("damaged: {0}")]
    Malformed(&'static str),
    #[error("damaged, or of another version: {0}")]
    Unpack(#[from] UnpackError),
    #[error(transparent)]
    Bundle(#[from] BundleError),
    #[error("its rule tables cannot be read: {0}")]
    Rules(#[from] RulesError),
    #[error("it is longer than the limit of twelve hours or {} MB", MAX_FILE_BYTES >> 20)]
    TooLong,
    #[error("it has more than the limit of {0} {1}")]
    TooMany(usize, &'static str),
    #[error("cut short: it ends before its first frame")]
    Empty,
}

/// How a demo's file ends.
#[derive(Debug)]
pub enum Ending {
    /// With its end marker.
    Whole,
    /// Between chunks, as when the game was killed. Everything in the file is valid.
    Interrupted,
    /// In data that cannot be read. Everything before that can still be watched.
    Broken(DemoError),
}

/// A demo file in memory.
#[derive(Debug)]
pub struct Demo {
    /// The version of the game that recorded it.
    pub game_version: String,
    /// How it was recorded.
    pub recording: Recording,
    /// The distinct level bundles that its parts use.
    pub bundles: Vec<LevelBundle>,
    /// There is at least one part, and each has a frame.
    pub parts: Vec<Part>,
    /// How the file ends.
    pub ending: Ending,
}

/// One running game within a demo: a level from its start, or from a loaded save.
#[derive(Debug)]
pub struct Part {
    pub(super) header: PartHeader,
    pub(super) batches: Vec<Batch>,
    /// How many batches with frames have followed the last key frame's.
    since_key: usize,
}

impl Demo {
    /// Whether `bytes` start with a demo's magic.
    pub fn is_recognised(bytes: &[u8]) -> bool {
        bytes.starts_with(&DEMO.magic)
    }

    /// Reads as much as is valid. Damage before the first frame is an error; later damage becomes the [`Ending`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DemoError> {
        let within_limit = prefix_within_limits(bytes);
        Self::read(DEMO.open(within_limit)?, within_limit.len() < bytes.len())
    }

    /// Reads the required chunks. Optional chunks are to be taken from `file` first.
    pub(crate) fn read(mut file: Reader, is_over_limit: bool) -> Result<Self, DemoError> {
        let FileHeader { game_version, recording } = file.read::<Packed>(FILE_HEADER)?.small_value()?;
        let mut demo = Self { game_version, recording, bundles: Vec::new(), parts: Vec::new(), ending: Ending::Whole };
        demo.ending = match demo.read_parts(&mut file) {
            Ok(_) if is_over_limit => Ending::Broken(DemoError::TooLong),
            ending => ending.unwrap_or_else(Ending::Broken),
        };
        demo.parts.retain(|part| !part.batches.is_empty());
        match demo.ending {
            _ if !demo.parts.is_empty() => Ok(demo),
            Ending::Broken(cause) => Err(cause),
            _ => Err(DemoError::Empty),
        }
    }

    /// How many frames it has in all.
    pub fn frames(&self) -> usize {
        self.parts.iter().map(Part::frames).sum()
    }

    /// How many ticks it lasts.
    pub fn ticks(&self) -> usize {
        self.frames() - self.parts.len()
    }

    /// The revision that it starts under. Each part is played under its own bundle's, which a loaded save can change.
    pub fn revision(&self) -> Revision {
        self.bundle_of(&self.parts[0]).revision()
    }

    /// The level bundle that `part` is played from.
    pub fn bundle_of(&self, part: &Part) -> &LevelBundle {
        &self.bundles[part.bundle_index()]
    }

    /// The tables of each of its level bundles.
    pub(super) fn rules(&self) -> Result<Vec<Arc<Rules>>, DemoError> {
        self.bundles.iter().map(|bundle| Ok(bundle.rules()?)).collect()
    }

    fn read_parts(&mut self, file: &mut Reader) -> Result<Ending, DemoError> {
        let mut chunks = 0;
        let mut steps = 0;
        let mut entries = 0;
        let mut sources = SourceReader::default();
        while !file.is_at_end() {
            match file.peek() {
                Some(DONE) => {
                    require(file.read::<usize>(DONE)? == chunks, "some of it is missing")?;
                    require(file.is_at_end(), "more bytes follow its end")?;
                    return Ok(Ending::Whole);
                }
                Some(LevelBundle::TAG) => {
                    require_room_for_bundle(self.bundles.len())?;
                    let bundle = LevelBundle::read(file, &mut sources)?;
                    entries += bundle.tables.len() + bundle.source.textures.len();
                    self.bundles.push(bundle);
                }
                Some(PART) => {
                    require_room_for_part(self.parts.len())?;
                    let header: PartHeader = file.read(PART)?;
                    require(header.bundle < self.bundles.len(), "a level is missing")?;
                    self.parts.push(Part { header, batches: Vec::new(), since_key: 0 });
                }
                _ => {
                    let batch: Batch = file.read(BATCH)?;
                    steps += batch.hashes.len();
                    entries += batch.checks.len();
                    if steps > MAX_STEPS {
                        return Err(DemoError::TooLong);
                    }
                    self.parts.last_mut().ok_or(DemoError::Malformed("its start is missing"))?.extend(batch)?;
                }
            }
            check_entries(entries)?;
            chunks += 1;
        }
        Ok(Ending::Interrupted)
    }
}

impl Part {
    /// An index into the demo's level bundles.
    pub fn bundle_index(&self) -> usize {
        self.header.bundle
    }

    /// Whether it resumes a saved World, rather than starting the level.
    pub fn is_resumed(&self) -> bool {
        self.header.is_resumed
    }

    /// What it was played with.
    pub fn settings(&self) -> Result<Settings, DemoError> {
        Ok(self.header.settings.small_value()?)
    }

    /// Whether its player starts with what it brought from another level.
    pub fn has_carry_over(&self) -> bool {
        self.starting_players().is_ok_and(|players| players.has_carry_over())
    }

    /// Whether its players start with what those of `other` do.
    pub(crate) fn starts_like(&self, other: &Self) -> bool {
        self.starting_players().is_ok_and(|own| other.starting_players().is_ok_and(|theirs| own == theirs))
    }

    /// How many of its steps are cheats.
    pub fn cheats(&self) -> usize {
        self.steps().filter(|step| matches!(step, Ok((Step::Cheat(..), _)))).count()
    }

    pub(super) fn starting_players(&self) -> Result<StartingPlayers, DemoError> {
        Ok(self.header.starting_players.value()?)
    }

    /// How many frames it has: one for its start, and one for each tick.
    pub fn frames(&self) -> usize {
        self.batches.iter().map(|batch| batch.frames).sum()
    }

    /// Each step, with the World's hash after it. Iteration stops after an error.
    pub fn steps(&self) -> impl Iterator<Item = Result<(Step, u64), DemoError>> {
        let steps = self.batches.iter().flat_map(|batch| match batch.unpack_steps() {
            Ok(steps) => steps.into_iter().map(Ok).collect(),
            Err(cause) => vec![Err(cause)],
        });
        steps.scan(false, |has_failed, step| (!mem::replace(has_failed, step.is_err())).then_some(step))
    }

    /// Its script's expectations, each with the number of steps that precede it.
    pub(crate) fn checks(&self) -> impl Iterator<Item = &(usize, Check)> {
        self.batches.iter().flat_map(|batch| &batch.checks)
    }

    fn extend(&mut self, batch: Batch) -> Result<(), DemoError> {
        let before = self.batches.last();
        let first = before.map_or(0, |before| before.first + before.hashes.len());
        require(batch.first == first, "steps are missing or out of order")?;
        require(before.is_none_or(|before| !before.hashes.is_empty()), "a chunk has no steps")?;
        require(batch.hashes.len() <= STEPS_PER_BATCH, "a chunk has too many steps")?;
        require(batch.frames <= batch.hashes.len() + usize::from(before.is_none()), "a chunk has too many frames")?;
        require(before.is_some() || (batch.is_key && batch.frames > 0), "a level's first frame is missing")?;
        if batch.frames > 0 {
            self.since_key = if batch.is_key { 0 } else { self.since_key + 1 };
            require(self.since_key < BATCHES_PER_KEY_FRAME, "a key frame is missing")?;
        }
        self.batches.push(batch);
        Ok(())
    }
}

impl Batch {
    fn unpack_steps(&self) -> Result<Vec<(Step, u64)>, DemoError> {
        let bytes = self.steps.bytes_up_to(MAX_BATCH_BYTES)?;
        let mut rest = &bytes[..];
        let next = |hash: &[u8; 8]| {
            let step;
            (step, rest) = postcard::take_from_bytes(rest).map_err(UnpackError::from)?;
            Ok((step, u64::from_le_bytes(*hash)))
        };
        let steps = self.hashes.iter().map(next).collect::<Result<_, DemoError>>()?;
        require(rest.is_empty(), "more bytes follow a chunk's steps").map(|()| steps)
    }
}

pub(super) fn require_room_for_bundle(bundles: usize) -> Result<(), DemoError> {
    if bundles < MAX_BUNDLES { Ok(()) } else { Err(DemoError::TooMany(MAX_BUNDLES, "different levels")) }
}

pub(super) fn require_room_for_part(parts: usize) -> Result<(), DemoError> {
    if parts < MAX_PARTS { Ok(()) } else { Err(DemoError::TooMany(MAX_PARTS, "starts, restarts and loads")) }
}

pub(super) fn check_entries(entries: usize) -> Result<(), DemoError> {
    let too_many = DemoError::TooMany(MAX_ENTRIES, "expectations, tables and textures");
    if entries <= MAX_ENTRIES { Ok(()) } else { Err(too_many) }
}

fn require(condition: bool, cause: &'static str) -> Result<(), DemoError> {
    if condition { Ok(()) } else { Err(DemoError::Malformed(cause)) }
}

#[cfg(test)]
mod tests {
    use halfspace_engine::container::chunk;
    use halfspace_engine::level::Source;
    use halfspace_sim::protocol::{Actor, DamageCause, Event, Snapshot, delta};

    use super::*;
    use crate::demo::{DemoPlayer, Highlights};

    /// A batch of one tick with nobody in it, in which `events` happen.
    fn batch(first: usize, events: &[Event]) -> Batch {
        let mut snapshots = Vec::new();
        delta::encode(&Snapshot::default(), &Snapshot::default(), &mut snapshots);
        delta::encode_events(events, &mut snapshots);
        let steps = Packed::new(&[0, 0]);
        let snapshots = Packed::new(&snapshots);
        let changes = Packed::default();
        let checks = Vec::new();
        Batch { first, steps, hashes: vec![[0; 8]], changes, checks, frames: 1, is_key: first == 0, snapshots }
    }

    fn forged(bundles: usize, batches: impl IntoIterator<Item = Batch>) -> Result<Demo, DemoError> {
        let bundle = LevelBundle { name: String::new(), source: Source::default(), tables: Vec::new() };
        let [settings, starting_players, world] = Default::default();
        let header = PartHeader { bundle: 0, settings, starting_players, is_resumed: false, world, hash: 0 };
        let file_header = chunk(FILE_HEADER, &Packed::of(&FileHeader::default()));
        let start =
            [DEMO.header(), file_header, chunk(LevelBundle::TAG, &bundle).repeat(bundles), chunk(PART, &header)];
        let chunks = start.into_iter().chain(batches.into_iter().map(|batch| chunk(BATCH, &batch)));
        Demo::from_bytes(&chunks.flatten().collect::<Vec<u8>>())
    }

    #[test]
    fn a_demo_ends_where_a_key_frame_is_overdue() {
        let demo = forged(1, (0..99).map(|first| batch(first, &[]))).unwrap();
        assert_eq!(demo.frames(), BATCHES_PER_KEY_FRAME);
        assert!(matches!(demo.ending, Ending::Broken(DemoError::Malformed("a key frame is missing"))));
    }

    #[test]
    fn one_level_too_many_is_refused() {
        assert!(forged(MAX_BUNDLES, [batch(0, &[])]).is_ok());
        let refusal = forged(MAX_BUNDLES + 1, [batch(0, &[])]).unwrap_err();
        assert_eq!(refusal.to_string(), "it has more than the limit of 4096 different levels");
    }

    #[test]
    fn steps_and_snapshots_must_be_as_long_as_their_chunk_says() {
        let valid = batch(0, &[]).snapshots.bytes().unwrap();
        for (length, is_valid) in [(1, false), (2, true), (3, false)] {
            let snapshots: Vec<u8> = valid.iter().copied().chain([0]).take(length).collect();
            let steps = Packed::new(&vec![0; length]);
            let snapshots = Packed::new(&snapshots);
            let demo = forged(1, [Batch { steps, snapshots, ..batch(0, &[]) }]).unwrap();
            assert_eq!(demo.parts[0].steps().all(|step| step.is_ok()), is_valid);
            assert_eq!(DemoPlayer::new(demo).is_ok(), is_valid);
        }
    }

    #[test]
    fn the_highlights_grow_with_the_frames_and_not_with_their_events() {
        let victim = Actor::Level;
        let [at, from] = [glam::DVec3::ZERO; 2];
        let hits = vec![Event::Hurt { victim, by: victim, cause: DamageCause::Fall, damage: i32::MIN, at, from }; 100];
        let mut demo_player = DemoPlayer::new(forged(1, [batch(0, &[]), batch(1, &hits)]).unwrap()).unwrap();
        assert_eq!(Highlights::of(&mut demo_player).unwrap().damage, [(1, u32::MAX)]);
    }
}
