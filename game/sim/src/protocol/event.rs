//! Events: what happened in a tick that no Snapshot shows. The sim never reads them back.

use glam::DVec3;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use super::{AttackKind, ItemKind, MachineCue, MachineId, MachineKind, MoverSounds, PlayerId, ProjectileKind};

/// Something that happened once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    /// The sim set a player's view angles. The player's next Commands should continue from them.
    Turned {
        /// Who was turned.
        player: PlayerId,
        /// The new view.
        angles: Angles,
    },
    /// A message from the level, to be shown on the screen.
    Message {
        /// The recipient.
        player: PlayerId,
        /// The mapper's words.
        text: String,
    },
    /// A sound was made.
    Noise {
        /// The sound.
        noise: Noise,
        /// Its position.
        at: DVec3,
    },
    /// An attack was made.
    Fired {
        /// The attacker. For a trap it is the level.
        by: Actor,
        /// The attack.
        attack: AttackKind,
        /// Its origin: a player's eye, or a muzzle.
        at: DVec3,
    },
    /// A ray, a melee attack or a projectile hit something without exploding.
    Impact {
        /// The attack.
        attack: AttackKind,
        /// The point that was hit.
        at: DVec3,
        /// The unit normal of what it hit.
        normal: DVec3,
        /// What it hit.
        on: Actor,
    },
    /// A visible ray was fired.
    Beam {
        /// The attacker.
        by: Actor,
        /// The attack.
        attack: AttackKind,
        /// Where it began.
        from: DVec3,
        /// Where it ended.
        to: DVec3,
    },
    /// Something blew up.
    Explosion {
        /// The attack that gives the blast its size and sound.
        attack: AttackKind,
        /// The centre of the explosion.
        at: DVec3,
    },
    /// A player or a machine took damage. All the pellets of a shot make one Event.
    Hurt {
        /// The victim.
        #[serde(rename = "who")]
        victim: Actor,
        /// The attacker.
        by: Actor,
        /// The cause.
        #[serde(rename = "harm")]
        cause: DamageCause,
        /// How much health it lost. It is 0 if armour or a shield took it all.
        damage: i32,
        /// The victim's centre.
        at: DVec3,
        /// Where the damage came from; equal to `at` if it has no direction.
        from: DVec3,
    },
    /// A player or a machine died.
    Died {
        /// The victim.
        #[serde(rename = "who")]
        victim: Actor,
        /// The killer.
        by: Actor,
        /// The cause.
        #[serde(rename = "harm")]
        cause: DamageCause,
        /// The victim's centre.
        at: DVec3,
    },
    /// A machine did something that is heard or seen.
    Machine {
        /// The machine.
        id: MachineId,
        /// Its row.
        kind: MachineKind,
        /// What it did.
        cue: MachineCue,
        /// Its centre.
        at: DVec3,
    },
    /// A player took an item.
    PickedUp {
        /// The player.
        player: PlayerId,
        /// The item.
        item: ItemKind,
        /// Where it lay.
        at: DVec3,
    },
    /// A player reached an exit, or the frag limit.
    Finished {
        /// The level that it leads to, which need not exist.
        next: Option<String>,
        /// Whether the mapper wants the results shown before that level.
        shows_results: bool,
    },
    /// A `func_breakable` burst into pieces.
    Broke {
        /// Its brushes.
        model: BrushModelId,
        /// Its centre.
        at: DVec3,
        /// Where the blow came from; equal to `at` if there was none.
        from: DVec3,
    },
    /// An entity made its own sound, which is a [`LevelEffect`](crate::LevelEffect).
    Played {
        /// Its index among the level's entities.
        entity: u32,
    },
    /// A `target_autosave` asks for the game to be saved.
    Checkpoint,
    /// A script played a sound.
    Sound {
        /// Its name, as in the rule tables.
        name: String,
        /// Its position; `None` if it is heard alike everywhere.
        at: Option<DVec3>,
    },
    /// A script made a light that fades.
    Light {
        /// Its position.
        at: DVec3,
        /// As `0xRRGGBB`.
        colour: u32,
        /// How far it reaches.
        radius: u16,
        /// How long it lasts.
        ticks: u16,
    },
    /// A script printed a line for its author.
    Printed {
        /// The line.
        text: String,
    },
    /// A script has failed, and is stopped for one entity.
    ScriptStopped {
        /// The file, the line, the cause, the entity and the tick.
        text: String,
    },
    /// A `trigger_split` has fired.
    Split {
        /// The mapper's name for it.
        name: String,
    },
}

/// An attacker or a victim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Actor {
    /// Walls, movers, props, traps and liquids.
    Level,
    /// A player.
    Player(PlayerId),
    /// A machine.
    Machine(MachineId),
}

/// A cause of damage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DamageCause {
    /// A shot, a melee attack or an explosion.
    Attack(AttackKind),
    /// Landing hard.
    Fall,
    /// Running out of air.
    Drowning,
    /// Being in slime.
    Slime,
    /// Being in lava.
    Lava,
    /// Blocking a mover.
    Crush,
    /// Standing where another body teleports in.
    Telefrag,
    /// A `trigger_hurt`.
    Hazard,
}

/// A kind of sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Noise {
    /// A player jumps.
    Jump,
    /// A player lands.
    Landing,
    /// A player falls into a liquid.
    Splash,
    /// A player comes up, short of air.
    Gasp,
    /// A door, lift or train starts to move.
    MoverStart(MoverSounds),
    /// A door, lift or train stops.
    MoverStop(MoverSounds),
    /// A button is pressed.
    Button,
    /// A door will not open.
    Locked,
    /// A key opens a door.
    Unlocked,
    /// A body leaves or arrives by teleporter, or a player comes back to life.
    Teleport,
    /// A `trigger_push` throws a body.
    Push,
    /// A secret is found.
    Secret,
    /// An item respawns.
    Respawn,
    /// A player switches weapons.
    Switch,
    /// A player pulls the trigger, or asks for a weapon, and has nothing to fire.
    Empty,
    /// A projectile bounces.
    Bounce(ProjectileKind),
    /// A button is pressed with a hiss of steam.
    SteamButton,
    /// A button is pressed with a dull clunk.
    ClunkButton,
    /// A button is pressed with a metallic click.
    ClickButton,
    /// A trigger beeps.
    Beep,
    /// A trigger sounds like a large switch.
    LargeSwitch,
    /// A teleport train shows where it is, several times a second. It is seen and not heard.
    TeleportTrain,
}
