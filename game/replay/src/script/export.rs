//! Exports a single-player demo as a script that takes exactly the same steps, with the files that it needs.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use halfspace_engine::level::Revision;
use halfspace_engine::text::printable;
use halfspace_engine::text::{file_stem, is_word_character};
use halfspace_sim::protocol::{Buttons, Cheat, Command, PlayerId, Tick};
use halfspace_sim::{Rules, RunningGame, Settings, StartingPlayers, Step, forced_angles};

use super::interpreter::next_level_settings;
use super::parse::{KEYS, MODES};
use crate::condition::Condition;
use crate::demo::{Check, Demo, DemoError, LevelBundle, LoadedBundle, Part, VerifyError};
use crate::tokens::Tokens;

pub(super) const ME: PlayerId = PlayerId(0);
/// Each file is a whole level or World, and all are held in memory.
const MAX_FILES: usize = 4096;

/// The column of the comments that give ticks.
const COMMENT_COLUMN: usize = 40;

/// Why a demo cannot be a script.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ExportError {
    #[error(transparent)]
    Verify(#[from] VerifyError),
    #[error(transparent)]
    Invalid(#[from] DemoError),
    #[error("only a demo of one player can be written as a script")]
    Multiplayer,
    #[error("its script would need more than the limit of {MAX_FILES} files")]
    TooManyFiles,
}

/// A file that an exported script names.
pub enum Attachment {
    /// A level or a rule table.
    Bytes(Vec<u8>),
    /// A game to write as a save file.
    Save(Box<RunningGame>),
}

/// A script and its files.
#[derive(Default)]
pub struct Export {
    /// The script.
    pub text: String,
    /// Each with its path from the script's folder.
    pub files: Vec<(String, Attachment)>,
    folder: String,
    /// The revision that the script names, which `level` and `next` lines are played under.
    revision: Revision,
    /// How often each lower-case file name has been used.
    names: BTreeMap<String, usize>,
    /// The Command that is being held, the tick before its first, and for how many ticks so far.
    held: Option<(Command, Tick, u32)>,
    /// The script's current yaw and pitch, in a Command's units, if they are known.
    view: Option<(u16, i16)>,
}

impl Demo {
    /// This demo as a script, whose files go in `folder` beside it. It must verify on `loaded`.
    pub fn to_script(&self, loaded: &[LoadedBundle], folder: &str) -> Result<Export, ExportError> {
        self.verify(loaded)?;
        let mut export = Export::new(folder, self.revision());
        let mut previous = None;
        for (index, part) in self.parts.iter().enumerate() {
            let mut game = self.begin(index, loaded)?;
            export.start_part(self.bundle_of(part), &game, previous.as_ref());
            if export.files.len() > MAX_FILES {
                return Err(ExportError::TooManyFiles);
            }
            export.write_steps(part, &mut game)?;
            export.end_part(&game);
            previous = Some((game, self.bundle_of(part)));
        }
        Ok(export)
    }
}

impl Export {
    pub(super) fn new(folder: &str, revision: Revision) -> Self {
        let mut export = Self { folder: folder.to_owned(), revision, ..Self::default() };
        export.line(format_args!("revision {revision}"));
        export
    }

    /// Writes the simplest lines that lead to `game`. Loading a save is the fallback, since it can reach any state.
    pub(super) fn start_part(
        &mut self,
        bundle: &LevelBundle,
        game: &RunningGame,
        previous: Option<&(RunningGame, &LevelBundle)>,
    ) {
        let settings = game.scenario().settings();
        match previous {
            _ if !game.is_fresh() => self.load(game),
            None if *game.starting_players() == StartingPlayers::Alone(None) => {
                let level = self.attach_level(bundle, game);
                self.line(format_args!("level {level}"));
                self.set_up(bundle, settings);
            }
            Some((previous, previous_bundle))
                if (*previous_bundle, previous.starting_players(), previous.scenario().settings())
                    == (bundle, game.starting_players(), settings) =>
            {
                self.line("\nrestart");
            }
            Some((previous, previous_bundle))
                if (&previous_bundle.tables, &previous.onward_player(), next_level_settings(previous))
                    == (&bundle.tables, game.starting_players(), settings)
                    && bundle.revision() == self.revision =>
            {
                let level = self.attach_level(bundle, game);
                self.line(format_args!("\nnext {level}"));
            }
            _ => self.load(game),
        }
        self.view = None;
    }

    fn set_up(
        &mut self,
        bundle: &LevelBundle,
        Settings { seed, skill, mode, frag_limit, entities, monsters }: Settings,
    ) {
        self.line(format_args!("seed {seed}\nskill {skill}"));
        if let Some((mode, _)) = MODES[1..].iter().find(|(_, known)| *known == mode) {
            self.line(format_args!("mode {mode}"));
        }
        if frag_limit != Settings::default().frag_limit {
            self.line(format_args!("frag_limit {frag_limit}"));
        }
        for (what, _) in [("entities", entities), ("monsters", monsters)].into_iter().filter(|(_, is_on)| !is_on) {
            self.line(format_args!("{what} off"));
        }
        let built_in = Rules::built_in_at(bundle.revision());
        let added = bundle.tables.strip_prefix(built_in.texts()).unwrap_or_else(|| {
            self.line("rules off");
            &bundle.tables
        });
        for (index, table) in added.iter().enumerate() {
            let text = Attachment::Bytes(table.text.clone().into_bytes());
            let path = match table.script_name() {
                // Rows name a script by its file, which therefore cannot be numbered. Only the last of a name counts.
                Some(name) if added[index + 1..].iter().any(|later| later.script_name() == Some(name)) => continue,
                Some(name) => self.attach(name, "rhai", text),
                None => self.attach(
                    table.file.rsplit(['/', '\\']).next().unwrap_or_default().trim_end_matches(".toml"),
                    "toml",
                    text,
                ),
            };

            self.line(format_args!("rules {path}"));
        }
    }

    fn load(&mut self, game: &RunningGame) {
        let path = self.attach(game.name(), "save", Attachment::Save(Box::new(game.clone())));
        self.line(format_args!("\nload {path}"));
    }

    fn write_steps(&mut self, part: &Part, game: &mut RunningGame) -> Result<(), ExportError> {
        let mut checks = part.checks().peekable();
        let mut steps = part.steps();
        for done in 0.. {
            while let Some((_, check)) = checks.next_if(|(after, _)| *after <= done) {
                self.expect(&check.text)?;
            }
            let Some((step, _)) = steps.next().transpose()? else { break };
            self.take(&step, game)?;
        }
        Ok(())
    }

    /// Writes a step, and applies it to `game`.
    pub(super) fn take(&mut self, step: &Step, game: &mut RunningGame) -> Result<(), ExportError> {
        match step {
            Step::Tick(commands) if commands.len() == 1 && game.snapshot().players.len() == 1 => {
                self.press(commands[0], game.tick());
            }
            Step::Cheat(ME, cheat) => self.cheat(cheat),
            _ => return Err(ExportError::Multiplayer),
        }
        let carried_yaw = game.world().carried_yaw(ME);
        if forced_angles(ME, &game.apply(step).unwrap_or_default()).is_some()
            || game.world().carried_yaw(ME) != carried_yaw
        {
            self.view = None;
        }
        Ok(())
    }

    /// Only a condition is let through. Other text would let an untrusted demo inject lines, such as one that writes a
    /// file.
    pub(super) fn expect(&mut self, text: &str) -> Result<(), DemoError> {
        if text == Check::FORGET {
            self.line(Check::FORGET);
        } else {
            let condition = Condition::parse(&mut Tokens::new(&printable(text)));
            let condition = condition.map_err(|_| DemoError::Malformed("an expectation is no condition"))?;
            self.line(format_args!("expect {}", condition.text()));
        }
        Ok(())
    }

    fn end_part(&mut self, game: &RunningGame) {
        self.flush_held();
        let world = game.snapshot();
        if let Some(me) = world.player(ME) {
            for (axis, value) in ["x", "y", "z"].into_iter().zip(me.position.to_array()) {
                // A value exactly halfway between two roundings equals neither, so it needs another digit.
                let decimals = if (value * 10.0).fract().abs() == 0.5 { 2 } else { 1 };
                self.line(format_args!("expect {axis} == {value:.decimals$}"));
            }
            self.line(format_args!("expect health == {}\nexpect kills == {}", me.health, world.kills));
            self.line(if world.finished { "expect finished" } else { "expect not finished" });
        }
    }

    fn cheat(&mut self, cheat: &Cheat) {
        let switch = |is_on: &bool| if *is_on { "on" } else { "off" };
        match cheat {
            Cheat::Place(at) => self.line(format_args!("place {} {} {}", at.x, at.y, at.z)),
            Cheat::Give(class) => self.line(format_args!("give {}", printable(class))),
            Cheat::Spawn(class, at) => self.line(format_args!("spawn {} {} {} {}", printable(class), at.x, at.y, at.z)),
            Cheat::Eval(line) => self.line(format_args!("eval {}", printable(line))),
            Cheat::God(is_on) => self.line(format_args!("god {}", switch(is_on))),
            Cheat::Fly(is_on) => self.line(format_args!("fly {}", switch(is_on))),
        }
    }

    fn press(&mut self, command: Command, before: Tick) {
        if self.view != Some((command.yaw, command.pitch)) {
            // A Command turns in steps of 0.0055 degrees, so three decimals name each one.
            let [yaw, pitch] =
                [command.angles().yaw, command.angles().pitch].map(|by| (by.0 * 1000.0).round() / 1000.0);
            self.line(format_args!("look {yaw} {pitch}"));
            self.view = Some((command.yaw, command.pitch));
        }
        match &mut self.held {
            Some((held, _, ticks)) if *held == command => *ticks += 1,
            _ => {
                self.flush_held();
                self.held = Some((command, before, 1));
            }
        }
    }

    fn flush_held(&mut self) {
        let Some((command, before, ticks)) = self.held.take() else { return };
        let is_held = |&(forward, right, buttons): &(i8, i8, Buttons)| match (forward, right) {
            (0, 0) => command.buttons.has(buttons),
            (_, 0) => command.forward == forward * Command::FULL,
            _ => command.right == right * Command::FULL,
        };
        let keys = KEYS.iter().filter(|(_, key)| is_held(key)).map(|(name, _)| format!(" {name}"));
        let axes = [("forward", command.forward), ("right", command.right)].into_iter();
        let axes = axes.filter(|(_, amount)| ![0, Command::FULL, -Command::FULL].contains(amount));
        let weapon = (command.weapon != 0).then(|| format!(" weapon={}", command.weapon));
        let keys: String = keys.chain(axes.map(|(name, amount)| format!(" {name}={amount}"))).chain(weapon).collect();
        let line = format!("{} {ticks}{keys}", if keys.is_empty() { "wait" } else { "hold" });
        let [first, last] = [1, ticks].map(|later| before.0.saturating_add(later));
        let span = if ticks == 1 { format!("tick {first}") } else { format!("ticks {first} to {last}") };
        self.line(format_args!("{line:<COMMENT_COLUMN$} # {span}"));
    }

    fn line(&mut self, line: impl Display) {
        self.flush_held();
        writeln!(self.text, "{line}").expect("a string takes anything");
    }

    /// As an editable `.map`, unless the level has its own textures.
    fn attach_level(&mut self, bundle: &LevelBundle, game: &RunningGame) -> String {
        if bundle.source.textures.is_empty() {
            self.attach(&bundle.name, "map", Attachment::Bytes(bundle.source.map.clone().into_bytes()))
        } else {
            self.attach(&bundle.name, "level", Attachment::Bytes(game.scenario().level().to_bytes()))
        }
    }

    /// Returns the quoted path. The name is untrusted, so anything that could leave the folder is removed from it.
    fn attach(&mut self, name: &str, extension: &str, file: Attachment) -> String {
        let name = name.replace(|character| !is_word_character(character) && character != '_', "");
        let name = if name.is_empty() { "unnamed" } else { file_stem(&name, 64) };
        let uses = self.names.entry(format!("{name}.{extension}").to_lowercase()).or_default();
        *uses += 1;
        let number = if *uses == 1 { String::new() } else { format!("-{uses}") };
        let path = format!("{}/{name}{number}.{extension}", self.folder);
        self.files.push((path.clone(), file));
        format!("\"{path}\"")
    }
}
