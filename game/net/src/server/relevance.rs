//! What each player may be told: whatever is in its PVS, and the sounds that would reach it.
//!
//! A client runs ahead of what it is told, so its PVS is that of every place that it may have reached by then.

use glam::DVec3;
use halfspace_engine::geometry::{Bounds, MAX_COORDINATE};
use halfspace_engine::level::Level;
use halfspace_engine::level::parts::CellId;
use smallvec::SmallVec;

use halfspace_sim::protocol::{Event, Mode, PlayerId, PlayerView, Snapshot, TICK_SECONDS, Tick, Who};
use halfspace_sim::{RUN_SPEED, Rules};

/// Around a body: its weapon and limbs, and its way until the next frame.
const BODY_MARGIN: f64 = 24.0;
/// Around a thing's centre: its model, and a projectile's light.
const THING_MARGIN: f64 = 32.0;
/// Around an event, which may lie on a wall.
const EVENT_MARGIN: f64 = 8.0;
/// How far shots and blasts carry through walls, and how far lesser sounds do.
const LOUD_RANGE: f64 = 1024.0;
const QUIET_RANGE: f64 = 384.0;
/// Given as the place of a death that one only hears tell of.
const NOWHERE: DVec3 = DVec3::splat(MAX_COORDINATE);

type Cells = SmallVec<[CellId; 8]>;

fn cells_in(level: &Level, region: Bounds) -> Cells {
    let (geometry, mut cells) = (level.geometry(), Cells::new());
    let heights = |plane: &_| region.heights(plane);
    geometry.visit_leaves(geometry.world().root, &heights, &mut |leaf| cells.extend(geometry.leaves[leaf].cell));
    // Leaves come in tree order, and so a cell's leaves together.
    cells.dedup();
    cells
}

fn around(point: DVec3, margin: f64) -> Bounds {
    Bounds::around([point]).grown(margin)
}

/// The cells that a player may soon be able to see into.
pub(super) struct Outlook {
    me: PlayerId,
    eye: DVec3,
    /// A bit for each cell; `None` for all of them.
    cells: Option<Vec<u64>>,
}

impl Outlook {
    /// That of a player who may be `lead` ticks further on by the time that it is shown what it is told now.
    pub(super) fn of(level: &Level, player: &PlayerView, lead: u32) -> Self {
        let (seconds, visibility) = (f64::from(lead) * TICK_SECONDS, level.visibility());
        let coasting = Bounds::around([player.eye, player.eye + player.velocity * seconds]);
        let cells = level.geometry().cell_at(player.eye).map(|here| {
            let mut bits = vec![0; level.geometry().cells.len().div_ceil(64)];
            let near = cells_in(level, coasting.union(around(player.eye, RUN_SPEED * seconds)));
            // The box reaches through walls, and the player does not.
            for cell in near.into_iter().filter(|&cell| visibility.sees(here, cell)) {
                visibility.add_row(cell, &mut bits);
            }
            bits
        });
        Self { me: player.id, eye: player.eye, cells }
    }

    /// That of a player from whom nothing is kept.
    pub(super) fn boundless(player: &PlayerView) -> Self {
        Self { me: player.id, eye: player.eye, cells: None }
    }

    fn sees(&self, cells: &Cells) -> bool {
        let is_set = |bits: &[u64], cell: &CellId| bits[cell.index() / 64] >> (cell.index() % 64) & 1 == 1;
        self.cells.as_ref().is_none_or(|bits| cells.iter().any(|cell| is_set(bits, cell)))
    }
}

/// A Snapshot and its Events with the cells that each part touches. It is made once, for all the players.
pub(super) struct Census<'a> {
    snapshot: &'a Snapshot,
    events: &'a [Event],
    players: Vec<Cells>,
    machines: Vec<Cells>,
    brushes: Vec<Cells>,
    things: Vec<Cells>,
    event_cells: Vec<Cells>,
}

impl<'a> Census<'a> {
    pub(super) fn take(level: &Level, rules: &Rules, snapshot: &'a Snapshot, events: &'a [Event]) -> Self {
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
            brushes: snapshot.brushes.iter().map(|it| cells(models[it.model].bounds.moved(it.offset))).collect(),
            things: snapshot.things.iter().map(|it| cells(around(it.position, THING_MARGIN))).collect(),
            event_cells: events.iter().map(|event| region_of(event).map(cells).unwrap_or_default()).collect(),
        }
    }

    pub(super) fn player(&self, id: PlayerId) -> Option<&PlayerView> {
        self.snapshot.player(id)
    }

    /// The Snapshot as one player may know it. It was last told `before`.
    pub(super) fn snapshot_for(&self, outlook: &Outlook, before: Option<&Snapshot>) -> Snapshot {
        let all = self.snapshot;
        let players = all.players.iter().zip(&self.players).filter_map(|(player, cells)| match player.id {
            id if id == outlook.me => Some(player.clone()),
            _ => outlook.sees(cells).then(|| outwardly(player)),
        });
        // A door that moves would give a rival away, so out of sight it stays as it was last seen.
        let before = before.filter(|_| all.mode == Mode::Deathmatch);
        let brushes = all.brushes.iter().zip(&self.brushes).map(|(brush, cells)| {
            *before.filter(|_| !outlook.sees(cells)).and_then(|before| before.brush(brush.model)).unwrap_or(brush)
        });
        Snapshot {
            players: players.collect(),
            machines: seen(outlook, &all.machines, &self.machines),
            brushes: brushes.collect(),
            things: seen(outlook, &all.things, &self.things),
            ..*all
        }
    }

    /// The Events as one player may know them. One that is only heard does not say who made it.
    pub(super) fn events_for(&self, outlook: &Outlook) -> impl Iterator<Item = Event> {
        let (me, is_within) = (Who::Player(outlook.me), |at: DVec3, range| at.distance(outlook.eye) < range);
        self.events.iter().zip(&self.event_cells).filter_map(move |(event, cells)| match *event {
            Event::Turned { player, .. } | Event::Message { player, .. } => {
                (player == outlook.me).then(|| event.clone())
            }
            Event::Finished { .. } => Some(event.clone()),
            _ if outlook.sees(cells) => Some(event.clone()),
            Event::Hurt { who, .. } if who == me => Some(event.clone()),
            Event::Died { who: who @ Who::Player(_), by, harm, .. } => Some(Event::Died { who, by, harm, at: NOWHERE }),
            Event::Fired { attack, at, .. } => {
                is_within(at, LOUD_RANGE).then_some(Event::Fired { by: Who::Level, attack, at })
            }
            Event::Explosion { at, .. } => is_within(at, LOUD_RANGE).then(|| event.clone()),
            Event::Noise { at, .. } | Event::Machine { at, .. } => is_within(at, QUIET_RANGE).then(|| event.clone()),
            _ => None,
        })
    }
}

fn seen<View: Copy>(outlook: &Outlook, views: &[View], cells: &[Cells]) -> Vec<View> {
    views.iter().zip(cells).filter(|(_, cells)| outlook.sees(cells)).map(|(view, _)| *view).collect()
}

/// Another player, without what cannot be told by looking at it.
fn outwardly(player: &PlayerView) -> PlayerView {
    let (ammo, weapons, last_weapon) = Default::default();
    let (health, air_until) = (player.health.min(1), Tick::NEVER);
    PlayerView { health, armour: 0, ammo, weapons, last_weapon, air_until, ..player.clone() }
}

fn region_of(event: &Event) -> Option<Bounds> {
    match *event {
        Event::Turned { .. } | Event::Message { .. } | Event::Finished { .. } => None,
        Event::Beam { from, to, .. } => Some(Bounds::around([from, to])),
        Event::Noise { at, .. }
        | Event::Fired { at, .. }
        | Event::Impact { at, .. }
        | Event::Explosion { at, .. }
        | Event::Hurt { at, .. }
        | Event::Died { at, .. }
        | Event::PickedUp { at, .. }
        | Event::Machine { at, .. } => Some(around(at, EVENT_MARGIN)),
    }
}
