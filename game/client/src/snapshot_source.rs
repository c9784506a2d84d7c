//! The interface between the client and whatever runs the World. Single player, demo playback and a network game are
//! each a [`SnapshotSource`]: it feeds Snapshots and Events to the [`GameView`], and the rest of the client cannot tell
//! them apart.

use std::path::PathBuf;

use halfspace_sim::forced_angles;
use halfspace_sim::protocol::{Cheat, Command, Event, Snapshot};

use crate::controls::Controls;
use crate::environment::Environment;
use crate::game_view::{GameView, LocalPlayer};
use crate::input::Input;
use crate::present::Canvas;
use crate::present::overlays::CompileProgress;
use crate::system::Outcome;

/// Where Snapshots and Events come from.
pub trait SnapshotSource {
    /// The user's role in it.
    fn role(&self) -> Role;

    /// Advances by `seconds`. Called every frame, paused or not. An error closes the source, and is shown.
    fn advance(&mut self, seconds: f64, context: &mut SourceContext) -> Outcome<Status>;

    /// Whether the mouse is captured and the player's controls are active.
    fn has_controls(&self) -> bool {
        self.role() != Role::Spectator
    }

    /// Whether it has paused the World itself, so that the level should be silent.
    fn is_frozen(&self) -> bool {
        false
    }

    /// Is offered input that no menu or prompt took, before the controls are. Returns whether it consumed it.
    fn handle_input(&mut self, _input: Input, _context: &mut SourceContext) -> bool {
        false
    }

    /// Draws its overlay. The HUD is drawn afterwards, and avoids whatever this puts at the top of the screen.
    fn draw(&self, _canvas: &mut Canvas) {}

    /// Performs a request, or returns why it cannot.
    fn handle_request(&mut self, request: Request, _context: &mut SourceContext) -> Outcome {
        request.unsupported()
    }

    /// The source that is to take its place, once it has one.
    fn take_successor(&mut self) -> Option<Box<dyn SnapshotSource>> {
        None
    }

    /// Whether it is still starting, so that the menu's button cancels it.
    fn can_cancel(&self) -> bool {
        false
    }

    /// Whether leaving needs a confirmation.
    fn has_unsaved_progress(&self) -> bool {
        false
    }

    /// Whether it hot-reloads the level. The user is then in their editor, so losing the focus opens no menu.
    fn is_watching_files(&self) -> bool {
        false
    }

    /// Writes the last second of the demo that it is recording, if it is.
    fn flush_recording(&mut self) {}

    /// Closes its files or its connection. Nothing is called after this.
    fn finish(&mut self) -> Outcome {
        Ok(())
    }
}

/// The user's role in a [`SnapshotSource`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The only player: the game pauses, and can be saved.
    SinglePlayer,
    /// One player of several: the game goes on behind a menu.
    NetworkPlayer,
    /// The viewer of a demo.
    Spectator,
}

/// The state of a [`SnapshotSource`].
#[derive(Clone, Debug)]
pub enum Status {
    /// Nothing to show yet: the name of what is loading, and its progress.
    Loading(String, CompileProgress),
    /// The game view shows it.
    Running,
    /// It has ended, and the main menu follows.
    Ended,
}

/// A request to a [`SnapshotSource`], from a key, a menu or the console.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Applies a cheat.
    Cheat(Cheat),
    /// Sends a chat message.
    Chat(String),
    /// Saves the game to this file.
    Save(PathBuf),
    /// Loads this save.
    Load(PathBuf),
    /// Restarts the level.
    Restart,
    /// Plays on from the tick of the demo that is shown.
    TakeOver,
    /// Plays the level of the demo that is shown, against its ghost.
    Race,
}

impl Request {
    /// The error from a source that does not support this request.
    pub(crate) fn unsupported(&self) -> Outcome {
        Err(match self {
            Self::Cheat(_) => "Cheats work only when playing alone",
            Self::Chat(_) => "There is nobody to talk to",
            Self::Save(_) | Self::Load(_) => "Saves work only when playing alone",
            Self::Restart => "Only a game of your own can be restarted",
            Self::TakeOver | Self::Race => "No demo is being watched",
        }
        .into())
    }
}

/// The parts of the application that a [`SnapshotSource`] uses.
pub struct SourceContext<'a> {
    /// Where its Snapshots go.
    pub(crate) game_view: &'a mut GameView,
    /// The view angles, and the builder of Commands.
    pub(crate) controls: &'a mut Controls,
    /// Levels, art and the user's folders.
    pub(crate) env: &'a mut Environment,
    /// Whether a menu or the console is open, or the focus is lost. A source that can pause should.
    pub(crate) is_paused: bool,
}

impl SourceContext<'_> {
    /// The user's Command for the next tick. Call it once a tick.
    pub(crate) fn build_command(&mut self) -> Command {
        self.controls.build_command(self.game_view.local_player())
    }

    /// Reports a non-fatal error on the screen and on the terminal.
    pub(crate) fn warn(&mut self, message: &str) {
        (self.env.system.warn)(message);
        self.game_view.notifications.push(message.to_owned());
    }

    /// Passes on the next Snapshot of the user's game, and turns their view as the sim forces it or a mover carries it.
    pub(crate) fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        if let Some(LocalPlayer { me, .. }) = self.game_view.local_player() {
            let forced = forced_angles(me.id, events);
            let next = snapshot.player(me.id).filter(|_| forced.is_none());
            self.controls.carry(next.map_or(0.0, |next| me.carried_yaw.swing(next.carried_yaw)));
            self.controls.view_angles = forced.unwrap_or(self.controls.view_angles);
        }
        for event in events {
            if let Event::ScriptStopped { text } = event {
                self.warn(text);
            }
            if let Event::Printed { text } | Event::ScriptStopped { text } = event {
                self.game_view.script_lines.push(text.clone());
            }
        }
        self.game_view.observe(snapshot, events);
    }
}
