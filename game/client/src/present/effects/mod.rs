//! Visual effects: particles, animated sprites, dynamic lights, tracers, beams, decals and debris. All run on game
//! time, so they look the same at any frame rate and freeze in a pause.

mod beams;
mod context;
mod debris;
mod emitter_looks;
mod emitters;
mod events;
mod pools;
mod presets;
mod shards;
mod spawning;
mod trails;

pub(super) use context::EffectContext;
pub(super) use emitters::Emitters;
use glam::DVec3;
pub(super) use pools::Effects;

impl Effects {
    /// Spawns the effects of the Events and simulates everything up to the later Snapshot. `on_bounce` is called
    /// where debris lands hard enough to be heard.
    pub(super) fn update(&mut self, context: &EffectContext, on_bounce: impl FnMut(DVec3)) {
        self.gravity = context.resources.level.gravity();
        self.expire(context.interp.seconds());
        self.spawn_for_events(context);
        self.spawn_trails(context);
        self.simulate(&context.resources.level, context.interp.interval(), on_bounce);
    }
}
