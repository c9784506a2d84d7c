//! The Command (Quake's usercmd): a player's input for one tick. It holds only integers, so every value is valid and
//! replays exactly.

use std::ops::BitOr;

use glam::DVec3;
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

const STEPS_PER_DEGREE: f64 = 65_536.0 / 360.0;

/// One player's input for one tick. Demos store its fields by position, so a change makes a new version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Command {
    /// The forward move, up to [`Command::FULL`]; negative is back.
    pub forward: i8,
    /// The sideways move, on the same scale; negative is left.
    pub right: i8,
    /// The yaw of the view, in 65,536ths of a turn.
    pub yaw: u16,
    /// The pitch of the view, in the same steps.
    pub pitch: i16,
    /// The buttons that are held down.
    pub buttons: Buttons,
    /// The slot of the weapon to select, from 1; 0 keeps the current one.
    pub weapon: u8,
    /// For lag compensation: the age in ticks of the World that the player saw. Only a server sets it.
    pub lag: u8,
    /// Whether the real Command has not arrived yet, so that the player is skipped in this tick. Only a server sets it.
    pub is_late: bool,
}

impl Command {
    /// The move of a held key.
    pub const FULL: i8 = i8::MAX;

    /// This Command with its view set to `angles`, quantised.
    pub fn with_angles(self, angles: Angles) -> Self {
        let yaw = (angles.yaw.0.rem_euclid(360.0) * STEPS_PER_DEGREE).round() as u32 as u16;
        Self { yaw, pitch: (angles.pitch.0.clamp(-90.0, 90.0) * STEPS_PER_DEGREE).round() as i16, ..self }
    }

    /// The view angles.
    pub fn angles(self) -> Angles {
        let degrees = |steps: f64| steps * 360.0 / 65_536.0;
        Angles::new(degrees(self.yaw.into()), degrees(self.pitch.into()).clamp(-90.0, 90.0))
    }
}

/// A change that a script makes between ticks. It is no part of a Command, so a server never has to refuse one.
/// Demos store it by position, so a new variant goes last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cheat {
    /// Puts the centre of the player's body here, at rest.
    Place(DVec3),
    /// Gives the player an item or a weapon of this class; `all` gives every weapon, all ammunition and both keys.
    Give(String),
    /// Adds an item, a machine or an explosive box of this class at this origin.
    Spawn(String, DVec3),
    /// Turns god mode on or off.
    God(bool),
    /// Turns noclip on or off: the player flies through walls, and touches nothing.
    Fly(bool),
    /// Runs a line of script, with the player as `me`.
    Eval(String),
}

/// A set of held buttons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Buttons(u8);

impl Buttons {
    /// None at all.
    pub const NONE: Self = Self(0);
    /// Jumps, or swims up.
    pub const JUMP: Self = Self(1);
    /// Crouches, or swims down.
    pub const CROUCH: Self = Self(2);
    /// Fires the weapon in hand.
    pub const FIRE: Self = Self(4);
    /// Presses the button or opens the door in view.
    pub const USE: Self = Self(8);
    /// Fires the weapon's alternate fire.
    pub const ALT_FIRE: Self = Self(16);

    /// Whether all of `buttons` are held.
    pub fn has(self, buttons: Self) -> bool {
        self.0 & buttons.0 == buttons.0
    }
}

impl BitOr for Buttons {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn right_angles_survive_a_command_exactly() {
        let through = |yaw, pitch| Command::default().with_angles(Angles::new(yaw, pitch)).angles();
        assert_eq!(through(-90.0, 45.0), Angles::new(270.0, 45.0));
        assert_eq!(through(359.9999, -200.0), Angles::new(0.0, -90.0));
    }
}
