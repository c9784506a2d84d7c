//! Checks the keys of each `misc_model` against its model.

use halfspace_client::art::{Art, missing_clip_message};
use halfspace_engine::level::{Entity, ModelPlacement};

use super::entity_linter::EntityLinter;
use super::problem::ProblemKind;

impl EntityLinter<'_> {
    pub(super) fn check_placed_models(&mut self, art: &Art) {
        for entity in self.entities.iter().filter(|entity| entity.class() == ModelPlacement::CLASS) {
            if let Some(placement) = ModelPlacement::of(entity) {
                self.check_placed_model(entity, &placement, art);
            } else {
                let message = format!("this `{}` has no `model`, so it shows nothing", entity.class());
                self.report(ProblemKind::MissingFile, entity, "classname", message);
            }
        }
    }

    fn check_placed_model(&mut self, entity: &Entity, placement: &ModelPlacement, art: &Art) {
        if entity.number_or("scale", 1.0) != placement.scale {
            let (least, most) = ModelPlacement::SCALES.into_inner();
            let message = format!("`scale` should be from {least} to {most}, so it is {}", placement.scale);
            self.report(ProblemKind::BadValue, entity, "scale", message);
        }
        if let Some((clip, model)) = placement.clip.zip(art.model(placement.model))
            && model.animation(clip).is_none()
        {
            let message = format!("`{}` {}", placement.model, missing_clip_message(&model, clip));
            self.report(ProblemKind::MissingClip, entity, "clip", message);
        }
    }
}
