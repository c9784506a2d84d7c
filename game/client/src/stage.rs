//! What is being shown: a level, its Snapshots so far, and the renderer that draws them.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_engine::math::Angles;
use halfspace_engine::render::{Framebuffer, Renderer, Scene, Show, Stats};

use super::Options;
use crate::art::Art;
use crate::present::guides::Guide;
use crate::present::{Canvas, Comfort, Messages, Presenter, trouble};
use halfspace_sim::Rules;
use halfspace_sim::protocol::{Event, PlayerId, PlayerView, Snapshot};

/// Where a [`Source`](super::Source) puts what is to be seen and heard.
#[derive(Default)]
pub struct Stage {
    /// How far it is from the last Snapshot but one to the last, from 0 to 1.
    pub share: f64,
    /// What to press, written under the results or the news of a death.
    pub prompt: String,
    /// The way out of a level that leaks.
    pub trail: Vec<DVec3>,
    pub(crate) guides: BTreeSet<Guide>,
    pub(crate) show: Show,
    /// How long the results have been up.
    pub(crate) seconds_finished: f64,
    /// Art that has come with a level, which the sounds and the interface have yet to take up.
    pub(crate) new_art: Option<Art>,
    /// What the application should tell the user.
    pub(crate) news: Vec<String>,
    set: Option<Set>,
    scene: Scene,
}

struct Set {
    rules: Arc<Rules>,
    me: PlayerId,
    renderer: Renderer,
    presenter: Presenter,
}

/// What the user's player is and can see.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it")]
pub struct Sight<'a> {
    pub level: &'a Level,
    pub rules: &'a Rules,
    pub snapshot: &'a Snapshot,
    pub me: &'a PlayerView,
}

impl Stage {
    /// Shows a level through the eyes of `me`, from `first` on.
    pub fn open(&mut self, level: &Level, rules: Arc<Rules>, art: Art, me: PlayerId, first: Snapshot) {
        let presenter = Presenter::new(level, Arc::clone(&rules), art.clone(), me, first);
        self.set = Some(Set { rules, me, renderer: Renderer::new(level), presenter });
        (self.new_art, self.scene, self.seconds_finished) = (Some(art), Scene::default(), 0.0);
    }

    /// Takes in the next Snapshot, and what happened on the way to it.
    pub fn observe(&mut self, snapshot: Snapshot, events: &[Event]) {
        if let Some(presenter) = self.presenter() {
            presenter.observe(snapshot, events);
        }
    }

    /// Goes on from another moment of the same level, with nothing in between.
    pub fn cut(&mut self, snapshot: Snapshot) {
        self.seconds_finished = 0.0;
        if let Some(presenter) = self.presenter() {
            presenter.reset(snapshot);
            presenter.messages = Messages::default();
        }
    }

    /// Looks through another player's eyes.
    pub fn follow(&mut self, player: PlayerId) {
        if let Some(set) = &mut self.set {
            set.me = player;
            set.presenter.follow(player);
        }
    }

    /// Draws a better compile of the same level from now on.
    pub fn relight(&mut self, level: &Level) {
        if let Some(set) = &mut self.set {
            set.renderer = Renderer::new(level);
        }
    }

    /// Writes `text` in the middle of the view for a moment.
    pub fn say(&mut self, text: &str) {
        if let Some(presenter) = self.presenter() {
            presenter.messages.say(text);
        }
    }

    /// For a free camera, the players' names and chat. There is none until a level is open.
    pub fn presenter(&mut self) -> Option<&mut Presenter> {
        self.set.as_mut().map(|set| &mut set.presenter)
    }

    /// The best compile so far of the level that is open.
    pub fn level(&self) -> Option<&Level> {
        self.set.as_ref().map(|set| set.renderer.level())
    }

    /// `None` unless a level is open and the user's player is in it.
    pub fn sight(&self) -> Option<Sight<'_>> {
        let Set { rules, me, renderer, presenter } = self.set.as_ref()?;
        let snapshot = presenter.latest();
        Some(Sight { level: renderer.level(), rules, snapshot, me: snapshot.player(*me)? })
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.set.as_ref().is_some_and(|set| set.presenter.latest().finished)
    }

    pub(crate) fn is_dead(&self) -> bool {
        self.sight().is_some_and(|sight| sight.me.health <= 0)
    }

    /// Lets the user's time pass, which goes on when the game's does not.
    pub(crate) fn age(&mut self, seconds: f64) {
        self.seconds_finished = if self.is_finished() { self.seconds_finished + seconds } else { 0.0 };
        if let Some(presenter) = self.presenter() {
            presenter.messages.age(seconds);
        }
    }

    /// Stops culling where the camera is, or lets it follow again; and says whether it is now frozen.
    pub(crate) fn toggle_freeze(&mut self) -> bool {
        let frozen = &mut self.scene.frozen_camera;
        *frozen = frozen.is_none().then_some(self.scene.camera);
        frozen.is_some()
    }

    /// Draws the view, if a level is open. A player's own `view` is newer than any Snapshot.
    pub(crate) fn draw(&mut self, view: Option<Angles>, options: &Options, frame: &mut Framebuffer) -> Option<Stats> {
        let (Set { renderer, presenter, .. }, scene) = (self.set.as_mut()?, &mut self.scene);
        presenter.options = Comfort { view_bob: options.view_bob, screen_flashes: options.screen_flashes };
        presenter.aspect = f64::from(frame.width()) / f64::from(frame.height());
        scene.camera.field_of_view = options.field_of_view_at(presenter.aspect);
        presenter.compose(self.share, view, scene);
        self.guides.iter().for_each(|guide| guide.compose(renderer.level(), scene));
        trouble::compose_trail(&self.trail, scene);
        let mut drawing = options.drawing();
        drawing.show = self.show;
        Some(renderer.draw(scene, &drawing, frame))
    }

    /// Draws what covers the whole view: the results, or else the automap if it is open.
    pub(crate) fn draw_cover(&self, canvas: &mut Canvas, automap_zoom: Option<f64>) {
        let Some(Set { presenter, .. }) = &self.set else { return };
        if self.is_finished() {
            presenter.draw_results(canvas, self.seconds_finished, &self.prompt);
        } else if let Some(zoom) = automap_zoom {
            presenter.draw_automap(canvas, zoom);
        }
    }

    /// Draws the HUD, and the scores or the news of a death, until the level is finished.
    pub(crate) fn draw_hud(&self, canvas: &mut Canvas, shows_scores: bool) {
        let Some(Set { presenter, .. }) = self.set.as_ref().filter(|_| !self.is_finished()) else { return };
        presenter.draw_hud(canvas);
        if shows_scores {
            presenter.draw_scoreboard(canvas);
        } else if self.is_dead() {
            presenter.draw_death(canvas, &self.prompt);
        }
    }
}
