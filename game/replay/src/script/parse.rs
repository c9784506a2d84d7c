//! From a script's text to its actions. The whole script is read before any of it runs.

use std::path::{Path, PathBuf};

use halfspace_engine::math::Angles;

use super::perform::MAX_GO_TICKS;
use super::words::{HOLDING, SWITCH, Words, look_up};
use super::{Action, Condition, Picture, Script, ScriptError, Setup};
use crate::demo::layout::MAX_STEPS;
use halfspace_sim::Settings;
use halfspace_sim::protocol::{Buttons, Cheat, Command, Mode, PlayerId, WeaponKind};

/// Each is a file or a folder to be read.
const MAX_LAYERS: usize = 4096;

#[derive(Clone, Copy)]
enum Verb {
    Level,
    Mod,
    Rules,
    Setting(fn(&mut Words, &mut Settings) -> Result<(), String>),
    Action(fn(&mut Words) -> Result<Action, String>),
}

const VERBS: [(&str, Verb); 31] = [
    ("level", Verb::Level),
    ("seed", Verb::Setting(|words, settings| words.whole(0..=u64::MAX).map(|seed| settings.seed = seed))),
    ("skill", Verb::Setting(|words, settings| words.whole(0..=2).map(|skill| settings.skill = skill))),
    ("mode", Verb::Setting(|words, settings| words.one_of(&MODES).map(|mode| settings.mode = mode))),
    ("frag_limit", Verb::Setting(|words, settings| words.whole(0..=9999).map(|most| settings.frag_limit = most))),
    ("monsters", Verb::Setting(|words, settings| words.one_of(&SWITCH).map(|on| settings.monsters = on))),
    ("entities", Verb::Setting(|words, settings| words.one_of(&SWITCH).map(|on| settings.entities = on))),
    ("mod", Verb::Mod),
    ("rules", Verb::Rules),
    ("look", Verb::Action(|words| Ok(Action::Look(Angles::new(words.number()?, words.number()?))))),
    ("aim", Verb::Action(aim)),
    ("hold", Verb::Action(|words| Ok(Action::Hold(ticks(words)?, keys(words)?)))),
    ("wait", Verb::Action(|words| Ok(Action::Hold(ticks(words)?, Command::default())))),
    ("until", Verb::Action(until)),
    ("go", Verb::Action(|words| Ok(Action::Go(words.number()?, words.number()?)))),
    ("weapon", Verb::Action(weapon)),
    ("bot", Verb::Action(|words| ticks(words).map(Action::Bot))),
    ("place", Verb::Action(|words| Ok(Action::Cheat(Cheat::Place(words.point()?))))),
    ("give", Verb::Action(|words| Ok(Action::Cheat(Cheat::Give(class(words)?))))),
    ("spawn", Verb::Action(|words| Ok(Action::Cheat(Cheat::Spawn(class(words)?, words.point()?))))),
    ("god", Verb::Action(|words| Ok(Action::Cheat(Cheat::God(switch(words)?))))),
    ("fly", Verb::Action(|words| Ok(Action::Cheat(Cheat::Fly(switch(words)?))))),
    ("join", Verb::Action(|_| Ok(Action::Join))),
    ("leave", Verb::Action(|_| Ok(Action::Leave))),
    ("player", Verb::Action(|words| Ok(Action::Become(PlayerId(words.whole(0..=255)?))))),
    ("next", Verb::Action(|words| optional_path(words).map(Action::Next))),
    ("restart", Verb::Action(|_| Ok(Action::Restart))),
    ("save", Verb::Action(save)),
    ("load", Verb::Action(|words| optional_path(words).map(Action::Load))),
    ("forget", Verb::Action(|_| Ok(Action::Forget))),
    ("expect", Verb::Action(expect)),
];

pub(super) const MODES: [(&str, Mode); 3] =
    [("single", Mode::Single), ("coop", Mode::Coop), ("deathmatch", Mode::Deathmatch)];

/// Each with its push forward, its push to the right and its buttons.
pub(super) const KEYS: [(&str, (i8, i8, Buttons)); 8] = [
    ("forward", (1, 0, Buttons::NONE)),
    ("back", (-1, 0, Buttons::NONE)),
    ("left", (0, -1, Buttons::NONE)),
    ("right", (0, 1, Buttons::NONE)),
    ("jump", (0, 0, Buttons::JUMP)),
    ("crouch", (0, 0, Buttons::CROUCH)),
    ("fire", (0, 0, Buttons::FIRE)),
    ("use", (0, 0, Buttons::USE)),
];

type Dial = fn(&mut Words, &mut Command) -> Result<(), String>;

/// What a stick or a weapon's key gives, as in `forward=64`.
const DIALS: [(&str, Dial); 3] = [
    ("forward", |words, command| words.whole(i8::MIN..=i8::MAX).map(|push| command.forward = push)),
    ("right", |words, command| words.whole(i8::MIN..=i8::MAX).map(|push| command.right = push)),
    ("weapon", |words, command| words.whole(0..=u8::MAX).map(|slot| command.weapon = slot)),
];

impl Script {
    /// Whether `text` is meant to be a script, sound or not, and is no read-me or list of levels.
    pub fn is_meant_by(text: &str) -> bool {
        let is_telling = |mut line: Words| ["level", "load", "hold", "expect"].iter().any(|verb| line.skip(verb));
        text.split(['\n', '\r']).map(Words::new).any(is_telling)
    }

    /// Reads the script at `path`, which its errors name and its own paths start from.
    pub fn parse(path: impl AsRef<Path>, text: &str) -> Result<Self, ScriptError> {
        let mut script = Self { path: path.as_ref().to_owned(), setup: Setup::default(), actions: Vec::new() };
        let (mut steps, mut has_begun) = (0, false);
        for (number, line) in (1..).zip(text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))) {
            let action = script.read_line(number, Words::new(line), has_begun);
            let Some(action) = action.map_err(|cause| script.blame(number, cause))? else { continue };
            steps += action.most_ticks().unwrap_or(1).max(1) as usize;
            has_begun |= action.most_ticks().is_some() || matches!(action, Action::Load(_) | Action::Next(_));
            if steps > MAX_STEPS {
                let cause = format!("the script is longer than the limit of {MAX_STEPS} ticks, which is twelve hours");
                return Err(script.blame(number, cause));
            }
            script.actions.push((number, action));
        }
        Ok(script)
    }

    fn read_line(&mut self, number: usize, mut words: Words, has_begun: bool) -> Result<Option<Action>, String> {
        if words.is_empty() {
            return Ok(None);
        }
        let (setup, mut action) = (&mut self.setup, None);
        match (words.one_of(&VERBS)?, &setup.level) {
            (Verb::Action(read), _) => action = Some(read(&mut words)?),
            (Verb::Level, Some((first, _))) => {
                return Err(format!("the level was already named on line {first}; `next` goes on to another"));
            }
            (Verb::Level, None) => setup.level = Some((number, words.path("a level's name or file")?)),
            _ if has_begun => {
                return Err("this sets how the run begins, so it must come before the first `hold`".into());
            }
            (Verb::Mod | Verb::Rules, _) if setup.mods.len() + setup.tables.len() == MAX_LAYERS => {
                return Err(format!("the script has more `mod` and `rules` lines than the limit of {MAX_LAYERS}"));
            }
            (Verb::Mod, _) => setup.mods.push((number, words.path("a mod's folder or zip")?)),
            (Verb::Rules, _) if words.skip("off") => setup.tables.push((number, None)),
            (Verb::Rules, _) => setup.tables.push((number, Some(words.path("a table's file")?))),
            (Verb::Setting(read), _) => read(&mut words, &mut setup.settings)?,
        }
        words.end().map(|()| action)
    }
}

impl Action {
    /// `None` if it takes no time.
    fn most_ticks(&self) -> Option<u32> {
        match self {
            Self::Hold(ticks, _) | Self::Until(ticks, ..) | Self::Bot(ticks) => Some(*ticks),
            Self::Go(..) => Some(MAX_GO_TICKS),
            _ => None,
        }
    }
}

fn ticks(words: &mut Words) -> Result<u32, String> {
    words.whole(0..=MAX_STEPS as u32)
}

fn keys(words: &mut Words) -> Result<Command, String> {
    let (mut command, mut held) = (Command::default(), Vec::new());
    while !words.is_empty() {
        let word = words.until(|_| false);
        if let Some((dial, value)) = word.split_once('=') {
            look_up(dial, &DIALS)?(&mut Words::new(value), &mut command)?;
            continue;
        }
        let key @ (forward, right, buttons) = look_up(word, &KEYS)?;
        if !held.contains(&key) {
            held.push(key);
            command.forward = command.forward.saturating_add(forward * Command::FULL);
            command.right = command.right.saturating_add(right * Command::FULL);
            command.buttons = command.buttons | buttons;
        }
    }
    Ok(command)
}

fn until(words: &mut Words) -> Result<Action, String> {
    let (ticks, condition) = (ticks(words)?, Condition::parse(words)?);
    Ok(Action::Until(ticks, if words.skip(HOLDING) { keys(words)? } else { Command::default() }, condition))
}

fn aim(words: &mut Words) -> Result<Action, String> {
    if words.rest().starts_with(char::is_alphabetic) {
        class(words).map(Action::Track)
    } else {
        words.point().map(Action::AimAt)
    }
}

fn weapon(words: &mut Words) -> Result<Action, String> {
    Ok(Action::Hold(1, Command { weapon: words.whole(1..=WeaponKind::MOST as u8)?, ..Command::default() }))
}

fn expect(words: &mut Words) -> Result<Action, String> {
    if words.skip("frame") {
        Picture::parse(words).map(Action::Frame)
    } else {
        Condition::parse(words).map(Action::Expect)
    }
}

/// The ending keeps a script from writing over anything but a save.
fn save(words: &mut Words) -> Result<Action, String> {
    match optional_path(words)? {
        Some(path) if path.extension().is_none_or(|ending| ending != "save") => {
            Err("the name must end in .save".into())
        }
        path => Ok(Action::Save(path)),
    }
}

fn switch(words: &mut Words) -> Result<bool, String> {
    if words.is_empty() { Ok(true) } else { words.one_of(&SWITCH) }
}

fn class(words: &mut Words) -> Result<String, String> {
    words.name("a class such as item_shells").map(str::to_owned)
}

fn optional_path(words: &mut Words) -> Result<Option<PathBuf>, String> {
    (!words.is_empty()).then(|| words.path("a file")).transpose()
}

#[cfg(test)]
mod tests {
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
        assert_eq!(script.setup.level.unwrap().1, Path::new("my maps/room#2.map"));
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
            ("expect z = 3", "found `=`, but expected one of: < <= == != >= >"),
            ("expect z", "the line ends too soon"),
            ("expect z == high", "found `high`"),
            ("expect event Explosoin", "expected one of: Turned Message"),
            ("expect frame a.txt", "must end in .png"),
            ("expect frame \u{1b}.png", "found `\\u{1b}.png`"),
            ("until 9 finished forward", "expected the end of the line"),
            ("hold 1 forward=200", "from -128 to 127"),
            ("seed 3", "before the first `hold`"),
            ("level b.map", "already named on line 1"),
            ("\u{1b}[2J", "found `\\u{1b}[2J`"),
        ] {
            let error = Script::parse("s", &format!("level a.map\nhold 1\n{line}")).unwrap_err().to_string();
            assert!(error.starts_with("s:3: ") && error.contains(cause), "{error}");
        }
    }

    #[test]
    fn a_line_that_takes_no_time_still_counts_towards_a_limit() {
        assert!(Script::parse("s", &"rules off\n".repeat(MAX_LAYERS + 1)).is_err());
        assert!(Script::parse("s", "wait 2591999\nwait 0").is_ok());
        assert!(Script::parse("s", "wait 2592000\nwait 0").is_err());
    }
}
