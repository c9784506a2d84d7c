//! Writes a single player's demo out as a script, with the files that it needs, that takes the very same steps.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use super::Condition;
use super::parse::{KEYS, MODES};
use super::perform::settings_after;
use super::witness::FORGET;
use super::words::Words;
use crate::demo::{Demo, DemoError, Fault, Ground, Part, Venue};
use halfspace_engine::text::printable;
use halfspace_sim::protocol::{Buttons, Cheat, Command, PlayerId};
use halfspace_sim::{Arrival, RunningGame, Step, turn_of};
use halfspace_sim::{Rules, Settings};

const ME: PlayerId = PlayerId(0);
/// Each is a whole level or World, and all are held in memory.
const MAX_FILES: usize = 4096;

/// Why a demo cannot be a script.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ExportError {
    #[error(transparent)]
    Fault(#[from] Fault),
    #[error(transparent)]
    Unsound(#[from] DemoError),
    #[error("only a demo of one player can be written as a script")]
    Crowd,
    #[error("its script would need more than the limit of {MAX_FILES} files")]
    TooManyFiles,
}

/// A file that an exported script names.
pub enum Attachment {
    /// A level or a rule table.
    Bytes(Vec<u8>),
    /// A RunningGame that is to be saved.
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
    /// How many files have wanted each name, in lower case.
    names: BTreeMap<String, usize>,
    /// The Command that is being held, and for how many ticks so far.
    held: Option<(Command, u32)>,
    /// Where the script's player is known to look, as a Command says it.
    view: Option<(u16, i16)>,
}

impl Demo {
    /// This demo as a script, whose files go in `folder` beside it. It must verify on `grounds`.
    pub fn to_script(&self, grounds: &[Ground], folder: &str) -> Result<Export, ExportError> {
        self.verify(grounds)?;
        let (mut export, mut before) = (Export { folder: folder.to_owned(), ..Export::default() }, None);
        for (index, part) in self.parts.iter().enumerate() {
            let mut run = self.begin(index, grounds)?;
            export.open(self.venue_of(part), &run, before.as_ref());
            if export.files.len() > MAX_FILES {
                return Err(ExportError::TooManyFiles);
            }
            export.follow(part, &mut run)?;
            export.close(&run);
            before = Some((run, self.venue_of(part)));
        }
        Ok(export)
    }
}

impl Export {
    /// The plainest lines that lead to `run`. A save can lead to any.
    fn open(&mut self, venue: &Venue, run: &RunningGame, before: Option<&(RunningGame, &Venue)>) {
        let settings = run.scenario().settings();
        match before {
            _ if !run.is_fresh() => self.load(run),
            None if *run.arrival() == Arrival::Alone(None) => {
                let level = self.attach_level(venue, run);
                self.line(format_args!("level {level}"));
                self.set_up(venue, settings);
            }
            Some((before, there))
                if (*there, before.arrival(), before.scenario().settings()) == (venue, run.arrival(), settings) =>
            {
                self.line("\nrestart");
            }
            Some((before, there))
                if (&there.tables, &Arrival::Alone(before.carry()), settings_after(before))
                    == (&venue.tables, run.arrival(), settings) =>
            {
                let level = self.attach_level(venue, run);
                self.line(format_args!("\nnext {level}"));
            }
            _ => self.load(run),
        }
        self.view = None;
    }

    fn set_up(&mut self, venue: &Venue, Settings { seed, skill, mode, frag_limit, entities, monsters }: Settings) {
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
        let built_in = Rules::built_in();
        let added = venue.tables.strip_prefix(built_in.texts()).unwrap_or_else(|| {
            self.line("rules off");
            &venue.tables
        });
        for table in added {
            let name = table.file.rsplit(['/', '\\']).next().unwrap_or_default().trim_end_matches(".toml");
            let path = self.attach(name, "toml", Attachment::Bytes(table.text.clone().into_bytes()));
            self.line(format_args!("rules {path}"));
        }
    }

    fn load(&mut self, run: &RunningGame) {
        let path = self.attach(run.name(), "save", Attachment::Save(Box::new(run.clone())));
        self.line(format_args!("{}load {path}", if self.text.is_empty() { "" } else { "\n" }));
    }

    fn follow(&mut self, part: &Part, run: &mut RunningGame) -> Result<(), ExportError> {
        let (mut checks, mut steps) = (part.checks().peekable(), part.steps());
        for done in 0.. {
            while let Some((_, check)) = checks.next_if(|(after, _)| *after <= done) {
                self.expect(&check.text)?;
            }
            let Some((step, _)) = steps.next().transpose()? else { break };
            match &step {
                Step::Tick(commands) if commands.len() == 1 && run.snapshot().players.len() == 1 => {
                    self.press(commands[0]);
                }
                Step::Cheat(ME, cheat) => self.cheat(cheat),
                _ => return Err(ExportError::Crowd),
            }
            if turn_of(ME, &run.take(&step).unwrap_or_default()).is_some() {
                self.view = None;
            }
        }
        Ok(())
    }

    /// Anything but a condition would let a stranger's demo write lines of its own, such as one that writes a file.
    fn expect(&mut self, text: &str) -> Result<(), DemoError> {
        if text == FORGET {
            self.line(FORGET);
        } else {
            let condition = Condition::parse(&mut Words::new(&printable(text)));
            let condition = condition.map_err(|_| DemoError::Malformed("an expectation is no condition"))?;
            self.line(format_args!("expect {}", condition.text()));
        }
        Ok(())
    }

    fn close(&mut self, run: &RunningGame) {
        self.release();
        let world = run.snapshot();
        if let Some(me) = world.player(ME) {
            for (axis, value) in ["x", "y", "z"].into_iter().zip(me.position.to_array()) {
                // What lies halfway between two roundings equals neither.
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
            Cheat::God(is_on) => self.line(format_args!("god {}", switch(is_on))),
            Cheat::Fly(is_on) => self.line(format_args!("fly {}", switch(is_on))),
        }
    }

    fn press(&mut self, command: Command) {
        if self.view != Some((command.yaw, command.pitch)) {
            // A Command turns in steps of 0.0055 degrees, so three decimals name each one.
            let [yaw, pitch] =
                [command.angles().yaw, command.angles().pitch].map(|by| (by.0 * 1000.0).round() / 1000.0);
            self.line(format_args!("look {yaw} {pitch}"));
            self.view = Some((command.yaw, command.pitch));
        }
        match &mut self.held {
            Some((held, ticks)) if *held == command => *ticks += 1,
            _ => {
                self.release();
                self.held = Some((command, 1));
            }
        }
    }

    fn release(&mut self) {
        let Some((command, ticks)) = self.held.take() else { return };
        let is_held = |&(forward, right, buttons): &(i8, i8, Buttons)| match (forward, right) {
            (0, 0) => command.buttons.has(buttons),
            (_, 0) => command.forward == forward * Command::FULL,
            _ => command.right == right * Command::FULL,
        };
        let keys = KEYS.iter().filter(|(_, key)| is_held(key)).map(|(name, _)| format!(" {name}"));
        let pushes = [("forward", command.forward), ("right", command.right)].into_iter();
        let pushes = pushes.filter(|(_, push)| ![0, Command::FULL, -Command::FULL].contains(push));
        let weapon = (command.weapon != 0).then(|| format!(" weapon={}", command.weapon));
        let keys: String = keys.chain(pushes.map(|(name, push)| format!(" {name}={push}"))).chain(weapon).collect();
        self.line(format_args!("{} {ticks}{keys}", if keys.is_empty() { "wait" } else { "hold" }));
    }

    fn line(&mut self, line: impl Display) {
        self.release();
        writeln!(self.text, "{line}").expect("a string takes anything");
    }

    /// As text, which can be edited, unless it has textures of its own.
    fn attach_level(&mut self, venue: &Venue, run: &RunningGame) -> String {
        if venue.source.textures.is_empty() {
            self.attach(&venue.name, "map", Attachment::Bytes(venue.source.map.clone().into_bytes()))
        } else {
            self.attach(&venue.name, "level", Attachment::Bytes(run.scenario().level().to_bytes()))
        }
    }

    /// Gives the path, quoted. A name comes from a file, so it is kept from leading anywhere.
    fn attach(&mut self, name: &str, ending: &str, file: Attachment) -> String {
        let name: String = name.chars().filter(|&letter| letter.is_alphanumeric() || letter == '_').take(64).collect();
        let name = if name.is_empty() { "unnamed" } else { &name };
        let uses = self.names.entry(format!("{name}.{ending}").to_lowercase()).or_default();
        *uses += 1;
        let number = if *uses == 1 { String::new() } else { format!("-{uses}") };
        let path = format!("{}/{name}{number}.{ending}", self.folder);
        self.files.push((path.clone(), file));
        format!("\"{path}\"")
    }
}
