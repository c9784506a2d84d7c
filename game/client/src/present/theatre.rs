//! What stays the same while a level is shown: its geometry, the Rules and the art.

use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::collision::{contents, ray, ray_through};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Contents, Entity, Level};
use halfspace_engine::render::{Blend, Scene, Sprite};

use super::canvas::beginning;
use crate::art::Art;
use halfspace_sim::protocol::{BrushView, PlayerView, PowerKind, Snapshot, Tick};
use halfspace_sim::rules::PowerRow;
use halfspace_sim::{Rules, Scenery};

/// Halving the way this often finds a liquid's surface to within a unit, from across any level.
const HALVINGS: usize = 14;
/// Of machines, and of things. It is twice what a sim ever spawns, and more than a frame can be drawn with in time.
const MAX_VIEWS: usize = 16_384;

pub(super) struct Theatre {
    pub(super) level: Level,
    pub(super) rules: Arc<Rules>,
    pub(super) art: Art,
    pub(super) scenery: Vec<Scenery>,
    /// The entity of each brush model.
    owners: Vec<usize>,
}

impl Theatre {
    pub(super) fn new(level: &Level, rules: Arc<Rules>, art: Art) -> Self {
        let mut owners = vec![0; level.geometry().models.len()];
        for (index, entity) in level.entities().iter().enumerate() {
            if let Some(model) = entity.model {
                owners[model.index()] = index;
            }
        }
        Self { level: level.clone(), scenery: halfspace_sim::scenery(level, &rules), rules, art, owners }
    }

    pub(super) fn world(&self) -> Option<&Entity> {
        self.level.entities().first()
    }

    /// The level's name for itself.
    pub(super) fn title(&self) -> String {
        beginning(self.world().and_then(|world| world.get("message")).unwrap_or_default()).replace("\\n", " ")
    }

    /// `snapshot` without crowds past all reason, or brushes that the level lacks. Its kinds are not checked.
    pub(super) fn admit(&self, mut snapshot: Snapshot) -> Snapshot {
        snapshot.players.truncate(halfspace_sim::MAX_PLAYERS);
        snapshot.machines.truncate(MAX_VIEWS);
        snapshot.things.truncate(MAX_VIEWS);
        snapshot.brushes.retain(|brush| (1..self.owners.len()).contains(&brush.model.index()));
        snapshot
    }

    /// The index of the entity of a brush that was [admitted](Self::admit).
    pub(super) fn owner(&self, brush: &BrushView) -> usize {
        self.owners[brush.model.index()]
    }

    pub(super) fn bounds(&self, brush: &BrushView) -> Bounds {
        self.level.geometry().models[brush.model].bounds.moved(brush.offset)
    }

    /// Whether no wall and no door lies between two points.
    pub(super) fn is_clear(&self, snapshot: &Snapshot, from: DVec3, to: DVec3) -> bool {
        let region = Bounds::around([from, to]);
        let blocks = |brush: &BrushView| {
            self.bounds(brush).touches(&region)
                && ray_through(self.level.geometry(), brush.model, from - brush.offset, to - brush.offset).is_some()
        };
        ray(&self.level, from, to).is_none() && !snapshot.brushes.iter().any(blocks)
    }

    /// Where the way from `dry` to `wet` enters a liquid, and which, if only `wet` is in one.
    pub(super) fn waterline(&self, mut dry: DVec3, mut wet: DVec3) -> Option<(DVec3, Contents)> {
        let liquid = contents(&self.level, wet);
        if !liquid.is_liquid() || contents(&self.level, dry).is_liquid() {
            return None;
        }
        for _ in 0..HALVINGS {
            let middle = dry.midpoint(wet);
            *if contents(&self.level, middle).is_liquid() { &mut wet } else { &mut dry } = middle;
        }
        Some((dry, liquid))
    }

    /// The powers that `player` has at `now`, each with when it ends.
    pub(super) fn powers(&self, player: &PlayerView, now: Tick) -> impl Iterator<Item = (&PowerRow, Tick)> {
        let ends = player.powers;
        let with_end = move |(kind, row): (PowerKind, _)| (row, ends[kind.index()]);
        self.rules.powers.iter().map(with_end).filter(move |&(_, end)| end > now)
    }

    /// The frame of the sprite `name` that is `share` of the way through it.
    pub(super) fn sprite(&self, name: &str, share: f64, at: DVec3, size: f64) -> Option<Sprite> {
        let strip = self.art.sprite(name)?;
        let frame = (share * f64::from(strip.width() / strip.height())) as u32;
        let mut sprite = Sprite::new(strip, at, size as f32);
        sprite.frame = frame;
        Some(sprite)
    }

    /// Adds a soft ball of light to look at. It lights nothing.
    pub(super) fn glow(&self, at: DVec3, size: f64, colour: u32, scene: &mut Scene) {
        scene.sprites.extend(self.sprite("glow", 0.0, at, size).map(|sprite| shining(sprite, colour)));
    }
}

/// `sprite` as light of this colour.
pub(super) fn shining(mut sprite: Sprite, colour: u32) -> Sprite {
    (sprite.colour, sprite.blend) = (colour, Blend::Add);
    sprite
}
