//! Two runs' paths on their level's floor plan.

use halfspace_engine::level::Level;
use halfspace_engine::render::Framebuffer;
use halfspace_engine::text::{printable, truncate};
use halfspace_replay::race::Ghost;
use halfspace_sim::protocol::Tick;
use halfspace_tools::floor_plan::{Annotation, Shape, draw_annotated};

use crate::cli::Outcome;

/// Each run's colour and width. The second is narrower, so that both show where they coincide.
const PENS: [(u32, f32); 2] = [(0xff58_d8cc, 5.0), (0xffff_9028, 2.0)];
const SPLIT: u32 = 0xffff_ffff;
const DIFFERENCE: u32 = 0xffff_4434;
/// What fits the legend.
const MAX_NAME: usize = 32;

/// `runs` are each with its name. `difference` is the tick at which they first differ, if they do.
pub(super) fn draw(
    level: &Level,
    title: &str,
    runs: [(&str, &Ghost); 2],
    difference: Option<Tick>,
) -> Outcome<Framebuffer> {
    let mut annotations = Vec::new();
    for ((name, ghost), (colour, width)) in runs.into_iter().zip(PENS) {
        let meaning = truncate(&printable(name), MAX_NAME).to_owned();
        let end = ghost.lines().last().and_then(|line| line.last().copied()).map(|end| Shape::Dot(end, String::new()));
        let shapes = ghost.lines().map(|line| Shape::Line(line, width)).chain(end);
        annotations.extend(shapes.map(|shape| Annotation { shape, colour, meaning: meaning.clone() }));
    }
    let [(_, first), _] = runs;
    let mut dot = |tick, label: String, colour, meaning: &str| {
        let shape = first.at(tick).map(|pose| Shape::Dot(pose.feet.as_dvec3(), label));
        annotations.extend(shape.map(|shape| Annotation { shape, colour, meaning: meaning.into() }));
    };
    for split in &first.log.splits {
        dot(split.tick, split.name.clone(), SPLIT, "split");
    }
    if let Some(tick) = difference {
        dot(tick, format!("tick {}", tick.0), DIFFERENCE, "first difference");
    }
    Ok(draw_annotated(level, &printable(title), &annotations)?)
}
