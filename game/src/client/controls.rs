//! From keys and mouse to a view in every frame and a Command in every tick.

use std::collections::BTreeSet;

use glam::DVec2;
use halfspace_engine::math::Angles;

use crate::platform::{Button, Input};
use crate::protocol::{Buttons, Command};

/// Quake's, at its default sensitivity.
const DEGREES_PER_COUNT: f64 = 0.066;
const KEY_TURN_DEGREES_PER_SECOND: f64 = 160.0;
const MAX_PITCH: f64 = 89.0;

const FORWARD: &[Button] = &[Button::W, Button::Up];
const BACK: &[Button] = &[Button::S, Button::Down];
const LEFT: &[Button] = &[Button::A];
const RIGHT: &[Button] = &[Button::D];
const TURN_LEFT: &[Button] = &[Button::Left];
const TURN_RIGHT: &[Button] = &[Button::Right];
const ACTIONS: [(Buttons, &[Button]); 4] = [
    (Buttons::JUMP, &[Button::Space, Button::MouseRight]),
    (Buttons::CROUCH, &[Button::LeftCtrl, Button::C]),
    (Buttons::FIRE, &[Button::MouseLeft]),
    (Buttons::USE, &[Button::E]),
];
const WEAPONS: [Button; 6] = [Button::Key1, Button::Key2, Button::Key3, Button::Key4, Button::Key5, Button::Key6];

/// The player's hands.
#[derive(Debug, Default)]
pub(super) struct Controls {
    pub(super) view: Angles,
    held: BTreeSet<Button>,
    /// Pressed since the last Command, so that a tap between two ticks still counts for one.
    tapped: BTreeSet<Button>,
}

impl Controls {
    pub(super) fn hear(&mut self, input: Input, sensitivity: f64) {
        match input {
            Input::Press(button) => drop((self.held.insert(button), self.tapped.insert(button))),
            Input::Release(button) => drop(self.held.remove(&button)),
            Input::Motion(counts) => self.turn(counts * DEGREES_PER_COUNT * sensitivity),
            Input::FocusLost => self.tapped.clear(),
        }
    }

    /// Lets the keys that turn the view act for `seconds`.
    pub(super) fn advance(&mut self, seconds: f64) {
        self.turn(DVec2::X * f64::from(self.axis(TURN_LEFT, TURN_RIGHT)) * KEY_TURN_DEGREES_PER_SECOND * seconds);
    }

    /// The next tick's Command.
    pub(super) fn command(&mut self) -> Command {
        let pressed = ACTIONS.iter().filter(|(_, keys)| self.is_down(keys));
        let command = Command {
            forward: self.axis(BACK, FORWARD) * Command::FULL,
            right: self.axis(LEFT, RIGHT) * Command::FULL,
            buttons: pressed.fold(Buttons::NONE, |all, &(action, _)| all | action),
            weapon: (1..).zip(WEAPONS).find(|(_, key)| self.tapped.contains(key)).map_or(0, |(number, _)| number),
            ..Command::default()
        };
        self.tapped.clear();
        command.looking(self.view)
    }

    /// Turns by degrees rightward and downward.
    fn turn(&mut self, degrees: DVec2) {
        let (yaw, pitch) = (self.view.yaw.0 - degrees.x, self.view.pitch.0 + degrees.y);
        self.view = Angles::new(yaw.rem_euclid(360.0), pitch.clamp(-MAX_PITCH, MAX_PITCH));
    }

    fn is_down(&self, keys: &[Button]) -> bool {
        keys.iter().any(|key| self.held.contains(key) || self.tapped.contains(key))
    }

    fn axis(&self, less: &[Button], more: &[Button]) -> i8 {
        i8::from(self.is_down(more)) - i8::from(self.is_down(less))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tap_between_ticks_counts_once_and_a_held_key_goes_on() {
        let mut controls = Controls::default();
        for input in [Input::Press(Button::S), Input::Press(Button::Space), Input::Release(Button::Space)] {
            controls.hear(input, 1.0);
        }
        let backing = Command { forward: -Command::FULL, ..Command::default() };
        assert_eq!([controls.command(), controls.command()], [Command { buttons: Buttons::JUMP, ..backing }, backing]);
    }

    #[test]
    fn the_mouse_turns_the_view_at_once_and_never_over_the_top() {
        let mut controls = Controls::default();
        controls.hear(Input::Motion(DVec2::new(500.0, -9000.0)), 2.0);
        assert_eq!(controls.view, Angles::new(294.0, -MAX_PITCH));
    }
}
