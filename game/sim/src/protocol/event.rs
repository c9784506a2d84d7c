//! What happened in a tick that no Snapshot shows. The sim never reads these back.

use glam::DVec3;
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use super::{AttackKind, Cue, Gear, ItemKind, MachineId, MachineKind, PlayerId, ProjectileKind};

/// Something that happened once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    /// The sim turned a player, whose next Commands should look on from there.
    Turned {
        /// Who was turned.
        player: PlayerId,
        /// The new view.
        angles: Angles,
    },
    /// The level has something to say.
    Message {
        /// Whom it is for.
        player: PlayerId,
        /// The mapper's words.
        text: String,
    },
    /// Something can be heard.
    Noise {
        /// What.
        noise: Noise,
        /// Where.
        at: DVec3,
    },
    /// An attack was made.
    Fired {
        /// By whom. Traps are the level's.
        by: Who,
        /// Which.
        attack: AttackKind,
        /// Where from: a player's eye, or a muzzle.
        at: DVec3,
    },
    /// A ray, a blow or a projectile landed without a blast.
    Impact {
        /// Of which attack.
        attack: AttackKind,
        /// Where.
        at: DVec3,
        /// The unit normal of what it hit.
        normal: DVec3,
        /// What it hit.
        on: Who,
    },
    /// A ray that can be seen crossed the air.
    Beam {
        /// Whose it is.
        by: Who,
        /// Of which attack.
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
        /// Where.
        at: DVec3,
    },
    /// A player or a machine was hurt. All the pellets of a shot are one hurt.
    Hurt {
        /// Who.
        who: Who,
        /// By whom.
        by: Who,
        /// By what.
        harm: Harm,
        /// How much health it lost. It is 0 if armour or a shield took it all.
        damage: i32,
        /// Its centre.
        at: DVec3,
        /// Where the blow came from; the same as `at` if from nowhere.
        from: DVec3,
    },
    /// A player or a machine died.
    Died {
        /// Who.
        who: Who,
        /// By whose hand.
        by: Who,
        /// Of what.
        harm: Harm,
        /// Its centre.
        at: DVec3,
    },
    /// A machine did something that is heard or seen.
    Machine {
        /// Which.
        id: MachineId,
        /// Its row.
        kind: MachineKind,
        /// What.
        cue: Cue,
        /// Where.
        at: DVec3,
    },
    /// A player took an item.
    PickedUp {
        /// Who.
        player: PlayerId,
        /// What.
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
}

/// One that deals damage or takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Who {
    /// Walls, movers, props, traps and liquids.
    Level,
    /// A player.
    Player(PlayerId),
    /// A machine.
    Machine(MachineId),
}

/// A cause of damage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Harm {
    /// A shot, a blow or a blast.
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
    /// Standing where another arrives.
    Telefrag,
    /// A `trigger_hurt`.
    Hazard,
}

/// A kind of thing that is heard.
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
    /// A door, lift or train sets out.
    MoverStart(Gear),
    /// It arrives.
    MoverStop(Gear),
    /// A button is pressed.
    Button,
    /// A door will not open.
    Locked,
    /// A key opens one.
    Unlocked,
    /// A body leaves or arrives by teleporter, or a player comes back to life.
    Teleport,
    /// A `trigger_push` throws a body.
    Push,
    /// A secret is found.
    Secret,
    /// An item comes back.
    Respawn,
    /// A player takes another weapon in hand.
    Switch,
    /// A player pulls the trigger, or asks for a weapon, and has nothing to fire.
    Empty,
    /// A projectile bounces.
    Bounce(ProjectileKind),
}
