//! The floors of a floor plan: drawn from the lowest up, coloured by height and tinted by cell, with the walls around
//! them.

use glam::{DVec3, Vec3};
use halfspace_engine::collision;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::geometry::winding::{Winding, edges};
use halfspace_engine::level::parts::{CellId, FaceId, MaterialKind, VertexId};
use halfspace_engine::level::{Contents, Level};
use rustc_hash::FxHashSet;

use super::canvas::{Canvas, Colour};
use crate::tolerance::THICKNESS;

/// A face is a floor if the z of its normal is at least this.
const MIN_NORMAL_Z: f64 = 0.5;
const LOW: Vec3 = Vec3::new(44.0, 66.0, 84.0);
const HIGH: Vec3 = Vec3::new(176.0, 178.0, 164.0);
const WALL: Colour = 0xe008_0b0e;
const LIQUIDS: [(Contents, Colour, &str); 3] = [
    (Contents::Water, 0x9024_7ed0, "water"),
    (Contents::Slime, 0xb060_a828, "slime"),
    (Contents::Lava, 0xe0d8_5818, "lava"),
];

/// The part of an upward face that is in one cell.
pub(super) struct Floor {
    pub winding: Winding,
    pub cell: CellId,
    face: FaceId,
    height: f64,
}

/// From the lowest up.
pub(super) fn find(level: &Level, below: f64) -> Vec<Floor> {
    let geometry = level.geometry();
    let floor = |cell: CellId, face: FaceId| {
        let is_upward = geometry.planes[geometry.faces[face].plane].normal.z >= MIN_NORMAL_Z;
        let outward = geometry.cells[cell].portals.iter().map(|&portal| &geometry.portals[portal]);
        let mut outward =
            outward.map(|portal| if portal.cells[1] == cell { portal.plane } else { portal.plane.flipped() });
        let whole = is_upward.then(|| geometry.winding(face))?;
        let winding = outward.try_fold(whole, |rest, plane| rest.clip_behind(&geometry.planes[plane], THICKNESS))?;
        // In a level that leaks, the roof's top faces upward too. Only a true floor has something above it.
        let above = winding.centre() + DVec3::Z;
        let is_indoors = collision::ray(level, above, above.with_z(MAX_COORDINATE)).is_some();
        let is_shown =
            is_indoors && winding.bounds().min.z <= below && geometry.material(face).kind != MaterialKind::Sky;
        is_shown.then_some(Floor { winding, cell, face, height: above.z - 1.0 })
    };
    let faces = geometry.cells.iter_enumerated().flat_map(|(id, cell)| cell.faces.iter().map(move |&face| (id, face)));
    let mut floors: Vec<Floor> = faces.filter_map(|(cell, face)| floor(cell, face)).collect();
    floors.sort_by(|a, b| a.height.total_cmp(&b.height));
    floors
}

pub(super) fn draw(canvas: &mut Canvas, level: &Level, floors: &[Floor]) {
    let (Some(first), Some(last)) = (floors.first(), floors.last()) else { return };
    canvas.add_to_legend(pack(HIGH), format!("floor at {:.0}", last.height));
    canvas.add_to_legend(pack(LOW), format!("floor at {:.0}", first.height));
    let edges_of_floors = edges_of_floors(level);
    for storey in floors.chunk_by(|a, b| b.height - a.height < THICKNESS) {
        // By rank and not by height, so that one deep pit does not leave all else the same colour.
        let rank = floors.partition_point(|floor| floor.height < storey[0].height) as f32 / floors.len() as f32;
        for floor in storey {
            let under = collision::contents(level, floor.winding.centre() - DVec3::Z);
            let is_surface = level.geometry().material(floor.face).kind == MaterialKind::Liquid;
            match LIQUIDS.iter().find(|&&(liquid, ..)| is_surface && liquid == under) {
                Some(&(_, colour, name)) => {
                    canvas.fill(&floor.winding, colour);
                    canvas.add_to_legend(colour, name);
                }
                None => canvas.fill(&floor.winding, pack(LOW.lerp(HIGH, rank) * tint(floor.cell))),
            }
        }
        for floor in storey {
            let corners = &level.geometry().faces[floor.face].vertices;
            for (start, end) in edges(corners).filter(|&(start, end)| !edges_of_floors.contains(&(end, start))) {
                canvas.line(&[start, end].map(|vertex| level.geometry().vertices[vertex]), 1.2, WALL);
            }
        }
    }
}

/// The edges of all upward faces. An edge whose reverse is not among them is where the floor ends.
fn edges_of_floors(level: &Level) -> FxHashSet<(VertexId, VertexId)> {
    let geometry = level.geometry();
    let upward = geometry.faces.iter().filter(|face| geometry.planes[face.plane].normal.z >= MIN_NORMAL_Z);
    upward.flat_map(|face| edges(&face.vertices)).collect()
}

/// A little warmer or cooler for each cell, so that neighbours can be told apart.
fn tint(cell: CellId) -> Vec3 {
    let [red, green, blue, _] = cell.raw().wrapping_mul(0x9e37_79b9).to_be_bytes().map(f32::from);
    0.95 + Vec3::new(red, (red + green) / 2.0, blue) / 255.0 * 0.1
}

fn pack(colour: Vec3) -> Colour {
    u32::from_be_bytes([255, colour.x as u8, colour.y as u8, colour.z as u8])
}
