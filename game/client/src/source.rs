//! The seam between the window and whatever moves the World. Playing alone, a demo and a server are each a
//! [`Source`]: it puts Snapshots and Events on the [`Stage`], and the rest of the client cannot tell them apart.

use std::path::PathBuf;

use super::{Controls, Home, Outcome, Stage};
use crate::input::Input;
use crate::present::Canvas;
use crate::present::overlays::Work;
use halfspace_sim::protocol::{Cheat, Command, Event, Snapshot};
use halfspace_sim::turn_of;

/// Where Snapshots and Events come from.
pub trait Source {
    /// What the user is to it.
    fn role(&self) -> Role;

    /// Lets `seconds` pass. It is called in every frame, paused or not. An error ends the source, and is shown.
    fn advance(&mut self, seconds: f64, context: &mut Context) -> Outcome<Status>;

    /// Whether the mouse is held and the controls are live.
    fn is_steered(&self) -> bool {
        self.role() != Role::Viewer
    }

    /// Whether it has stopped the World by itself, so that nothing there should be heard.
    fn stands_still(&self) -> bool {
        false
    }

    /// Has the first claim on what no menu or prompt wants, and says whether it took it.
    fn hear(&mut self, _input: Input, _context: &mut Context) -> bool {
        false
    }

    /// Draws its own things over the view. The HUD comes after, and keeps clear of what it hangs from the top.
    fn draw(&self, _canvas: &mut Canvas) {}

    /// Does what the user asked, or says why not.
    fn ask(&mut self, request: Request, _context: &mut Context) -> Outcome {
        request.refuse()
    }

    /// Whether the user should be asked before they leave it.
    fn has_unsaved_progress(&self) -> bool {
        false
    }

    /// Whether the user looks at it from another window, so that no menu should cover it when the focus goes.
    fn is_watching_files(&self) -> bool {
        false
    }

    /// Closes its files or its connection. Nothing is called after this.
    fn finish(&mut self) -> Outcome {
        Ok(())
    }
}

/// What the user is to a [`Source`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The only player: the game pauses, and can be saved.
    Player,
    /// One player of several: the game goes on behind a menu.
    Guest,
    /// Somebody who watches.
    Viewer,
}

/// How a [`Source`] stands.
#[derive(Clone, Debug)]
pub enum Status {
    /// It has nothing to show yet: what it waits for, and how far that is.
    Loading(String, Work),
    /// The stage shows it.
    Running,
    /// It has come to its end, and the menu follows.
    Over,
}

/// Something that the user asks of a [`Source`], by a key, a menu or the console.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Sets the rules aside.
    Cheat(Cheat),
    /// Says this to the other players.
    Chat(String),
    /// Writes the game to this file.
    Save(PathBuf),
    /// Goes on from this file.
    Load(PathBuf),
    /// Begins the level again.
    Restart,
}

impl Request {
    /// The answer of a source that cannot do this.
    pub fn refuse(&self) -> Outcome {
        Err(match self {
            Self::Cheat(_) => "Cheats work only when playing alone",
            Self::Chat(_) => "There is nobody to talk to",
            Self::Save(_) | Self::Load(_) => "Saves work only when playing alone",
            Self::Restart => "Only a game of your own can be restarted",
        }
        .into())
    }
}

/// What a [`Source`] works with.
pub struct Context<'a> {
    /// Where its Snapshots go.
    pub stage: &'a mut Stage,
    /// The user's hands.
    pub controls: &'a mut Controls,
    /// Levels, art and the user's folders.
    pub home: &'a mut Home,
    /// Whether a menu or the console is open, or the user is in another window. A source that can stand still should.
    pub is_paused: bool,
}

impl Context<'_> {
    /// The user's Command for the next tick. Call it once a tick.
    pub fn command(&mut self) -> Command {
        self.controls.command(self.stage.sight())
    }

    /// Tells the user, and the terminal, of trouble that stops nothing.
    pub fn complain(&mut self, trouble: &str) {
        (self.home.system.warn)(trouble);
        self.stage.news.push(trouble.to_owned());
    }

    /// Shows the next Snapshot of a game that the user plays, and turns their view if the sim did.
    pub fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        if let Some(angles) = self.stage.sight().and_then(|sight| turn_of(sight.me.id, events)) {
            self.controls.view = angles;
        }
        self.stage.observe(snapshot, events);
    }
}
