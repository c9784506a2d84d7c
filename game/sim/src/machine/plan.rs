//! Spawn definitions of machines, with their patrol routes.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::collision::{Ellipsoid, contents};
use halfspace_engine::level::{Contents, Entity};
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::physics::{Body, Build};

use super::route::Steering;
use super::turn::MachineAi;
use super::{MAX_MACHINES, Machine, MachineRow, SpawnCause};
use crate::protocol::{Action, MachineId, MachineKind, Noise, Tick};
use crate::scenario::PointTargets;
use crate::signal::{OutputId, TargetTable};
use crate::space::EntityRef;
use crate::{Scenario, World};

const AMBUSH: u32 = 1;
const ARRIVES_WHEN_USED: u32 = 64;
/// An entity's origin is this far above its feet.
const ORIGIN_HEIGHT: f64 = 24.0;
/// A walker starts on the floor if that is no further down than this, and falls otherwise.
const MAX_SPAWN_DROP: f64 = 256.0;
/// A patrol ends at this many corners. Real ones have a handful.
const MAX_CORNERS: usize = 128;

#[derive(Clone, Debug)]
pub(crate) struct MachineDef {
    kind: MachineKind,
    pub(crate) feet: DVec3,
    yaw: Degrees,
    pub(super) is_ambush: bool,
    pub(super) is_named: bool,
    pub(crate) is_absent: bool,
    /// The outputs that it fires when it dies, and on entering each phase.
    pub(super) output: Option<OutputId>,
    pub(super) phase_outputs: Vec<Option<OutputId>>,
    pub(super) patrol: Vec<PatrolCorner>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PatrolCorner {
    pub(super) feet: DVec3,
    pub(super) wait: f64,
    pub(super) next: Option<usize>,
}

impl MachineDef {
    pub(crate) fn read(
        entity: &Entity,
        kind: MachineKind,
        row: &MachineRow,
        point_targets: &PointTargets,
        target_table: &mut TargetTable,
    ) -> Self {
        let phase_targets = (0..row.phases.len()).map(|phase| entity.get(&format!("target{}", phase + 2)));
        Self {
            kind,
            feet: feet_of(entity.origin()),
            yaw: Degrees(entity.facing().yaw.0.rem_euclid(360.0)),
            is_ambush: entity.has_flag(AMBUSH),
            is_named: entity.get("targetname").is_some(),
            is_absent: entity.has_flag(ARRIVES_WHEN_USED) && entity.get("targetname").is_some(),
            output: target_table.add_output(entity, entity.get("message")),
            phase_outputs: phase_targets
                .map(|target| target.map(|target| target_table.add_target_output(target)))
                .collect(),
            patrol: patrol(entity, point_targets),
        }
    }
}

fn feet_of(origin: DVec3) -> DVec3 {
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

impl MachineRow {
    pub(super) fn build(&self) -> Build {
        let shape = Ellipsoid::new(self.size().radius(), self.size().half_height());
        Build { standing: shape, crouching: shape }
    }
}

impl Machine {
    fn new(row: &MachineRow, kind: MachineKind, origin: SpawnCause, body: Body<EntityRef>, yaw: Degrees) -> Self {
        Self {
            kind,
            origin,
            body,
            shape: row.shape(),
            yaw,
            is_anchored: false,
            needs_physics: true,
            is_absent: false,
            health: row.health,
            killer: None,
            phase: 0,
            action: Action::Idle,
            since: Tick::default(),
            until: Tick::default(),
            enemy: None,
            active_move: None,
            next_attack: Tick::default(),
            recent_damage: 0,
            next_flinch: Tick::default(),
            steering: Steering::Stand,
            path_request: None,
            last_think_position: None,
            last_progress: Default::default(),
            prefers_left: false,
            wants_cover: false,
            corner: None,
        }
    }
}

impl World {
    /// Spawns the map's machines; each id is the index of its definition. A machine with no room is anchored where the
    /// mapper put it, and can be shot there.
    pub(crate) fn spawn_machines(&mut self, scenario: &Scenario) {
        for def in &scenario.machines {
            let row = &scenario.rules()[def.kind];
            let as_given = Body::new(row.build(), def.feet + DVec3::Z * row.size().half_height());
            let is_over_lava = !row.flies && self.is_over_lava(scenario, def.feet);
            let body = self.find_machine_body(scenario, row, as_given.position()).filter(|_| !is_over_lava);
            let is_anchored = body.is_none();
            let corner = (!def.patrol.is_empty()).then_some(0);
            let machine = Machine::new(row, def.kind, SpawnCause::Placed, body.unwrap_or(as_given), def.yaw);
            self.machines.push(Machine { is_anchored, corner, is_absent: def.is_absent, ..machine });
        }
    }

    /// Adds a machine that faces the nearest player.
    pub(crate) fn spawn_machine(&mut self, scenario: &Scenario, kind: MachineKind, origin: DVec3) -> bool {
        let direction = self.nearest_player(origin).map_or(DVec3::X, |(_, centre)| centre - origin);
        let yaw = Degrees(Angles::along(direction).yaw.0.rem_euclid(360.0));
        self.add_machine(scenario, kind, SpawnCause::Cheat, feet_of(origin), yaw).is_some()
    }

    pub(crate) fn machine_teleported(&mut self, id: MachineId, angles: Angles) {
        let machine = &mut self.machines[id];
        machine.yaw = Degrees(angles.yaw.0.rem_euclid(360.0));
        machine.steering = Steering::Stand;
        machine.is_anchored = false;
    }

    pub(super) fn add_machine(
        &mut self,
        scenario: &Scenario,
        kind: MachineKind,
        origin: SpawnCause,
        feet: DVec3,
        yaw: Degrees,
    ) -> Option<MachineId> {
        let row = &scenario.rules()[kind];
        let body = self.find_machine_body(scenario, row, feet + DVec3::Z * row.size().half_height())?;
        (self.machines.len() < MAX_MACHINES).then(|| self.machines.push(Machine::new(row, kind, origin, body, yaw)))
    }

    /// A body at or near `centre`: on the floor, unless it flies or floats.
    fn find_machine_body(&self, scenario: &Scenario, row: &MachineRow, centre: DVec3) -> Option<Body<EntityRef>> {
        // A mapper may hide a machine in a mover that will slide away.
        let filters: [fn(EntityRef) -> bool; 2] = [EntityRef::is_brush, |entity| entity == EntityRef::World];
        let (mut body, filter) = filters
            .into_iter()
            .find_map(|filter| Some((self.find_free_body_among(scenario, row.build(), centre, filter)?, filter)))?;
        if row.flies || (row.swims && contents(scenario.level(), body.position()).is_liquid()) {
            return Some(Body::new(row.build(), body.position()));
        }
        let from = body.position();
        let down = DVec3::NEG_Z * MAX_SPAWN_DROP;
        let below = self.obstacles(scenario, body.bounds().union(body.bounds().moved(down)).grown(1.0), filter);
        if let Some((hit, _)) = below.sweep(body.shape(), from, down).filter(|_| body.ground().is_none()) {
            body = Body::new(row.build(), from + down * hit.fraction);
            body.find_ground(&below);
        }
        Some(body)
    }

    /// Whether `feet` are in lava, or have nothing else under them.
    fn is_over_lava(&self, scenario: &Scenario, feet: DVec3) -> bool {
        let top = feet + DVec3::Z * ORIGIN_HEIGHT;
        let bottom = feet - DVec3::Z * MAX_SPAWN_DROP;
        let floor = self.trace_brushes(scenario, top, bottom).map_or(feet, |(hit, _)| top.lerp(bottom, hit.fraction));
        contents(scenario.level(), floor + DVec3::Z) == Contents::Lava
    }
}

impl<'a> MachineAi<'a> {
    pub(super) fn def(&self) -> Option<&'a MachineDef> {
        self.scenario.machines.get(self.id.index())
    }

    /// Teleports in, once it has been used and there is room at or near its position.
    pub(super) fn teleport_in(&mut self) {
        let me = self.me();
        if me.enemy.is_none() {
            return;
        }
        let is_taken = self.world.characters(me.bounds()).any(|character| character.is_alive);
        let sideways =
            || self.world.find_free_body_among(self.scenario, self.row.build(), me.body.position(), |_| true);
        let Some(body) = (if is_taken && !me.is_anchored { sideways() } else { Some(me.body.clone()) }) else { return };
        self.world.emit_sound(Noise::Teleport, body.position());
        let me = self.me_mut();
        me.body = body;
        me.is_absent = false;
    }
}
