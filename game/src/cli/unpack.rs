//! `halfspace unpack`: the built-in assets as files, to start a mod from.

use std::path::PathBuf;

use halfspace_sim::assets::{Assets, MOD_FOLDERS};

use super::{Outcome, terminal};

#[derive(clap::Args)]
#[command(after_help = "\
Existing files are not overwritten.

Examples:
  halfspace unpack my-mod
  halfspace unpack my-mod rules models/machines/rusher")]
pub(super) struct Arguments {
    /// Where to write the files
    folder: PathBuf,
    /// Only the files whose paths start with this [default: all]
    #[arg(value_name = "PATH")]
    only: Vec<String>,
}

pub(super) fn run(Arguments { folder, only }: Arguments) -> Outcome {
    let assets = Assets::built_in();
    let listed = |top: &'static str| assets.list(top).into_iter().map(move |path| format!("{top}/{path}"));
    let mut paths: Vec<String> = MOD_FOLDERS.into_iter().flat_map(listed).collect();
    if let Some(prefix) = only.iter().find(|prefix| !paths.iter().any(|path| path.starts_with(*prefix))) {
        return Err(
            format!("no built-in file begins with {prefix:?}; the folders are {}", MOD_FOLDERS.join(", ")).into()
        );
    }
    paths.retain(|path| only.is_empty() || only.iter().any(|prefix| path.starts_with(prefix)));

    let mut written = 0;
    for path in &paths {
        let bytes = assets.read(path)?.map(|file| file.bytes).unwrap_or_default();
        written += usize::from(terminal::write_new(&folder.join(path), &bytes)?);
    }
    let kept =
        if written < paths.len() { format!("; {} were there already", paths.len() - written) } else { "".into() };
    terminal::note(format_args!("Wrote {written} files in {}{kept}.", folder.display()));
    Ok(())
}
