//! From a script's text to its actions. The whole script is read before any of it runs.

use halfspace_engine::math::Angles;

use super::expectation::Expectation;
use super::words::Words;
use super::{Action, Script, ScriptError};
use crate::demo::file::MAX_STEPS;
use crate::protocol::{Buttons, Cheat, Command};
use crate::sim::Settings;

#[derive(Clone, Copy)]
enum Verb {
    /// Says how the run begins.
    Setting(fn(&mut Words, &mut Settings) -> Result<(), String>),
    Level,
    Action(fn(&mut Words) -> Result<Action, String>),
}

const SWITCH: [(&str, bool); 2] = [("on", true), ("off", false)];

const VERBS: [(&str, Verb); 12] = [
    ("level", Verb::Level),
    ("seed", Verb::Setting(|words, settings| words.whole(0..=u64::MAX).map(|seed| settings.seed = seed))),
    ("skill", Verb::Setting(|words, settings| words.whole(0..=2).map(|skill| settings.skill = skill))),
    ("monsters", Verb::Setting(|words, settings| words.one_of(&SWITCH).map(|on| settings.monsters = on))),
    ("entities", Verb::Setting(|words, settings| words.one_of(&SWITCH).map(|on| settings.entities = on))),
    ("place", Verb::Action(|words| Ok(Action::Cheat(Cheat::Place(words.point()?))))),
    ("look", Verb::Action(|words| Ok(Action::Look(Angles::new(words.number()?, words.number()?))))),
    ("hold", Verb::Action(hold)),
    ("give", Verb::Action(|words| Ok(Action::Cheat(Cheat::Give(class(words)?))))),
    (
        "weapon",
        Verb::Action(|words| Ok(Action::Hold(1, Command { weapon: words.whole(1..=9)?, ..Command::default() }))),
    ),
    ("spawn", Verb::Action(|words| Ok(Action::Cheat(Cheat::Spawn(class(words)?, words.point()?))))),
    ("expect", Verb::Action(|words| Expectation::parse(words).map(Action::Expect))),
];

/// Each with its push forward, its push to the right and its buttons.
const KEYS: [(&str, (i8, i8, Buttons)); 8] = [
    ("forward", (1, 0, Buttons::NONE)),
    ("back", (-1, 0, Buttons::NONE)),
    ("left", (0, -1, Buttons::NONE)),
    ("right", (0, 1, Buttons::NONE)),
    ("jump", (0, 0, Buttons::JUMP)),
    ("crouch", (0, 0, Buttons::CROUCH)),
    ("fire", (0, 0, Buttons::FIRE)),
    ("use", (0, 0, Buttons::USE)),
];

impl Script {
    /// Reads a script. Errors call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, ScriptError> {
        let mut script =
            Self { name: name.to_owned(), level: None, settings: Settings::default(), actions: Vec::new() };
        let mut steps = 0;
        for (number, line) in (1..).zip(text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))) {
            script.read_line(number, Words::new(line), &mut steps).map_err(|cause| script.blame(number, cause))?;
        }
        Ok(script)
    }

    fn read_line(&mut self, number: usize, mut words: Words, steps: &mut usize) -> Result<(), String> {
        if words.is_empty() {
            return Ok(());
        }
        match (words.one_of(&VERBS)?, &self.level) {
            (Verb::Level, Some((first, _))) => return Err(format!("the level was already named on line {first}")),
            // A script that was typed on Windows runs anywhere.
            (Verb::Level, None) => self.level = Some((number, words.path()?.replace('\\', "/").into())),
            (Verb::Setting(_), _) if self.actions.iter().any(|(_, action)| matches!(action, Action::Hold(..))) => {
                return Err("this sets how the run begins, so it must come before the first `hold`".into());
            }
            (Verb::Setting(read), _) => read(&mut words, &mut self.settings)?,
            (Verb::Action(read), _) => {
                let action = read(&mut words)?;
                *steps += if let Action::Hold(ticks, _) = action { ticks as usize } else { 1 };
                self.actions.push((number, action));
            }
        }
        if *steps > MAX_STEPS {
            return Err(format!("the script is longer than the limit of {MAX_STEPS} ticks, which is twelve hours"));
        }
        words.end()
    }
}

fn hold(words: &mut Words) -> Result<Action, String> {
    let ticks = words.whole(0..=MAX_STEPS as u32)?;
    let mut held = Vec::new();
    while !words.is_empty() {
        let key = words.one_of(&KEYS)?;
        if !held.contains(&key) {
            held.push(key);
        }
    }
    let press = |command: Command, (forward, right, buttons)| Command {
        forward: command.forward + forward * Command::FULL,
        right: command.right + right * Command::FULL,
        buttons: command.buttons | buttons,
        ..command
    };
    Ok(Action::Hold(ticks, held.into_iter().fold(Command::default(), press)))
}

fn class(words: &mut Words) -> Result<String, String> {
    words.word("a class such as item_shells").map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn read(text: &str) -> String {
        format!("{:?}", Script::parse("s", text).unwrap())
    }

    #[test]
    fn case_spacing_comments_and_line_ends_change_nothing() {
        let plain = read("level maps/a.map\nseed 7\n\nhold 3 forward jump\nlook 90 0");
        assert_eq!(
            read("LEVEL maps\\a.map # x\r\n\tSeed +7#y\r\n#\r\nhold\u{a0}3 Jump FORWARD jump \r\nlook 9e1 0.\r\n"),
            plain
        );
        assert_eq!(read("level \"maps/a.map\"\rseed 7\r\rhold 3 forward left right jump\rlook 90 0\r"), plain);
    }

    #[test]
    fn a_levels_name_may_hold_spaces_and_hashes() {
        let script = Script::parse("s", "level my maps/room#2.map  # the second").unwrap();
        assert_eq!(script.level().unwrap().1, Path::new("my maps/room#2.map"));
    }

    #[test]
    fn a_mistake_is_named_with_its_line() {
        for (line, cause) in [
            ("walk 5", "found `walk`, but expected one of: level seed"),
            ("hold 5 forwards", "found `forwards`, but expected one of: forward back"),
            ("hold -1", "found `-1`, but expected a whole number"),
            ("hold 2592000", "longer than the limit"),
            ("place 1 2", "the line ends too soon; expected a number"),
            ("place 1,5 2 3", "found `1,5`"),
            ("look nan 0", "found `nan`"),
            ("look 0 0 0", "expected the end of the line"),
            ("expect z = 3", "found `=`, but expected one of: < <= == >= >"),
            ("expect z", "the line ends too soon"),
            ("seed 3", "before the first `hold`"),
            ("level b.map", "already named on line 1"),
            ("\u{1b}[2J", "found `\\u{1b}[2J`"),
        ] {
            let error = Script::parse("s", &format!("level a.map\nhold 1\n{line}")).unwrap_err().to_string();
            assert!(error.starts_with("s:3: ") && error.contains(cause), "{error}");
        }
    }
}
