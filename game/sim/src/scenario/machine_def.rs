//! Spawn definitions of machines, with their patrol routes.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::level::Entity;
use halfspace_engine::math::Degrees;

use super::target_table::{OutputId, PointTargets, TargetTable};
use crate::protocol::MachineKind;
use crate::rules::MachineRow;

const AMBUSH: u32 = 1;
const ARRIVES_WHEN_USED: u32 = 64;
/// An entity's origin is this far above its feet.
pub(crate) const ORIGIN_HEIGHT: f64 = 24.0;
/// A patrol ends at this many corners. Real ones have a handful.
const MAX_CORNERS: usize = 128;
/// The most machines that a level may ever have had. The largest community maps have about a thousand.
pub(crate) const MAX_MACHINES: usize = 4096;

/// A machine's spawn definition.
#[derive(Clone, Debug)]
pub(crate) struct MachineDef {
    pub(crate) kind: MachineKind,
    pub(crate) feet: DVec3,
    pub(crate) yaw: Degrees,
    pub(crate) is_ambush: bool,
    pub(crate) is_named: bool,
    pub(crate) is_absent: bool,
    /// The outputs that it fires when it dies, and on entering each phase.
    pub(crate) output: Option<OutputId>,
    pub(crate) phase_outputs: Vec<Option<OutputId>>,
    pub(crate) patrol: Vec<PatrolCorner>,
}

/// A `path_corner` on a patrol route.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PatrolCorner {
    pub(crate) feet: DVec3,
    pub(crate) wait: f64,
    pub(crate) next: Option<usize>,
}

impl MachineDef {
    pub(crate) fn read(
        entity: &Entity,
        kind: MachineKind,
        row: &MachineRow,
        point_targets: &PointTargets,
        target_table: &mut TargetTable,
    ) -> Self {
        let phase_keys: Vec<String> = (0..row.phases.len()).map(|phase| format!("target{}", phase + 2)).collect();
        let is_phase_key = |key: &str| phase_keys.iter().any(|own| own == key);
        Self {
            kind,
            feet: feet_of(entity.origin()),
            yaw: Degrees(entity.facing().yaw.0.rem_euclid(360.0)),
            is_ambush: entity.has_flag(AMBUSH),
            is_named: entity.get("targetname").is_some(),
            is_absent: entity.has_flag(ARRIVES_WHEN_USED) && entity.get("targetname").is_some(),
            output: target_table.add_output_without(entity, entity.get("message"), is_phase_key),
            phase_outputs: (phase_keys.iter())
                .map(|key| entity.get(key).map(|target| target_table.add_target_output(target)))
                .collect(),
            patrol: patrol(entity, point_targets),
        }
    }
}

/// The position of a machine's feet, from its entity's origin.
pub(crate) fn feet_of(origin: DVec3) -> DVec3 {
    origin - DVec3::Z * ORIGIN_HEIGHT
}

fn patrol<'a>(mut last: &'a Entity, point_targets: &PointTargets<'a>) -> Vec<PatrolCorner> {
    let mut corners = Vec::<PatrolCorner>::new();
    let mut seen = BTreeMap::new();
    while let Some(corner) = point_targets.target_of(last).filter(|corner| corner.class() == "path_corner") {
        let index = *seen.entry(last.get("target")).or_insert(corners.len());
        if index == MAX_CORNERS {
            break;
        }
        if let Some(previous) = corners.last_mut() {
            previous.next = Some(index);
        }
        if index < corners.len() {
            break;
        }
        corners.push(PatrolCorner {
            feet: feet_of(corner.origin()),
            wait: corner.wait(0.0).unwrap_or(0.0),
            next: None,
        });
        last = corner;
    }
    corners
}
