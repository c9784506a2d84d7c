//! What a level has put on one player's screen: its fog, a text and a cutscene.

use serde::{Deserialize, Serialize};

use crate::protocol::{CameraView, Fog, Tick};
use crate::scenario::{CutsceneDef, Scenario, TriggerEffect, level_fog};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Screen {
    fog: Option<FogBlend>,
    /// The entity whose message it shows, and until when.
    text: Option<(u32, Tick)>,
    pub(super) cutscene: Option<Cutscene>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct FogBlend {
    from: Fog,
    to: Fog,
    since: Tick,
    until: Tick,
}

/// A cutscene in progress.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Cutscene {
    /// The index of its trigger.
    pub(super) trigger: usize,
    pub(super) since: Tick,
    /// How many of its pages have begun.
    pub(super) pages: usize,
    /// Whether the buttons that skip it were held in the last tick.
    pub(super) is_held: bool,
}

impl Cutscene {
    pub(super) fn def<'a>(&self, scenario: &'a Scenario) -> Option<&'a CutsceneDef> {
        if let TriggerEffect::Cutscene(def) = &scenario.triggers.get(self.trigger)?.effect { Some(def) } else { None }
    }

    pub(super) fn seconds(&self, now: Tick) -> f64 {
        now.seconds() - self.since.seconds()
    }
}

impl Screen {
    pub(crate) fn fog(&self, now: Tick) -> Option<Fog> {
        self.fog.map(|FogBlend { from, to, since, until }| {
            if now >= until {
                to
            } else {
                from.lerp(
                    to,
                    f64::from(now.0.saturating_sub(since.0)) / f64::from(until.0.saturating_sub(since.0).max(1)),
                )
            }
        })
    }

    /// Blends from the present fog to `to`, unless it is already on its way there.
    pub(crate) fn blend_fog(&mut self, scenario: &Scenario, to: Fog, seconds: f64, now: Tick) {
        if self.fog.is_none_or(|blend| blend.to != to) {
            let from = self.fog(now).unwrap_or_else(|| level_fog(scenario.level()));
            self.fog = Some(FogBlend { from, to, since: now, until: now.after(seconds) });
        }
    }

    pub(super) fn fog_only(&self) -> Self {
        Self { fog: self.fog, ..Self::default() }
    }

    /// The entity whose message is shown.
    pub(crate) fn text(&self, scenario: &Scenario, now: Tick) -> Option<u32> {
        let page = self.cutscene.and_then(|it| Some(it.def(scenario)?.pages.get(it.pages.checked_sub(1)?)?.entity));
        page.or(self.text.filter(|&(_, until)| now < until).map(|(entity, _)| entity))
    }

    /// Shows the message of `entity`, and returns whether it was not shown already.
    pub(crate) fn show_text(&mut self, entity: u32, seconds: f64, now: Tick) -> bool {
        self.text.replace((entity, now.after(seconds))).is_none_or(|(shown, until)| shown != entity || now >= until)
    }

    pub(crate) fn camera(&self, scenario: &Scenario, now: Tick) -> Option<CameraView> {
        self.cutscene.and_then(|cutscene| Some(cutscene.def(scenario)?.view(cutscene.seconds(now))))
    }

    /// Whether any cutscene is one of the level's, and the player `is_frozen` only for that.
    pub(crate) fn is_valid(&self, scenario: &Scenario, is_frozen: bool) -> bool {
        self.cutscene.is_some() == is_frozen && self.cutscene.is_none_or(|cutscene| cutscene.def(scenario).is_some())
    }
}
