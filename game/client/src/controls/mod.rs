//! From keys, mouse and sticks to a view in every frame and a Command in every tick.
//!
//! Keys and sticks turn the view tick by tick, never frame by frame, so the frame rate cannot change a Command.

mod assist;
mod bindings;
mod sticks;

use std::collections::BTreeSet;
use std::mem;

pub use bindings::{Action, Bindings};
use glam::DVec2;
use halfspace_engine::math::Angles;

use super::{Options, Sight};
use crate::input::{Button, Input, Stick};
use halfspace_sim::protocol::{Buttons, Command, TICK_SECONDS, WeaponKind};

/// Quake's, at its default sensitivity.
const DEGREES_PER_COUNT: f64 = 0.066;
const KEY_TURN_DEGREES_PER_SECOND: f64 = 160.0;
/// A stick turns the view up and down this much more slowly, since targets are spread less that way.
const STICK_PITCH_SHARE: f64 = 0.65;
const MAX_PITCH: f64 = 89.0;

const BUTTONS: [(Action, Buttons); 4] = [
    (Action::Jump, Buttons::JUMP),
    (Action::Crouch, Buttons::CROUCH),
    (Action::Fire, Buttons::FIRE),
    (Action::Use, Buttons::USE),
];

/// The player's hands.
#[derive(Debug, Default)]
pub struct Controls {
    /// Where the player looks, as of the last tick and the last move of the mouse.
    pub view: Angles,
    pub(crate) options: Options,
    /// Whether a gamepad was touched more lately than the keys.
    pub(crate) is_on_pad: bool,
    held: BTreeSet<Button>,
    /// What was pressed since the last Command, in order, so that a tap between two ticks still counts for one.
    tapped: Vec<Action>,
    sticks: [DVec2; 2],
    /// The degrees by which keys and sticks turned the view in the last tick.
    swing: DVec2,
}

impl Controls {
    pub(crate) fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// Takes over a player who looks this way. What was tapped before now is forgotten.
    pub fn take_up(&mut self, view: Angles) {
        (self.view, self.tapped, self.swing) = (view, Vec::new(), DVec2::ZERO);
    }

    /// What `input` asks for, if it is the press of a bound button.
    pub fn action(&self, input: Input) -> Option<Action> {
        let Input::Press(button) = input else { return None };
        self.options.bindings.action(button)
    }

    /// What to tell the player to press for `action`, on the device in their hands.
    pub fn prompt(&self, action: Action) -> String {
        let bindings = &self.options.bindings;
        let button = bindings.on_device(action, self.is_on_pad).next().or(bindings.buttons(action).first().copied());
        button.map_or_else(|| "(unbound)".into(), Button::label)
    }

    /// Whether a button of `action` is down.
    pub fn is_held(&self, action: Action) -> bool {
        self.options.bindings.buttons(action).iter().any(|button| self.held.contains(button))
    }

    /// The view for a frame that is `share` of the way to the next tick.
    pub fn view_at(&self, share: f64) -> Angles {
        turned(self.view, self.swing * share)
    }

    pub(crate) fn hear(&mut self, input: Input) {
        match input {
            Input::Press(button) => {
                self.held.insert(button);
                self.tapped.extend(self.action(input));
            }
            Input::Release(button) => drop(self.held.remove(&button)),
            Input::Stick(stick, lean) => self.sticks[stick as usize] = lean,
            Input::Motion(counts) => {
                let sense = DVec2::new(1.0, if self.options.invert_mouse { -1.0 } else { 1.0 });
                self.view = turned(self.view, counts * sense * DEGREES_PER_COUNT * self.options.sensitivity);
            }
            _ => {}
        }
    }

    /// The next tick's Command. Without `sight`, weapons cannot be cycled and aim is not assisted.
    pub(crate) fn command(&mut self, sight: Option<Sight>) -> Command {
        let tapped = mem::take(&mut self.tapped);
        let is_down = |action| self.is_held(action) || tapped.contains(&action);
        let axis = |less, more| f64::from(i8::from(is_down(more)) - i8::from(is_down(less)));

        let keys = DVec2::new(axis(Action::StepLeft, Action::StepRight), axis(Action::Back, Action::Forward));
        let stride = sticks::shape(self.sticks[Stick::Left as usize], self.options.move_dead_zone, 1.0);
        let push = ((keys + stride).clamp(-DVec2::ONE, DVec2::ONE) * f64::from(Command::FULL)).round();
        let pressed = BUTTONS.iter().filter(|&&(action, _)| is_down(action));
        let buttons = pressed.fold(Buttons::NONE, |all, &(_, button)| all | button);

        let by_keys = DVec2::X * axis(Action::TurnLeft, Action::TurnRight) * KEY_TURN_DEGREES_PER_SECOND;
        self.swing = (by_keys + self.stick_turn(stride, sight)) * TICK_SECONDS;
        self.view = turned(self.view, self.swing);
        let weapon = chosen_weapon(&tapped, sight);
        Command { forward: push.y as i8, right: push.x as i8, buttons, weapon, ..Command::default() }.looking(self.view)
    }

    /// Degrees a second, rightward and downward.
    fn stick_turn(&self, stride: DVec2, sight: Option<Sight>) -> DVec2 {
        let Options { look_dead_zone, response_curve, turn_speed, invert_stick, aim_assist, .. } = self.options;
        let lean = sticks::shape(self.sticks[Stick::Right as usize], look_dead_zone, response_curve);
        let turn = lean * DVec2::new(1.0, if invert_stick { 1.0 } else { -1.0 } * STICK_PITCH_SHARE) * turn_speed;
        // With both sticks at rest nothing moves the view, so the assist never plays by itself.
        let is_assisted = aim_assist > 0.0 && (lean != DVec2::ZERO || stride != DVec2::ZERO);
        let target = sight.filter(|_| is_assisted).and_then(|sight| assist::target(sight, self.view));
        target.map_or(turn, |target| target.bend(turn, aim_assist))
    }
}

/// Turns by degrees rightward and downward.
fn turned(view: Angles, degrees: DVec2) -> Angles {
    Angles::new((view.yaw.0 - degrees.x).rem_euclid(360.0), (view.pitch.0 + degrees.y).clamp(-MAX_PITCH, MAX_PITCH))
}

/// The slot that `tapped` comes to, or 0. Cycling passes over weapons that cannot fire.
fn chosen_weapon(tapped: &[Action], sight: Option<Sight>) -> u8 {
    tapped.iter().fold(0, |chosen, &action| {
        let Some(Sight { me, rules, .. }) = sight else { return action.slot().unwrap_or(chosen) };
        let from = if chosen == 0 { me.weapon.slot() } else { chosen };
        let is_loaded =
            |&kind: &WeaponKind| rules[kind].ammo.is_none_or(|ammo| me.ammo[ammo.index()] >= rules[kind].cost);
        let slots = || me.weapons.iter().filter(is_loaded).map(WeaponKind::slot);
        let slot = match action {
            Action::NextWeapon => slots().find(|&slot| slot > from).or(slots().next()),
            Action::PreviousWeapon => slots().rfind(|&slot| slot < from).or(slots().next_back()),
            Action::LastWeapon => Some(me.last_weapon.slot()),
            _ => action.slot(),
        };
        slot.unwrap_or(chosen)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tap_between_ticks_counts_once_and_a_held_key_goes_on() {
        let mut controls = Controls::default();
        for input in [Input::Press(Button::S), Input::Press(Button::Space), Input::Release(Button::Space)] {
            controls.hear(input);
        }
        let backing = Command { forward: -Command::FULL, ..Command::default() };
        let commands = [controls.command(None), controls.command(None)];
        assert_eq!(commands, [Command { buttons: Buttons::JUMP, ..backing }, backing]);
    }

    #[test]
    fn the_mouse_turns_the_view_at_once_and_never_over_the_top() {
        for (invert_mouse, pitch) in [(false, -MAX_PITCH), (true, MAX_PITCH)] {
            let options = Options { sensitivity: 2.0, invert_mouse, ..Options::default() };
            let mut controls = Controls { options, ..Controls::default() };
            controls.hear(Input::Motion(DVec2::new(500.0, -9000.0)));
            assert_eq!(controls.view, Angles::new(294.0, pitch));
        }
    }
}
