//! Level resources: what stays constant while a level is shown (geometry, Rules and art), and queries on it.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::collision::{contents, liquid_in_model, ray, ray_posed};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::level::{Contents, Effects, Entity, Ladder, Level};
use halfspace_engine::render::{Blend, Scene, Sprite};
use halfspace_sim::protocol::{BrushView, PlayerView, PowerKind, Snapshot, SwitchView, Tick};
use halfspace_sim::rules::PowerRow;
use halfspace_sim::{LevelEffect, Rules, Scenery};

use super::canvas::capped_text;
use super::laser_glow::LaserGlow;
use super::level_models::LevelModels;
use crate::art::Art;

/// Bisection steps that find a liquid's surface to within a unit across any level.
const BISECTIONS: usize = 14;
/// The limit on machines, and on things: twice what a sim ever spawns, and more than can be drawn in a frame's time.
const MAX_ENTITIES: usize = 16_384;
/// For its last seconds, a power warns that it is running out.
pub(super) const POWER_WARNING_SECONDS: f64 = 3.0;

/// The level that is being shown, with the Rules and the art that go with it.
pub(super) struct LevelResources {
    pub(super) level: Level,
    /// The effects of light that the level asks for.
    pub(super) asked: Effects,
    pub(super) rules: Arc<Rules>,
    pub(super) art: Art,
    pub(super) models: Arc<LevelModels>,
    pub(super) scenery: Vec<Scenery>,
    pub(super) lasers: BTreeMap<BrushModelId, LaserGlow>,
    pub(super) ladders: Vec<Ladder>,
    /// By entity index.
    effects: BTreeMap<u32, LevelEffect>,
    /// The brush models of `func_water`.
    liquids: Vec<BrushModelId>,
    /// The entity index of each brush model.
    brush_entities: Vec<usize>,
}

impl LevelResources {
    pub(super) fn new(level: &Level, rules: Arc<Rules>, art: Art) -> Self {
        let rules = rules.for_level(level);
        let mut brush_entities = vec![0; level.geometry().models.len()];
        for (index, entity) in level.entities().iter().enumerate() {
            if let Some(model) = entity.model {
                brush_entities[model.index()] = index;
            }
        }
        let models = Arc::new(LevelModels::new(level, rules.clone(), art.clone()));
        let entities = || level.entities().iter();
        let laser = |entity: &Entity| Some((entity.model?, LaserGlow::of(entity, level)?));
        let effect = |(index, entity)| Some((index, LevelEffect::of(entity, level)?));
        Self {
            level: level.clone(),
            asked: level.effects(),
            lasers: entities().filter_map(laser).collect(),
            ladders: entities().filter_map(|entity| Ladder::of(entity, level)).collect(),
            effects: (0..).zip(entities()).filter_map(effect).collect(),
            liquids: entities().filter(|entity| entity.is_moving_liquid()).filter_map(|entity| entity.model).collect(),
            scenery: halfspace_sim::scenery(level, &rules),
            rules,
            art,
            models,
            brush_entities,
        }
    }

    pub(super) fn worldspawn(&self) -> Option<&Entity> {
        self.level.entities().first()
    }

    /// The level's title, from the worldspawn's `message`.
    pub(super) fn title(&self) -> String {
        capped_text(self.worldspawn().and_then(|entity| entity.get("message")).unwrap_or_default()).replace("\\n", " ")
    }

    /// Caps the entity counts of an untrusted `snapshot` and drops brushes that the level lacks. Kinds are not checked.
    pub(super) fn sanitise(&self, mut snapshot: Snapshot) -> Snapshot {
        snapshot.players.truncate(halfspace_sim::MAX_PLAYERS);
        snapshot.machines.truncate(MAX_ENTITIES);
        snapshot.things.truncate(MAX_ENTITIES);
        snapshot.switches.truncate(MAX_ENTITIES);
        snapshot.switches.sort_by_key(|switch| switch.entity);
        snapshot.switches.dedup_by_key(|switch| switch.entity);
        snapshot.brushes.retain(|brush| (1..self.brush_entities.len()).contains(&brush.model.index()));
        snapshot
    }

    /// The entity index of a brush from a [sanitised](Self::sanitise) Snapshot.
    pub(super) fn entity_index(&self, brush: &BrushView) -> usize {
        self.brush_entities[brush.model.index()]
    }

    /// What the entity of this index shows or plays, if there is such an entity.
    pub(super) fn effect(&self, entity: u32) -> Option<&LevelEffect> {
        self.effects.get(&entity)
    }

    /// The effects that are on in `snapshot`.
    pub(super) fn active_effects(&self, snapshot: &Snapshot) -> impl Iterator<Item = (SwitchView, &LevelEffect)> {
        let on = snapshot.switches.iter().filter(|switch| switch.is_on);
        on.filter_map(|&switch| Some((switch, self.effect(switch.entity)?)))
    }

    /// The contents at `point`, with each `func_water` where `snapshot` has it.
    pub(super) fn contents(&self, snapshot: &Snapshot, point: DVec3) -> Contents {
        let moving = |&model: &BrushModelId| liquid_in_model(&self.level, model, &snapshot.brush(model)?.pose(), point);
        self.liquids.iter().find_map(moving).unwrap_or_else(|| contents(&self.level, point))
    }

    pub(super) fn bounds(&self, brush: &BrushView) -> Bounds {
        brush.pose().transform_bounds(self.level.geometry().models[brush.model].bounds)
    }

    /// Whether the line between two points misses the world and every brush entity but lasers.
    pub(super) fn has_line_of_sight(&self, snapshot: &Snapshot, from: DVec3, to: DVec3) -> bool {
        let region = Bounds::around([from, to]);
        let blocks = |brush: &BrushView| {
            self.bounds(brush).touches(&region)
                && !self.lasers.contains_key(&brush.model)
                && ray_posed(self.level.geometry(), brush.model, &brush.pose(), from, to).is_some()
        };
        ray(&self.level, from, to).is_none() && !snapshot.brushes.iter().any(blocks)
    }

    /// Where the segment from `dry` to `wet` enters a liquid, and which liquid, if only `wet` is in one.
    pub(super) fn liquid_surface(
        &self,
        snapshot: &Snapshot,
        mut dry: DVec3,
        mut wet: DVec3,
    ) -> Option<(DVec3, Contents)> {
        let liquid = self.contents(snapshot, wet);
        if !liquid.is_liquid() || self.contents(snapshot, dry).is_liquid() {
            return None;
        }
        for _ in 0..BISECTIONS {
            let middle = dry.midpoint(wet);
            if self.contents(snapshot, middle).is_liquid() {
                wet = middle;
            } else {
                dry = middle;
            }
        }
        Some((dry, liquid))
    }

    /// The powers that `player` has at `now`, each with the tick at which it ends.
    pub(super) fn powers(&self, player: &PlayerView, now: Tick) -> impl Iterator<Item = (&PowerRow, Tick)> {
        let ends = player.powers;
        let with_end = move |(kind, row): (PowerKind, _)| (row, ends[kind.index()]);
        self.rules.powers.iter().map(with_end).filter(move |&(_, end)| end > now)
    }

    /// The sprite `name` at the frame `fraction` of the way through its animation.
    pub(super) fn sprite(&self, name: &str, fraction: f64, at: DVec3, size: f64) -> Option<Sprite> {
        let strip = self.art.sprite(name)?;
        let frame = (fraction * f64::from(strip.width() / strip.height())) as u32;
        let mut sprite = Sprite::new(strip, at, size as f32);
        sprite.frame = frame;
        Some(sprite)
    }

    /// Adds an additive glow sprite. It casts no light.
    pub(super) fn add_glow(&self, at: DVec3, size: f64, colour: u32, scene: &mut Scene) {
        scene.sprites.extend(self.sprite("glow", 0.0, at, size).map(|sprite| additive(sprite, colour)));
    }
}

/// `sprite` with additive blending in `colour`.
pub(super) fn additive(mut sprite: Sprite, colour: u32) -> Sprite {
    sprite.colour = colour;
    sprite.blend = Blend::Add;
    sprite
}
