//! PVS culling of snapshots (interest management): a client receives what is in its PVS, and the sounds in range.
//!
//! A client predicts ahead of the frames that it has, so it gets a fat PVS: the union over every position that it may
//! have reached by the time the frame is shown.

use glam::DVec3;
use halfspace_engine::bit_set::BitSet;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::CellId;
use halfspace_sim::protocol::{Actor, Event, Mode, PlayerId, PlayerView, Snapshot, TICK_SECONDS, Tick};
use halfspace_sim::{RUN_SPEED, Rules};
use smallvec::SmallVec;

/// Added to a body's bounds, to cover its weapon, its limbs and its movement until the next frame.
const BODY_MARGIN: f64 = 24.0;
/// Added around a thing's centre, to cover its model and a projectile's light.
const THING_MARGIN: f64 = 32.0;
/// Added around an event, which may lie on a wall.
const EVENT_MARGIN: f64 = 8.0;
/// How far shots and explosions are heard through walls.
const LOUD_RANGE: f64 = 1024.0;
/// How far other sounds are heard through walls.
const QUIET_RANGE: f64 = 384.0;
/// Replaces the position of a death outside the PVS.
const NOWHERE: DVec3 = DVec3::splat(MAX_COORDINATE);

type Cells = SmallVec<[CellId; 8]>;

fn cells_in(level: &Level, region: Bounds) -> Cells {
    let geometry = level.geometry();
    let mut cells = Cells::new();
    let distances = |plane: &_| region.distance_range(plane);
    geometry.visit_leaves(geometry.world().root, &distances, &mut |leaf| cells.extend(geometry.leaves[leaf].cell));
    // Leaves come in tree order, and so a cell's leaves together.
    cells.dedup();
    cells
}

fn box_around(point: DVec3, margin: f64) -> Bounds {
    Bounds::around([point]).grown(margin)
}

/// The cells that a player may soon be able to see into.
pub(super) struct FatPvs {
    me: PlayerId,
    eye: DVec3,
    /// `None` means every cell.
    cells: Option<BitSet>,
}

impl FatPvs {
    /// The fat PVS of a player who may have moved for `lead` more ticks by the time this frame is shown.
    pub(super) fn new(level: &Level, player: &PlayerView, lead: u32) -> Self {
        // A cutscene's camera may cut to anywhere.
        if player.camera.is_some() {
            return Self::everything(player);
        }
        let seconds = f64::from(lead) * TICK_SECONDS;
        let visibility = level.visibility();
        let extrapolated = Bounds::around([player.eye, player.eye + player.velocity * seconds]);
        let cells = level.geometry().cell_at(player.eye).map(|eye_cell| {
            let mut visible_cells = BitSet::new(level.geometry().cells.len());
            let near = cells_in(level, extrapolated.union(box_around(player.eye, RUN_SPEED * seconds)));
            // The box reaches through walls but the player cannot, so skip the cells that it cannot see.
            for cell in near.into_iter().filter(|&cell| visibility.sees(eye_cell, cell)) {
                visibility.add_row(cell, visible_cells.words_mut());
            }
            visible_cells
        });
        Self { me: player.id, eye: player.eye, cells }
    }

    /// A PVS that culls nothing.
    pub(super) fn everything(player: &PlayerView) -> Self {
        Self { me: player.id, eye: player.eye, cells: None }
    }

    fn sees(&self, cells: &Cells) -> bool {
        self.cells.as_ref().is_none_or(|visible_cells| cells.iter().any(|cell| visible_cells.contains(cell.index())))
    }
}

/// A Snapshot and its Events, with the cells that each entity and Event touches. One serves all clients for a frame.
pub(super) struct SnapshotCuller<'a> {
    snapshot: &'a Snapshot,
    events: &'a [Event],
    players: Vec<Cells>,
    machines: Vec<Cells>,
    brushes: Vec<Cells>,
    things: Vec<Cells>,
    event_cells: Vec<Cells>,
}

impl<'a> SnapshotCuller<'a> {
    pub(super) fn new(level: &Level, rules: &Rules, snapshot: &'a Snapshot, events: &'a [Event]) -> Self {
        let cells = |region| cells_in(level, region);
        let machines = snapshot.machines.iter().map(|machine| {
            let row = &rules[machine.kind];
            cells(row.shape().bounds(row.centre(machine.position)).grown(BODY_MARGIN))
        });
        let models = &level.geometry().models;
        Self {
            snapshot,
            events,
            players: snapshot.players.iter().map(|it| cells(it.shape.bounds(it.position).grown(BODY_MARGIN))).collect(),
            machines: machines.collect(),
            brushes: snapshot
                .brushes
                .iter()
                .map(|it| cells(it.pose().transform_bounds(models[it.model].bounds)))
                .collect(),
            things: snapshot.things.iter().map(|it| cells(box_around(it.position, THING_MARGIN))).collect(),
            event_cells: events.iter().map(|event| event_bounds(event).map(cells).unwrap_or_default()).collect(),
        }
    }

    pub(super) fn player(&self, id: PlayerId) -> Option<&PlayerView> {
        self.snapshot.player(id)
    }

    /// The Snapshot culled for one player. `previous` is the last one that the player was sent.
    pub(super) fn snapshot_for(&self, pvs: &FatPvs, previous: Option<&Snapshot>) -> Snapshot {
        let all = self.snapshot;
        let players = all.players.iter().zip(&self.players).filter_map(|(player, cells)| match player.id {
            id if id == pvs.me => Some(player.clone()),
            _ => pvs.sees(cells).then(|| without_private_state(player)),
        });
        // In deathmatch a moving door would reveal an opponent, so a mover outside the PVS is not updated.
        let previous = previous.filter(|_| all.mode == Mode::Deathmatch);
        let brushes = all.brushes.iter().zip(&self.brushes).map(|(brush, cells)| {
            *previous.filter(|_| !pvs.sees(cells)).and_then(|previous| previous.brush(brush.model)).unwrap_or(brush)
        });
        Snapshot {
            players: players.collect(),
            machines: visible(pvs, &all.machines, &self.machines),
            brushes: brushes.collect(),
            things: visible(pvs, &all.things, &self.things),
            ..all.without_entities()
        }
    }

    /// The Events culled for one player. A shot that is only heard does not name its shooter.
    pub(super) fn events_for(&self, pvs: &FatPvs) -> impl Iterator<Item = Event> {
        let me = Actor::Player(pvs.me);
        let is_within = |at: DVec3, range| at.distance(pvs.eye) < range;
        self.events.iter().zip(&self.event_cells).filter_map(move |(event, cells)| match *event {
            Event::Turned { player, .. } | Event::Message { player, .. } => (player == pvs.me).then(|| event.clone()),
            Event::Finished { .. } | Event::Split { .. } | Event::Played { .. } | Event::Sound { at: None, .. } => {
                Some(event.clone())
            }
            // These are for the server's log.
            Event::Printed { .. } | Event::ScriptStopped { .. } => None,
            _ if pvs.sees(cells) => Some(event.clone()),
            Event::Hurt { victim, .. } if victim == me => Some(event.clone()),
            Event::Died { victim: victim @ Actor::Player(_), by, cause, .. } => {
                Some(Event::Died { victim, by, cause, at: NOWHERE })
            }
            Event::Fired { attack, at, .. } => {
                is_within(at, LOUD_RANGE).then_some(Event::Fired { by: Actor::Level, attack, at })
            }
            Event::Explosion { at, .. } | Event::Broke { at, .. } | Event::Sound { at: Some(at), .. } => {
                is_within(at, LOUD_RANGE).then(|| event.clone())
            }
            Event::Noise { at, .. } | Event::Machine { at, .. } => is_within(at, QUIET_RANGE).then(|| event.clone()),
            _ => None,
        })
    }
}

fn visible<View: Copy>(pvs: &FatPvs, views: &[View], cells: &[Cells]) -> Vec<View> {
    views.iter().zip(cells).filter(|(_, cells)| pvs.sees(cells)).map(|(view, _)| *view).collect()
}

/// Another player's view, without the state that cannot be seen from outside.
fn without_private_state(player: &PlayerView) -> PlayerView {
    PlayerView {
        health: player.health.min(1),
        armour: 0,
        ammo: Default::default(),
        weapons: Default::default(),
        last_weapon: Default::default(),
        air_until: Tick::NEVER,
        carried_yaw: Default::default(),
        fog: None,
        text: None,
        camera: None,
        hud: Vec::new(),
        ..player.clone()
    }
}

/// Where `event` is seen, if it has a place.
pub(super) fn event_bounds(event: &Event) -> Option<Bounds> {
    match *event {
        Event::Turned { .. }
        | Event::Message { .. }
        | Event::Finished { .. }
        | Event::Played { .. }
        | Event::Printed { .. }
        | Event::ScriptStopped { .. }
        | Event::Split { .. }
        | Event::Checkpoint => None,
        Event::Sound { at, .. } => at.map(|at| box_around(at, EVENT_MARGIN)),
        Event::Light { at, radius, .. } => Some(box_around(at, radius.into())),
        Event::Beam { from, to, .. } => Some(Bounds::around([from, to])),
        Event::Noise { at, .. }
        | Event::Fired { at, .. }
        | Event::Impact { at, .. }
        | Event::Explosion { at, .. }
        | Event::Broke { at, .. }
        | Event::Hurt { at, .. }
        | Event::Died { at, .. }
        | Event::PickedUp { at, .. }
        | Event::Machine { at, .. } => Some(box_around(at, EVENT_MARGIN)),
    }
}
