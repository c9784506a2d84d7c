//! The models of a level and of its rule tables. A row's is fitted when it is preloaded or first drawn.

use std::sync::{Arc, OnceLock};

use halfspace_engine::level::Level;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::render::Actor;
use halfspace_sim::Rules;
use halfspace_sim::protocol::{MachineKind, ThingKind, WeaponKind};
use halfspace_sim::rules::{ClipRole, ModelFit, Row, Table};

use crate::art::{Art, FittedModel};

const PLAYER_MODEL: &str = "players/diver";

/// `None` records a model that cannot be loaded.
type Slot = OnceLock<Option<FittedModel>>;

pub(super) struct LevelModels {
    rules: Arc<Rules>,
    art: Art,
    player: Slot,
    machines: Vec<Slot>,
    held: Vec<Slot>,
    items: Vec<Slot>,
    projectiles: Vec<Slot>,
    props: Vec<Slot>,
    /// Each `misc_model`, with the brush entity that is its hull.
    pub(super) placed: Vec<(Actor, Option<BrushModelId>)>,
}

impl LevelModels {
    pub(super) fn new(level: &Level, rules: Arc<Rules>, art: Art) -> Self {
        let placed = halfspace_sim::placed_models(level).filter_map(|(placement, hull)| {
            let mut actor = Actor::new(art.model(placement.model)?, placement.origin, placement.angles);
            actor.roll = placement.roll;
            actor.scale = placement.scale as f32;
            actor.animation = placement.clip.and_then(|clip| actor.model.animation(clip));
            Some((actor, hull))
        });
        Self {
            placed: placed.collect(),
            player: Slot::new(),
            machines: slots(&rules.machines),
            held: slots(&rules.weapons),
            items: slots(&rules.items),
            projectiles: slots(&rules.projectiles),
            props: slots(&rules.props),
            rules,
            art,
        }
    }

    pub(super) fn load_all(&self) {
        let rules = &self.rules;
        for (kind, _) in rules.weapons.iter() {
            self.held(kind);
        }
        for (kind, _) in rules.machines.iter() {
            self.machine(kind);
        }
        let items = rules.items.iter().map(|(kind, _)| ThingKind::Item(kind));
        let projectiles = rules.projectiles.iter().map(|(kind, _)| ThingKind::Projectile(kind));
        let props = rules.props.iter().map(|(kind, _)| ThingKind::Prop(kind));
        for kind in projectiles.chain(items).chain(props) {
            self.thing(kind);
        }
        self.player();
    }

    pub(super) fn player(&self) -> Option<&FittedModel> {
        self.player.get_or_init(|| self.load(PLAYER_MODEL, &ModelFit::default(), ClipRole::PLAYER)).as_ref()
    }

    pub(super) fn machine(&self, kind: MachineKind) -> Option<&FittedModel> {
        let row = self.rules.machines.get(kind)?;
        self.machines[kind.index()].get_or_init(|| self.load(&row.model, &row.fit, ClipRole::MACHINE)).as_ref()
    }

    /// A weapon's view model.
    pub(super) fn held(&self, kind: WeaponKind) -> Option<&FittedModel> {
        let row = self.rules.weapons.get(kind)?;
        self.held[kind.index()]
            .get_or_init(|| self.load(&row.held, &row.fit.of_view_model(), ClipRole::WEAPON))
            .as_ref()
    }

    pub(super) fn thing(&self, kind: ThingKind) -> Option<&FittedModel> {
        let (name, fit) = self.rules.model(kind)?;
        let slot = match kind {
            ThingKind::Item(kind) => &self.items[kind.index()],
            ThingKind::Projectile(kind) => &self.projectiles[kind.index()],
            ThingKind::Prop(kind) => &self.props[kind.index()],
        };
        slot.get_or_init(|| self.load(name, fit, ClipRole::THING)).as_ref()
    }

    fn load(&self, name: &str, fit: &ModelFit, roles: &[ClipRole]) -> Option<FittedModel> {
        self.art.model(name).map(|model| FittedModel::new(model, fit, roles))
    }
}

/// An empty slot for each row.
fn slots(table: &Table<impl Row>) -> Vec<Slot> {
    vec![Slot::new(); table.iter().len()]
}
