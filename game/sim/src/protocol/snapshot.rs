//! The Snapshot: the visible state of the World at one tick. Views hold absolute times, never countdowns, so a view
//! changes only when something happens.

use glam::DVec3;
use halfspace_engine::bit_set::BitSet;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::{BrushModelId, LightStyle};
use halfspace_engine::math::{Angles, Degrees};
use serde::{Deserialize, Serialize};

use super::{
    AmmoKind, BrushView, CameraView, Fog, HudSlot, ItemKind, MachineId, MachineView, Mode, PlayerId, PowerKind,
    ProjectileKind, PropKind, SwitchView, Tick, WeaponKind, Weapons,
};

/// The World as it is shown. Each list is in the order of its ids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    /// When it was taken.
    pub tick: Tick,
    /// What kind of game it is.
    pub mode: Mode,
    /// The players.
    pub players: Vec<PlayerView>,
    /// The machines, and their wrecks.
    pub machines: Vec<MachineView>,
    /// The brush entities that are drawn.
    pub brushes: Vec<BrushView>,
    /// Items, projectiles and explosive boxes.
    pub things: Vec<ThingView>,
    /// The switched lights that are off.
    pub dark: LightStyles,
    /// How many machines have died, by whatever hand.
    pub kills: u32,
    /// How many there were to kill.
    pub total_kills: u32,
    /// How many secrets have been found.
    pub secrets: u32,
    /// How many there were to find.
    pub total_secrets: u32,
    /// Whether a player has reached an exit, or the frag limit.
    pub finished: bool,
    /// The effects that are on, and the triggers that prediction must know to be off.
    #[serde(default)]
    pub switches: Vec<SwitchView>,
    /// The entity whose music has replaced the level's.
    #[serde(default)]
    pub music: Option<u32>,
    /// The `keyname` of each such key that the players hold.
    #[serde(default)]
    pub named_keys: Vec<String>,
}

impl Snapshot {
    /// One player, if it is in the game.
    pub fn player(&self, id: PlayerId) -> Option<&PlayerView> {
        self.players.iter().find(|player| player.id == id)
    }

    /// The scores of the players that are in it.
    pub fn scores(&self) -> Vec<Score> {
        self.players.iter().map(|it| Score { id: it.id, frags: it.frags, kills: it.kills, deaths: it.deaths }).collect()
    }

    /// One brush entity, if it is drawn.
    pub fn brush(&self, model: BrushModelId) -> Option<&BrushView> {
        self.brushes.binary_search_by_key(&model, |brush| brush.model).ok().map(|index| &self.brushes[index])
    }

    /// The state of one of the level's entities, if it is listed.
    pub fn switch(&self, entity: u32) -> Option<&SwitchView> {
        self.switches.binary_search_by_key(&entity, |switch| switch.entity).ok().map(|index| &self.switches[index])
    }

    /// A copy without its players, machines, brush entities and things.
    #[must_use]
    pub fn without_entities(&self) -> Self {
        Self {
            players: Vec::new(),
            machines: Vec::new(),
            brushes: Vec::new(),
            things: Vec::new(),
            switches: self.switches.clone(),
            named_keys: self.named_keys.clone(),
            ..*self
        }
    }

    /// One machine, if it can be seen.
    pub fn machine(&self, id: MachineId) -> Option<&MachineView> {
        self.machines.binary_search_by_key(&id, |machine| machine.id).ok().map(|index| &self.machines[index])
    }
}

/// A player.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlayerView {
    /// Its id.
    pub id: PlayerId,
    /// The centre of the body.
    pub position: DVec3,
    /// The body's shape, standing or crouched.
    pub shape: Ellipsoid,
    /// In units a second.
    pub velocity: DVec3,
    /// Whether it stands on something.
    pub on_ground: bool,
    /// The eye's position, smoothed over steps and crouching.
    pub eye: DVec3,
    /// The view angles.
    pub angles: Angles,
    /// What the eye is in.
    pub eye_contents: Contents,
    /// How often it has teleported. Two Snapshots that differ in this must not be interpolated.
    pub teleports: u32,
    /// Its health. It is dead at 0.
    pub health: i32,
    /// Its armour points.
    pub armour: i32,
    /// The weapon in hand.
    pub weapon: WeaponKind,
    /// The previous weapon.
    pub last_weapon: WeaponKind,
    /// The weapons that it carries.
    pub weapons: Weapons,
    /// Its rounds of each kind.
    pub ammo: [u16; AmmoKind::MAX_ROWS],
    /// When each power-up ends. Those that end after the Snapshot's tick are active.
    pub powers: [Tick; PowerKind::MAX_ROWS],
    /// When it starts to drown; never, while it can breathe.
    pub air_until: Tick,
    /// When it last fired; 0 if it has not.
    pub fired: Tick,
    /// When it last changed weapons, or entered the level.
    pub switched: Tick,
    /// When it was last hurt, which for the dead is when they died; 0 if it has not been.
    pub hurt: Tick,
    /// How many machines and players it has killed.
    pub kills: u32,
    /// Its score in deathmatch: other players killed, less deaths that were nobody else's doing.
    pub frags: i32,
    /// How often it has died.
    pub deaths: u32,
    /// The keys that it holds.
    pub keys: Keys,
    /// The yaw by which movers have turned it, in all. Whatever makes its Commands adds each change to its own view.
    #[serde(default)]
    pub carried_yaw: Degrees,
    /// The fog that has replaced the level's.
    #[serde(default)]
    pub fog: Option<Fog>,
    /// The entity whose `message` it is reading.
    #[serde(default)]
    pub text: Option<u32>,
    /// The camera that it looks through, during a cutscene.
    #[serde(default)]
    pub camera: Option<CameraView>,
    /// What scripts show on its HUD.
    #[serde(default)]
    pub hud: Vec<HudSlot>,
}

/// A line of the scoreboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "as in a player's view")]
pub struct Score {
    pub id: PlayerId,
    pub frags: i32,
    pub kills: u32,
    pub deaths: u32,
}

/// A set of keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Keys {
    /// `item_key1`.
    pub silver: bool,
    /// `item_key2`.
    pub gold: bool,
}

/// An item, a projectile or an explosive box.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ThingView {
    /// An id that is constant for its lifetime, and never reused.
    pub id: u32,
    /// What it is.
    pub kind: ThingKind,
    /// Its centre. `Rules::half_height` is how far its underside is below that.
    pub position: DVec3,
    /// In units a second.
    pub velocity: DVec3,
    /// The way that a script has turned it.
    #[serde(default)]
    pub yaw: Degrees,
}

/// A thing's table, and its row there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "each is named for its table")]
pub enum ThingKind {
    Item(ItemKind),
    Projectile(ProjectileKind),
    Prop(PropKind),
}

/// A set of light styles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LightStyles(pub(super) BitSet<[u64; 4]>);

impl LightStyles {
    /// Whether `style` is in the set.
    pub fn has(&self, style: LightStyle) -> bool {
        self.0.contains(style)
    }

    /// Puts `style` in the set, or takes it out.
    pub fn set(&mut self, style: LightStyle, present: bool) {
        self.0.set(style, present);
    }
}
