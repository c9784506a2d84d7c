//! `halfspace editor-setup`: installs the game's configuration for TrenchBroom.

use std::path::PathBuf;

use halfspace_sim::assets::Assets;

use super::{Outcome, terminal};
use crate::editor;
use crate::platform::folders;

#[derive(clap::Args)]
#[command(after_help = "\
Run it again after an update, or with --mod for a mod's entities and textures. Files that you changed are kept.

Examples:
  halfspace editor-setup
  halfspace editor-setup --mod my-mod")]
pub(super) struct Arguments {
    /// The folder for the game's files, or a folder called `games` to make it in [default: TrenchBroom's own]
    #[arg(long, value_name = "DIR")]
    dir: Option<PathBuf>,
    /// Replace the files that you changed, too
    #[arg(long)]
    force: bool,
}

pub(super) fn run(Arguments { dir, force }: Arguments, assets: &Assets) -> Outcome {
    let folder = dir.or_else(folders::editor_games).ok_or("TrenchBroom's folder is not known: give it with --dir")?;
    let folder = if folder.ends_with("games") { folder.join(editor::GAME_NAME) } else { folder };
    let report = editor::install(&editor::game_files(assets, &std::env::current_exe()?)?, &folder, force)?;
    for path in &report.kept {
        terminal::warn(&format!("{}: kept, since it was changed; --force replaces it", path.display()));
    }
    terminal::note(format_args!("Wrote {} files in {}.", report.written, folder.display()));
    terminal::note(format_args!("Start TrenchBroom and choose New map, then {}.", editor::GAME_NAME));
    Ok(())
}
