//! Gamepad input and rumble through gilrs. Its events are translated to [`PadEvent`]s first, so that the rest can be
//! tested without a device.
//!
//! Of several pads, the last one used is active. Without gamepad support the game runs on, with no pad input.

use std::collections::BTreeSet;
use std::mem;

use gilrs::ev::filter::{Filter, axis_dpad_to_button};
use gilrs::ff::{BaseEffect, BaseEffectType, Effect, EffectBuilder, Repeat, Replay, Ticks};
use gilrs::{Axis, EventType, Gilrs, GilrsBuilder};
use glam::DVec2;
use halfspace_client::input::{Button, Input, Stick};

/// A trigger's press and release thresholds. gilrs's defaults are too deep for a shooter.
const TRIGGER_THRESHOLDS: (f32, f32) = (0.35, 0.25);
/// The stick deflection that makes a pad active. An idle pad's drift stays below it.
const ACTIVATION_DEFLECTION: f64 = 0.5;

/// An event from one pad.
#[derive(Clone, Copy, Debug)]
enum PadEvent {
    Connected,
    Disconnected,
    Button(Button, bool),
    /// A stick, its axis (0 for x, 1 for y) and its deflection.
    Axis(Stick, usize, f64),
}

/// All gamepads, including those that are connected later.
pub struct Gamepads {
    gilrs: Option<Gilrs>,
    active: ActivePad,
    /// An effect stops when it is dropped.
    rumble: Option<Effect>,
}

impl Gamepads {
    /// Starts listening for gamepad events.
    pub fn open() -> Self {
        // The default filters would add a dead zone of their own to the player's.
        let builder =
            GilrsBuilder::new().with_default_filters(false).set_axis_to_btn(TRIGGER_THRESHOLDS.0, TRIGGER_THRESHOLDS.1);
        Self { gilrs: builder.set_update_state(false).build().ok(), active: ActivePad::default(), rumble: None }
    }

    /// Appends the input since the last call.
    pub fn poll(&mut self, inputs: &mut Vec<Input>) {
        let Some(gilrs) = &mut self.gilrs else { return };
        while let Some(event) = gilrs.next_event().filter_ev(&axis_dpad_to_button, gilrs) {
            // Update after filtering: the filter releases a hat's button only if gilrs's state has it as pressed.
            gilrs.update(&event);
            if let Some(pad_event) = translate_event(event.event) {
                self.active.handle(event.id.into(), pad_event, inputs);
            }
        }
    }

    /// Rumbles the active pad, if it can. `strong` and `weak` are its two motors' strengths, from 0 to 1.
    pub fn rumble(&mut self, strong: f32, weak: f32, seconds: f64) {
        let Some(gilrs) = &mut self.gilrs else { return };
        let mut pads = gilrs.gamepads().filter(|(_, pad)| pad.is_ff_supported()).map(|(id, _)| id);
        let Some(pad) = pads.find(|&id| Some(id.into()) == self.active.pad) else { return };
        let play_for = Ticks::from_ms((seconds * 1000.0) as u32).max(Ticks::from_ms(50));
        let motor =
            |kind| BaseEffect { kind, scheduling: Replay { play_for, ..Replay::default() }, ..BaseEffect::default() };
        let [strong, weak] = [strong, weak].map(|strength| (strength * f32::from(u16::MAX)) as u16);
        let effect = EffectBuilder::new()
            .add_effect(motor(BaseEffectType::Strong { magnitude: strong }))
            .add_effect(motor(BaseEffectType::Weak { magnitude: weak }))
            .repeat(Repeat::For(play_for))
            .gamepads(&[pad])
            .finish(gilrs);
        self.rumble = effect.ok().filter(|effect| effect.play().is_ok());
    }
}

fn translate_event(event: EventType) -> Option<PadEvent> {
    Some(match event {
        EventType::Connected => PadEvent::Connected,
        EventType::Disconnected => PadEvent::Disconnected,
        EventType::ButtonPressed(button, _) => PadEvent::Button(translate_button(button)?, true),
        EventType::ButtonReleased(button, _) => PadEvent::Button(translate_button(button)?, false),
        EventType::AxisChanged(Axis::LeftStickX, deflection, _) => PadEvent::Axis(Stick::Left, 0, deflection.into()),
        EventType::AxisChanged(Axis::LeftStickY, deflection, _) => PadEvent::Axis(Stick::Left, 1, deflection.into()),
        EventType::AxisChanged(Axis::RightStickX, deflection, _) => PadEvent::Axis(Stick::Right, 0, deflection.into()),
        EventType::AxisChanged(Axis::RightStickY, deflection, _) => PadEvent::Axis(Stick::Right, 1, deflection.into()),
        _ => return None,
    })
}

fn translate_button(button: gilrs::Button) -> Option<Button> {
    Some(match button {
        gilrs::Button::South => Button::PadSouth,
        gilrs::Button::East => Button::PadEast,
        gilrs::Button::West => Button::PadWest,
        gilrs::Button::North => Button::PadNorth,
        gilrs::Button::LeftTrigger => Button::PadLeftBumper,
        gilrs::Button::RightTrigger => Button::PadRightBumper,
        gilrs::Button::LeftTrigger2 => Button::PadLeftTrigger,
        gilrs::Button::RightTrigger2 => Button::PadRightTrigger,
        gilrs::Button::LeftThumb => Button::PadLeftStick,
        gilrs::Button::RightThumb => Button::PadRightStick,
        gilrs::Button::Select => Button::PadSelect,
        gilrs::Button::Start => Button::PadStart,
        gilrs::Button::DPadUp => Button::PadUp,
        gilrs::Button::DPadDown => Button::PadDown,
        gilrs::Button::DPadLeft => Button::PadLeft,
        gilrs::Button::DPadRight => Button::PadRight,
        _ => return None,
    })
}

/// The active pad, and the state of its buttons and sticks.
#[derive(Default)]
struct ActivePad {
    pad: Option<usize>,
    held: BTreeSet<Button>,
    sticks: [DVec2; 2],
}

impl ActivePad {
    fn handle(&mut self, pad: usize, pad_event: PadEvent, inputs: &mut Vec<Input>) {
        let activates = match pad_event {
            PadEvent::Button(_, is_down) => is_down,
            PadEvent::Axis(.., deflection) => deflection.abs() > ACTIVATION_DEFLECTION,
            PadEvent::Connected | PadEvent::Disconnected => false,
        };
        if activates && self.pad != Some(pad) {
            self.release_all(inputs);
            self.pad = Some(pad);
        }
        match pad_event {
            PadEvent::Connected => inputs.push(Input::PadConnected),
            _ if self.pad != Some(pad) => {}
            PadEvent::Disconnected => {
                self.release_all(inputs);
                inputs.push(Input::PadDisconnected);
            }
            PadEvent::Button(button, is_down) => {
                let has_changed = if is_down { self.held.insert(button) } else { self.held.remove(&button) };
                inputs.extend(has_changed.then_some(Input::from_button(button, is_down)));
            }
            PadEvent::Axis(stick, axis, deflection) => {
                self.sticks[stick as usize][axis] =
                    if deflection.is_finite() { deflection.clamp(-1.0, 1.0) } else { 0.0 };
                inputs.push(Input::Stick(stick, self.sticks[stick as usize]));
            }
        }
    }

    fn release_all(&mut self, inputs: &mut Vec<Input>) {
        let Self { held, sticks, .. } = mem::take(self);
        inputs.extend(held.into_iter().map(Input::Release));
        let deflected = [Stick::Left, Stick::Right].into_iter().filter(|&stick| sticks[stick as usize] != DVec2::ZERO);
        inputs.extend(deflected.map(|stick| Input::Stick(stick, DVec2::ZERO)));
    }
}

#[cfg(test)]
mod tests {
    use super::Button::{PadEast, PadSouth};
    use super::Input::{PadConnected, PadDisconnected, Press, Release};
    use super::*;

    fn inputs_from(events: &[(usize, PadEvent)]) -> Vec<Input> {
        let mut active = ActivePad::default();
        let mut inputs = Vec::new();
        for &(pad, pad_event) in events {
            active.handle(pad, pad_event, &mut inputs);
        }
        inputs
    }

    #[test]
    fn disconnecting_releases_everything() {
        let deflection = PadEvent::Axis(Stick::Left, 1, 1.0);
        let inputs = inputs_from(&[
            (0, PadEvent::Connected),
            (0, PadEvent::Button(PadSouth, true)),
            (0, deflection),
            (0, PadEvent::Disconnected),
        ]);
        let [forward, centred] = [DVec2::Y, DVec2::ZERO].map(|deflection| Input::Stick(Stick::Left, deflection));
        assert_eq!(inputs, [PadConnected, Press(PadSouth), forward, Release(PadSouth), centred, PadDisconnected]);
    }

    #[test]
    fn a_second_pad_is_ignored_until_it_is_used() {
        let idle = [(1, PadEvent::Axis(Stick::Right, 0, 0.2)), (1, PadEvent::Disconnected)];
        let inputs = inputs_from(&[
            (0, PadEvent::Button(PadSouth, true)),
            idle[0],
            idle[1],
            (2, PadEvent::Button(PadEast, true)),
        ]);
        assert_eq!(inputs, [Press(PadSouth), Release(PadSouth), Press(PadEast)]);
    }
}
