//! Reads a `.demo`. Every checksum is checked at once, but nothing is unpacked until it is needed, so watching a demo
//! asks nothing of the rules that made it.

use std::mem;

use halfspace_engine::container::{ContainerError, Reader};

use super::layout::{
    BATCH, BATCHES_PER_KEY_FRAME, Batch, DEMO, DONE, HEADING, Heading, MAX_BATCH_BYTES, MAX_PARTS, MAX_STEPS,
    MAX_VENUES, Opening, PART, STEPS_PER_BATCH, VENUE,
};
use super::limits::affordable;
use super::{Check, Packed, Recording, Unreadable, Venue};
use halfspace_sim::Settings;
use halfspace_sim::{Arrival, Step};

/// Checks, tables and textures, in all. The longest script has fewer checks.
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
    Unreadable(#[from] Unreadable),
    #[error("it is longer than the limit of twelve hours, 256 MB, or 512 MB unpacked")]
    TooLong,
    #[error("it has more than the limit of {0} {1}")]
    TooMany(usize, &'static str),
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
    /// How many batches with frames have followed the last key frame's.
    since_key: usize,
}

impl Demo {
    /// Whether `bytes` are meant to be a demo, sound or not.
    pub fn is_meant_by(bytes: &[u8]) -> bool {
        bytes.starts_with(&DEMO.magic)
    }

    /// Reads as much as is sound. Only trouble before the first frame is an error; any later is the [`Ending`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DemoError> {
        let within_limit = affordable(bytes);
        let mut file = DEMO.open(within_limit)?;
        let Heading { game_version, recording } = file.read::<Packed>(HEADING)?.small_value()?;
        let mut demo = Self { game_version, recording, venues: Vec::new(), parts: Vec::new(), ending: Ending::Whole };
        demo.ending = match demo.read_parts(&mut file) {
            Ok(_) if within_limit.len() < bytes.len() => Ending::Broken(DemoError::TooLong),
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

    /// Where a part takes place.
    pub fn venue_of(&self, part: &Part) -> &Venue {
        &self.venues[part.venue()]
    }

    fn read_parts(&mut self, file: &mut Reader) -> Result<Ending, DemoError> {
        let (mut chunks, mut steps, mut entries) = (0, 0, 0);
        while !file.is_at_end() {
            match file.peek() {
                Some(DONE) => {
                    require(file.read::<usize>(DONE)? == chunks, "some of it is missing")?;
                    require(file.is_at_end(), "more bytes follow its end")?;
                    return Ok(Ending::Whole);
                }
                Some(VENUE) => {
                    require_room_for_venue(self.venues.len())?;
                    let venue: Venue = file.read(VENUE)?;
                    entries += venue.tables.len() + venue.source.textures.len();
                    self.venues.push(venue);
                }
                Some(PART) => {
                    require_room_for_part(self.parts.len())?;
                    let opening: Opening = file.read(PART)?;
                    require(opening.venue < self.venues.len(), "a level is missing")?;
                    self.parts.push(Part { opening, batches: Vec::new(), since_key: 0 });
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
            if entries > MAX_ENTRIES {
                return Err(DemoError::TooMany(MAX_ENTRIES, "expectations, tables and textures"));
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
        Ok(self.opening.settings.small_value()?)
    }

    pub(super) fn arrival(&self) -> Result<Arrival, DemoError> {
        Ok(self.opening.arrival.small_value()?)
    }

    /// How many frames it has: one for its start, and one for each tick.
    pub fn frames(&self) -> usize {
        self.batches.iter().map(|batch| batch.frames).sum()
    }

    /// Each step, with the World's hash after it. An error is the last.
    pub fn steps(&self) -> impl Iterator<Item = Result<(Step, u64), DemoError>> {
        let steps = self.batches.iter().flat_map(|batch| match batch.unpack_steps() {
            Ok(steps) => steps.into_iter().map(Ok).collect(),
            Err(cause) => vec![Err(cause)],
        });
        steps.scan(false, |has_failed, step| (!mem::replace(has_failed, step.is_err())).then_some(step))
    }

    /// What its script expected, each after so many steps.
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
        let bytes = self.steps.bytes_within(MAX_BATCH_BYTES)?;
        let mut rest = &bytes[..];
        let next = |hash: &[u8; 8]| {
            let step;
            (step, rest) = postcard::take_from_bytes(rest).map_err(Unreadable::from)?;
            Ok((step, u64::from_le_bytes(*hash)))
        };
        let steps = self.hashes.iter().map(next).collect::<Result<_, DemoError>>()?;
        require(rest.is_empty(), "more bytes follow a chunk's steps").map(|()| steps)
    }
}

pub(super) fn require_room_for_venue(venues: usize) -> Result<(), DemoError> {
    if venues < MAX_VENUES { Ok(()) } else { Err(DemoError::TooMany(MAX_VENUES, "different levels")) }
}

pub(super) fn require_room_for_part(parts: usize) -> Result<(), DemoError> {
    if parts < MAX_PARTS { Ok(()) } else { Err(DemoError::TooMany(MAX_PARTS, "starts, restarts and loads")) }
}

fn require(holds: bool, cause: &'static str) -> Result<(), DemoError> {
    if holds { Ok(()) } else { Err(DemoError::Malformed(cause)) }
}

#[cfg(test)]
mod tests {
    use halfspace_engine::container::chunk;
    use halfspace_engine::level::Source;

    use super::*;
    use crate::demo::{Outline, Projector};
    use halfspace_sim::protocol::{Event, Harm, Snapshot, Who, delta};

    /// A batch of one tick with nobody in it, in which `events` happen.
    fn batch(first: usize, events: &[Event]) -> Batch {
        let mut film = Vec::new();
        delta::encode(&Snapshot::default(), &Snapshot::default(), &mut film);
        delta::encode_events(events, &mut film);
        let (steps, film, (changes, checks)) = (Packed::new(&[0, 0]), Packed::new(&film), Default::default());
        Batch { first, steps, hashes: vec![[0; 8]], changes, checks, frames: 1, is_key: first == 0, film }
    }

    fn forged(venues: usize, batches: impl IntoIterator<Item = Batch>) -> Result<Demo, DemoError> {
        let venue = Venue { name: String::new(), source: Source::default(), tables: Vec::new() };
        let (settings, arrival, world) = Default::default();
        let opening = Opening { venue: 0, settings, arrival, is_resumed: false, world, hash: 0 };
        let heading = chunk(HEADING, &Packed::of(&Heading::default()));
        let start = [DEMO.header(), heading, chunk(VENUE, &venue).repeat(venues), chunk(PART, &opening)];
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
        assert!(forged(MAX_VENUES, [batch(0, &[])]).is_ok());
        let refusal = forged(MAX_VENUES + 1, [batch(0, &[])]).unwrap_err();
        assert_eq!(refusal.to_string(), "it has more than the limit of 4096 different levels");
    }

    #[test]
    fn steps_and_film_must_be_as_long_as_their_chunk_says() {
        let sound = batch(0, &[]).film.bytes().unwrap();
        for (length, is_sound) in [(1, false), (2, true), (3, false)] {
            let film: Vec<u8> = sound.iter().copied().chain([0]).take(length).collect();
            let (steps, film) = (Packed::new(&vec![0; length]), Packed::new(&film));
            let demo = forged(1, [Batch { steps, film, ..batch(0, &[]) }]).unwrap();
            assert_eq!(demo.parts[0].steps().all(|step| step.is_ok()), is_sound);
            assert_eq!(Projector::new(demo).is_ok(), is_sound);
        }
    }

    #[test]
    fn an_outline_grows_with_the_frames_and_not_with_their_events() {
        let (who, (at, from)) = (Who::Level, Default::default());
        let blows = vec![Event::Hurt { who, by: who, harm: Harm::Fall, damage: i32::MIN, at, from }; 100];
        let mut projector = Projector::new(forged(1, [batch(0, &[]), batch(1, &blows)]).unwrap()).unwrap();
        assert_eq!(Outline::of(&mut projector).unwrap().damage, [(1, u32::MAX)]);
    }
}
