//! What happened in a tick that no Snapshot shows. The sim never reads these back.

use glam::DVec3;
use halfspace_engine::math::Angles;
use serde::{Deserialize, Serialize};

use super::PlayerId;

/// Something that happened once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Event {
    /// The sim turned a player, whose next Commands should look on from there.
    Turned {
        /// Who was turned.
        player: PlayerId,
        /// The new view.
        angles: Angles,
    },
    /// The level has something to say.
    Message {
        /// Whom it is for.
        player: PlayerId,
        /// The mapper's words.
        text: String,
    },
    /// Something can be heard.
    Noise {
        /// What.
        noise: Noise,
        /// Where.
        at: DVec3,
    },
    /// A player lost health.
    Hurt {
        /// Who.
        player: PlayerId,
        /// How much.
        damage: i32,
    },
    /// A missile blew up.
    Explosion {
        /// Where.
        at: DVec3,
    },
    /// A player reached an exit.
    Finished {
        /// The level that it leads to.
        next: Option<String>,
    },
}

/// A kind of thing that is heard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is named for what makes it")]
pub enum Noise {
    Jump,
    Landing,
    Splash,
    MoverStart,
    MoverStop,
    Button,
    Locked,
    Teleport,
    Secret,
    Pickup,
    Launch,
    Bounce,
}
