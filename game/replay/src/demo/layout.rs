//! The chunks of a `.demo` file, in the order in which they come. docs/formats.md describes them.
//!
//! A chunk is read by position. Any change to a type here, or to one that it holds unpacked, makes a new version:
//! see "Changing a format" in docs/demos.md.

use std::path::PathBuf;

use halfspace_engine::container::{Format, Tag};
use serde::{Deserialize, Serialize};

use super::Packed;
use super::limits::at_most;
use halfspace_sim::protocol::{PlayerId, TICKS_PER_SECOND};

/// The first bytes of every demo.
pub const MAGIC: [u8; 8] = *b"HSPCDEMO";
pub(super) const DEMO: Format = Format { name: "demo", magic: MAGIC, version: 1 };
/// A packed [`Heading`].
pub(super) const HEADING: Tag = *b"HEAD";
/// A [`Venue`](super::Venue), before the first part that takes place there.
pub(super) const VENUE: Tag = *b"VENU";
/// An [`Opening`].
pub(super) const PART: Tag = *b"PART";
/// A [`Batch`].
pub(super) const BATCH: Tag = *b"STEP";
/// The number of chunks between the heading and this.
pub(super) const DONE: Tag = *b"DONE";

/// What a crash can lose.
pub(super) const STEPS_PER_BATCH: usize = TICKS_PER_SECOND as usize;
/// A batch is closed early once its steps or its film reach half of this, which takes thousands of machines.
pub(super) const MAX_BATCH_BYTES: usize = 4 << 20;
/// A seek decodes up to this many seconds; more key frames would only make the file larger.
pub(super) const BATCHES_PER_KEY_FRAME: usize = 20;
/// Twelve hours of play.
pub(crate) const MAX_STEPS: usize = 12 * 3600 * TICKS_PER_SECOND as usize;
/// More than one for each second of that.
pub(super) const MAX_PARTS: usize = 1 << 16;
/// Each costs a compile. A campaign has under a hundred; a day's work on a level, with each change played, a few more.
pub(super) const MAX_VENUES: usize = 4096;

/// What is asked of a recording, and where its level and tables came from.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Recording {
    /// Whether every change of the World is kept, so that a mismatch can name the entity and the field.
    pub is_full: bool,
    /// The script that it was recorded from. In a file, this is from the demo's folder.
    pub script: Option<PathBuf>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Heading {
    pub(super) game_version: String,
    pub(super) recording: Recording,
}

/// How a part begins.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Opening {
    /// Which of the file's venues.
    pub(super) venue: usize,
    pub(super) settings: Packed,
    pub(super) arrival: Packed,
    /// Whether it goes on from `world`, rather than from the level's start.
    pub(super) is_resumed: bool,
    /// Empty unless the part is resumed or the demo is full.
    pub(super) world: Packed,
    pub(super) hash: u64,
}

/// About a second of a part. Each kind of data is packed apart, since it packs better so.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Batch {
    /// How many steps of its part come before it.
    pub(super) first: usize,
    pub(super) steps: Packed,
    /// The World's, after each step.
    pub(super) hashes: Vec<[u8; 8]>,
    /// In a full demo, a patch or nothing for each step.
    pub(super) changes: Packed,
    /// Each after so many steps of the part.
    #[serde(deserialize_with = "at_most::<MAX_STEPS, _, _>")]
    pub(super) checks: Vec<(usize, Check)>,
    /// One for the start of the part, and one for each tick.
    pub(super) frames: usize,
    /// Whether its first frame stands alone.
    pub(super) is_key: bool,
    /// For each frame, its Snapshot as a delta from the one before, and its Events.
    pub(super) film: Packed,
}

/// A line of the script that a demo was recorded from, which must go on holding.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    /// Its number in the script.
    pub line: usize,
    /// Whom it is about.
    pub player: PlayerId,
    /// The line.
    pub text: String,
}
