//! Gamepads. gilrs's events become [`Change`]s at once, and all else works from those. Of several pads, the one that
//! was last handled is in use. Without gamepad support the game runs on, and hears nothing.

use halfspace_client::input::Stick;
use std::collections::BTreeSet;
use std::mem;

use gilrs::ev::filter::{Filter, axis_dpad_to_button};
use gilrs::ff::{BaseEffect, BaseEffectType, Effect, EffectBuilder, Repeat, Replay, Ticks};
use gilrs::{Axis, EventType, Gilrs, GilrsBuilder};
use glam::DVec2;

use halfspace_client::input::{Button, Input};

/// How far a trigger is pulled to fire, and how far it comes back to stop. gilrs's own are too deep for a shooter.
const TRIGGER_PULL: (f32, f32) = (0.35, 0.25);
/// A stick must lean this far to bring its pad into use. One that lies on the floor and drifts never does.
const HANDLED_LEAN: f64 = 0.5;

/// What happened to a pad.
#[derive(Clone, Copy, Debug)]
enum Change {
    Plugged,
    Unplugged,
    Button(Button, bool),
    /// Along x, which is 0, or y.
    Lean(Stick, usize, f64),
}

/// Every gamepad that is plugged in, now or later.
pub struct Gamepads {
    gilrs: Option<Gilrs>,
    in_use: InUse,
    /// An effect stops when it is dropped.
    rumble: Option<Effect>,
}

impl Gamepads {
    /// Starts listening.
    pub fn open() -> Self {
        // The default filters would add a dead zone of their own to the player's.
        let builder = GilrsBuilder::new().with_default_filters(false).set_axis_to_btn(TRIGGER_PULL.0, TRIGGER_PULL.1);
        Self { gilrs: builder.set_update_state(false).build().ok(), in_use: InUse::default(), rumble: None }
    }

    /// Adds what the user has done since the last call.
    pub fn poll(&mut self, inputs: &mut Vec<Input>) {
        let Some(gilrs) = &mut self.gilrs else { return };
        while let Some(event) = gilrs.next_event().filter_ev(&axis_dpad_to_button, gilrs) {
            // Only now, for the filter releases no button of a hat that gilrs's state does not have as pressed.
            gilrs.update(&event);
            if let Some(change) = change_of(event.event) {
                self.in_use.hear(event.id.into(), change, inputs);
            }
        }
    }

    /// Shakes the pad in use with its heavy and its light motor, each from 0 to 1, if it has them.
    pub fn rumble(&mut self, strong: f32, weak: f32, seconds: f64) {
        let Some(gilrs) = &mut self.gilrs else { return };
        let mut pads = gilrs.gamepads().filter(|(_, pad)| pad.is_ff_supported()).map(|(id, _)| id);
        let Some(pad) = pads.find(|&id| Some(id.into()) == self.in_use.pad) else { return };
        let play_for = Ticks::from_ms((seconds * 1000.0) as u32).max(Ticks::from_ms(50));
        let motor =
            |kind| BaseEffect { kind, scheduling: Replay { play_for, ..Replay::default() }, ..BaseEffect::default() };
        let [strong, weak] = [strong, weak].map(|share| (share * f32::from(u16::MAX)) as u16);
        let effect = EffectBuilder::new()
            .add_effect(motor(BaseEffectType::Strong { magnitude: strong }))
            .add_effect(motor(BaseEffectType::Weak { magnitude: weak }))
            .repeat(Repeat::For(play_for))
            .gamepads(&[pad])
            .finish(gilrs);
        self.rumble = effect.ok().filter(|effect| effect.play().is_ok());
    }
}

fn change_of(event: EventType) -> Option<Change> {
    Some(match event {
        EventType::Connected => Change::Plugged,
        EventType::Disconnected => Change::Unplugged,
        EventType::ButtonPressed(theirs, _) => Change::Button(button_of(theirs)?, true),
        EventType::ButtonReleased(theirs, _) => Change::Button(button_of(theirs)?, false),
        EventType::AxisChanged(Axis::LeftStickX, lean, _) => Change::Lean(Stick::Left, 0, lean.into()),
        EventType::AxisChanged(Axis::LeftStickY, lean, _) => Change::Lean(Stick::Left, 1, lean.into()),
        EventType::AxisChanged(Axis::RightStickX, lean, _) => Change::Lean(Stick::Right, 0, lean.into()),
        EventType::AxisChanged(Axis::RightStickY, lean, _) => Change::Lean(Stick::Right, 1, lean.into()),
        _ => return None,
    })
}

fn button_of(theirs: gilrs::Button) -> Option<Button> {
    use gilrs::Button as Theirs;
    Some(match theirs {
        Theirs::South => Button::PadSouth,
        Theirs::East => Button::PadEast,
        Theirs::West => Button::PadWest,
        Theirs::North => Button::PadNorth,
        Theirs::LeftTrigger => Button::PadLeftBumper,
        Theirs::RightTrigger => Button::PadRightBumper,
        Theirs::LeftTrigger2 => Button::PadLeftTrigger,
        Theirs::RightTrigger2 => Button::PadRightTrigger,
        Theirs::LeftThumb => Button::PadLeftStick,
        Theirs::RightThumb => Button::PadRightStick,
        Theirs::Select => Button::PadSelect,
        Theirs::Start => Button::PadStart,
        Theirs::DPadUp => Button::PadUp,
        Theirs::DPadDown => Button::PadDown,
        Theirs::DPadLeft => Button::PadLeft,
        Theirs::DPadRight => Button::PadRight,
        _ => return None,
    })
}

/// The pad in use, and what is held on it.
#[derive(Default)]
struct InUse {
    pad: Option<usize>,
    held: BTreeSet<Button>,
    sticks: [DVec2; 2],
}

impl InUse {
    fn hear(&mut self, pad: usize, change: Change, inputs: &mut Vec<Input>) {
        let is_handled = match change {
            Change::Button(_, is_down) => is_down,
            Change::Lean(.., lean) => lean.abs() > HANDLED_LEAN,
            Change::Plugged | Change::Unplugged => false,
        };
        if is_handled && self.pad != Some(pad) {
            self.let_go(inputs);
            self.pad = Some(pad);
        }
        match change {
            Change::Plugged => inputs.push(Input::PadFound),
            _ if self.pad != Some(pad) => {}
            Change::Unplugged => {
                self.let_go(inputs);
                inputs.push(Input::PadLost);
            }
            Change::Button(button, is_down) => {
                let is_news = if is_down { self.held.insert(button) } else { self.held.remove(&button) };
                inputs.extend(is_news.then_some(Input::of(button, is_down)));
            }
            Change::Lean(stick, axis, lean) => {
                self.sticks[stick as usize][axis] = if lean.is_finite() { lean.clamp(-1.0, 1.0) } else { 0.0 };
                inputs.push(Input::Stick(stick, self.sticks[stick as usize]));
            }
        }
    }

    fn let_go(&mut self, inputs: &mut Vec<Input>) {
        let Self { held, sticks, .. } = mem::take(self);
        inputs.extend(held.into_iter().map(Input::Release));
        let leaning = [Stick::Left, Stick::Right].into_iter().filter(|&stick| sticks[stick as usize] != DVec2::ZERO);
        inputs.extend(leaning.map(|stick| Input::Stick(stick, DVec2::ZERO)));
    }
}

#[cfg(test)]
mod tests {
    use super::Button::{PadEast, PadSouth};
    use super::Input::{PadFound, PadLost, Press, Release};
    use super::*;

    fn heard(changes: &[(usize, Change)]) -> Vec<Input> {
        let (mut in_use, mut inputs) = (InUse::default(), Vec::new());
        changes.iter().for_each(|&(pad, change)| in_use.hear(pad, change, &mut inputs));
        inputs
    }

    #[test]
    fn pulling_the_plug_lets_go_of_everything() {
        let lean = Change::Lean(Stick::Left, 1, 1.0);
        let inputs =
            heard(&[(0, Change::Plugged), (0, Change::Button(PadSouth, true)), (0, lean), (0, Change::Unplugged)]);
        let [ahead, centred] = [DVec2::Y, DVec2::ZERO].map(|lean| Input::Stick(Stick::Left, lean));
        assert_eq!(inputs, [PadFound, Press(PadSouth), ahead, Release(PadSouth), centred, PadLost]);
    }

    #[test]
    fn a_second_pad_is_unheard_until_it_is_handled() {
        let idle = [(1, Change::Lean(Stick::Right, 0, 0.2)), (1, Change::Unplugged)];
        let inputs =
            heard(&[(0, Change::Button(PadSouth, true)), idle[0], idle[1], (2, Change::Button(PadEast, true))]);
        assert_eq!(inputs, [Press(PadSouth), Release(PadSouth), Press(PadEast)]);
    }
}
