//! The inputs of the first-person view in one frame.

use halfspace_sim::protocol::PlayerView;

use crate::present::entity_models::WalkCycle;
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

/// Accessibility settings for motion and flashes, each from 0 (off) to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ComfortSettings {
    /// Scales all involuntary view motion: bob, roll, kick and shake.
    pub view_bob: f64,
    /// Scales the screen tint, and the light of shots and explosions.
    pub screen_flashes: f64,
}

impl Default for ComfortSettings {
    fn default() -> Self {
        Self { view_bob: 1.0, screen_flashes: 1.0 }
    }
}

/// The viewing player's state in the frame that is being built.
pub(in crate::present) struct ViewContext<'a> {
    pub(in crate::present) resources: &'a LevelResources,
    pub(in crate::present) interp: &'a Interpolation<'a>,
    pub(in crate::present) player: &'a PlayerView,
    pub(in crate::present) walk_cycle: WalkCycle,
    pub(in crate::present) comfort: ComfortSettings,
}
