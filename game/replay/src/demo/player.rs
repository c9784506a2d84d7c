//! The demo player: decodes a demo's Snapshots in order, and seeks. It runs no sim, so rule changes cannot break it.

use std::borrow::Borrow;

use halfspace_sim::protocol::{Event, Snapshot, delta};

use super::format::{Batch, MAX_BATCH_BYTES};
use super::{Demo, DemoError, LevelBundle};
use crate::UnpackError;

/// One tick of a demo, as it is shown.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// Its index in the whole demo.
    pub number: usize,
    /// Which of the demo's parts it is in.
    pub part: usize,
    /// The visible state, quantised as for the network.
    pub snapshot: Snapshot,
    /// The events since the previous frame.
    pub events: Vec<Event>,
}

/// An entry of the seek index: a batch that has frames.
#[derive(Clone, Copy)]
struct BatchRef {
    part: usize,
    batch: usize,
    first_frame: usize,
}

/// A demo, owned or borrowed, and a playback position.
pub struct DemoPlayer<D = Demo> {
    demo: D,
    index: Vec<BatchRef>,
    frames: usize,
    frame: Frame,
    /// The unpacked snapshots of the current batch.
    snapshots: Vec<u8>,
    /// The read position in `snapshots`.
    offset: usize,
    next_entry: usize,
}

impl<D: Borrow<Demo>> DemoPlayer<D> {
    /// Starts at the first frame.
    pub fn new(demo: D) -> Result<Self, DemoError> {
        let mut index = Vec::new();
        let mut frames = 0;
        for (part, batches) in demo.borrow().parts.iter().map(|part| &part.batches).enumerate() {
            for (batch, held) in batches.iter().enumerate().filter(|(_, batch)| batch.frames > 0) {
                index.push(BatchRef { part, batch, first_frame: frames });
                frames += held.frames;
            }
        }
        let mut demo_player =
            Self { demo, index, frames, frame: Frame::default(), snapshots: Vec::new(), offset: 0, next_entry: 0 };
        demo_player.decode_frame(0)?;
        Ok(demo_player)
    }

    /// The demo that is being played.
    pub fn demo(&self) -> &Demo {
        self.demo.borrow()
    }

    /// Gives the demo back.
    pub fn into_demo(self) -> D {
        self.demo
    }

    /// The number of the demo's last frame.
    pub fn last(&self) -> usize {
        self.frames - 1
    }

    /// The number of a part's first frame.
    pub fn start_of(&self, part: usize) -> usize {
        self.index.get(self.index.partition_point(|entry| entry.part < part)).map_or(self.frames, |s| s.first_frame)
    }

    /// The level bundle of the current frame.
    pub fn bundle(&self) -> &LevelBundle {
        self.demo().bundle_of(&self.demo().parts[self.frame.part])
    }

    /// The current frame.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// Goes to the next frame; `None` at the end.
    pub fn advance(&mut self) -> Result<Option<&Frame>, DemoError> {
        if self.frame.number == self.last() {
            return Ok(None);
        }
        self.decode_frame(self.frame.number + 1)?;
        Ok(Some(&self.frame))
    }

    /// Goes to frame `number`, or to the last. It decodes from the previous key frame, unless it is already past it.
    pub fn seek(&mut self, number: usize) -> Result<&Frame, DemoError> {
        let number = number.min(self.last());
        let end = self.index.partition_point(|entry| entry.first_frame <= number);
        let key = self.index[..end].iter().rposition(|&entry| self.batch(entry).is_key).unwrap_or(0);
        if !(self.index[key].first_frame..=number).contains(&self.frame.number) {
            self.next_entry = key;
            self.decode_frame(self.index[key].first_frame)?;
        }
        while self.frame.number < number {
            self.advance()?;
        }
        Ok(&self.frame)
    }

    fn batch(&self, entry: BatchRef) -> &Batch {
        &self.demo().parts[entry.part].batches[entry.batch]
    }

    fn decode_frame(&mut self, number: usize) -> Result<(), DemoError> {
        if let Some(&entry) = self.index.get(self.next_entry).filter(|entry| entry.first_frame == number) {
            self.snapshots = self.batch(entry).snapshots.bytes_up_to(MAX_BATCH_BYTES)?;
            self.offset = 0;
            if self.batch(entry).is_key {
                self.frame.snapshot = Snapshot::default();
            }
            self.frame.part = entry.part;
            self.next_entry += 1;
        }
        let mut rest = &self.snapshots[self.offset..];
        self.frame.snapshot = delta::decode(&self.frame.snapshot, &mut rest).map_err(UnpackError::from)?;
        self.frame.events = delta::decode_events(&mut rest).map_err(UnpackError::from)?;
        let batch_end = self.index.get(self.next_entry).map_or(self.frames, |next| next.first_frame);
        if number + 1 == batch_end && !rest.is_empty() {
            return Err(DemoError::Malformed("more bytes follow a chunk's frames"));
        }
        self.frame.number = number;
        self.offset = self.snapshots.len() - rest.len();
        Ok(())
    }
}
