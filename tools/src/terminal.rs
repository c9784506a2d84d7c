//! Terminal output for both binaries: lines, a progress bar, shell completions and output files. `println!` and
//! `eprintln!` panic on a closed pipe; nothing here does. Lines quote file names, so their control characters are
//! escaped.
#![expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "it uses files")]

use std::env;
use std::error::Error;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use halfspace_engine::png;
use halfspace_engine::render::Framebuffer;
use halfspace_engine::text::escape_controls;
use indicatif::{ProgressFinish, ProgressStyle};

pub use crate::files::AtomicFile;
pub use crate::reserved_names::refuse_reserved_names;
use crate::{Progress, write_atomically};

/// The result of a subcommand. An error names its own file and cause, and is printed as it is.
pub type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// Parses the process's arguments, or exits with the usage.
pub fn parse_arguments<T: clap::Parser>() -> T {
    T::try_parse().unwrap_or_else(|error| {
        // The error quotes the argument at fault, which a shell may have taken from a file's name.
        let escaped = env::args_os().map(|argument| escape_controls(&argument.to_string_lossy()));
        T::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

/// Prints a result on standard output. A closed pipe, as `head` leaves, is no error: the command still writes its files
/// and gives its exit status.
pub fn result(line: impl Display) -> Outcome {
    print_if_open(line).map(drop)
}

/// Prints a result, and returns whether standard output is still open.
pub fn print_if_open(line: impl Display) -> Outcome<bool> {
    print_unescaped(&escape_controls(&line.to_string()))
}

fn print_unescaped(text: &str) -> Outcome<bool> {
    match writeln!(io::stdout(), "{text}") {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(format!("standard output: {cause}").into()),
        written => Ok(written.is_ok()),
    }
}

/// Prints a message on standard error. A failure is ignored, since there is nowhere to report it.
pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", escape_controls(&line.to_string()));
}

/// The exit status for `outcome`. Prints the error, if there is one.
pub fn exit_code(outcome: Outcome) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    note(format_args!("error: {error}"));
    ExitCode::FAILURE
}

/// Writes a command's output file atomically, and never over one of the command's `inputs`, by any name.
pub fn write_output(path: &Path, bytes: &[u8], inputs: &[&Path]) -> Outcome {
    guard_output(path, inputs)?;
    Ok(write_atomically(path, bytes).map_err(|cause| format!("{}: {cause}", path.display()))?)
}

/// Creates a file and its parent folders, unless the file exists. Returns whether it wrote the file.
pub fn write_new(path: &Path, bytes: &[u8]) -> Outcome<bool> {
    refuse_reserved_names(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|cause| format!("{}: {cause}", folder.display()))?;
    let written = match File::create_new(path) {
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => return Ok(false),
        Err(cause) => Err(cause),
        // A partial file would be taken for the user's own the next time.
        Ok(mut file) => file.write_all(bytes).inspect_err(|_| _ = fs::remove_file(path)),
    };
    written.map(|()| true).map_err(|cause| format!("{}: {cause}", path.display()).into())
}

/// Refuses an output that is one of `inputs`, or has a reserved name. Call it first for a file that is streamed, or
/// written only after long work.
pub fn guard_output(path: &Path, inputs: &[&Path]) -> Outcome {
    refuse_reserved_names(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let is_input = |output| inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == output));
    if path.canonicalize().is_ok_and(is_input) {
        return Err(format!("{}: the output would replace the input", path.display()).into());
    }
    Ok(())
}

/// Writes `frame` as a PNG file, in the manner of [`write_output`].
pub fn write_png(path: &Path, frame: &Framebuffer, inputs: &[&Path]) -> Outcome {
    write_output(path, &png::encode(frame)?, inputs)
}

/// A progress bar. It shows only where standard error is a terminal, and clears itself when it is dropped.
pub struct ProgressBar(indicatif::ProgressBar);

impl ProgressBar {
    const STEPS: f32 = 1000.0;

    /// An empty bar.
    pub fn start() -> Self {
        let style = ProgressStyle::with_template("{prefix:>10} [{bar:32}] {percent:>3}% {msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        Self(indicatif::ProgressBar::new(Self::STEPS as u64).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    /// Shows the current activity, and the fraction of the whole that is done, from 0 to 1.
    pub fn show(&self, activity: impl Display, fraction: f32) {
        self.0.set_prefix(activity.to_string());
        self.0.set_position((fraction * Self::STEPS) as u64);
    }

    /// Shows how far a compile is.
    pub fn show_compile(&self, progress: Progress) {
        self.show(progress.stage, progress.overall);
        if let Some(warning) = progress.warning {
            self.note(format_args!("warning: {warning}"));
        }
        if let Some(unshot) = progress.unshot {
            self.0.set_message(format!("{:.1}% of the energy left", unshot * 100.0));
        }
    }

    /// Prints a message above the bar.
    pub fn note(&self, line: impl Display) {
        self.0.suspend(|| note(line));
    }
}

/// The `completions` subcommand.
#[derive(clap::Args)]
pub struct Completions {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

impl Completions {
    /// Prints the script that completes `command`.
    pub fn print(&self, mut command: clap::Command) -> Outcome {
        // The generator would panic on a closed pipe.
        let name = command.get_name().to_owned();
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, &name, &mut script);
        // Its script for Bash spells a hyphen in the program's name in two ways, and would complete no flags.
        let script = String::from_utf8(script)?.replace(&name.replace('-', "__subcmd__"), &name.replace('-', "__"));
        print_unescaped(script.trim_end()).map(drop)
    }
}
