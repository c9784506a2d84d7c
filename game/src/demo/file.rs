//! Reads a `.demo`. Every checksum is checked at once, but nothing is unpacked until it is needed, so watching a demo
//! asks nothing of the rules that made it.

use halfspace_engine::container::{ContainerError, Reader};

use super::layout::{
    BATCH, Batch, DEMO, DONE, HEADING, Heading, MAX_BATCH_BYTES, MAX_STEPS, Opening, PART, STEPS_PER_BATCH, VENUE,
};
use super::{Arrival, Check, Packed, Recording, Step, Unreadable, Venue};
use crate::sim::Settings;

/// Each costs a compile. A campaign has under a hundred; a day's work on a level, with every change played, a few more.
const MAX_VENUES: usize = 4096;

/// Why bytes are not a demo.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum DemoError {
    #[error(transparent)]
    Container(#[from] ContainerError),
    #[error("damaged: {0}")]
    Malformed(&'static str),
    #[error("damaged, or of another version: {0}")]
    Unreadable(#[from] Unreadable),
    #[error("it is longer than the limit of twelve hours or 256 MB")]
    TooLong,
    #[error("cut short: it ends before its first frame")]
    Empty,
}

/// How a demo's file ends.
#[derive(Debug)]
pub enum Ending {
    /// As it should.
    Whole,
    /// Between chunks, as when the game was killed. All that is there is sound.
    Interrupted,
    /// In something that cannot be read. All before that can still be watched.
    Broken(DemoError),
}

/// A recording.
#[derive(Debug)]
pub struct Demo {
    /// The version of the game that recorded it.
    pub game_version: String,
    /// How it was recorded.
    pub recording: Recording,
    /// Each place that it visits, once.
    pub venues: Vec<Venue>,
    /// One for each Run. There is at least one, and each has a frame.
    pub parts: Vec<Part>,
    /// How the file ends.
    pub ending: Ending,
}

/// One Run of a demo: a level from its start, or from a loaded save.
#[derive(Debug)]
pub struct Part {
    pub(super) opening: Opening,
    pub(super) batches: Vec<Batch>,
}

impl Demo {
    /// Whether `bytes` are meant to be a demo, sound or not.
    pub fn is_meant_by(bytes: &[u8]) -> bool {
        bytes.starts_with(&DEMO.magic)
    }

    /// Reads as much as is sound. Only trouble before the first frame is an error; any later is the [`Ending`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DemoError> {
        let mut file = DEMO.open(bytes)?;
        let Heading { game_version, recording } = file.read::<Packed>(HEADING)?.value()?;
        let mut demo = Self { game_version, recording, venues: Vec::new(), parts: Vec::new(), ending: Ending::Whole };
        demo.ending = demo.read_parts(&mut file).unwrap_or_else(Ending::Broken);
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

    /// Where a part takes place.
    pub fn venue_of(&self, part: &Part) -> &Venue {
        &self.venues[part.venue()]
    }

    fn read_parts(&mut self, file: &mut Reader) -> Result<Ending, DemoError> {
        let (mut chunks, mut steps) = (0, 0);
        while !file.is_at_end() {
            match file.peek() {
                Some(DONE) => {
                    require(file.read::<usize>(DONE)? == chunks, "some of it is missing")?;
                    require(file.is_at_end(), "more bytes follow its end")?;
                    return Ok(Ending::Whole);
                }
                Some(VENUE) => {
                    require(self.venues.len() < MAX_VENUES, "it has more levels than the limit of 4096")?;
                    self.venues.push(file.read(VENUE)?);
                }
                Some(PART) => {
                    let opening: Opening = file.read(PART)?;
                    require(opening.venue < self.venues.len(), "a level is missing")?;
                    self.parts.push(Part { opening, batches: Vec::new() });
                }
                _ => {
                    let batch: Batch = file.read(BATCH)?;
                    steps += batch.hashes.len();
                    if steps > MAX_STEPS {
                        return Err(DemoError::TooLong);
                    }
                    self.parts.last_mut().ok_or(DemoError::Malformed("its start is missing"))?.extend(batch)?;
                }
            }
            chunks += 1;
        }
        Ok(Ending::Interrupted)
    }
}

impl Part {
    /// Which of the demo's venues it takes place in.
    pub fn venue(&self) -> usize {
        self.opening.venue
    }

    /// Whether it goes on from a saved World, rather than from the level's start.
    pub fn is_resumed(&self) -> bool {
        self.opening.is_resumed
    }

    /// What it was played with.
    pub fn settings(&self) -> Result<Settings, DemoError> {
        Ok(self.opening.settings.value()?)
    }

    pub(super) fn arrival(&self) -> Result<Arrival, DemoError> {
        Ok(self.opening.arrival.value()?)
    }

    /// How many frames it has: one for its start, and one for each tick.
    pub fn frames(&self) -> usize {
        self.batches.iter().map(|batch| batch.frames).sum()
    }

    /// Each step, with the World's hash after it.
    pub fn steps(&self) -> impl Iterator<Item = Result<(Step, u64), DemoError>> {
        self.batches.iter().flat_map(|batch| match batch.unpack_steps() {
            Ok(steps) => steps.into_iter().map(Ok).collect(),
            Err(cause) => vec![Err(cause)],
        })
    }

    /// What its script expected, each after so many steps.
    pub(super) fn checks(&self) -> impl Iterator<Item = &(usize, Check)> {
        self.batches.iter().flat_map(|batch| &batch.checks)
    }

    fn extend(&mut self, batch: Batch) -> Result<(), DemoError> {
        let before = self.batches.last();
        let first = before.map_or(0, |before| before.first + before.hashes.len());
        require(batch.first == first, "steps are missing or out of order")?;
        require(batch.hashes.len() <= STEPS_PER_BATCH, "a chunk has too many steps")?;
        require(batch.frames <= batch.hashes.len() + usize::from(before.is_none()), "a chunk has too many frames")?;
        require(before.is_some() || (batch.is_key && batch.frames > 0), "a level's first frame is missing")?;
        self.batches.push(batch);
        Ok(())
    }
}

impl Batch {
    fn unpack_steps(&self) -> Result<Vec<(Step, u64)>, DemoError> {
        let bytes = self.steps.bytes_within(MAX_BATCH_BYTES)?;
        let mut rest = &bytes[..];
        let next = |hash: &[u8; 8]| {
            let step;
            (step, rest) = postcard::take_from_bytes(rest).map_err(Unreadable::from)?;
            Ok((step, u64::from_le_bytes(*hash)))
        };
        self.hashes.iter().map(next).collect()
    }
}

fn require(holds: bool, cause: &'static str) -> Result<(), DemoError> {
    if holds { Ok(()) } else { Err(DemoError::Malformed(cause)) }
}
