//! The script parser. The whole script is parsed before any of it runs.

use std::path::{Path, PathBuf};

use halfspace_engine::level::Revision;
use halfspace_engine::math::Angles;
use halfspace_sim::Settings;
use halfspace_sim::protocol::{Buttons, Cheat, Command, Mode, PlayerId, WeaponKind};

use super::frame_check::FrameCheck;
use super::interpreter::MAX_GO_TICKS;
use super::syntax::{Action, Setup};
use super::{Script, ScriptError};
use crate::condition::Condition;
use crate::demo::format::MAX_STEPS;
use crate::tokens::{HOLDING, SWITCH, Tokens, lookup, unexpected};

/// The most `mod` and `rules` lines. Each costs a file or a folder to read.
const MAX_LAYERS: usize = 4096;

#[derive(Clone, Copy)]
enum Keyword {
    Level,
    Revision,
    Mod,
    Rules,
    Setting(fn(&mut Tokens, &mut Settings) -> Result<(), String>),
    Action(fn(&mut Tokens) -> Result<Action, String>),
}

const KEYWORDS: [(&str, Keyword); 33] = [
    ("level", Keyword::Level),
    ("seed", Keyword::Setting(|tokens, settings| tokens.integer(0..=u64::MAX).map(|seed| settings.seed = seed))),
    ("skill", Keyword::Setting(|tokens, settings| tokens.integer(0..=2).map(|skill| settings.skill = skill))),
    ("mode", Keyword::Setting(|tokens, settings| tokens.one_of(&MODES).map(|mode| settings.mode = mode))),
    (
        "frag_limit",
        Keyword::Setting(|tokens, settings| tokens.integer(0..=9999).map(|limit| settings.frag_limit = limit)),
    ),
    ("monsters", Keyword::Setting(|tokens, settings| tokens.one_of(&SWITCH).map(|on| settings.monsters = on))),
    ("entities", Keyword::Setting(|tokens, settings| tokens.one_of(&SWITCH).map(|on| settings.entities = on))),
    ("revision", Keyword::Revision),
    ("mod", Keyword::Mod),
    ("rules", Keyword::Rules),
    ("look", Keyword::Action(|tokens| Ok(Action::Look(Angles::new(tokens.number()?, tokens.number()?))))),
    ("aim", Keyword::Action(aim)),
    ("hold", Keyword::Action(|tokens| Ok(Action::Hold(ticks(tokens)?, keys(tokens)?)))),
    ("wait", Keyword::Action(|tokens| Ok(Action::Hold(ticks(tokens)?, Command::default())))),
    ("until", Keyword::Action(until)),
    ("go", Keyword::Action(|tokens| Ok(Action::Go(tokens.number()?, tokens.number()?)))),
    ("weapon", Keyword::Action(weapon)),
    ("bot", Keyword::Action(|tokens| ticks(tokens).map(Action::Bot))),
    ("place", Keyword::Action(|tokens| Ok(Action::Cheat(Cheat::Place(tokens.point()?))))),
    ("give", Keyword::Action(|tokens| Ok(Action::Cheat(Cheat::Give(class(tokens)?))))),
    ("spawn", Keyword::Action(|tokens| Ok(Action::Cheat(Cheat::Spawn(class(tokens)?, tokens.point()?))))),
    ("god", Keyword::Action(|tokens| Ok(Action::Cheat(Cheat::God(switch(tokens)?))))),
    ("fly", Keyword::Action(|tokens| Ok(Action::Cheat(Cheat::Fly(switch(tokens)?))))),
    ("eval", Keyword::Action(|tokens| Ok(Action::Cheat(Cheat::Eval(tokens.take_rest().into()))))),
    ("join", Keyword::Action(|_| Ok(Action::Join))),
    ("leave", Keyword::Action(|_| Ok(Action::Leave))),
    ("player", Keyword::Action(|tokens| Ok(Action::SelectPlayer(PlayerId(tokens.integer(0..=255)?))))),
    ("next", Keyword::Action(|tokens| optional_path(tokens).map(Action::Next))),
    ("restart", Keyword::Action(|_| Ok(Action::Restart))),
    ("save", Keyword::Action(save)),
    ("load", Keyword::Action(|tokens| optional_path(tokens).map(Action::Load))),
    ("forget", Keyword::Action(|_| Ok(Action::Forget))),
    ("expect", Keyword::Action(expect)),
];

pub(super) const MODES: [(&str, Mode); 3] =
    [("single", Mode::Single), ("coop", Mode::Coop), ("deathmatch", Mode::Deathmatch)];

/// Each key, with its forward movement, its rightward movement and its buttons.
pub(super) const KEYS: [(&str, (i8, i8, Buttons)); 9] = [
    ("forward", (1, 0, Buttons::NONE)),
    ("back", (-1, 0, Buttons::NONE)),
    ("left", (0, -1, Buttons::NONE)),
    ("right", (0, 1, Buttons::NONE)),
    ("jump", (0, 0, Buttons::JUMP)),
    ("crouch", (0, 0, Buttons::CROUCH)),
    ("fire", (0, 0, Buttons::FIRE)),
    ("use", (0, 0, Buttons::USE)),
    ("alt_fire", (0, 0, Buttons::ALT_FIRE)),
];

type ParseField = fn(&mut Tokens, &mut Command) -> Result<(), String>;

/// The fields that `hold` can set to a number, as in `forward=64`: a stick's axes and the weapon slot.
const COMMAND_FIELDS: [(&str, ParseField); 3] = [
    ("forward", |tokens, command| tokens.integer(i8::MIN..=i8::MAX).map(|amount| command.forward = amount)),
    ("right", |tokens, command| tokens.integer(i8::MIN..=i8::MAX).map(|amount| command.right = amount)),
    ("weapon", |tokens, command| tokens.integer(0..=u8::MAX).map(|slot| command.weapon = slot)),
];

impl Script {
    /// Whether `text` looks like a script, valid or not, rather than a read-me or a list of levels.
    pub fn is_recognised(text: &str) -> bool {
        let is_script_line =
            |mut line: Tokens| ["level", "load", "hold", "expect"].iter().any(|keyword| line.skip(keyword));
        text.split(['\n', '\r']).map(Tokens::new).any(is_script_line)
    }

    /// Parses a script. Its errors name `path`, and its own paths are relative to that.
    pub fn parse(path: impl AsRef<Path>, text: &str) -> Result<Self, ScriptError> {
        let mut script = Self { path: path.as_ref().to_owned(), setup: Setup::default(), actions: Vec::new() };
        let mut steps = 0;
        let mut has_begun = false;
        for (number, line) in (1..).zip(text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))) {
            let action = script.parse_line(number, Tokens::new(line), has_begun);
            let Some(action) = action.map_err(|cause| script.error_at(number, cause))? else { continue };
            steps += action.max_ticks().unwrap_or(1).max(1) as usize;
            has_begun |= action.max_ticks().is_some() || matches!(action, Action::Load(_) | Action::Next(_));
            if steps > MAX_STEPS {
                let cause = format!("the script is longer than the limit of {MAX_STEPS} ticks, which is twelve hours");
                return Err(script.error_at(number, cause));
            }
            script.actions.push((number, action));
        }
        Ok(script)
    }

    fn parse_line(&mut self, number: usize, mut tokens: Tokens, has_begun: bool) -> Result<Option<Action>, String> {
        if tokens.is_empty() {
            return Ok(None);
        }
        let setup = &mut self.setup;
        let mut action = None;
        match (tokens.one_of(&KEYWORDS)?, &setup.level) {
            (Keyword::Action(read), _) => action = Some(read(&mut tokens)?),
            (Keyword::Level, Some((first, _))) => {
                return Err(format!("the level was already named on line {first}; `next` goes on to another"));
            }
            (Keyword::Level, None) => setup.level = Some((number, tokens.path("a level's name or file")?)),
            _ if has_begun => {
                return Err("this sets how the run begins, so it must come before the first `hold`".into());
            }
            (Keyword::Revision, _) => {
                if let Some((first, _)) = setup.revision {
                    return Err(format!("the revision was already named on line {first}"));
                }
                setup.revision = Some((number, revision(&mut tokens)?));
            }
            (Keyword::Mod | Keyword::Rules, _) if setup.mods.len() + setup.tables.len() == MAX_LAYERS => {
                return Err(format!("the script has more `mod` and `rules` lines than the limit of {MAX_LAYERS}"));
            }
            (Keyword::Mod, _) => setup.mods.push((number, tokens.path("a mod's folder or zip")?)),
            (Keyword::Rules, _) if tokens.skip("off") => setup.tables.push((number, None)),
            (Keyword::Rules, _) => setup.tables.push((number, Some(tokens.path("a table's file")?))),
            (Keyword::Setting(read), _) => read(&mut tokens, &mut setup.settings)?,
        }
        tokens.end().map(|()| action)
    }
}

impl Action {
    /// `None` if it takes no time.
    fn max_ticks(&self) -> Option<u32> {
        match self {
            Self::Hold(ticks, _) | Self::Until(ticks, ..) | Self::Bot(ticks) => Some(*ticks),
            Self::Go(..) => Some(MAX_GO_TICKS),
            _ => None,
        }
    }
}

fn revision(tokens: &mut Tokens) -> Result<Revision, String> {
    let word = tokens.until(|_| false);
    let number: u32 = word.parse().map_err(|_| unexpected("a revision's number, such as 1", word))?;
    Revision::try_from(number).map_err(|unknown| unknown.to_string())
}

fn ticks(tokens: &mut Tokens) -> Result<u32, String> {
    tokens.integer(0..=MAX_STEPS as u32)
}

fn keys(tokens: &mut Tokens) -> Result<Command, String> {
    let mut command = Command::default();
    let mut held = Vec::new();
    while !tokens.is_empty() {
        let word = tokens.until(|_| false);
        if let Some((field, value)) = word.split_once('=') {
            lookup(field, &COMMAND_FIELDS)?(&mut Tokens::new(value), &mut command)?;
            continue;
        }
        let key @ (forward, right, buttons) = lookup(word, &KEYS)?;
        if !held.contains(&key) {
            held.push(key);
            command.forward = command.forward.saturating_add(forward * Command::FULL);
            command.right = command.right.saturating_add(right * Command::FULL);
            command.buttons = command.buttons | buttons;
        }
    }
    Ok(command)
}

fn until(tokens: &mut Tokens) -> Result<Action, String> {
    let ticks = ticks(tokens)?;
    let condition = Condition::parse(tokens)?;
    Ok(Action::Until(ticks, if tokens.skip(HOLDING) { keys(tokens)? } else { Command::default() }, condition))
}

fn aim(tokens: &mut Tokens) -> Result<Action, String> {
    if tokens.rest().starts_with(char::is_alphabetic) {
        class(tokens).map(Action::Track)
    } else {
        tokens.point().map(Action::AimAt)
    }
}

fn weapon(tokens: &mut Tokens) -> Result<Action, String> {
    Ok(Action::Hold(1, Command { weapon: tokens.integer(1..=WeaponKind::MAX_ROWS as u8)?, ..Command::default() }))
}

fn expect(tokens: &mut Tokens) -> Result<Action, String> {
    if tokens.skip("frame") {
        FrameCheck::parse(tokens).map(Action::Frame)
    } else {
        Condition::parse(tokens).map(Action::Expect)
    }
}

/// The required extension keeps a script from overwriting anything but a save.
fn save(tokens: &mut Tokens) -> Result<Action, String> {
    match optional_path(tokens)? {
        Some(path) if path.extension().is_none_or(|extension| extension != "save") => {
            Err("the name must end in .save".into())
        }
        path => Ok(Action::Save(path)),
    }
}

fn switch(tokens: &mut Tokens) -> Result<bool, String> {
    if tokens.is_empty() { Ok(true) } else { tokens.one_of(&SWITCH) }
}

fn class(tokens: &mut Tokens) -> Result<String, String> {
    tokens.name("a class such as item_shells").map(str::to_owned)
}

fn optional_path(tokens: &mut Tokens) -> Result<Option<PathBuf>, String> {
    (!tokens.is_empty()).then(|| tokens.path("a file")).transpose()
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
            assert!(error.starts_with("s:3: "), "{error}");
            assert!(error.contains(cause), "{error}");
        }
    }

    #[test]
    fn a_script_may_name_one_known_revision_before_time_passes() {
        assert_eq!(Script::parse("s", "level a.map").unwrap().revision(), None);
        assert_eq!(Script::parse("s", "revision 1\nlevel a.map").unwrap().revision(), Some(Revision::R1));
        for (text, cause) in [
            ("revision 99", "s:1: there is no revision 99"),
            ("revision 0", "s:1: there is no revision 0"),
            ("revision one", "s:1: found `one`, but expected a revision's number"),
            ("revision 1\nrevision 2", "s:2: the revision was already named on line 1"),
            ("wait 1\nrevision 1", "s:2: this sets how the run begins"),
        ] {
            let error = Script::parse("s", text).unwrap_err().to_string();
            assert!(error.starts_with(cause), "{error}");
        }
    }

    #[test]
    fn a_line_that_takes_no_time_still_counts_towards_a_limit() {
        assert!(Script::parse("s", &"rules off\n".repeat(MAX_LAYERS + 1)).is_err());
        assert!(Script::parse("s", "wait 2591999\nwait 0").is_ok());
        assert!(Script::parse("s", "wait 2592000\nwait 0").is_err());
    }
}
