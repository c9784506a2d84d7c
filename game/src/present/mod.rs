//! From Snapshots and Events to a Scene and the text over it. Nothing here is read by the sim, and its random
//! numbers are its own, so no look can change a game.

mod bursts;
mod canvas;
mod effects;
mod messages;
mod moment;
pub mod overlays;
mod things;
pub mod trouble;
mod wreckage;

use std::mem;

pub use canvas::{ALARM, Canvas, TEAL};
use effects::Effects;
use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Mover, Scene};
pub use messages::Messages;
use moment::Moment;

use crate::library::Art;
use crate::protocol::{Event, PlayerId, Snapshot, Who};

/// Shows the World as one player sees it.
pub struct Presenter {
    level: Level,
    me: PlayerId,
    before: Snapshot,
    latest: Snapshot,
    /// The entity of each brush model.
    owners: Vec<usize>,
    effects: Effects,
    art: Art,
    /// What the player is being told.
    pub messages: Messages,
}

impl Presenter {
    /// Starts at `first`. Only the geometry of `level` is used, so a fast compile serves for good.
    pub fn new(level: &Level, me: PlayerId, first: Snapshot) -> Self {
        let mut owners = vec![0; level.geometry().models.len()];
        for (index, entity) in level.entities().iter().enumerate() {
            if let Some(model) = entity.model {
                owners[model.index()] = index;
            }
        }
        let (effects, art, messages) = Default::default();
        Self { level: level.clone(), me, before: first.clone(), latest: first, owners, effects, art, messages }
    }

    /// The newest Snapshot.
    pub fn latest(&self) -> &Snapshot {
        &self.latest
    }

    /// Takes in the next Snapshot, and what happened on the way to it.
    pub fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        self.before = mem::replace(&mut self.latest, snapshot);
        if self.latest.tick > self.before.tick {
            self.effects.tick(&self.level);
        }
        for event in events {
            match event {
                Event::Message { player, text } if *player == self.me => self.messages.say(text),
                Event::Hurt { who: Who::Player(player), damage, .. } if *player == self.me => {
                    self.effects.hurt(*damage)
                }
                Event::Noise { noise, at } => self.effects.noise(&self.level, *noise, *at),
                Event::Explosion { at, .. } => self.effects.explode(&self.level, *at),
                _ => {}
            }
        }
    }

    /// Fills `scene` with the moment that is `share` of the way from the last Snapshot but one to the last.
    /// A player's own `view` is newer than any Snapshot, so it is used as it is.
    pub fn compose(&mut self, share: f64, view: Option<Angles>, scene: &mut Scene) {
        let moment = Moment { before: &self.before, after: &self.latest, share };
        scene.clear();
        scene.time = moment.seconds();
        if let Some((eye, angles)) = moment.view(self.me) {
            (scene.camera.eye, scene.camera.angles) = (eye, view.unwrap_or(angles));
        }
        scene.styles_off.extend((0..=u8::MAX).filter(|&style| self.latest.dark.has(style)));
        scene.movers.extend(moment.brushes().map(|brush| {
            let mut mover = Mover::new(self.owners[brush.model.index()], brush.offset);
            mover.pressed = brush.pressed;
            mover
        }));
        things::compose(&moment, &self.art, scene);
        self.effects.compose(share, &self.art, scene);
    }
}
