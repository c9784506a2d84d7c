//! Player controls: builds the view angles every frame and a Command (usercmd) every tick from keys, mouse and sticks.
//!
//! Keys and sticks turn the view once a tick, never once a frame, so the frame rate cannot change a Command.

mod aim_assist;
mod sticks;

use std::collections::BTreeSet;
use std::mem;

use glam::DVec2;
use halfspace_engine::math::Angles;
use halfspace_sim::protocol::{Buttons, Command, TICK_SECONDS, WeaponKind};

use crate::game_view::LocalPlayer;
use crate::input::{Action, Button, Input, Stick};
use crate::options::Options;

/// Mouse look: Quake's rate at its default sensitivity.
const DEGREES_PER_COUNT: f64 = 0.066;
const KEY_TURN_DEGREES_PER_SECOND: f64 = 160.0;
/// A stick's pitch rate relative to its yaw rate. Targets are spread less vertically.
const STICK_PITCH_SCALE: f64 = 0.65;
const MAX_PITCH: f64 = 89.0;

const BUTTONS: [(Action, Buttons); 5] = [
    (Action::Jump, Buttons::JUMP),
    (Action::Crouch, Buttons::CROUCH),
    (Action::Fire, Buttons::FIRE),
    (Action::AltFire, Buttons::ALT_FIRE),
    (Action::Use, Buttons::USE),
];

/// The input state that Commands are built from.
#[derive(Debug, Default)]
pub(crate) struct Controls {
    /// Where the player looks, as of the last tick and the last move of the mouse.
    pub(crate) view_angles: Angles,
    pub(crate) options: Options,
    /// Whether a gamepad was used more recently than the keyboard and mouse.
    pub(crate) is_on_pad: bool,
    /// Whether on-screen touch controls are in use. They are labelled with their actions.
    pub(crate) is_on_touch: bool,
    held: BTreeSet<Button>,
    /// What was pressed since the last Command, in order, so that a tap between two ticks still counts for one.
    tapped: Vec<Action>,
    sticks: [DVec2; 2],
    /// The degrees by which keys and sticks turned the view in the last tick.
    last_turn: DVec2,
    /// The degrees of yaw by which a mover turned the view in the last tick.
    last_carried_turn: f64,
}

impl Controls {
    pub(crate) fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// Sets the view angles for a new or reloaded player, and drops pending taps and turns.
    pub(crate) fn reset(&mut self, view_angles: Angles) {
        self.view_angles = view_angles;
        self.tapped = Vec::new();
        self.last_turn = DVec2::ZERO;
        self.last_carried_turn = 0.0;
    }

    /// Turns the view with the mover that the player rides, by this tick's `degrees` of yaw.
    pub(crate) fn carry(&mut self, degrees: f64) {
        self.last_carried_turn = degrees;
        if degrees != 0.0 {
            self.view_angles = turned(self.view_angles, DVec2::NEG_X * degrees);
        }
    }

    /// The action of `input`, if it is the press of a bound button.
    pub(crate) fn action(&self, input: Input) -> Option<Action> {
        let Input::Press(button) = input else { return None };
        self.options.bindings.action(button)
    }

    /// The label of the button for `action`, on the device in use.
    pub(crate) fn button_label(&self, action: Action) -> String {
        if self.is_on_touch {
            return action.label().into();
        }
        let bindings = &self.options.bindings;
        let button = bindings.on_device(action, self.is_on_pad).next().or(bindings.buttons(action).first().copied());
        button.map_or_else(|| "(unbound)".into(), Button::label)
    }

    /// Whether a button of `action` is down.
    fn is_held(&self, action: Action) -> bool {
        self.options.bindings.buttons(action).iter().any(|button| self.held.contains(button))
    }

    /// The view angles for a frame that is `fraction` of the way to the next tick.
    pub(crate) fn view_angles_at(&self, fraction: f64) -> Angles {
        // Movers are drawn between the last two ticks, so the part of their turn that is not shown yet is held back.
        let held_back = DVec2::X * self.last_carried_turn * (1.0 - fraction);
        turned(self.view_angles, self.last_turn * fraction + held_back)
    }

    pub(crate) fn handle_input(&mut self, input: Input) {
        match input {
            Input::Press(button) => {
                self.held.insert(button);
                self.tapped.extend(self.action(input));
            }
            Input::Release(button) => drop(self.held.remove(&button)),
            Input::Stick(stick, deflection) => self.sticks[stick as usize] = deflection,
            Input::MouseMotion(counts) => {
                let signs = DVec2::new(1.0, if self.options.invert_mouse { -1.0 } else { 1.0 });
                self.view_angles =
                    turned(self.view_angles, counts * signs * DEGREES_PER_COUNT * self.options.sensitivity);
            }
            _ => {}
        }
    }

    /// Builds the next tick's Command. Without `local_player`, there is no weapon cycling or aim assist.
    pub(crate) fn build_command(&mut self, local_player: Option<LocalPlayer>) -> Command {
        let tapped = mem::take(&mut self.tapped);
        let is_down = |action| self.is_held(action) || tapped.contains(&action);
        let axis = |less, more| f64::from(i8::from(is_down(more)) - i8::from(is_down(less)));

        let keys = DVec2::new(axis(Action::StepLeft, Action::StepRight), axis(Action::Back, Action::Forward));
        let move_stick = sticks::apply_response(self.sticks[Stick::Left as usize], self.options.move_dead_zone, 1.0);
        let movement = ((keys + move_stick).clamp(-DVec2::ONE, DVec2::ONE) * f64::from(Command::FULL)).round();
        let pressed = BUTTONS.iter().filter(|&&(action, _)| is_down(action));
        let buttons = pressed.fold(Buttons::NONE, |all, &(_, button)| all | button);

        let by_keys = DVec2::X * axis(Action::TurnLeft, Action::TurnRight) * KEY_TURN_DEGREES_PER_SECOND;
        self.last_turn = (by_keys + self.stick_turn(move_stick, local_player)) * TICK_SECONDS;
        self.view_angles = turned(self.view_angles, self.last_turn);
        let weapon = chosen_weapon(&tapped, local_player);
        Command { forward: movement.y as i8, right: movement.x as i8, buttons, weapon, ..Command::default() }
            .with_angles(self.view_angles)
    }

    /// The right stick's turn rate in degrees a second, rightward and downward.
    fn stick_turn(&self, move_stick: DVec2, local_player: Option<LocalPlayer>) -> DVec2 {
        let Options { look_dead_zone, response_curve, turn_speed, invert_stick, aim_assist, .. } = self.options;
        let deflection = sticks::apply_response(self.sticks[Stick::Right as usize], look_dead_zone, response_curve);
        let turn = deflection * DVec2::new(1.0, if invert_stick { 1.0 } else { -1.0 } * STICK_PITCH_SCALE) * turn_speed;
        // With both sticks at rest the assist is off, so it never aims by itself.
        let is_assisted = aim_assist > 0.0 && (deflection != DVec2::ZERO || move_stick != DVec2::ZERO);
        let target = local_player
            .filter(|_| is_assisted)
            .and_then(|local_player| aim_assist::target(local_player, self.view_angles));
        target.map_or(turn, |target| target.adjust_turn(turn, aim_assist))
    }
}

/// Turns by degrees rightward and downward.
fn turned(view_angles: Angles, degrees: DVec2) -> Angles {
    Angles::new(
        (view_angles.yaw.0 - degrees.x).rem_euclid(360.0),
        (view_angles.pitch.0 + degrees.y).clamp(-MAX_PITCH, MAX_PITCH),
    )
}

/// The weapon slot that `tapped` selects, or 0. Cycling skips weapons that cannot fire.
fn chosen_weapon(tapped: &[Action], local_player: Option<LocalPlayer>) -> u8 {
    tapped.iter().fold(0, |chosen, &action| {
        let Some(LocalPlayer { me, rules, .. }) = local_player else { return action.slot().unwrap_or(chosen) };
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
    fn a_tap_between_ticks_counts_once_and_a_held_key_persists() {
        let mut controls = Controls::default();
        for input in [Input::Press(Button::S), Input::Press(Button::Space), Input::Release(Button::Space)] {
            controls.handle_input(input);
        }
        let backing = Command { forward: -Command::FULL, ..Command::default() };
        let commands = [controls.build_command(None), controls.build_command(None)];
        assert_eq!(commands, [Command { buttons: Buttons::JUMP, ..backing }, backing]);
    }

    #[test]
    fn a_movers_turn_is_spread_over_the_frames_of_its_tick() {
        let mut controls = Controls::default();
        controls.reset(Angles::new(10.0, 0.0));
        controls.carry(4.0);
        assert_eq!([0.0, 0.25, 1.0].map(|fraction| controls.view_angles_at(fraction).yaw.0), [10.0, 11.0, 14.0]);
        controls.reset(Angles::new(90.0, 0.0));
        assert_eq!(controls.view_angles_at(0.0).yaw.0, 90.0);
    }

    #[test]
    fn mouse_look_is_immediate_and_clamps_pitch() {
        for (invert_mouse, pitch) in [(false, -MAX_PITCH), (true, MAX_PITCH)] {
            let options = Options { sensitivity: 2.0, invert_mouse, ..Options::default() };
            let mut controls = Controls { options, ..Controls::default() };
            controls.handle_input(Input::MouseMotion(DVec2::new(500.0, -9000.0)));
            assert_eq!(controls.view_angles, Angles::new(294.0, pitch));
        }
    }
}
