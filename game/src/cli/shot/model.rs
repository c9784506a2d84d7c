//! `halfspace shot` of a model: draws its clips, and prints what its row needs to know.

use std::path::Path;
use std::sync::Arc;

use halfspace_client::art::{UiArt, missing_clip_message};
use halfspace_engine::asset::{AnimationId, Model};
use halfspace_engine::text::printable;
use halfspace_tools::read_file;

use crate::cli::render_flags::RenderFlags;
use crate::cli::{Outcome, terminal};
use crate::headless::ClipSheet;

const DEFAULT_CELL: [u32; 2] = [160, 160];

pub(super) fn is_model(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["glb", "gltf"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

pub(super) fn run(input: &Path, names: &[String], render: &RenderFlags, output: &Path) -> Outcome {
    let in_file = |cause: String| format!("{}: {cause}", input.display());
    let model = Arc::new(read(input).map_err(in_file)?);
    for &warning in model.warnings() {
        terminal::warn(&in_file(warning.into()));
    }
    let clips = chosen_clips(&model, names).map_err(in_file)?;
    let font = &UiArt::built_in().font;
    let sheet = ClipSheet { model: &model, clips: &clips, cell: render.size.unwrap_or(DEFAULT_CELL), font };
    let too_large = || in_file("the poses do not fit one picture; use --clip or a smaller --size".into());
    terminal::write_png(output, &sheet.draw(&render.settings()).ok_or_else(too_large)?, &[input])?;
    describe(&model)
}

fn read(path: &Path) -> Result<Model, String> {
    let read_sibling = |name: &str| read_file(&path.with_file_name(name)).map_err(|cause| format!("`{name}`: {cause}"));
    let bytes = read_file(path).map_err(|cause| cause.to_string())?;
    let model = Model::decode_among(&bytes, &read_sibling).map_err(|cause| cause.to_string())?;
    if model.rest_bounds().size().max_element() > 0.0 { Ok(model) } else { Err("has no triangles".into()) }
}

/// The clips called `names`. With no names, the rest pose and every clip.
fn chosen_clips<'a>(model: &'a Model, names: &'a [String]) -> Result<Vec<(Option<AnimationId>, &'a str)>, String> {
    if names.is_empty() {
        let clips = model.animations().map(|(clip, name)| (Some(clip), name));
        return Ok([(None, "at rest")].into_iter().chain(clips).collect());
    }
    let find = |name: &'a String| model.animation(name).map(|clip| (Some(clip), name.as_str()));
    names.iter().map(|name| find(name).ok_or_else(|| missing_clip_message(model, name))).collect()
}

fn describe(model: &Model) -> Outcome {
    let [length, width, height] = model.rest_bounds().size().to_array();
    let triangles = model.triangles(&model.posed(None, 0.0)).len();
    terminal::result(format_args!("size: {length:.1} long, {width:.1} wide, {height:.1} tall; {triangles} triangles"))?;
    let with_meshes = model.part_names().enumerate().filter(|&(part, _)| model.part_bounds(part).is_some());
    let parts: Vec<&str> = with_meshes.map(|(_, name)| name).collect();
    terminal::result(format_args!("parts: {}", printable(&parts.join(", "))))?;
    for (clip, name) in model.animations() {
        terminal::result(format_args!("clip: {} ({:.2} s)", printable(name), model.duration(clip)))?;
    }
    Ok(())
}
