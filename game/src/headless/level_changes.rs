//! The entities and brushes in which today's level differs from the one that a demo carries.

use std::collections::BTreeMap;

use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::Entity;
use halfspace_replay::demo::{LevelBundle, entity_name, format_point};
use halfspace_tools::{Loaded, WrittenBrush};

use crate::level_loading::ResolvedLevel;

/// One entity, or one brush of the world.
#[derive(Clone)]
pub(crate) struct LevelChange {
    /// `None` for a brush of the world.
    entity: Option<Entity>,
    /// Its line in today's map, unless it is gone.
    pub(crate) line: Option<u32>,
    pub(crate) bounds: Option<Bounds>,
    /// Whether both levels have an entity of its class and name.
    is_edited: bool,
}

/// An entity with its brushes, or a brush of the world.
struct Piece<'a> {
    entity: Option<&'a Entity>,
    line: u32,
    brushes: Vec<WrittenBrush<'a>>,
}

/// Whether the brushes of `entity` are part of the static world.
pub(crate) fn is_geometry(entity: &Entity) -> bool {
    ["worldspawn", "func_group"].contains(&entity.class()) || entity.class().starts_with("func_detail")
}

impl LevelChange {
    /// What it is and where. `today` is the level that it was found in.
    pub(crate) fn name(&self, today: &ResolvedLevel) -> String {
        let written = self.line.and_then(|line| today.written_line(line));
        if let Some(entity) = &self.entity {
            return entity_name(entity, self.bounds, &|_| written.clone());
        }
        let place = self.bounds.map(|bounds| format!(" at {}", format_point(bounds.centre()))).unwrap_or_default();
        format!("a brush{place}{}", written.map(|line| format!(" ({line})")).unwrap_or_default())
    }

    pub(super) fn sentence(&self, today: &ResolvedLevel) -> String {
        let verb = match self.line {
            None => "is gone",
            Some(_) if self.is_edited => "has changed",
            Some(_) => "is new",
        };
        format!("{} {verb}", self.name(today))
    }

    fn of(piece: &Piece, is_gone: bool, is_edited: bool) -> Self {
        let brushes = piece.brushes.iter().map(WrittenBrush::bounds).reduce(Bounds::union);
        let bounds = brushes.or_else(|| Some(Bounds::around([piece.entity?.vector("origin")?])));
        Self { entity: piece.entity.cloned(), line: (!is_gone).then_some(piece.line), bounds, is_edited }
    }
}

/// Entities before brushes, and of each those of today's level first. A map that cannot be parsed gives none.
pub(super) fn level_changes(bundle: &LevelBundle, today: &ResolvedLevel) -> Vec<LevelChange> {
    if bundle.source.map == today.source().map {
        return Vec::new();
    }
    let (Ok(old), Ok(new)) = (Loaded::from_source("", bundle.source.clone()), today.parsed()) else {
        return Vec::new();
    };
    let [old, new] = [&old, &*new].map(pieces);
    let mut gone = without(&old, &new);
    let mut changes = Vec::new();
    for piece in without(&new, &old) {
        let is_same_entity = |other: &&Piece| {
            let pair = piece.entity.zip(other.entity);
            pair.is_some_and(|(a, b)| a.class() == b.class() && a.get("targetname") == b.get("targetname"))
        };
        let edited = gone.iter().position(is_same_entity).map(|at| gone.remove(at));
        changes.push(LevelChange::of(piece, false, edited.is_some()));
    }
    changes.extend(gone.into_iter().map(|piece| LevelChange::of(piece, true, false)));
    changes.sort_by_key(|change| change.entity.is_none());
    changes
}

fn pieces(map: &Loaded) -> Vec<Piece<'_>> {
    let entities = map.entities().map(|(entity, _)| entity);
    let entities = entities.filter(|entity| !is_geometry(entity) || entity.class() == "worldspawn");
    let mut pieces: Vec<Piece> =
        entities.map(|entity| Piece { entity: Some(entity), line: entity.line, brushes: Vec::new() }).collect();
    let by_line: BTreeMap<u32, usize> = pieces.iter().enumerate().map(|(index, piece)| (piece.line, index)).collect();
    for brush in map.brushes() {
        match by_line.get(&brush.entity.line).filter(|_| !is_geometry(brush.entity)) {
            Some(&index) => pieces[index].brushes.push(brush),
            None => pieces.push(Piece { entity: None, line: brush.line, brushes: vec![brush] }),
        }
    }
    pieces
}

/// Those of `pieces` that `others` do not have, or have fewer of.
fn without<'a>(pieces: &'a [Piece<'a>], others: &[Piece]) -> Vec<&'a Piece<'a>> {
    let key = |piece: &Piece| {
        let faces: Vec<_> = piece.brushes.iter().map(|brush| &brush.faces).collect();
        format!("{:?}", (piece.entity.map(|entity| &entity.pairs), faces))
    };
    let mut counts: BTreeMap<String, isize> = BTreeMap::new();
    for other in others {
        *counts.entry(key(other)).or_default() += 1;
    }
    let is_unmatched = |piece: &&Piece| {
        let count = counts.entry(key(piece)).or_default();
        *count -= 1;
        *count < 0
    };
    pieces.iter().filter(is_unmatched).collect()
}
