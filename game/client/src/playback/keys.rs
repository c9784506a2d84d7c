//! What the viewer's keys, gamepad and pointer do.

use super::drone::Drone;
use super::show::Show;
use crate::Context;
use crate::input::{Button, Input};
use halfspace_sim::protocol::TICKS_PER_SECOND;

const SKIP_SECONDS: f64 = 5.0;
/// This close to the start of a level, going back leads to the start of the one before, as on a CD player.
const JUST_BEGUN_FRAMES: usize = TICKS_PER_SECOND as usize;

pub(super) const LEGEND: [(&str, &str); 7] = [
    ("Space", "pause"),
    ("Arrows", "seek, speed"),
    (", .", "step"),
    ("R", "reverse"),
    ("F", "camera"),
    ("P", "player"),
    ("H", "hide"),
];
pub(super) const PAD_LEGEND: [(&str, &str); 5] =
    [("A", "pause"), ("Pad", "seek, speed"), ("LB RB", "step"), ("X", "reverse"), ("Y", "camera")];

impl Show {
    /// Says whether it took `input`.
    pub(super) fn hear(&mut self, input: Input, context: &mut Context) -> bool {
        let is_on_track = self.pointer.is_some_and(|pointer| self.track.get().holds(pointer));
        match input {
            Input::Pointer(pointer) => self.pointer = Some(pointer),
            Input::Press(Button::MouseLeft) if is_on_track && !self.is_timeline_hidden => self.is_dragging = true,
            Input::Release(Button::MouseLeft) if self.is_dragging => self.is_dragging = false,
            Input::Press(button) if self.press(button, context) => {}
            _ => return false,
        }
        if let Some(pointer) = self.pointer.filter(|_| self.is_dragging) {
            self.transport.go_to((self.track.get().share_at(pointer) * self.reel.projector.last() as f64).round());
        }
        self.seconds_untouched = 0.0;
        true
    }

    fn press(&mut self, button: Button, context: &mut Context) -> bool {
        let (transport, projector) = (&mut self.transport, &self.reel.projector);
        let frame = projector.frame();
        match button {
            Button::Space | Button::PadSouth => transport.toggle(),
            Button::Comma | Button::PadLeftBumper => transport.step(false),
            Button::Period | Button::PadRightBumper => transport.step(true),
            Button::Left | Button::PadLeft => transport.skip(-SKIP_SECONDS),
            Button::Right | Button::PadRight => transport.skip(SKIP_SECONDS),
            Button::Down | Button::PadDown => transport.scale_speed(0.5),
            Button::Up | Button::PadUp => transport.scale_speed(2.0),
            Button::R | Button::PadWest => transport.reverse(),
            Button::Home => transport.go_to(0.0),
            Button::End => transport.go_to(f64::MAX),
            Button::PageDown => transport.go_to(projector.start_of(frame.part + 1) as f64),
            Button::PageUp => {
                let has_just_begun = frame.number - projector.start_of(frame.part) < JUST_BEGUN_FRAMES;
                transport.go_to(projector.start_of(frame.part.saturating_sub(has_just_begun.into())) as f64);
            }
            Button::H => self.is_timeline_hidden ^= true,
            Button::P => {
                let ids = || frame.snapshot.players.iter().map(|player| player.id);
                (self.me, self.drone) = (ids().find(|&id| id > self.me).or(ids().next()).unwrap_or(self.me), None);
            }
            Button::F | Button::PadNorth => {
                let is_leaving_the_eyes = self.drone.take().is_none();
                self.drone = is_leaving_the_eyes.then(|| Drone::launch(frame.snapshot.player(self.me), context));
                self.pointer = None;
            }
            _ => return false,
        }
        true
    }
}
