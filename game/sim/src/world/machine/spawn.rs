//! Spawning machines: from the map, by a spawner, a cheat or a summons, and by teleporting in.

use glam::DVec3;

use halfspace_engine::level::Contents;
use halfspace_engine::math::{Angles, Degrees};
use halfspace_engine::physics::Body;

use super::ai::MachineAi;
use super::state::{Machine, SpawnCause, Steering};
use crate::entity_ref::EntityRef;
use crate::hash::Added;
use crate::protocol::{Action, MachineId, MachineKind, Noise, Tick};
use crate::rules::MachineRow;
use crate::scenario::{MAX_MACHINES, MachineDef, ORIGIN_HEIGHT, Scenario, feet_of};
use crate::world::World;

/// A walker starts on the floor if that is no further down than this, and falls otherwise.
const MAX_SPAWN_DROP: f64 = 256.0;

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
            is_thrown: Added(false),
            speed: Added(None),
            has_orders: Added(false),
        }
    }
}

impl World {
    /// Spawns the map's machines; each id is the index of its definition. A machine with no room is anchored where the
    /// mapper put it, and can be shot there.
    pub(crate) fn spawn_machines(&mut self, scenario: &Scenario) {
        for def in &scenario.machines {
            let row = &scenario.rules()[def.kind];
            let as_given = Body::new(row.body_shapes(), def.feet + DVec3::Z * row.size().half_height());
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

    /// Adds a spawner's machine, unless another body is in its place or there is no room.
    pub(crate) fn spawn_machine_at(
        &mut self,
        scenario: &Scenario,
        kind: MachineKind,
        origin: DVec3,
        yaw: Degrees,
    ) -> Option<MachineId> {
        let row = &scenario.rules()[kind];
        let place = row.shape().bounds(row.centre(feet_of(origin)));
        if self.characters(place).any(|character| character.is_alive) {
            return None;
        }
        self.add_machine(scenario, kind, SpawnCause::Spawner, feet_of(origin), yaw)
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
        let (mut body, filter) = filters.into_iter().find_map(|filter| {
            Some((self.find_free_body_among(scenario, row.body_shapes(), centre, filter)?, filter))
        })?;
        if row.flies || (row.swims && scenario.contents(self, body.position()).is_liquid()) {
            return Some(Body::new(row.body_shapes(), body.position()));
        }
        let from = body.position();
        let down = DVec3::NEG_Z * MAX_SPAWN_DROP;
        let below = self.obstacles(scenario, body.bounds().union(body.bounds().moved(down)).grown(1.0), filter);
        if let Some((hit, _)) = below.sweep(body.shape(), from, down).filter(|_| body.ground().is_none()) {
            body = Body::new(row.body_shapes(), from + down * hit.fraction);
            body.find_ground(&below);
        }
        Some(body)
    }

    /// Whether `feet` are in lava, or have nothing else under them.
    fn is_over_lava(&self, scenario: &Scenario, feet: DVec3) -> bool {
        let top = feet + DVec3::Z * ORIGIN_HEIGHT;
        let bottom = feet - DVec3::Z * MAX_SPAWN_DROP;
        let floor = self.trace_brushes(scenario, top, bottom).map_or(feet, |(hit, _)| top.lerp(bottom, hit.fraction));
        scenario.contents(self, floor + DVec3::Z) == Contents::Lava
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
        let nearby =
            || self.world.find_free_body_among(self.scenario, self.row.body_shapes(), me.body.position(), |_| true);
        let Some(body) = (if is_taken && !me.is_anchored { nearby() } else { Some(me.body.clone()) }) else { return };
        self.world.emit_sound(Noise::Teleport, body.position());
        let me = self.me_mut();
        me.body = body;
        me.is_absent = false;
    }
}
