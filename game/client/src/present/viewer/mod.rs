//! What it is like to be the player: a head that bobs, kicks and falls, a weapon in hand, and washes of colour.
//! None of it moves the aim.

mod hand;
mod head;
mod rumble;
mod wash;

use glam::DVec3;
use halfspace_engine::math::Angles;
use halfspace_engine::render::Scene;
use hand::Hand;
pub(super) use hand::muzzle_offset;
use head::Head;
pub use rumble::Rumble;
pub(super) use wash::ENDING_SECONDS;
use wash::Wash;

use super::cast::Gait;
use super::moment::Moment;
use super::theatre::Theatre;
use halfspace_sim::protocol::{AttackKind, Event, PlayerView};

/// How much of what upsets some players is shown, each from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comfort {
    /// Every movement of the view that the player did not ask for: bob, lean, kick and shake.
    pub view_bob: f64,
    /// Washes of colour over the view, and the light of shots and blasts.
    pub screen_flashes: f64,
}

impl Default for Comfort {
    fn default() -> Self {
        Self { view_bob: 1.0, screen_flashes: 1.0 }
    }
}

/// The player at the moment that is being composed.
pub(super) struct Subject<'a> {
    pub(super) theatre: &'a Theatre,
    pub(super) moment: &'a Moment<'a>,
    pub(super) player: &'a PlayerView,
    pub(super) gait: Gait,
    pub(super) comfort: Comfort,
}

#[derive(Default)]
pub(super) struct Viewer {
    head: Head,
    hand: Hand,
    wash: Wash,
    pub(super) rumble: Option<Rumble>,
}

impl Viewer {
    /// Takes in what befell `player` between the Snapshots of `moment`.
    pub(super) fn observe(&mut self, theatre: &Theatre, moment: &Moment, player: &PlayerView, events: &[Event]) {
        self.head.observe(moment, player);
        for event in events {
            self.head.hear(theatre, moment.seconds(), player, event);
            self.wash.hear(moment.seconds(), player.id, event);
            let felt = self.rumble.into_iter().chain(Rumble::of(theatre, player, event));
            self.rumble = felt.reduce(Rumble::max);
        }
    }

    /// Sets the camera, the weapon and the wash, and gives the place in the world at which the muzzle seems to be.
    pub(super) fn compose(&mut self, subject: &Subject, view: Angles, aspect: f64, scene: &mut Scene) -> Option<DVec3> {
        let motion = self.head.compose(subject, view, &mut scene.camera);
        scene.flash = self.wash.colour(subject);
        self.hand.compose(subject, view, motion, aspect, scene)
    }
}

/// How strongly a blast at `at` is felt by `player`, from 0 to 1.
fn shock(theatre: &Theatre, player: &PlayerView, attack: AttackKind, at: DVec3) -> f64 {
    /// It is felt this many times as far as it hurts.
    const REACH: f64 = 4.0;
    let reach = theatre.rules.attacks.get(attack).map_or(0.0, |attack| attack.splash_radius * REACH);
    (1.0 - at.distance(player.position) / reach.max(1.0)).max(0.0)
}
