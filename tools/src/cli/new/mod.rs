//! `halfspace-tools new`: a small level to start from, and its playback test. No file is ever replaced.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::fs;
use std::path::{Path, PathBuf};

use halfspace_engine::text::is_word_character;
use halfspace_tools::terminal::{self, Outcome};

const LEVEL: &str = include_str!("level.rhai");
const TEST: &str = include_str!("test.txt");
/// The placeholder for the level's name in both templates.
const NAME_PLACEHOLDER: &str = "@NAME@";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  halfspace-tools new cistern
  halfspace-tools new my-mod/levels/cistern")]
pub(super) struct Arguments {
    /// Writes NAME.rhai, and NAME.txt to test it
    name: PathBuf,
}

pub(super) fn run(Arguments { name: path }: &Arguments) -> Outcome {
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = file_name.strip_suffix(".rhai").unwrap_or(&file_name);
    if name.is_empty() || !name.chars().all(|character| is_word_character(character) || "-_ ".contains(character)) {
        return Err(format!("{path:?}: a level's name is made of letters, digits, spaces, `-` and `_`").into());
    }
    let [level, test] = ["rhai", "txt"].map(|extension| path.with_file_name(format!("{name}.{extension}")));
    create(&level, &LEVEL.replace(NAME_PLACEHOLDER, name))?;
    if let Err(error) = create(&test, &TEST.replace(NAME_PLACEHOLDER, name)) {
        fs::remove_file(&level)?;
        return Err(error);
    }
    terminal::note(format_args!("Wrote {} and {}. Next:", level.display(), test.display()));
    terminal::note(format_args!("  halfspace play {} --watch", shell_quoted(&level)));
    terminal::note(format_args!("  halfspace demo verify {}", shell_quoted(&test)));
    Ok(())
}

fn create(path: &Path, text: &str) -> Outcome {
    if terminal::write_new(path, text.as_bytes())? {
        return Ok(());
    }
    Err(format!("{}: it is there already, so nothing was written", path.display()).into())
}

fn shell_quoted(path: &Path) -> String {
    let text = path.display().to_string();
    let is_special = |character: char| character.is_ascii_punctuation() && !"-_./\\:".contains(character);
    if text.contains(is_special) {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else if text.contains(' ') {
        format!("\"{text}\"")
    } else {
        text
    }
}
