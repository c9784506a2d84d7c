//! What can be typed in the console. Whatever changes the World is a [`Cheat`], and so is recorded in the demo.

use glam::DVec3;
use halfspace_engine::collision::ray;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::{Entity, Level};
use halfspace_engine::math::Angles;
use halfspace_engine::render::Show;

use super::Console;
use crate::menu::Order;
use crate::options::{SETTINGS, Setting};
use crate::present::guides::Guide;
use crate::{Controls, Outcome, Request, Sight, Stage};
use halfspace_sim::Settings;
use halfspace_sim::protocol::Cheat;

const COMMANDS: [(&str, &str); 13] = [
    ("fly [on|off]", "Flies through walls."),
    ("god [on|off]", "Takes no harm."),
    ("give CLASS|all", "Gives an item or a weapon."),
    ("spawn CLASS", "Adds a machine or an item where you look."),
    ("go X Y Z [YAW PITCH]", "Puts the centre of your body there."),
    ("go NAME", "Goes to the next entity with that targetname or class."),
    ("where", "Says where you are, for go and for shot --view."),
    ("show WHAT", "triggers, portals, navigation, light, cells, overdraw, none"),
    ("freeze", "Stops culling, so you can walk round what is drawn."),
    ("map LEVEL", "Plays a level, by its name or its file."),
    ("restart", "Begins this level again."),
    ("set OPTION [VALUE]", "Shows or changes an option of the settings file."),
    ("quit", "Leaves Halfspace."),
];
const GUIDES: [(&str, Guide); 3] =
    [("triggers", Guide::Triggers), ("portals", Guide::Portals), ("navigation", Guide::Navigation)];
const SHOWS: [(&str, Show); 3] = [("light", Show::Light), ("cells", Show::Cells), ("overdraw", Show::Overdraw)];

/// `spawn` puts a thing at most this far ahead, and this far short of a wall.
const SPAWN_REACH: f64 = 256.0;
const SPAWN_CLEARANCE: f64 = 48.0;

/// What a line comes to.
#[derive(Default)]
pub(crate) struct Reply {
    pub(crate) order: Option<Order>,
    /// Where to look, and what to say, if the order is carried out.
    pub(crate) view: Option<Angles>,
    pub(crate) said: String,
}

impl Reply {
    fn saying(said: impl Into<String>) -> Self {
        Self { said: said.into(), ..Self::default() }
    }

    fn ordering(order: Order) -> Self {
        Self { order: Some(order), ..Self::default() }
    }

    fn cheating(cheat: Cheat, said: impl Into<String>) -> Self {
        Self { order: Some(Order::Ask(Request::Cheat(cheat))), ..Self::saying(said) }
    }
}

impl Console {
    pub(crate) fn run(&mut self, line: &str, stage: &mut Stage, controls: &mut Controls) -> Outcome<Reply> {
        let (command, rest) =
            line.trim().split_once(' ').map_or((line.trim(), ""), |(first, rest)| (first, rest.trim()));
        let sight = || stage.sight().ok_or("There is no game");
        Ok(match (command.to_lowercase().as_str(), rest) {
            ("", _) => Reply::default(),
            ("help", _) => Reply::saying(COMMANDS.map(|(usage, meaning)| format!("{usage}\t{meaning}")).join("\n")),
            ("fly", _) => switch(&mut self.is_flying, rest, "Flying", Cheat::Fly)?,
            ("god", _) => switch(&mut self.is_god, rest, "God mode", Cheat::God)?,
            ("give", class) if !class.is_empty() => Reply::cheating(Cheat::Give(class.into()), ""),
            ("spawn", class) if !class.is_empty() => {
                Reply::cheating(Cheat::Spawn(class.into(), ahead(sight()?, controls.view)), "")
            }
            ("go", place) if !place.is_empty() => go(place, sight()?)?,
            ("where", "") => {
                let (me, Angles { yaw, pitch }) = (sight()?.me, controls.view);
                let [body, eye] = [me.position, me.eye]
                    .map(|DVec3 { x, y, z }| format!("{x:.0} {y:.0} {z:.0} {:.0} {:.0}", yaw.0, pitch.0));
                Reply::saying(format!("go {body}\n--view=\"{eye}\""))
            }
            ("show", what) if !what.is_empty() => show(what, stage)?,
            ("freeze", "") => {
                Reply::saying(if stage.toggle_freeze() { "Culling is frozen" } else { "Culling follows the view" })
            }
            ("map", level) if !level.is_empty() => {
                Reply::ordering(Order::Play(level.into(), Settings::default().skill))
            }
            ("restart", "") => Reply::ordering(Order::Ask(Request::Restart)),
            ("set", _) if !rest.is_empty() => {
                let (name, value) = rest.split_once(' ').unwrap_or((rest, ""));
                let setting =
                    Setting::named(name).ok_or("There is no such option. Type set, a space and Tab for them all.")?;
                if !value.is_empty() {
                    setting.enter(&mut controls.options, value).map_err(|cause| format!("{name}: {cause}"))?;
                }
                Reply::saying(format!("{} is {}. {}", setting.name(), setting.show(&controls.options), setting.help))
            }
            ("quit", "") => Reply::ordering(Order::Quit),
            (command, _) => {
                let usage = COMMANDS.iter().find(|(usage, _)| first_word(usage) == command);
                return Err(usage.map_or("There is no such command. Type help for them all.".into(), |(usage, _)| {
                    format!("Type {usage}").into()
                }));
            }
        })
    }
}

/// The words that may follow `command`, or the commands if it is empty.
pub(super) fn words_after(command: &str, stage: &Stage) -> Vec<String> {
    let mut words: Vec<String> = match (command, stage.sight()) {
        ("", _) => COMMANDS.iter().map(|(usage, _)| first_word(usage)).chain(["help"]).map(String::from).collect(),
        ("show", _) => {
            GUIDES.map(|it| it.0).into_iter().chain(SHOWS.map(|it| it.0)).chain(["none"]).map(String::from).collect()
        }
        ("set", _) => SETTINGS.iter().map(Setting::name).collect(),
        ("give" | "spawn", Some(Sight { rules, .. })) => {
            let kinds: &[_] = if command == "give" { &["item_", "weapon_"] } else { &["item_", "weapon_", "monster_"] };
            let classes = halfspace_sim::classes(rules).into_iter().map(|class| class.name.to_string());
            classes.filter(|class| kinds.iter().any(|kind| class.starts_with(kind))).collect()
        }
        ("go", Some(sight)) => sight.level.entities().iter().skip(1).flat_map(names).map(String::from).collect(),
        _ => Vec::new(),
    };
    words.sort();
    words.dedup();
    words
}

fn first_word(usage: &str) -> &str {
    usage.split(' ').next().unwrap_or(usage)
}

fn switch(state: &mut bool, word: &str, name: &str, cheat: fn(bool) -> Cheat) -> Outcome<Reply> {
    *state = match word {
        "" => !*state,
        "on" | "off" => word == "on",
        _ => return Err("It can be on or off".into()),
    };
    Ok(Reply::cheating(cheat(*state), format!("{name} is {}", if *state { "on" } else { "off" })))
}

fn ahead(Sight { level, me, .. }: Sight, view: Angles) -> DVec3 {
    let way = Angles::new(view.yaw.0, 0.0).forward();
    let clear = ray(level, me.position, me.position + way * SPAWN_REACH).map_or(1.0, |hit| hit.fraction) * SPAWN_REACH;
    me.position + way * (clear - SPAWN_CLEARANCE).max(0.0)
}

fn go(place: &str, Sight { level, me, .. }: Sight) -> Outcome<Reply> {
    let words = place.split([' ', ',']).filter(|word| !word.is_empty());
    let numbers: Option<Vec<f64>> =
        words.map(|word| word.parse().ok().filter(|it: &f64| it.abs() <= MAX_COORDINATE)).collect();
    let (centre, view) = match numbers.as_deref() {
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
                named.filter_map(|entity| Some((middle(level, entity)?, entity.number("angle")))).collect();
            // From one of them, it goes on to the next, so that saying it again tours them all.
            let next = found
                .iter()
                .rposition(|(centre, _)| centre.distance(me.position) < SPAWN_CLEARANCE)
                .map_or(0, |here| here + 1);
            let (centre, yaw) =
                *found.get(next).or(found.first()).ok_or("A place is X Y Z, or an entity's targetname or class")?;
            (centre, yaw.filter(|&yaw| yaw >= 0.0).map(|yaw| Angles::new(yaw, 0.0)))
        }
    };
    Ok(Reply { view, ..Reply::cheating(Cheat::Place(centre), "") })
}

fn names(entity: &Entity) -> impl Iterator<Item = &str> {
    entity.get("targetname").into_iter().chain([entity.class()])
}

fn middle(level: &Level, entity: &Entity) -> Option<DVec3> {
    entity.model.map(|model| level.geometry().models[model].bounds.centre()).or(entity.vector("origin"))
}

fn show(what: &str, stage: &mut Stage) -> Outcome<Reply> {
    let is_on = if let Some(&(_, guide)) = GUIDES.iter().find(|(name, _)| *name == what) {
        !stage.guides.remove(&guide) && stage.guides.insert(guide)
    } else if let Some(&(_, show)) = SHOWS.iter().find(|(name, _)| *name == what) {
        stage.show = if stage.show == show { Show::Lit } else { show };
        stage.show == show
    } else if what == "none" {
        (stage.guides, stage.show) = Default::default();
        return Ok(Reply::default());
    } else {
        return Err(format!("It can show {}", words_after("show", stage).join(", ")).into());
    };
    Ok(Reply::saying(format!("{} {what}", if is_on { "Showing" } else { "No longer showing" })))
}
