//! The `.demo` file format: its chunks, in file order. docs/formats.md describes them.
//!
//! Chunks are decoded by position, so the types here are frozen, as is any type that they hold unpacked. See "Changing
//! a format" in docs/demos.md.

use std::path::PathBuf;

use halfspace_engine::container::{Format, Tag};
use halfspace_engine::level::stored::bounded_list;
use halfspace_sim::protocol::{PlayerId, TICKS_PER_SECOND};
use serde::{Deserialize, Serialize};

use crate::Packed;

/// The first bytes of every demo.
pub const MAGIC: [u8; 8] = *b"HSPCDEMO";
/// Version 2 adds the revision to each level bundle, and encodes its images.
pub(crate) const DEMO: Format = Format { name: "demo", magic: MAGIC, version: 2 };
/// A packed [`FileHeader`]. Optional chunks follow it directly.
pub(super) const FILE_HEADER: Tag = *b"HEAD";
/// A [`PartHeader`]. The level bundle that it uses comes before it.
pub(super) const PART: Tag = *b"PART";
/// A [`Batch`].
pub(super) const BATCH: Tag = *b"STEP";
/// The last chunk: the number of level bundles, part headers and batches.
pub(super) const DONE: Tag = *b"DONE";

/// One second, which is the most that a crash can lose.
pub(super) const STEPS_PER_BATCH: usize = TICKS_PER_SECOND as usize;
/// A batch is closed early once its steps or its snapshots reach half of this, which takes thousands of machines.
pub(super) const MAX_BATCH_BYTES: usize = 4 << 20;
/// A seek decodes up to this many seconds; more key frames would only make the file larger.
pub(super) const BATCHES_PER_KEY_FRAME: usize = 20;
/// Twelve hours of play.
pub(crate) const MAX_STEPS: usize = 12 * 3600 * TICKS_PER_SECOND as usize;
/// More than one for each second of the longest demo.
pub(super) const MAX_PARTS: usize = 1 << 16;
/// Each costs a compile. A campaign has under a hundred, and a day of editing and playing a level a few more.
pub(super) const MAX_BUNDLES: usize = 4096;

/// Their list must fit the header.
pub(super) const MAX_TAKE_OVERS: usize = 8192;

/// The options that a demo was recorded with.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Recording {
    /// Whether every change of the World is kept, so that a mismatch can name the entity and the field.
    pub is_full: bool,
    /// The script that it was recorded from, relative to the demo's folder.
    pub script: Option<PathBuf>,
    /// What gave its input. It is the recorder's word, and no replay can check it.
    pub input: InputSource,
    /// The frames at which a player took over from a recording.
    pub take_overs: Vec<usize>,
}

/// What gave a demo's input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum InputSource {
    /// One player, in a window or a browser.
    Player,
    /// A playback script.
    Script,
    /// The bot.
    Bot,
    /// The players of a server.
    Server,
    /// Release 1 did not say.
    #[default]
    Unknown,
}

impl Recording {
    /// The options of a demo that is not full.
    pub fn of(input: InputSource) -> Self {
        Self { input, ..Self::default() }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct FileHeader {
    pub(super) game_version: String,
    pub(super) recording: Recording,
}

/// The state at the start of a part.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct PartHeader {
    /// An index into the demo's level bundles.
    pub(super) bundle: usize,
    pub(super) settings: Packed,
    pub(super) starting_players: Packed,
    /// Whether it resumes from `world`, rather than starting the level.
    pub(super) is_resumed: bool,
    /// Empty unless the part is resumed or the demo is full.
    pub(super) world: Packed,
    pub(super) hash: u64,
}

/// About a second of a part. Each kind of data is packed separately, which compresses better.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Batch {
    /// How many steps of its part come before it.
    pub(super) first: usize,
    pub(super) steps: Packed,
    /// The World's hash after each step.
    pub(super) hashes: Vec<[u8; 8]>,
    /// In a full demo, a patch or nothing for each step.
    pub(super) changes: Packed,
    /// Each with the number of the part's steps that precede it.
    #[serde(deserialize_with = "bounded_list::<MAX_STEPS, _, _>")]
    pub(super) checks: Vec<(usize, Check)>,
    /// The number of frames: one for the start of the part, and one for each tick.
    pub(super) frames: usize,
    /// Whether its first frame is a key frame, which needs no earlier one.
    pub(super) is_key: bool,
    /// For each frame, its Snapshot as a delta from the one before, and its Events.
    pub(super) snapshots: Packed,
}

/// An expectation from the demo's script. It must still hold when the demo is recorded again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    /// Its line number in the script.
    pub line: usize,
    /// The player that it is about.
    pub player: PlayerId,
    /// The condition, or `forget`.
    pub text: String,
}

impl Check {
    /// The text that a `forget` line leaves: it clears the event log.
    pub(crate) const FORGET: &str = "forget";
}
