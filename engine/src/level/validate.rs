//! Checks a level's geometry. Afterwards every index is in range, every number is finite and within the world,
//! every tree is a tree of bounded depth, and nothing is named so often that a walk outgrows the level's size.

use glam::DVec3;
use index_vec::{Idx, IndexVec, index_vec};

use super::bsp_tree::{Child, MAX_TREE_DEPTH};
use super::geometry::Geometry;
use super::ids::{BrushModelId, LeafId, NodeId, Run};
use super::{LevelError, Source};
use crate::geometry::winding::Winding;
use crate::geometry::{Bounds, MAX_COORDINATE, Plane};

/// Cells reach a little beyond the brushes, and a slanted plane's distance beyond any one coordinate.
const REACH: f64 = MAX_COORDINATE * 2.0;
/// Keeps texel coordinates within an `i32`.
const MAX_TEXELS_PER_UNIT: f64 = 1024.0;

/// Fails with `fault` unless `holds`.
pub(super) fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), LevelError> {
    if holds { Ok(()) } else { Err(LevelError { cause: format!("not a valid level: {}", fault()) }) }
}

/// Fails with the first row of `table` that is not `sound`.
pub(super) fn each<'a, T: 'a>(
    what: &str,
    table: impl IntoIterator<Item = &'a T>,
    sound: impl Fn(&T) -> bool,
) -> Result<(), LevelError> {
    let unsound = table.into_iter().position(|row| !sound(row));
    require(unsound.is_none(), || format!("{what} {} is malformed", unsound.unwrap_or_default()))
}

pub(super) fn geometry(geometry: &Geometry, source: &Source) -> Result<(), LevelError> {
    let Geometry {
        planes,
        vertices,
        nodes,
        leaves,
        cells,
        portals,
        faces,
        mappings,
        materials,
        solids,
        models,
        entities,
    } = geometry;
    require(!models.is_empty() && !entities.is_empty(), || "it has no world".into())?;
    each("texture", &source.textures, |texture| {
        let size = (texture.image.width(), texture.image.height());
        texture.glow.as_ref().is_none_or(|glow| (glow.width(), glow.height()) == size)
    })?;
    each("plane", planes, is_plane)?;
    let paired = planes.raw.chunks(2).all(|pair| pair.get(1) == Some(&pair[0].flipped()));
    require(paired, || "its planes are not in pairs".into())?;
    each("vertex", vertices, |&vertex| is_point(vertex))?;
    each("node", nodes, |node| has(planes, &[node.plane]) && spans(faces, node.faces))?;
    each("leaf", leaves, |leaf| {
        has(cells, leaf.cell.as_slice()) && lists(faces, &leaf.faces) && lists(solids, &leaf.solids)
    })?;
    each("portal", portals, |portal| {
        has(planes, &[portal.plane]) && has(cells, &portal.cells) && is_winding(&portal.winding)
    })?;
    each("cell", cells, |cell| {
        let placed = has_child(geometry, cell.root) && is_box(&cell.bounds);
        placed && lists(portals, &cell.portals) && lists(faces, &cell.faces)
    })?;
    each("face", faces, |face| {
        let outlined = face.vertices.len() >= 3 && has(vertices, &face.vertices);
        outlined && has(planes, &[face.plane]) && has(mappings, &[face.mapping])
    })?;
    each("mapping", mappings, |mapping| {
        let bounded = mapping.axes.iter().all(|axis| axis.length() <= MAX_TEXELS_PER_UNIT);
        let owned = has(materials, &[mapping.material]) && (mapping.entity as usize) < entities.len();
        owned && bounded && mapping.offset.length() <= REACH * MAX_TEXELS_PER_UNIT
    })?;
    each("material", materials, |material| {
        let found = material.frames.iter().chain(&material.pressed).all(|frame| frame.index() < source.textures.len());
        found && !material.frames.is_empty() && (0.0..=1.0).contains(&material.opacity)
    })?;
    each("solid", solids, |solid| {
        let facets = &solid.hull.facets;
        let closed = facets.len() >= 4 && is_box(&solid.hull.bounds);
        closed && facets.iter().all(|facet| is_plane(&facet.plane) && is_winding(&facet.winding))
    })?;
    each("model", models, |model| is_box(&model.bounds) && spans(faces, model.faces) && spans(solids, model.solids))?;
    each("entity", entities, |entity| has(models, entity.model.as_slice()))?;
    owners(geometry)?;
    trees(geometry)
}

/// What is walked once for each of its owners has no more of them than it should.
fn owners(Geometry { nodes, cells, portals, models, entities, .. }: &Geometry) -> Result<(), LevelError> {
    require(are_apart(nodes.iter().map(|node| node.faces)), || "its nodes share faces".into())?;
    let faces = models.iter().map(|model| model.faces);
    let solids = models.iter().map(|model| model.solids);
    require(are_apart(faces) && are_apart(solids), || "its models share faces or solids".into())?;
    let claimed = [BrushModelId::WORLD].into_iter().chain(entities.iter().filter_map(|entity| entity.model));
    require(claimed.is_sorted_by(|a, b| a < b), || "its entities share models".into())?;
    cells.iter_enumerated().try_for_each(|(id, cell)| {
        let are_its_own = cell.portals.iter().all(|&portal| portals[portal].cells.contains(&id));
        require(are_its_own, || format!("cell {} has a portal of other cells", id.index()))
    })
}

/// Every node and leaf hangs from exactly one parent or model, and no node is too deep.
fn trees(geometry: &Geometry) -> Result<(), LevelError> {
    let mut depths: IndexVec<NodeId, Option<usize>> = index_vec![None; geometry.nodes.len()];
    let mut hung: IndexVec<LeafId, bool> = index_vec![false; geometry.leaves.len()];
    let mut hang = |child: Child, depth: usize, depths: &mut IndexVec<NodeId, Option<usize>>| {
        let fresh = has_child(geometry, child)
            && match child {
                Child::Node(node) => depths[node].replace(depth).is_none(),
                Child::Leaf(leaf) => !std::mem::replace(&mut hung[leaf], true),
            };
        require(fresh, || "its nodes do not form trees".into())?;
        require(depth <= MAX_TREE_DEPTH, || format!("a tree is more than {MAX_TREE_DEPTH} deep"))
    };
    geometry.models.iter().try_for_each(|model| hang(model.root, 0, &mut depths))?;
    for (id, node) in geometry.nodes.iter_enumerated() {
        let depth = depths[id];
        require(depth.is_some(), || format!("node {} has no parent before it", id.index()))?;
        node.children.iter().try_for_each(|&child| hang(child, depth.unwrap_or_default() + 1, &mut depths))?;
    }
    require(hung.iter().all(|&hung| hung), || "a leaf is in no tree".into())
}

/// Whether `table` has a row for each of `ids`.
pub(super) fn has<I: Idx, T>(table: &IndexVec<I, T>, ids: &[I]) -> bool {
    ids.iter().all(|id| id.index() < table.len())
}

/// Whether `ids` are rows of `table`, each once and in order.
fn lists<I: Idx, T>(table: &IndexVec<I, T>, ids: &[I]) -> bool {
    has(table, ids) && ids.is_sorted_by(|a, b| a < b)
}

/// Whether each run that holds anything comes after the last.
pub(super) fn are_apart<I: Idx>(runs: impl Iterator<Item = Run<I>>) -> bool {
    runs.filter(|run| run.start < run.end).is_sorted_by(|a, b| a.end <= b.start)
}

pub(super) fn spans<I: Idx, T>(table: &IndexVec<I, T>, run: Run<I>) -> bool {
    run.start <= run.end && run.end.index() <= table.len()
}

fn has_child(geometry: &Geometry, child: Child) -> bool {
    match child {
        Child::Node(node) => has(&geometry.nodes, &[node]),
        Child::Leaf(leaf) => has(&geometry.leaves, &[leaf]),
    }
}

pub(super) fn is_point(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(REACH)).all()
}

pub(super) fn is_plane(plane: &Plane) -> bool {
    plane.normal.is_normalized() && plane.distance.abs() <= REACH
}

fn is_box(bounds: &Bounds) -> bool {
    is_point(bounds.min) && is_point(bounds.max) && bounds.min.cmple(bounds.max).all()
}

pub(super) fn is_winding(winding: &Winding) -> bool {
    winding.len() >= 3 && winding.iter().all(|&corner| is_point(corner))
}
