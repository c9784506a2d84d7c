//! Stand-ins: the machine that takes the place of an unknown `monster_` class, so that its `target` can still fire.

use glam::DVec3;
use halfspace_engine::collision::{Obstacles, contents, ray, ray_model};
use halfspace_engine::geometry::Bounds;
use halfspace_engine::level::{Contents, Entity, Level};
use halfspace_engine::physics::Body;

use super::machine_def::feet_of;
use crate::protocol::MachineKind;
use crate::revision::RevisionQuestions;
use crate::rules::{MachineRow, Rules, SpawnRow};

/// A monster whose feet are further than this above any floor is taken to fly.
const MAX_WALKER_DROP: f64 = 64.0;

/// Whether a machine stands in for `class`, given that no row has it.
pub(super) fn has_stand_in(class: &str, level: &Level) -> bool {
    class.starts_with("monster_") && level.revision().has_stand_ins()
}

/// The machine for `entity`: the first that has room, of those that suit its name and its place.
pub(super) fn stand_in(entity: &Entity, level: &Level, rules: &Rules) -> Option<MachineKind> {
    let origin = entity.origin();
    let suited = match contents(level, origin) {
        Contents::Water | Contents::Slime => "crawler",
        _ if has_floor(level, origin) => "gunner",
        _ => "flyer",
    };
    let by_place = [suited, "crawler"].into_iter().filter_map(|name| rules.machines.find(name));
    let mut candidates = base_class(entity.class(), rules).into_iter().chain(by_place);
    candidates.clone().find(|&kind| has_room(level, &rules[kind], feet_of(origin))).or_else(|| candidates.next())
}

/// The machine of the longest known class that `class` extends, as `monster_ogre_hunter` does `monster_ogre`. A boss
/// would be too strong, and might end the level.
fn base_class(class: &str, rules: &Rules) -> Option<MachineKind> {
    class.rmatch_indices('_').find_map(|(end, _)| match rules.row_for_class(&class[..end], 0)? {
        SpawnRow::Machine(kind) if !rules[kind].is_boss() => Some(kind),
        _ => None,
    })
}

/// Whether the world, clear of lava, or a mover is close under `origin`.
fn has_floor(level: &Level, origin: DVec3) -> bool {
    let bottom = feet_of(origin) - DVec3::Z * MAX_WALKER_DROP;
    let region = Bounds::around([origin, bottom]);
    let geometry = level.geometry();
    let mut movers = level.entities().iter().filter_map(|entity| {
        entity
            .model
            .filter(|&model| geometry.models[model].bounds.touches(&region) && entity.class().starts_with("func_"))
    });
    ray(level, origin, bottom).is_some_and(|floor| contents(level, floor.point + DVec3::Z) != Contents::Lava)
        || movers.any(|model| ray_model(geometry, model, origin, bottom).is_some())
}

fn has_room(level: &Level, row: &MachineRow, feet: DVec3) -> bool {
    let mut body = Body::new(row.body_shapes(), feet + DVec3::Z * row.size().half_height());
    let mut world = Obstacles::within(body.push_region(DVec3::ZERO));
    world.add_world(level.geometry(), ());
    body.depenetrate(&world)
}
