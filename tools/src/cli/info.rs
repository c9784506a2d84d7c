//! `halfspace-tools info`: a level's counts and sizes.

use halfspace_engine::level::Level;
use halfspace_tools::terminal::{self, Outcome};
use serde_json::{Map, Value, json};

use super::open::Named;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace-tools info rooms.level --json")]
pub(super) struct Arguments {
    #[command(flatten)]
    level: Named,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let level = arguments.level.compiled()?;
    let facts = facts(&level, level.to_bytes().len());
    if arguments.json {
        return terminal::result(Value::Object(facts));
    }
    facts.iter().try_for_each(|(name, value)| terminal::result(format_args!("{:<16}{value}", name.replace('_', " "))))
}

pub(super) fn facts(level: &Level, file_bytes: usize) -> Map<String, Value> {
    let (geometry, light, textures) = (level.geometry(), level.light(), &level.source().textures);
    let facts = [
        ("file_bytes", json!(file_bytes)),
        ("map_bytes", json!(level.source().map.len())),
        ("size", json!(geometry.world().bounds.size().round().as_ivec3())),
        ("entities", json!(geometry.entities.len())),
        ("brush_models", json!(geometry.models.len())),
        ("solids", json!(geometry.solids.len())),
        ("planes", json!(geometry.planes.len() / 2)),
        ("nodes", json!(geometry.nodes.len())),
        ("bevels", json!(level.bevels().count())),
        ("leaves", json!(geometry.leaves.len())),
        ("cells", json!(geometry.cells.len())),
        ("portals", json!(geometry.portals.len())),
        ("pvs_density", json!((level.visibility().density() * 1e4).round() / 1e4)),
        ("faces", json!(geometry.faces.len())),
        ("vertices", json!(geometry.vertices.len())),
        ("textures", json!(textures.len())),
        ("texels", json!(textures.iter().map(|texture| texture.image.texels().len()).sum::<usize>())),
        ("luxels", json!(light.lightmaps.iter().flatten().map(|lightmap| lightmap.luxels.len()).sum::<usize>())),
        ("light_probes", json!(light.grid.probes.len())),
    ];
    facts.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}
