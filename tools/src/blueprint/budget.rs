//! A blueprint's resource limits. Work is counted and never timed, so a script passes or fails alike everywhere.

use std::cell::{Cell, OnceCell};

use super::memory::bytes_held;

/// Steps of the interpreter. A campaign level takes under a million.
pub(super) const MAX_OPERATIONS: usize = 10_000_000;
/// Megabytes that the script holds at once. One step may copy nearly all of them.
const MAX_MEGABYTES: isize = 384;
/// Faces made along the way, which bounds memory: each copy of a shape counts.
const MAX_FACES_MADE: usize = 1_500_000;
/// Tests of a piece or a face against another.
const MAX_COMPARISONS: usize = 100_000_000;
/// Pieces put into shapes and into the level.
const MAX_PIECES_HELD: usize = 10_000_000;
/// Bytes of the map that is written.
const MAX_MAP_BYTES: usize = 64 << 20;
/// How far from the origin a shape may reach: half of a map's limit, which leaves room for walls.
pub(super) const MAX_SHAPE_COORDINATE: f64 = 65_536.0;
/// Faces of one convex piece.
pub(super) const MAX_SIDES: usize = 256;
/// Sides of a cylinder or segments of an arch.
pub(super) const MAX_ROUND_SIDES: usize = 64;
/// Points of a hull. Building one takes time proportional to the fourth power of this.
pub(super) const MAX_HULL_POINTS: usize = 64;
/// Files that one blueprint may read, itself included.
const MAX_SCRIPTS: usize = 64;
/// Bytes in one script. The interpreter counts lines up to 65,535 only.
const MAX_SCRIPT_BYTES: usize = 1 << 20;
/// Depth of nested calls. The kit needs about a dozen.
pub(super) const MAX_CALL_DEPTH: usize = 64;
/// Depth of nested expressions.
pub(super) const MAX_NESTING: usize = 96;
/// Items in an array or a map, counting nested ones.
pub(super) const MAX_ITEMS: usize = 4096;
/// Bytes of text in a value.
pub(super) const MAX_TEXT_BYTES: usize = 16 << 10;
/// Variables in scope at once.
pub(super) const MAX_VARIABLES: usize = 2048;
/// Lines that `print` and `debug` may show.
pub(super) const MAX_PRINTED: usize = 100;

/// Refuses a script that is too large, or that is one too many when `count` have been read.
pub(super) fn check_script(count: usize, bytes: &[u8]) -> Result<(), String> {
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
    /// What its thread held at its first step.
    held_at_start: OnceCell<isize>,
    /// The first limit that was passed. A script may catch that error, so everything after it fails too.
    first_error: OnceCell<String>,
}

impl Budget {
    pub(super) fn spend_operations(&self, count: usize) -> Result<(), String> {
        let held = bytes_held().wrapping_sub(*self.held_at_start.get_or_init(bytes_held));
        if held > MAX_MEGABYTES << 20 {
            self.first_error.get_or_init(|| format!("the blueprint passes the limit of {MAX_MEGABYTES} MB of memory"));
        }
        self.spend(&self.operations, count, MAX_OPERATIONS, "steps; is there a loop without end?")
    }

    pub(super) fn spend_faces(&self, count: usize) -> Result<(), String> {
        self.spend(&self.faces, count, MAX_FACES_MADE, "faces made")
    }

    pub(super) fn spend_comparisons(&self, count: usize) -> Result<(), String> {
        self.spend(&self.comparisons, count, MAX_COMPARISONS, "comparisons of shapes")
    }

    pub(super) fn spend_pieces(&self, count: usize) -> Result<(), String> {
        self.spend(&self.pieces, count, MAX_PIECES_HELD, "pieces of shapes")
    }

    pub(super) fn spend_map_bytes(&self, bytes: usize) -> Result<(), String> {
        self.spend(&self.bytes, bytes, MAX_MAP_BYTES, "bytes of map")
    }

    fn spend(&self, used: &Cell<usize>, count: usize, limit: usize, what: &str) -> Result<(), String> {
        used.set(used.get().saturating_add(count));
        if used.get() > limit {
            self.first_error.get_or_init(|| format!("the blueprint passes the limit of {limit} {what}"));
        }
        self.first_error.get().cloned().map_or(Ok(()), Err)
    }
}
