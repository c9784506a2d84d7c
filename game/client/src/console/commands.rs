//! The console commands. Any that changes the World is a [`Cheat`], and so is recorded in the demo.

use glam::DVec3;
use halfspace_engine::collision::ray;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::{Entity, Level};
use halfspace_engine::math::Angles;
use halfspace_engine::render::Show;
use halfspace_sim::Settings;
use halfspace_sim::protocol::Cheat;

use crate::app_command::AppCommand;
use crate::controls::Controls;
use crate::game_view::{GameView, LocalPlayer};
use crate::options::{SETTINGS, Setting};
use crate::present::debug_draw::DebugDraw;
use crate::snapshot_source::Request;
use crate::system::Outcome;

const COMMANDS: [(&str, &str); 15] = [
    ("fly [on|off]", "Flies through walls."),
    ("god [on|off]", "Takes no harm."),
    ("give CLASS|all", "Gives an item or a weapon."),
    ("spawn CLASS", "Adds a machine or an item where you look."),
    ("go X Y Z [YAW PITCH]", "Puts the centre of your body there."),
    ("go NAME", "Goes to the next entity with that targetname or class."),
    ("eval LINE", "Runs a line of script, in which you are me."),
    ("state [NAME]", "Shows what scripts keep on game, me, a name, or what you look at."),
    ("where", "Says where you are, for go and for shot --view."),
    ("show WHAT", "triggers, portals, navigation, light, cells, overdraw, none"),
    ("freeze", "Stops culling, so you can walk round what is drawn."),
    ("map LEVEL", "Plays a level, by its name or its file."),
    ("restart", "Begins this level again."),
    ("set OPTION [VALUE]", "Shows or changes an option of the settings file."),
    ("quit", "Leaves Halfspace."),
];
const DEBUG_DRAWS: [(&str, DebugDraw); 3] =
    [("triggers", DebugDraw::Triggers), ("portals", DebugDraw::Portals), ("navigation", DebugDraw::Navigation)];
const DEBUG_VIEWS: [(&str, Show); 3] = [("light", Show::Light), ("cells", Show::Cells), ("overdraw", Show::Overdraw)];

/// `spawn` puts a thing at most this far ahead, and this far short of a wall.
const SPAWN_REACH: f64 = 256.0;
const SPAWN_CLEARANCE: f64 = 48.0;

/// The result of a console command.
#[derive(Default)]
pub(crate) struct CommandResult {
    pub(crate) command: Option<AppCommand>,
    /// The view angles to set and the text to print, if the command succeeds.
    pub(crate) view_angles: Option<Angles>,
    pub(crate) text: String,
}

impl CommandResult {
    fn text(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    fn command(command: AppCommand) -> Self {
        Self { command: Some(command), ..Self::default() }
    }

    fn cheat(cheat: Cheat, text: impl Into<String>) -> Self {
        Self { command: Some(AppCommand::Request(Request::Cheat(cheat))), ..Self::text(text) }
    }
}

/// Whether `god` and `fly` are on, so that either word alone can toggle its cheat.
#[derive(Default)]
pub(super) struct CheatToggles {
    is_god: bool,
    is_flying: bool,
}

/// Parses and runs one console line.
pub(super) fn execute(
    line: &str,
    cheats: &mut CheatToggles,
    game_view: &mut GameView,
    controls: &mut Controls,
) -> Outcome<CommandResult> {
    let (word, rest) = line.trim().split_once(' ').map_or((line.trim(), ""), |(first, rest)| (first, rest.trim()));
    let local_player = || game_view.local_player().ok_or("There is no game");
    Ok(match (word.to_lowercase().as_str(), rest) {
        ("", _) => CommandResult::default(),
        ("help", _) => CommandResult::text(COMMANDS.map(|(usage, meaning)| format!("{usage}\t{meaning}")).join("\n")),
        ("fly", _) => toggle_cheat(&mut cheats.is_flying, rest, "Flying", Cheat::Fly)?,
        ("god", _) => toggle_cheat(&mut cheats.is_god, rest, "God mode", Cheat::God)?,
        ("give", class) if !class.is_empty() => CommandResult::cheat(Cheat::Give(class.into()), ""),
        ("spawn", class) if !class.is_empty() => {
            CommandResult::cheat(Cheat::Spawn(class.into(), spawn_position(local_player()?, controls.view_angles)), "")
        }
        ("eval", line) if !line.is_empty() => CommandResult::cheat(Cheat::Eval(line.into()), ""),
        ("state", who) => CommandResult::cheat(Cheat::Eval(state_line(who)), ""),
        ("go", place) if !place.is_empty() => go(place, local_player()?)?,
        ("where", "") => {
            let me = local_player()?.me;
            let Angles { yaw, pitch } = controls.view_angles;
            let [body, eye] = [me.position, me.eye]
                .map(|DVec3 { x, y, z }| format!("{x:.0} {y:.0} {z:.0} {:.0} {:.0}", yaw.0, pitch.0));
            CommandResult::text(format!("go {body}\n--view=\"{eye}\""))
        }
        ("show", what) if !what.is_empty() => show(what, game_view)?,
        ("freeze", "") => CommandResult::text(if game_view.toggle_culling_lock() {
            "Culling is frozen"
        } else {
            "Culling follows the view"
        }),
        ("map", level) if !level.is_empty() => {
            CommandResult::command(AppCommand::NewGame(level.into(), Settings::default().skill))
        }
        ("restart", "") => CommandResult::command(AppCommand::Request(Request::Restart)),
        ("set", _) if !rest.is_empty() => {
            let (name, value) = rest.split_once(' ').unwrap_or((rest, ""));
            let setting =
                Setting::by_name(name).ok_or("There is no such option. Type set, a space and Tab for them all.")?;
            if !value.is_empty() {
                setting.set_from_text(&mut controls.options, value).map_err(|cause| format!("{name}: {cause}"))?;
            }
            CommandResult::text(format!(
                "{} is {}. {}",
                setting.name(),
                setting.display(&controls.options),
                setting.help
            ))
        }
        ("quit", "") => CommandResult::command(AppCommand::Quit),
        (command, _) => {
            let usage = COMMANDS.iter().find(|(usage, _)| first_word(usage) == command);
            return Err(usage.map_or("There is no such command. Type help for them all.".into(), |(usage, _)| {
                format!("Type {usage}").into()
            }));
        }
    })
}

/// Tab completion: the words that may follow `command`, or the commands if it is empty.
pub(super) fn completions(command: &str, game_view: &GameView) -> Vec<String> {
    let mut words: Vec<String> = match (command, game_view.local_player()) {
        ("", _) => COMMANDS.iter().map(|(usage, _)| first_word(usage)).chain(["help"]).map(String::from).collect(),
        ("show", _) => DEBUG_DRAWS
            .map(|it| it.0)
            .into_iter()
            .chain(DEBUG_VIEWS.map(|it| it.0))
            .chain(["none"])
            .map(String::from)
            .collect(),
        ("set", _) => SETTINGS.iter().map(Setting::name).collect(),
        ("give" | "spawn", Some(LocalPlayer { rules, .. })) => {
            let kinds: &[_] = if command == "give" { &["item_", "weapon_"] } else { &["item_", "weapon_", "monster_"] };
            let classes = halfspace_sim::classes(rules).into_iter().map(|class| class.name.to_string());
            classes.filter(|class| kinds.iter().any(|kind| class.starts_with(kind))).collect()
        }
        ("go", Some(local_player)) => {
            local_player.level.entities().iter().skip(1).flat_map(names).map(String::from).collect()
        }
        _ => Vec::new(),
    };
    words.sort();
    words.dedup();
    words
}

/// The line of script that prints the state of `who`.
fn state_line(who: &str) -> String {
    let entities = match who {
        "" => "[ray(me.eye, me.eye + me.aim * 4096, me)?.entity ?? game()]".into(),
        "game" => "[game()]".into(),
        "me" => "[me]".into(),
        _ => format!("named({who:?}) + find({who:?})"),
    };
    format!("for it in {entities} {{ print(`${{it.class}}: ${{it.state}}`); }}")
}

fn first_word(usage: &str) -> &str {
    usage.split(' ').next().unwrap_or(usage)
}

fn toggle_cheat(state: &mut bool, word: &str, name: &str, cheat: fn(bool) -> Cheat) -> Outcome<CommandResult> {
    *state = match word {
        "" => !*state,
        "on" | "off" => word == "on",
        _ => return Err("It can be on or off".into()),
    };
    Ok(CommandResult::cheat(cheat(*state), format!("{name} is {}", if *state { "on" } else { "off" })))
}

fn spawn_position(LocalPlayer { level, me, .. }: LocalPlayer, view_angles: Angles) -> DVec3 {
    let direction = Angles::new(view_angles.yaw.0, 0.0).forward();
    let clear =
        ray(level, me.position, me.position + direction * SPAWN_REACH).map_or(1.0, |hit| hit.fraction) * SPAWN_REACH;
    me.position + direction * (clear - SPAWN_CLEARANCE).max(0.0)
}

fn go(place: &str, LocalPlayer { level, me, .. }: LocalPlayer) -> Outcome<CommandResult> {
    let words = place.split([' ', ',']).filter(|word| !word.is_empty());
    let numbers: Option<Vec<f64>> =
        words.map(|word| word.parse().ok().filter(|it: &f64| it.abs() <= MAX_COORDINATE)).collect();
    let (centre, view_angles) = match numbers.as_deref() {
        Some(&[x, y, z]) => (DVec3::new(x, y, z), None),
        Some(&[x, y, z, yaw]) => (DVec3::new(x, y, z), Some(Angles::new(yaw, 0.0))),
        Some(&[x, y, z, yaw, pitch]) => (DVec3::new(x, y, z), Some(Angles::new(yaw, pitch))),
        _ => {
            let named = level
                .entities()
                .iter()
                .skip(1)
                .filter(|entity| names(entity).any(|name| name.eq_ignore_ascii_case(place)));
            let found: Vec<_> =
                named.filter_map(|entity| Some((entity_centre(level, entity)?, entity.number("angle")))).collect();
            // From one match it goes to the next, so that repeating the command visits them all.
            let next = found
                .iter()
                .rposition(|(centre, _)| centre.distance(me.position) < SPAWN_CLEARANCE)
                .map_or(0, |here| here + 1);
            let (centre, yaw) =
                *found.get(next).or(found.first()).ok_or("A place is X Y Z, or an entity's targetname or class")?;
            (centre, yaw.filter(|&yaw| yaw >= 0.0).map(|yaw| Angles::new(yaw, 0.0)))
        }
    };
    Ok(CommandResult { view_angles, ..CommandResult::cheat(Cheat::Place(centre), "") })
}

fn names(entity: &Entity) -> impl Iterator<Item = &str> {
    entity.get("targetname").into_iter().chain([entity.class()])
}

fn entity_centre(level: &Level, entity: &Entity) -> Option<DVec3> {
    entity.model.map(|model| level.geometry().models[model].bounds.centre()).or(entity.vector("origin"))
}

fn show(what: &str, game_view: &mut GameView) -> Outcome<CommandResult> {
    let is_on = if let Some(&(_, debug_draw)) = DEBUG_DRAWS.iter().find(|(name, _)| *name == what) {
        !game_view.debug_draws.remove(&debug_draw) && game_view.debug_draws.insert(debug_draw)
    } else if let Some(&(_, show)) = DEBUG_VIEWS.iter().find(|(name, _)| *name == what) {
        game_view.debug_view = if game_view.debug_view == show { Show::Lit } else { show };
        game_view.debug_view == show
    } else if what == "none" {
        game_view.debug_draws.clear();
        game_view.debug_view = Show::default();
        return Ok(CommandResult::default());
    } else {
        return Err(format!("It can show {}", completions("show", game_view).join(", ")).into());
    };
    Ok(CommandResult::text(format!("{} {what}", if is_on { "Showing" } else { "No longer showing" })))
}
