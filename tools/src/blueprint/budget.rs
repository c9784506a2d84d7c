//! The most that a blueprint may do. Work is counted and never timed, so a script passes or fails alike everywhere.

use std::cell::{Cell, OnceCell};

use super::solid::Made;

/// Steps of the interpreter. A campaign level takes under a million.
pub(super) const MAX_OPERATIONS: usize = 10_000_000;
/// Faces made along the way, which bounds memory: each copy of a shape counts.
const MAX_FACES_MADE: usize = 1_500_000;
/// Tests of a piece or a face against another.
const MAX_COMPARISONS: usize = 100_000_000;
/// Pieces put into shapes and into the level.
const MAX_PIECES_HELD: usize = 10_000_000;
/// Bytes of the map that is written.
const MAX_MAP_BYTES: usize = 64 << 20;
/// How far from the origin a shape may reach: half of what a map may, which leaves room for walls.
pub(super) const MAX_REACH: f64 = 65_536.0;
/// Faces of one convex piece.
pub(super) const MAX_SIDES: usize = 256;
/// Sides of a cylinder or segments of an arch.
pub(super) const MAX_ROUND_SIDES: usize = 64;
/// Points of a hull, whose making takes time by the fourth power of this.
pub(super) const MAX_HULL_POINTS: usize = 64;
/// Files that one blueprint may read, itself included.
const MAX_SCRIPTS: usize = 64;
/// Bytes in one of them. The interpreter counts lines up to 65,535 only.
const MAX_SCRIPT_BYTES: usize = 1 << 20;

/// Refuses a script that is too large, or one too many after `count`.
pub(super) fn admit_script(count: usize, bytes: &[u8]) -> Made<()> {
    if count >= MAX_SCRIPTS || bytes.len() > MAX_SCRIPT_BYTES {
        return Err(format!("the limit is {MAX_SCRIPTS} scripts of {} MB each", MAX_SCRIPT_BYTES >> 20));
    }
    Ok(())
}

/// What a blueprint has used so far.
#[derive(Default)]
pub(super) struct Budget {
    operations: Cell<usize>,
    faces: Cell<usize>,
    comparisons: Cell<usize>,
    pieces: Cell<usize>,
    bytes: Cell<usize>,
    /// The first limit that was passed. A script may catch that error, so everything after it fails too.
    passed: OnceCell<String>,
}

impl Budget {
    pub(super) fn operate(&self, count: usize) -> Made<()> {
        self.spend(&self.operations, count, MAX_OPERATIONS, "steps; is there a loop without end?")
    }

    pub(super) fn make_faces(&self, count: usize) -> Made<()> {
        self.spend(&self.faces, count, MAX_FACES_MADE, "faces made")
    }

    pub(super) fn compare(&self, count: usize) -> Made<()> {
        self.spend(&self.comparisons, count, MAX_COMPARISONS, "comparisons of shapes")
    }

    pub(super) fn hold(&self, count: usize) -> Made<()> {
        self.spend(&self.pieces, count, MAX_PIECES_HELD, "pieces of shapes")
    }

    pub(super) fn write(&self, bytes: usize) -> Made<()> {
        self.spend(&self.bytes, bytes, MAX_MAP_BYTES, "bytes of map")
    }

    fn spend(&self, used: &Cell<usize>, count: usize, limit: usize, what: &str) -> Made<()> {
        used.set(used.get().saturating_add(count));
        if used.get() > limit {
            self.passed.get_or_init(|| format!("the blueprint passes the limit of {limit} {what}"));
        }
        self.passed.get().cloned().map_or(Ok(()), Err)
    }
}
