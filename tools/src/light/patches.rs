//! Subdivides faces into the patches between which radiosity exchanges light.

use std::ops::Range;

use glam::{DVec3, Vec3};
use halfspace_engine::geometry::Plane;
use halfspace_engine::geometry::winding::Winding;
use halfspace_engine::level::parts::FaceId;
use index_vec::IndexVec;
use rayon::prelude::*;

use super::scene::{LightScene, SAMPLE_OFFSET};
use super::trace::{Ray, Tracer};

/// A patch may be this much longer than asked, where that saves a row.
const SLACK: f64 = 0.25;
/// A bigger level gets bigger patches, so that the transfers between them fit in memory.
const MAX_PATCHES: usize = 600_000;
/// How far above a patch its trace target is, if there is room: enough to be seen round the bend of a curved wall.
const TRACE_TARGET_HEIGHT: f32 = 12.0;
/// A patch whose centre is in solid is moved this fraction of the way to a corner.
const NEAR_CORNER: f32 = 0.9;
/// The patches in a square of this side use different, interleaved sets of ray directions.
pub(super) const INTERLEAVE: usize = 3;

pub(super) struct Patch {
    pub face: FaceId,
    /// Its centre, lifted off the face.
    pub position: Vec3,
    pub normal: Vec3,
    pub area: f32,
    /// A point above the patch, at which occlusion rays aim. `None` if the patch is in solid.
    pub trace_target: Option<Vec3>,
    /// Which of the interleaved sets of directions it uses.
    pub phase: u8,
    /// Its column and row on its face.
    cell: [u16; 2],
}

/// A face's bounding rectangle, along its longest edge, cut into equal cells.
struct PatchGrid {
    axes: [DVec3; 2],
    /// Along each axis, where the first cell starts, how long each is, and how many there are.
    start: [f64; 2],
    length: [f64; 2],
    count: [usize; 2],
}

impl PatchGrid {
    fn new(scene: &LightScene, face: FaceId, size: f64) -> Self {
        let winding = scene.geometry.winding(face);
        let normal = scene.face_planes[face].plane.normal.as_dvec3();
        let edges = winding.edges().map(|(start, end)| end - start);
        let longest = edges.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default();
        let along = longest.try_normalize().unwrap_or_else(|| normal.any_orthogonal_vector());
        let axes = [along, normal.cross(along)];
        let spans = axes.map(|axis| winding.distance_range(&Plane { normal: axis, distance: 0.0 }));
        let count = spans.map(|(low, high)| ((high - low) / size - SLACK).ceil().max(1.0) as usize);
        let length = [0, 1].map(|axis| (spans[axis].1 - spans[axis].0) / count[axis] as f64);
        Self { axes, start: spans.map(|span| span.0), length, count }
    }

    fn pieces(&self, face: &Winding) -> Pieces<'_> {
        Pieces { grid: self, columns: (0..self.count[0]).map(|column| self.strip(face, 0, column)).collect() }
    }

    /// The part of `winding` in one column, if `axis` is 0, or in one row.
    fn strip(&self, winding: &Winding, axis: usize, index: usize) -> Option<Winding> {
        let line = |index: usize| Plane {
            normal: self.axes[axis],
            distance: self.start[axis] + self.length[axis] * index as f64,
        };
        let mut strip = winding.clone();
        if index > 0 {
            strip = strip.clip_behind(&line(index).flipped(), 0.0)?;
        }
        if index + 1 < self.count[axis] { strip.clip_behind(&line(index + 1), 0.0) } else { Some(strip) }
    }

    fn cells(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [columns, rows] = self.count;
        (0..rows).flat_map(move |row| (0..columns).map(move |column| [column, row]))
    }
}

/// A face cut into the columns of its grid, from which each cell's piece is cut.
struct Pieces<'a> {
    grid: &'a PatchGrid,
    columns: Vec<Option<Winding>>,
}

impl Pieces<'_> {
    fn get(&self, [column, row]: [usize; 2]) -> Option<Winding> {
        self.grid.strip(self.columns[column].as_ref()?, 1, row)
    }
}

/// The grid and the patches of one face.
struct FacePatches {
    grid: PatchGrid,
    patches: Range<usize>,
}

pub(super) struct Patches {
    /// The side of a whole patch.
    pub size: f32,
    /// Face by face, and on each face row by row.
    pub all: Vec<Patch>,
    faces: IndexVec<FaceId, Option<FacePatches>>,
}

impl Patches {
    /// Subdivides the faces for which `needs_patches` holds.
    pub(super) fn new(
        scene: &LightScene,
        tracer: &Tracer,
        size: f64,
        needs_patches: &(dyn Fn(FaceId) -> bool + Sync),
    ) -> Self {
        let grids: Vec<_> =
            scene.each_face().map(|face| needs_patches(face).then(|| PatchGrid::new(scene, face, size))).collect();
        let cells: usize = grids.iter().flatten().map(|grid| grid.count[0] * grid.count[1]).sum();
        if cells > MAX_PATCHES.max(2 * grids.len()) {
            return Self::new(scene, tracer, size * 1.5, needs_patches);
        }
        let subdivide = |(face, grid): (FaceId, &Option<PatchGrid>)| {
            grid.as_ref().map_or(Vec::new(), |grid| subdivide_face(scene, tracer, face, grid))
        };
        let by_face: Vec<Vec<Patch>> = scene.each_face().zip(&grids).map(subdivide).collect();
        let mut all = Vec::with_capacity(cells);
        let faces = grids.into_iter().zip(by_face).map(|(grid, patches)| {
            let first = all.len();
            all.extend(patches);
            grid.map(|grid| FacePatches { grid, patches: first..all.len() })
        });
        Self { size: size as f32, faces: faces.collect(), all }
    }

    pub(super) fn of_face(&self, face: FaceId) -> Range<usize> {
        self.faces[face].as_ref().map_or(0..0, |subdivided| subdivided.patches.clone())
    }

    /// The patch that holds a point of a face.
    #[inline(always)]
    pub(super) fn at(&self, face: FaceId, point: Vec3) -> Option<usize> {
        let FacePatches { grid, patches } =
            self.faces[face].as_ref().filter(|subdivided| !subdivided.patches.is_empty())?;
        let [column, row] = [0, 1].map(|axis| {
            let cell = (grid.axes[axis].dot(point.as_dvec3()) - grid.start[axis]) / grid.length[axis];
            (cell as u32 as usize).min(grid.count[axis] - 1)
        });
        if patches.len() == grid.count[0] * grid.count[1] {
            return Some(patches.start + row * grid.count[0] + column);
        }
        let is_before = |patch: &Patch| (usize::from(patch.cell[1]), usize::from(patch.cell[0])) < (row, column);
        Some((patches.start + self.all[patches.clone()].partition_point(is_before)).min(patches.end - 1))
    }

    /// The index and the winding of each patch of a face.
    pub(super) fn windings(&self, scene: &LightScene, face: FaceId) -> impl Iterator<Item = (usize, Winding)> {
        let pieces = self.faces[face].as_ref().map(|subdivided| subdivided.grid.pieces(&scene.geometry.winding(face)));
        self.of_face(face).map(move |index| {
            let cell = self.all[index].cell.map(usize::from);
            (index, pieces.as_ref().and_then(|pieces| pieces.get(cell)).unwrap_or_default())
        })
    }
}

fn subdivide_face(scene: &LightScene, tracer: &Tracer, face: FaceId, grid: &PatchGrid) -> Vec<Patch> {
    let pieces = grid.pieces(&scene.geometry.winding(face));
    let planes = &scene.face_planes[face];
    let normal = planes.plane.normal;
    let is_inside_caster = scene.inside_caster_test(planes.bounds);
    let lifted = |point: DVec3| point.as_vec3() + normal * SAMPLE_OFFSET;
    let find_trace_targets = |points: &[Vec3], found: &mut dyn FnMut(usize, Vec3)| {
        let rays: Vec<_> = points.iter().map(|&from| Ray { from, along: normal * TRACE_TARGET_HEIGHT }).collect();
        tracer.move_points(&rays, |index, end| {
            if let Some(trace_target) = end.filter(|_| !is_inside_caster(points[index])) {
                found(index, trace_target);
            }
        });
    };
    let patch = |cell @ [column, row]: [usize; 2]| {
        let piece = pieces.get(cell).filter(|piece| piece.area() > 0.0)?;
        let phase = (column % INTERLEAVE + row % INTERLEAVE * INTERLEAVE + face.index()) % (INTERLEAVE * INTERLEAVE);
        let position = lifted(centroid(&piece));
        let area = piece.area() as f32;
        Some(Patch {
            face,
            position,
            normal,
            area,
            trace_target: None,
            phase: phase as u8,
            cell: cell.map(|at| at as u16),
        })
    };
    let mut patches: Vec<Patch> = grid.cells().filter_map(patch).collect();
    let centres: Vec<_> = patches.iter().map(|patch| patch.position).collect();
    find_trace_targets(&centres, &mut |index, trace_target| patches[index].trace_target = Some(trace_target));

    // A patch whose centre is in solid may still have a corner in the open.
    for patch in patches.iter_mut().filter(|patch| patch.trace_target.is_none()) {
        let piece = pieces.get(patch.cell.map(usize::from)).unwrap_or_default();
        let corners: Vec<_> = piece.iter().map(|&corner| patch.position.lerp(lifted(corner), NEAR_CORNER)).collect();
        find_trace_targets(&corners, &mut |index, trace_target| {
            patch.position = corners[index];
            patch.trace_target = Some(trace_target);
        });
    }
    patches
}

/// The centre of area. The mean of the corners would lean towards an edge that has T-junction vertices on it.
fn centroid(piece: &Winding) -> DVec3 {
    let (sum, weight) = piece.windows(2).skip(1).fold((DVec3::ZERO, 0.0), |(sum, weight), pair| {
        let area = (pair[0] - piece[0]).cross(pair[1] - piece[0]).length();
        (sum + (piece[0] + pair[0] + pair[1]) * area, weight + 3.0 * area)
    });
    sum / weight
}
