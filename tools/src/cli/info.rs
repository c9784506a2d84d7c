//! `halfspace-tools info`: a level's revision, counts and sizes.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use halfspace_engine::level::Level;
use halfspace_tools::LevelInput;
use halfspace_tools::mods::ModStack;
use halfspace_tools::terminal::{self, Outcome};
use serde_json::{Map, Value, json};

use super::level_argument::{LevelArgument, into_level};
use super::monitor::Monitor;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace-tools info rooms.level --json")]
pub(super) struct Arguments {
    #[command(flatten)]
    level: LevelArgument,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments, mods: &ModStack) -> Outcome {
    let monitor = Monitor::start();
    let input = arguments.level.open(mods, &monitor)?;
    // An old file is migrated as it is opened, so its size is not that of the level written again.
    let stored = match input {
        LevelInput::Compiled(_) => arguments.level.level.metadata().ok().filter(|metadata| metadata.is_file()),
        LevelInput::Source(_) => None,
    };
    let level = into_level(input, monitor)?;
    let file_bytes = stored.map_or_else(|| level.to_bytes().len(), |metadata| metadata.len() as usize);
    let statistics = statistics(&level, file_bytes);
    if arguments.json {
        return terminal::result(Value::Object(statistics));
    }
    for (name, value) in &statistics {
        terminal::result(format_args!("{:<16}{value}", name.replace('_', " ")))?;
    }
    Ok(())
}

pub(super) fn statistics(level: &Level, file_bytes: usize) -> Map<String, Value> {
    let geometry = level.geometry();
    let light = level.light();
    let textures = &level.source().textures;
    let statistics = [
        ("revision", json!(level.revision().number())),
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
    statistics.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}
