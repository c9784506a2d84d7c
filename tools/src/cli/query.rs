//! `halfspace-tools query`: questions about the static world, answered by the code that the game runs.

use std::io::{self, BufRead, Read};

use glam::{DVec3, Vec3};
use halfspace_engine::collision::{self, Ellipsoid};
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::Level;
use halfspace_engine::math::colour;
use halfspace_tools::mods::ModStack;
use halfspace_tools::terminal::{self, Outcome};
use serde_json::{Value, json};

use super::level_argument::LevelArgument;

/// The longest question, in bytes.
const MAX_LINE_BYTES: u64 = 4096;
const RADII: std::ops::RangeInclusive<f64> = 0.01..=4096.0;
const QUESTIONS: &str = "contents A, ray A B, sweep RXY RZ A B, pvs A B or light A B, where A and B are X Y Z";

#[derive(clap::Args)]
#[command(after_help = r#"Questions, where A and B are X Y Z:
  contents A          {"contents": "empty"}, or solid, water, slime, lava, sky
  ray A B             {"fraction": 0.42}: the share of the way before solid or sky
  sweep RXY RZ A B    the same for an ellipsoid with these radii; clip brushes stop it too
  pvs A B             {"visible": true}
  light A B           {"light": [r, g, b]}: the linear light where that ray lands

Example:
  echo ray 0 0 64 0 0 -64 | halfspace-tools query rooms.level"#)]
pub(super) struct Arguments {
    #[command(flatten)]
    level: LevelArgument,
}

pub(super) fn run(arguments: &Arguments, mods: &ModStack) -> Outcome {
    let level = arguments.level.compiled(mods)?;
    let mut input = io::stdin().lock();
    let mut line = Vec::new();
    while input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? > 0 {
        let answer = if line.len() as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
            Err(format!("the line is longer than {MAX_LINE_BYTES} bytes"))
        } else {
            answer(&level, String::from_utf8_lossy(&line).trim_start_matches('\u{feff}'))
        };
        if !terminal::print_if_open(answer.unwrap_or_else(|cause| json!({ "error": cause })))? {
            break;
        }
        line.clear();
    }
    Ok(())
}

fn answer(level: &Level, question: &str) -> Result<Value, String> {
    let mut words = question.split_whitespace();
    let kind = words.next().unwrap_or_default();
    let number = |word: &str| {
        let number = word.parse::<f64>().ok().filter(|number| number.abs() <= 2.0 * MAX_COORDINATE);
        number.ok_or_else(|| format!("`{word}` is not a number within ±{}", 2.0 * MAX_COORDINATE))
    };
    let numbers = words.map(number).collect::<Result<Vec<f64>, String>>()?;
    let ends = |numbers: &[f64]| (DVec3::from_slice(numbers), DVec3::from_slice(&numbers[3..]));
    Ok(match (kind, &numbers[..]) {
        ("contents", &[x, y, z]) => json!({ "contents": collision::contents(level, DVec3::new(x, y, z)) }),
        ("ray", line) if line.len() == 6 => {
            let (from, to) = ends(line);
            json!({ "fraction": collision::ray(level, from, to).map_or(1.0, |hit| hit.fraction) })
        }
        ("sweep", &[radius_xy, radius_z, ref line @ ..]) if line.len() == 6 => {
            if !RADII.contains(&radius_xy) || !RADII.contains(&radius_z) {
                return Err(format!("a radius must be from {} to {}", RADII.start(), RADII.end()));
            }
            let (from, to) = ends(line);
            let hit = collision::sweep(level, Ellipsoid::new(radius_xy, radius_z), from, to);
            json!({ "fraction": hit.map_or(1.0, |hit| hit.fraction) })
        }
        ("pvs", line) if line.len() == 6 => json!({ "visible": level.might_see(ends(line).0, ends(line).1) }),
        ("light", line) if line.len() == 6 => {
            let factor = light_factor_at_hit(level, ends(line)).ok_or("the ray lands on no face")?;
            json!({ "light": colour::to_linear(factor) })
        }
        _ => return Err(format!("the question is not one of: {QUESTIONS}")),
    })
}

/// The lightmap's factor on the texture at the point where the ray hits.
fn light_factor_at_hit(level: &Level, (from, to): (DVec3, DVec3)) -> Option<Vec3> {
    let hit = collision::ray(level, from, to)?;
    let face = hit.face(level)?;
    let geometry = level.geometry();
    let texel = geometry.mappings[geometry.faces[face].mapping].texel(hit.point);
    Some(level.light().lightmap(face).map_or(Vec3::ONE, |lightmap| lightmap.factor_at(texel)))
}
