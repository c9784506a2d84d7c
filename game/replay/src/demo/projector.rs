//! Shows a demo's stored Snapshots, in order or from anywhere. It runs no sim, so no change to the rules can spoil it.

use super::layout::{Batch, MAX_BATCH_BYTES};
use super::{Demo, DemoError, Unreadable, Venue};
use halfspace_sim::protocol::{Event, Snapshot, delta};

/// What was to be seen at one tick.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// Its place in the whole demo, from 0.
    pub number: usize,
    /// Which of the demo's parts it is in.
    pub part: usize,
    /// The World, as finely as it is shown.
    pub snapshot: Snapshot,
    /// What happened on the way to it.
    pub events: Vec<Event>,
}

/// A batch that has frames.
#[derive(Clone, Copy)]
struct Strip {
    part: usize,
    batch: usize,
    first_frame: usize,
}

/// A demo, and a place in it.
pub struct Projector {
    demo: Demo,
    strips: Vec<Strip>,
    frames: usize,
    frame: Frame,
    /// The film of the present strip, and how much of it has been shown.
    film: (Vec<u8>, usize),
    next_strip: usize,
}

impl Projector {
    /// Stands at the first frame.
    pub fn new(demo: Demo) -> Result<Self, DemoError> {
        let (mut strips, mut frames) = (Vec::new(), 0);
        for (part, batches) in demo.parts.iter().map(|part| &part.batches).enumerate() {
            for (batch, held) in batches.iter().enumerate().filter(|(_, batch)| batch.frames > 0) {
                strips.push(Strip { part, batch, first_frame: frames });
                frames += held.frames;
            }
        }
        let (frame, film, next_strip) = Default::default();
        let mut projector = Self { demo, strips, frames, frame, film, next_strip };
        projector.show(0)?;
        Ok(projector)
    }

    /// What it shows.
    pub fn demo(&self) -> &Demo {
        &self.demo
    }

    /// Gives the demo back.
    pub fn into_demo(self) -> Demo {
        self.demo
    }

    /// The number of the demo's last frame.
    pub fn last(&self) -> usize {
        self.frames - 1
    }

    /// The number of a part's first frame.
    pub fn start_of(&self, part: usize) -> usize {
        self.strips.get(self.strips.partition_point(|strip| strip.part < part)).map_or(self.frames, |s| s.first_frame)
    }

    /// Where the present frame takes place.
    pub fn venue(&self) -> &Venue {
        self.demo.venue_of(&self.demo.parts[self.frame.part])
    }

    /// Where it stands.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// Goes to the next frame; `None` at the end.
    pub fn advance(&mut self) -> Result<Option<&Frame>, DemoError> {
        if self.frame.number == self.last() {
            return Ok(None);
        }
        self.show(self.frame.number + 1)?;
        Ok(Some(&self.frame))
    }

    /// Goes to the frame of this number, or to the last.
    pub fn seek(&mut self, number: usize) -> Result<&Frame, DemoError> {
        let number = number.min(self.last());
        let reach = self.strips.partition_point(|strip| strip.first_frame <= number);
        let key = self.strips[..reach].iter().rposition(|&strip| self.batch(strip).is_key).unwrap_or(0);
        if !(self.strips[key].first_frame..=number).contains(&self.frame.number) {
            self.next_strip = key;
            self.show(self.strips[key].first_frame)?;
        }
        while self.frame.number < number {
            self.advance()?;
        }
        Ok(&self.frame)
    }

    fn batch(&self, strip: Strip) -> &Batch {
        &self.demo.parts[strip.part].batches[strip.batch]
    }

    fn show(&mut self, number: usize) -> Result<(), DemoError> {
        if let Some(&strip) = self.strips.get(self.next_strip).filter(|strip| strip.first_frame == number) {
            self.film = (self.batch(strip).film.bytes_within(MAX_BATCH_BYTES)?, 0);
            if self.batch(strip).is_key {
                self.frame.snapshot = Snapshot::default();
            }
            self.frame.part = strip.part;
            self.next_strip += 1;
        }
        let (film, shown) = &mut self.film;
        let mut rest = &film[*shown..];
        self.frame.snapshot = delta::decode(&self.frame.snapshot, &mut rest).map_err(Unreadable::from)?;
        self.frame.events = delta::decode_events(&mut rest).map_err(Unreadable::from)?;
        let strip_end = self.strips.get(self.next_strip).map_or(self.frames, |next| next.first_frame);
        if number + 1 == strip_end && !rest.is_empty() {
            return Err(DemoError::Malformed("more bytes follow a chunk's frames"));
        }
        self.frame.number = number;
        *shown = film.len() - rest.len();
        Ok(())
    }
}
