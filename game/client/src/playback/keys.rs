//! The demo viewer's keys, gamepad buttons and timeline dragging.

use halfspace_sim::protocol::TICKS_PER_SECOND;

use super::free_camera::FreeCamera;
use super::viewer::DemoViewer;
use crate::controls::Controls;
use crate::input::{Button, Input};
use crate::snapshot_source::SourceContext;

const SKIP_SECONDS: f64 = 5.0;
/// This close to a level's start, Page Up goes to the start of the previous level.
const LEVEL_START_FRAMES: usize = TICKS_PER_SECOND as usize;

const LEGEND: [(&str, &str); 9] = [
    ("Space", "pause"),
    ("Arrows", "seek, speed"),
    (", .", "step"),
    ("T", "take over"),
    ("G", "race"),
    ("F", "camera"),
    ("R", "reverse"),
    ("H", "hide"),
    ("P", "player"),
];
const PAD_LEGEND: [(&str, &str); 5] =
    [("A", "pause"), ("Pad", "seek, speed"), ("LB RB", "step"), ("X", "reverse"), ("Y", "camera")];

/// The button hints under the timeline.
pub(super) fn legend(controls: &Controls) -> &'static [(&'static str, &'static str)] {
    if controls.is_on_touch {
        &[]
    } else if controls.is_on_pad {
        &PAD_LEGEND
    } else {
        &LEGEND
    }
}

impl DemoViewer {
    /// Returns whether it consumed `input`.
    pub(super) fn handle_input(&mut self, input: Input, context: &mut SourceContext) -> bool {
        let is_on_track = self.pointer.is_some_and(|pointer| self.timeline_bounds.get().contains(pointer));
        match input {
            Input::Pointer(pointer) => self.pointer = Some(pointer),
            Input::Press(Button::MouseLeft) if is_on_track && !self.is_timeline_hidden => self.is_dragging = true,
            Input::Release(Button::MouseLeft) if self.is_dragging => self.is_dragging = false,
            Input::Press(button) if self.press(button, context) => {}
            _ => return false,
        }
        if let Some(pointer) = self.pointer.filter(|_| self.is_dragging) {
            self.transport
                .seek((self.timeline_bounds.get().fraction_at(pointer) * self.demo.demo_player.last() as f64).round());
        }
        self.idle_seconds = 0.0;
        true
    }

    fn press(&mut self, button: Button, context: &mut SourceContext) -> bool {
        let transport = &mut self.transport;
        let demo_player = &self.demo.demo_player;
        let frame = demo_player.frame();
        match button {
            Button::Space | Button::PadSouth => transport.toggle_pause(),
            Button::Comma | Button::PadLeftBumper => transport.step(false),
            Button::Period | Button::PadRightBumper => transport.step(true),
            Button::Left | Button::PadLeft => transport.skip(-SKIP_SECONDS),
            Button::Right | Button::PadRight => transport.skip(SKIP_SECONDS),
            Button::Down | Button::PadDown => transport.scale_speed(0.5),
            Button::Up | Button::PadUp => transport.scale_speed(2.0),
            Button::R | Button::PadWest => transport.reverse(),
            Button::Home => transport.seek(0.0),
            Button::End => transport.seek(f64::MAX),
            Button::PageDown => transport.seek(demo_player.start_of(frame.part + 1) as f64),
            Button::PageUp => {
                let is_at_level_start = frame.number - demo_player.start_of(frame.part) < LEVEL_START_FRAMES;
                transport.seek(demo_player.start_of(frame.part.saturating_sub(is_at_level_start.into())) as f64);
            }
            Button::H => self.is_timeline_hidden ^= true,
            Button::P => {
                let ids = || frame.snapshot.players.iter().map(|player| player.id);
                self.me = ids().find(|&id| id > self.me).or(ids().next()).unwrap_or(self.me);
                self.free_camera = None;
            }
            Button::F | Button::PadNorth => {
                let was_first_person = self.free_camera.take().is_none();
                self.free_camera = was_first_person.then(|| FreeCamera::new(frame.snapshot.player(self.me), context));
                self.pointer = None;
            }
            _ => return false,
        }
        true
    }
}
