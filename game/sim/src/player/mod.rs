//! A player, and its turn in a tick.

mod elements;
mod entrance;
mod hands;
mod kit;
mod rally;

pub use elements::BREATH_SECONDS;
pub(crate) use entrance::Starts;
use halfspace_engine::physics::{Body, Stride};
use hands::Hands;
pub use kit::Carry;
use kit::Kit;
pub(crate) use rally::Rally;
use serde::{Deserialize, Serialize};

use super::motion::{Motion, slumped};
use super::rules::{ItemRow, PowerRow};
use super::space::Owner;
use super::{Scenario, World};
use crate::protocol::{Buttons, Command, Mode, Noise, PlayerId, PowerKind, Tick};

const FULL_HEALTH: i32 = 100;
/// How long the dead lie before firing brings them back.
const RESPAWN_SECONDS: f64 = 1.0;
/// A landing from less than a step's height, which is this fast, makes no noise.
const QUIET_LANDING: f64 = 180.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Player {
    pub(crate) motion: Motion,
    pub(crate) teleports: u32,
    pub(crate) health: i32,
    pub(crate) kit: Kit,
    pub(crate) hands: Hands,
    pub(crate) score: Score,
    /// When each ends.
    pub(crate) powers: [Tick; PowerKind::MOST],
    pub(crate) air_until: Tick,
    /// When it was last hurt.
    pub(crate) hurt: Tick,
    /// When it last made a noise that machines hear.
    pub(crate) loud_at: Option<Tick>,
    pub(crate) is_god: bool,
    /// Slime and lava spare it until then.
    next_burn: Tick,
    is_swimming: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Score {
    pub(crate) kills: u32,
    pub(crate) frags: i32,
    pub(crate) deaths: u32,
}

impl Player {
    fn new(motion: Motion, kit: Kit, now: Tick) -> Self {
        Self {
            motion,
            teleports: 0,
            health: FULL_HEALTH,
            hands: Hands::holding(kit.weapon, now),
            kit,
            score: Score::default(),
            powers: Default::default(),
            air_until: Tick::NEVER,
            hurt: Tick::default(),
            loud_at: None,
            is_god: false,
            next_burn: Tick::default(),
            is_swimming: false,
        }
    }

    pub(crate) fn is_alive(&self) -> bool {
        self.health > 0
    }

    /// Moves it in no time.
    pub(crate) fn put(&mut self, body: Body<Owner>) {
        let flies = self.motion.flies;
        self.motion = Motion::new(body, self.motion.angles);
        (self.motion.flies, self.teleports) = (flies, self.teleports.wrapping_add(1));
    }

    /// The powers that it has.
    pub(crate) fn powers<'a>(&self, scenario: &'a Scenario, now: Tick) -> impl Iterator<Item = &'a PowerRow> {
        scenario.rules().powers.iter().filter(move |(kind, _)| now < self.powers[kind.index()]).map(|(_, row)| row)
    }
}

impl World {
    pub(crate) fn players(&self) -> impl Iterator<Item = (PlayerId, &Player)> {
        self.player_ids().zip(&self.players).filter_map(|(id, player)| Some((id, player.as_ref()?)))
    }

    pub(crate) fn player(&self, id: PlayerId) -> Option<&Player> {
        self.players.get(id.index())?.as_ref()
    }

    pub(crate) fn player_mut(&mut self, id: PlayerId) -> Option<&mut Player> {
        self.players.get_mut(id.index())?.as_mut()
    }

    /// Whether machines cannot see a player.
    pub(crate) fn is_hidden(&self, scenario: &Scenario, id: PlayerId) -> bool {
        self.player(id).is_none_or(|it| it.motion.flies || it.powers(scenario, self.now).any(|power| power.hides))
    }

    /// A player's turn in a tick.
    pub(crate) fn play(&mut self, scenario: &Scenario, id: PlayerId, command: Option<Command>) {
        let Some(player) = self.player(id).filter(|_| command.is_none_or(|it| !it.is_late)) else { return };
        let command = command.unwrap_or_else(|| Command::default().looking(player.motion.angles));
        let may_return = scenario.settings().mode != Mode::Single && self.now >= player.hurt.after(RESPAWN_SECONDS);
        if player.is_alive() {
            let flies = player.motion.flies;
            let stride = self.move_player(scenario, id, command);
            self.past.lag = command.lag;
            self.handle_weapon(scenario, id, command);
            self.past.lag = 0;
            if !flies {
                self.endure_elements(scenario, id, stride);
                let signals = self.signals.len();
                if command.buttons.has(Buttons::USE) {
                    self.reach_for_mover(scenario, id);
                }
                self.touch_items(scenario, id);
                self.touch_level(scenario, Owner::Player(id));
                self.move_rally(scenario, id, self.signals.len() > signals);
            }
        } else if may_return && command.buttons.has(Buttons::FIRE) {
            self.respawn(scenario, id, self.progress.rally.spot);
        } else if may_return && command.buttons.has(Buttons::USE) {
            // The rally may lie in a trap.
            self.respawn(scenario, id, None);
        } else {
            self.move_player(scenario, id, slumped(command));
        }
    }

    /// Keeps the score for a death. In deathmatch it leaves the weapon that was in hand.
    pub(crate) fn player_died(&mut self, scenario: &Scenario, id: PlayerId, by: Owner) {
        let (settings, killer) = (scenario.settings(), by.player().filter(|&killer| killer != id));
        let is_match = settings.mode == Mode::Deathmatch;
        let Some(player) = self.player_mut(id) else { return };
        (player.powers, player.air_until, player.motion.flies) = (Default::default(), Tick::NEVER, false);
        player.score.deaths = player.score.deaths.saturating_add(1);
        player.score.frags = player.score.frags.saturating_sub((is_match && killer.is_none()).into());
        let (weapon, centre) = (player.kit.weapon, player.motion.body.position());
        if !is_match {
            return;
        }
        let is_it = |item: &ItemRow| item.weapon == Some(weapon) && item.rounds > 0;
        if let Some((item, _)) = scenario.rules().items.iter().rfind(|(_, item)| is_it(item)) {
            self.toss_item(item, centre);
        }
        if let Some(score) = killer.and_then(|killer| self.player_mut(killer)).map(|killer| &mut killer.score) {
            (score.kills, score.frags) = (score.kills.saturating_add(1), score.frags.saturating_add(1));
            if settings.frag_limit > 0 && i64::from(score.frags) >= settings.frag_limit.into() {
                self.finish(None, true);
            }
        }
    }

    fn move_player(&mut self, scenario: &Scenario, id: PlayerId, command: Command) -> Stride {
        // While it is out of the World, it is no obstacle to itself.
        let Some(mut player) = self.players[id.index()].take() else { return Stride::default() };
        let is_alive = player.is_alive();
        let gather = |region| self.obstacles(scenario, region, |owner| is_alive || owner.is_brush());
        let stride = player.motion.advance(command, scenario.level(), gather);

        let at = player.motion.body.position();
        if stride.swimming && !player.is_swimming && player.motion.body.velocity().z < -QUIET_LANDING {
            self.noise(Noise::Splash, at);
        }
        if stride.jumped {
            self.noise(Noise::Jump, at);
        }
        if stride.landed.is_some_and(|speed| speed > QUIET_LANDING) {
            self.noise(Noise::Landing, at);
        }
        player.is_swimming = stride.swimming;
        self.players[id.index()] = Some(player);
        stride
    }
}
