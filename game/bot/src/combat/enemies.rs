//! Enemy tracking: the enemies that the bot has noticed. It has to see an enemy to know of it.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_sim::protocol::{Actor, Event, MachineView, Mode, PlayerView, Tick};
use halfspace_sim::{MachineRow, RUN_SPEED};

use crate::perception::Perception;

/// The bot scans for enemies once in this many ticks.
const SCAN_TICKS: u32 = 6;
/// The range at which enemies are noticed. Behind the bot, an enemy must be within `HEARING_RANGE` or have hurt it.
const SIGHT_RANGE: f64 = 1600.0;
const HEARING_RANGE: f64 = 600.0;
/// The cosine of the angle from the view direction beyond which an enemy counts as behind the bot.
const FOV_COSINE: f64 = 0.2;
/// For how many seconds an enemy out of sight is remembered.
const MEMORY_SECONDS: f64 = 4.0;
/// The weight of each new sample in a machine's smoothed velocity.
const VELOCITY_SMOOTHING: f64 = 0.35;

#[derive(Clone, Copy, Debug)]
pub(super) struct Enemy {
    pub(super) actor: Actor,
    pub(super) centre: DVec3,
    /// A visible point on the enemy.
    pub(super) aim_point: DVec3,
    pub(super) shape: Ellipsoid,
    pub(super) velocity: DVec3,
    pub(super) top_speed: f64,
    pub(super) health: f64,
    pub(super) is_grounded: bool,
    pub(super) is_awake: bool,
    pub(super) is_visible: bool,
    pub(super) noticed: Tick,
    pub(super) seen: Tick,
}

impl Enemy {
    /// A stationary stand-in, for shooting at something that is not an enemy.
    pub(super) fn dummy(at: DVec3, shape: Ellipsoid) -> Self {
        Self {
            actor: Actor::Level,
            centre: at,
            aim_point: at,
            shape,
            velocity: DVec3::ZERO,
            top_speed: 0.0,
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
            actor: Actor::Machine(view.id),
            top_speed: row.speed,
            health: view.health.into(),
            is_grounded: !row.flies,
            is_awake: view.is_awake,
            ..Self::dummy(row.centre(view.position), row.shape())
        }
    }

    fn of_player(view: &PlayerView) -> Self {
        Self {
            actor: Actor::Player(view.id),
            velocity: view.velocity,
            top_speed: RUN_SPEED,
            health: if view.health > 0 { f64::from(view.health) + f64::from(view.armour) } else { 0.0 },
            is_grounded: view.on_ground,
            is_awake: true,
            ..Self::dummy(view.position, view.shape)
        }
    }

    /// How the Snapshot shows `actor`, if it does.
    fn shown(perception: &Perception, actor: Actor) -> Option<Self> {
        match actor {
            Actor::Level => None,
            Actor::Player(id) => perception.snapshot.player(id).map(Self::of_player),
            Actor::Machine(id) => {
                let view = perception.snapshot.machine(id)?;
                Some(Self::of_machine(view, perception.rules.machines.get(view.kind)?))
            }
        }
    }

    fn update(&mut self, perception: &Perception, shown: Self, seconds: f64, scans: bool) {
        let aim_point = if scans {
            shown.visible_point(perception)
        } else {
            self.is_visible.then(|| self.aim_point + shown.centre - self.centre)
        };
        let Some(aim_point) = aim_point else {
            self.is_visible = false;
            return;
        };
        let measured = ((shown.centre - self.centre) / seconds).clamp_length_max(3.0 * RUN_SPEED);
        let velocity = match self.actor {
            Actor::Machine(_) if self.is_visible => self.velocity.lerp(measured, VELOCITY_SMOOTHING),
            _ => shown.velocity,
        };
        *self = Self { aim_point, velocity, noticed: self.noticed, seen: perception.now(), ..shown };
    }

    fn visible_point(&self, perception: &Perception) -> Option<DVec3> {
        [self.centre, self.centre + DVec3::Z * (0.7 * self.shape.tall())]
            .into_iter()
            .find(|&point| perception.sees(point))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct EnemyTracker {
    pub(super) all: Vec<Enemy>,
    last: Tick,
    next_scan: Tick,
}

impl EnemyTracker {
    pub(super) fn observe(&mut self, perception: &Perception, events: &[Event]) {
        let now = perception.now();
        let seconds = perception.now().seconds() - self.last.seconds();
        if seconds <= 0.0 {
            return;
        }
        let scans = now >= self.next_scan;
        self.last = now;
        self.all.retain_mut(|enemy| {
            match Enemy::shown(perception, enemy.actor) {
                Some(shown) if shown.health <= 0.0 => return false,
                Some(shown) => enemy.update(perception, shown, seconds, scans),
                None => enemy.is_visible = false,
            }
            now < enemy.seen.after(MEMORY_SECONDS)
        });
        for event in events {
            if let Event::Hurt { victim, by, .. } = *event
                && victim == Actor::Player(perception.me.id)
            {
                self.notice(perception, by);
            }
        }
        if scans {
            let wait = SCAN_TICKS - now.0.wrapping_add(perception.me.id.0) % SCAN_TICKS;
            self.next_scan = Tick(now.0.saturating_add(wait));
            self.scan(perception);
        }
    }

    fn scan(&mut self, perception: &Perception) {
        let eye = perception.me.eye;
        let forward = perception.me.angles.forward();
        let machines = perception.snapshot.machines.iter().filter(|view| view.health > 0);
        let machines = machines.map(|view| (Actor::Machine(view.id), view.position, view.is_awake));
        let players = perception.snapshot.players.iter().map(|view| (Actor::Player(view.id), view.position, true));
        for (actor, position, is_heard) in machines.chain(players) {
            let (direction, distance) = (position - eye).normalize_and_length();
            if distance < SIGHT_RANGE && (direction.dot(forward) > FOV_COSINE || (is_heard && distance < HEARING_RANGE))
            {
                self.notice(perception, actor);
            }
        }
    }

    fn notice(&mut self, perception: &Perception, actor: Actor) {
        let is_enemy = match actor {
            Actor::Player(id) => id != perception.me.id && perception.snapshot.mode == Mode::Deathmatch,
            _ => true,
        };
        if is_enemy
            && self.all.iter().all(|enemy| enemy.actor != actor)
            && let Some(enemy) = Enemy::shown(perception, actor).filter(|enemy| enemy.health > 0.0)
            && let Some(aim_point) = enemy.visible_point(perception)
        {
            self.all.push(Enemy { aim_point, noticed: perception.now(), seen: perception.now(), ..enemy });
        }
    }
}
