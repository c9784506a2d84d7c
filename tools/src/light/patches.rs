//! Faces cut into patches: the pieces between which light is exchanged.

use std::ops::Range;

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::level::parts::FaceId;
use index_vec::IndexVec;
use rayon::prelude::*;

use super::scene::{LIFT, Scene};
use super::trace::{Ray, Tracer};

/// A patch may be this much longer than asked, where that saves a row.
const SLACK: f64 = 0.25;
/// A bigger level gets bigger patches, so that the links between them fit in memory.
const MOST_PATCHES: usize = 600_000;
/// How far above a patch its lookout is, if there is room: enough to be seen round the bend of a curved wall.
const LOOKOUT_HEIGHT: f32 = 12.0;
/// How far from its middle to a corner a half-buried patch is moved.
const NEAR_CORNER: f32 = 0.9;
/// The neighbours in a square of this side gather along different directions.
pub(super) const INTERLEAVE: usize = 3;

pub(super) struct Patch {
    pub face: FaceId,
    /// Its middle, lifted off the face.
    pub position: Vec3,
    pub normal: Vec3,
    pub area: f32,
    /// A point above it, by which to tell whether it is in sight. `None` if it is buried.
    pub lookout: Option<Vec3>,
    /// Its place in the pattern of interleaved directions.
    pub phase: u8,
    /// Its column and row on its face.
    cell: [u16; 2],
}

/// A face's bounding rectangle, along its longest edge, cut into equal cells.
struct Cutting {
    axes: [DVec3; 2],
    /// Along each axis, where the first cell starts, how long each is, and how many there are.
    start: [f64; 2],
    length: [f64; 2],
    count: [usize; 2],
}

impl Cutting {
    fn new(scene: &Scene, face: FaceId, size: f64) -> Self {
        let (winding, normal) = (scene.geometry.winding(face), scene.outlines[face].plane.normal.as_dvec3());
        let edges = winding.edges().map(|(start, end)| end - start);
        let longest = edges.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default();
        let along = longest.try_normalize().unwrap_or_else(|| normal.any_orthogonal_vector());
        let axes = [along, normal.cross(along)];
        let spans = axes.map(|axis| winding.heights(&Plane { normal: axis, distance: 0.0 }));
        let count = spans.map(|(low, high)| ((high - low) / size - SLACK).ceil().max(1.0) as usize);
        let length = [0, 1].map(|axis| (spans[axis].1 - spans[axis].0) / count[axis] as f64);
        Self { axes, start: spans.map(|span| span.0), length, count }
    }

    fn piece(&self, face: &Winding, cell: [usize; 2]) -> Option<Winding> {
        (0..2).try_fold(face.clone(), |mut piece, axis| {
            let line = |index: usize| Plane {
                normal: self.axes[axis],
                distance: self.start[axis] + self.length[axis] * index as f64,
            };
            if cell[axis] > 0 {
                piece = piece.behind(&line(cell[axis]).flipped(), 0.0)?;
            }
            if cell[axis] + 1 < self.count[axis] { piece.behind(&line(cell[axis] + 1), 0.0) } else { Some(piece) }
        })
    }

    fn cells(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [columns, rows] = self.count;
        (0..rows).flat_map(move |row| (0..columns).map(move |column| [column, row]))
    }
}

/// How one face is cut.
struct Cut {
    cutting: Cutting,
    patches: Range<usize>,
}

pub(super) struct Patches {
    /// The side of a whole patch.
    pub size: f32,
    /// Face by face, and on each face row by row.
    pub all: Vec<Patch>,
    cuts: IndexVec<FaceId, Option<Cut>>,
}

impl Patches {
    /// Cuts the faces for which `takes_part` holds.
    pub(super) fn new(scene: &Scene, tracer: &Tracer, size: f64, takes_part: &(dyn Fn(FaceId) -> bool + Sync)) -> Self {
        let cuttings: Vec<_> =
            scene.each_face().map(|face| takes_part(face).then(|| Cutting::new(scene, face, size))).collect();
        let cells: usize = cuttings.iter().flatten().map(|cutting| cutting.count[0] * cutting.count[1]).sum();
        if cells > MOST_PATCHES.max(2 * cuttings.len()) {
            return Self::new(scene, tracer, size * 1.5, takes_part);
        }
        let cut = |(face, cutting): (FaceId, &Option<Cutting>)| {
            cutting.as_ref().map_or(Vec::new(), |cutting| cut_face(scene, tracer, face, cutting))
        };
        let by_face: Vec<Vec<Patch>> = scene.each_face().zip(&cuttings).map(cut).collect();
        let mut all = Vec::with_capacity(cells);
        let cuts = cuttings.into_iter().zip(by_face).map(|(cutting, patches)| {
            let first = all.len();
            all.extend(patches);
            cutting.map(|cutting| Cut { cutting, patches: first..all.len() })
        });
        Self { size: size as f32, cuts: cuts.collect(), all }
    }

    pub(super) fn of_face(&self, face: FaceId) -> Range<usize> {
        self.cuts[face].as_ref().map_or(0..0, |cut| cut.patches.clone())
    }

    /// The patch that holds a point of a face.
    pub(super) fn at(&self, face: FaceId, point: Vec3) -> Option<usize> {
        let Cut { cutting, patches } = self.cuts[face].as_ref().filter(|cut| !cut.patches.is_empty())?;
        let [column, row] = [0, 1].map(|axis| {
            let place = (cutting.axes[axis].dot(point.as_dvec3()) - cutting.start[axis]) / cutting.length[axis];
            (place as usize).min(cutting.count[axis] - 1)
        });
        if patches.len() == cutting.count[0] * cutting.count[1] {
            return Some(patches.start + row * cutting.count[0] + column);
        }
        let is_before = |patch: &Patch| (usize::from(patch.cell[1]), usize::from(patch.cell[0])) < (row, column);
        Some((patches.start + self.all[patches.clone()].partition_point(is_before)).min(patches.end - 1))
    }

    /// The outline of a patch of the face whose outline is `winding`.
    pub(super) fn outline(&self, patch: &Patch, winding: &Winding) -> Winding {
        let cut = self.cuts[patch.face].as_ref();
        cut.and_then(|cut| cut.cutting.piece(winding, patch.cell.map(usize::from))).unwrap_or_default()
    }
}

fn cut_face(scene: &Scene, tracer: &Tracer, face: FaceId, cutting: &Cutting) -> Vec<Patch> {
    let (winding, outline) = (scene.geometry.winding(face), &scene.outlines[face]);
    let (normal, is_covered) = (outline.plane.normal, scene.covered_within(outline.bounds));
    let lifted = |point: DVec3| point.as_vec3() + normal * LIFT;
    let look_out = |points: &[Vec3], found: &mut dyn FnMut(usize, Vec3)| {
        let ways_up: Vec<_> = points.iter().map(|&from| Ray { from, along: normal * LOOKOUT_HEIGHT }).collect();
        tracer.advance(&ways_up, |index, end| {
            if let Some(lookout) = end.filter(|_| !is_covered(points[index])) {
                found(index, lookout);
            }
        });
    };
    let patch = |cell @ [column, row]: [usize; 2]| {
        let piece = cutting.piece(&winding, cell).filter(|piece| piece.area() > 0.0)?;
        let phase = (column % INTERLEAVE + row % INTERLEAVE * INTERLEAVE + face.index()) % (INTERLEAVE * INTERLEAVE);
        let (position, area) = (lifted(centroid(&piece)), piece.area() as f32);
        Some(Patch { face, position, normal, area, lookout: None, phase: phase as u8, cell: cell.map(|at| at as u16) })
    };
    let mut patches: Vec<Patch> = cutting.cells().filter_map(patch).collect();
    let middles: Vec<_> = patches.iter().map(|patch| patch.position).collect();
    look_out(&middles, &mut |index, lookout| patches[index].lookout = Some(lookout));

    // A patch whose middle is buried may yet have a corner in the open.
    for patch in patches.iter_mut().filter(|patch| patch.lookout.is_none()) {
        let piece = cutting.piece(&winding, patch.cell.map(usize::from)).unwrap_or_default();
        let corners: Vec<_> = piece.iter().map(|&corner| patch.position.lerp(lifted(corner), NEAR_CORNER)).collect();
        look_out(&corners, &mut |index, lookout| (patch.position, patch.lookout) = (corners[index], Some(lookout)));
    }
    patches
}

/// The centre of area. The mean of the corners would lean towards an edge that has neighbours' corners on it.
fn centroid(piece: &Winding) -> DVec3 {
    let (sum, weight) = piece.windows(2).skip(1).fold((DVec3::ZERO, 0.0), |(sum, weight), pair| {
        let area = (pair[0] - piece[0]).cross(pair[1] - piece[0]).length();
        (sum + (piece[0] + pair[0] + pair[1]) * area, weight + 3.0 * area)
    });
    sum / weight
}
