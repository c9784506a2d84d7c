//! `halfspace publish`: a static web site that plays levels or demos.

use std::path::{Path, PathBuf};

use halfspace_engine::text::printable_line;
use halfspace_sim::assets::Assets;

use super::demo::is_replay;
use super::{Outcome, open, terminal};
use crate::level_loading::{CompileQuality, ResolvedLevel};
use crate::publish::{Contents, Destination, MAX_TITLE, PlayerFiles, Site};

/// The title of a site that plays the built-in campaign.
const CAMPAIGN_TITLE: &str = "The Drowned Foundry";

#[derive(clap::Args)]
#[command(after_help = "\
The levels that exits lead to are published too, and so are the mods in use. Any static host can serve the site.

Examples:
  halfspace publish -o site
  halfspace publish my-mod/levels/rooms.map -o rooms.zip --zip
  halfspace publish bug.demo -o site")]
pub(super) struct Arguments {
    /// A level's name or file; or a .demo or a .txt script, which the page opens on [default: the campaign]
    #[arg(value_name = "LEVEL")]
    inputs: Vec<PathBuf>,
    /// The folder to write: a new or empty one, or one that `publish` wrote before
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Write DIR.zip instead, as itch.io takes it
    #[arg(long)]
    zip: bool,
    /// The page's title [default: the first level's message]
    #[arg(long, value_name = "TEXT", value_parser = parse_title)]
    title: Option<String>,
    /// The browser player that game/web/build makes [default: web-player, in or beside this program's folder]
    #[arg(long, value_name = "DIR")]
    player: Option<PathBuf>,
}

pub(super) fn run(Arguments { inputs, output, zip, title, player }: Arguments, assets: &Assets) -> Outcome {
    let destination = if zip { Destination::zip(&output)? } else { Destination::folder(&output)? };
    let player = PlayerFiles::open(player.as_deref())?;
    let contents = gather(&inputs, assets)?;
    let is_built_in = inputs.is_empty() && assets.campaign() == Assets::built_in().campaign();
    let title = title.or(is_built_in.then(|| CAMPAIGN_TITLE.into()));
    let site = Site::build(contents, player, title, &|resolved| {
        terminal::note(format_args!("Compiling {}", printable_line(&resolved.name, MAX_TITLE)));
        open::compile(resolved, CompileQuality::Full)
    })?;
    destination.write(&site.files)?;
    let megabytes = |bytes: usize| bytes as f64 / 1e6;
    terminal::note(format_args!(
        "Wrote {}: {:.1} MB, of which a player downloads {:.1} MB before the first level.",
        destination.path().display(),
        megabytes(site.files.values().map(Vec::len).sum()),
        megabytes(site.first_download)
    ));
    Ok(())
}

fn gather(inputs: &[PathBuf], assets: &Assets) -> Outcome<Contents> {
    let mut contents = Contents::new(terminal::warn);
    let (replays, levels): (Vec<_>, Vec<_>) = inputs.iter().partition(|input| is_replay(input));
    if inputs.is_empty() {
        for name in assets.campaign() {
            contents.add_level(ResolvedLevel::from_name(&name, assets)?)?;
        }
    }
    for level in levels {
        contents.add_level(ResolvedLevel::from_path_or_name(level, Path::new(""), assets)?)?;
    }
    contents.follow_exits()?;
    for path in replays {
        contents.add_demo(path, assets, &open::compile)?;
    }
    for line in contents.describe_mods() {
        terminal::note(line);
    }
    Ok(contents)
}

fn parse_title(text: &str) -> Result<String, String> {
    let title = printable_line(text, usize::MAX);
    let is_valid = !title.is_empty() && title == printable_line(text, MAX_TITLE);
    if is_valid { Ok(title) } else { Err(format!("a title has 1 to {MAX_TITLE} characters")) }
}
