//! The enemies that a bot has noticed. It has to see one to know of it, and takes a moment to react.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;

use crate::senses::Senses;
use halfspace_sim::protocol::{Event, MachineView, Mode, PlayerView, Tick, Who};
use halfspace_sim::{MachineRow, RUN_SPEED};

/// It looks round once in this many ticks.
const GLANCE_TICKS: u32 = 6;
/// It notices nothing further than this; and behind it, only what is within earshot or has hurt it.
const SIGHT: f64 = 1600.0;
const EARSHOT: f64 = 600.0;
/// The cosine of the angle from its view beyond which a thing is behind it.
const CORNER_OF_EYE: f64 = 0.2;
/// For how many seconds it remembers a foe that it cannot see.
const MEMORY_SECONDS: f64 = 4.0;
/// The share of each new measure of a machine's speed that is believed.
const SPEED_TRUST: f64 = 0.35;

#[derive(Clone, Copy, Debug)]
pub(super) struct Foe {
    pub(super) who: Who,
    pub(super) centre: DVec3,
    /// A point of it that can be seen.
    pub(super) mark: DVec3,
    pub(super) shape: Ellipsoid,
    pub(super) velocity: DVec3,
    /// How fast it can go.
    pub(super) pace: f64,
    pub(super) health: f64,
    pub(super) is_grounded: bool,
    pub(super) is_awake: bool,
    pub(super) is_visible: bool,
    pub(super) noticed: Tick,
    pub(super) seen: Tick,
}

impl Foe {
    /// Something to shoot that is no enemy.
    pub(super) fn dummy(at: DVec3, shape: Ellipsoid) -> Self {
        Self {
            who: Who::Level,
            centre: at,
            mark: at,
            shape,
            velocity: DVec3::ZERO,
            pace: 0.0,
            health: 1.0,
            is_grounded: false,
            is_awake: false,
            is_visible: true,
            noticed: Tick(0),
            seen: Tick(0),
        }
    }

    fn of_machine(view: &MachineView, row: &MachineRow) -> Self {
        Self {
            who: Who::Machine(view.id),
            pace: row.speed,
            health: view.health.into(),
            is_grounded: !row.flies,
            is_awake: view.is_awake,
            ..Self::dummy(row.centre(view.position), row.shape())
        }
    }

    fn of_player(view: &PlayerView) -> Self {
        Self {
            who: Who::Player(view.id),
            velocity: view.velocity,
            pace: RUN_SPEED,
            health: f64::from(view.health) + f64::from(view.armour),
            is_grounded: view.on_ground,
            is_awake: true,
            ..Self::dummy(view.position, view.shape)
        }
    }

    /// How the Snapshot shows `who`, if it does.
    fn shown(senses: &Senses, who: Who) -> Option<Self> {
        match who {
            Who::Level => None,
            Who::Player(id) => senses.snapshot.player(id).map(Self::of_player).map(|foe| Self {
                health: if senses.snapshot.player(id).is_some_and(|view| view.health > 0) { foe.health } else { 0.0 },
                ..foe
            }),
            Who::Machine(id) => {
                let view = senses.snapshot.machine(id)?;
                Some(Self::of_machine(view, senses.rules.machines.get(view.kind)?))
            }
        }
    }

    fn visible_point(&self, senses: &Senses) -> Option<DVec3> {
        [self.centre, self.centre + DVec3::Z * (0.7 * self.shape.tall())].into_iter().find(|&point| senses.sees(point))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Foes {
    pub(super) all: Vec<Foe>,
    last: Tick,
    next_glance: Tick,
}

impl Foes {
    pub(super) fn watch(&mut self, senses: &Senses, events: &[Event]) {
        let (now, seconds) = (senses.now(), senses.now().seconds() - self.last.seconds());
        if seconds <= 0.0 {
            return;
        }
        let glances = now >= self.next_glance;
        self.last = now;
        self.all.retain_mut(|foe| {
            match Foe::shown(senses, foe.who) {
                Some(shown) if shown.health <= 0.0 => return false,
                Some(shown) => foe.update(senses, shown, seconds, glances),
                None => foe.is_visible = false,
            }
            now < foe.seen.after(MEMORY_SECONDS)
        });
        for event in events {
            match *event {
                Event::Hurt { who, by, .. } if who == Who::Player(senses.me.id) => self.notice(senses, by),
                _ => {}
            }
        }
        if glances {
            let wait = GLANCE_TICKS - now.0.wrapping_add(senses.me.id.0) % GLANCE_TICKS;
            self.next_glance = Tick(now.0.saturating_add(wait));
            self.glance(senses);
        }
    }

    fn glance(&mut self, senses: &Senses) {
        let (eye, forward) = (senses.me.eye, senses.me.angles.forward());
        let machines = senses.snapshot.machines.iter().filter(|view| view.health > 0);
        let machines = machines.map(|view| (Who::Machine(view.id), view.position, view.is_awake));
        let players = senses.snapshot.players.iter().map(|view| (Who::Player(view.id), view.position, true));
        for (who, position, is_heard) in machines.chain(players) {
            let (way, distance) = (position - eye).normalize_and_length();
            if distance < SIGHT && (way.dot(forward) > CORNER_OF_EYE || (is_heard && distance < EARSHOT)) {
                self.notice(senses, who);
            }
        }
    }

    fn notice(&mut self, senses: &Senses, who: Who) {
        let is_enemy = match who {
            Who::Player(id) => id != senses.me.id && senses.snapshot.mode == Mode::Deathmatch,
            _ => true,
        };
        if is_enemy
            && self.all.iter().all(|foe| foe.who != who)
            && let Some(foe) = Foe::shown(senses, who).filter(|foe| foe.health > 0.0)
            && let Some(mark) = foe.visible_point(senses)
        {
            self.all.push(Foe { mark, noticed: senses.now(), seen: senses.now(), ..foe });
        }
    }
}

impl Foe {
    fn update(&mut self, senses: &Senses, shown: Self, seconds: f64, glances: bool) {
        let mark = match glances {
            true => shown.visible_point(senses),
            false => self.is_visible.then(|| self.mark + shown.centre - self.centre),
        };
        let Some(mark) = mark else { return self.is_visible = false };
        let measured = ((shown.centre - self.centre) / seconds).clamp_length_max(3.0 * RUN_SPEED);
        let velocity = match self.who {
            Who::Machine(_) if self.is_visible => self.velocity.lerp(measured, SPEED_TRUST),
            _ => shown.velocity,
        };
        *self = Self { mark, velocity, noticed: self.noticed, seen: senses.now(), ..shown };
    }
}
