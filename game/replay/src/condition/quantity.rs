//! The quantities that a condition can test. They come from a Snapshot and the event log; only scripts' state is the
//! World's.

use glam::DVec3;
use halfspace_sim::protocol::{Event, MachineView, PlayerView, Snapshot, ThingKind};
use halfspace_sim::rules::{Key, SpawnRow};
use halfspace_sim::{Rules, RunningGame};
use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};

use super::EventLog;
use crate::tokens::{Tokens, is_operator, lookup};
use crate::value::Value;

/// More than the variants that any Event holds.
const MAX_INNER_NAMES: usize = 8;

/// The game state that quantities are read from.
pub(crate) struct Context<'a> {
    pub(crate) game: &'a RunningGame,
    pub(crate) world: &'a Snapshot,
    pub(crate) me: &'a PlayerView,
    pub(crate) rules: &'a Rules,
    pub(crate) log: &'a EventLog,
}

#[derive(Clone, Debug)]
pub(crate) enum Quantity {
    Number(fn(&Context) -> f64),
    Flag(fn(&Context) -> bool),
    /// Of the named kind, or else of the current weapon's.
    Ammo(Option<String>),
    Count(String),
    Has(String),
    NamedKey(String),
    Events(Vec<String>),
    Message(String),
    /// An entity, and a path into the state that scripts keep on it.
    State(String),
    /// A path into the Snapshot.
    Field(String),
}

#[derive(Clone, Copy)]
enum Syntax {
    Number(fn(&Context) -> f64),
    Flag(fn(&Context) -> bool),
    /// Takes arguments.
    Phrase(fn(&mut Tokens) -> Result<Quantity, String>),
}

const QUANTITIES: [(&str, Syntax); 27] = [
    ("x", Syntax::Number(|context| context.me.position.x)),
    ("y", Syntax::Number(|context| context.me.position.y)),
    ("z", Syntax::Number(|context| context.me.position.z)),
    ("speed", Syntax::Number(|context| context.me.velocity.truncate().length())),
    ("yaw", Syntax::Number(|context| context.me.angles.yaw.0.rem_euclid(360.0))),
    ("pitch", Syntax::Number(|context| context.me.angles.pitch.0)),
    ("on_ground", Syntax::Flag(|context| context.me.on_ground)),
    ("health", Syntax::Number(|context| context.me.health.into())),
    ("armour", Syntax::Number(|context| context.me.armour.into())),
    ("weapon", Syntax::Number(|context| context.me.weapon.slot().into())),
    ("ammo", Syntax::Phrase(|tokens| Ok(Quantity::Ammo(name(tokens).ok())))),
    ("silver_key", Syntax::Flag(|context| context.me.keys.silver)),
    ("gold_key", Syntax::Flag(|context| context.me.keys.gold)),
    ("key", Syntax::Phrase(|tokens| tokens.text("the name of a key").map(|name| Quantity::NamedKey(name.into())))),
    ("has", Syntax::Phrase(|tokens| name(tokens).map(Quantity::Has))),
    ("frags", Syntax::Number(|context| context.me.frags.into())),
    ("kills", Syntax::Number(|context| context.world.kills.into())),
    ("secrets", Syntax::Number(|context| context.world.secrets.into())),
    ("finished", Syntax::Flag(|context| context.world.finished)),
    ("tick", Syntax::Number(|context| context.world.tick.0.into())),
    ("machines", Syntax::Number(|context| living(context.world).count() as f64)),
    ("awake", Syntax::Number(|context| living(context.world).filter(|machine| machine.is_awake).count() as f64)),
    ("nearest", Syntax::Number(nearest)),
    ("count", Syntax::Phrase(|tokens| name(tokens).map(Quantity::Count))),
    ("event", Syntax::Phrase(events)),
    ("state", Syntax::Phrase(|tokens| Ok(Quantity::State(tokens.until(is_operator).into())))),
    (
        "message",
        Syntax::Phrase(|tokens| tokens.text("the words of a message").map(|text| Quantity::Message(text.into()))),
    ),
];

impl Quantity {
    pub(crate) fn parse(tokens: &mut Tokens) -> Result<Self, String> {
        let word = tokens.until(is_operator);
        if word.contains('.') {
            return Ok(Self::Field(word.to_owned()));
        }
        match lookup(word, &QUANTITIES)? {
            Syntax::Number(measure) => Ok(Self::Number(measure)),
            Syntax::Flag(measure) => Ok(Self::Flag(measure)),
            Syntax::Phrase(read) => read(tokens),
        }
    }

    /// Whether it may stand alone, meaning "true" or "at least one".
    pub(crate) fn needs_no_comparison(&self) -> bool {
        !matches!(self, Self::Number(_) | Self::Ammo(_))
    }

    pub(crate) fn measure(&self, context: &Context) -> Result<Value, String> {
        Ok(match self {
            Self::Number(measure) => Value::Float(measure(context).to_bits()),
            Self::Flag(measure) => Value::Bool(measure(context)),
            Self::Ammo(name) => {
                let names: Vec<_> = context.rules.ammo.iter().map(|(kind, row)| (row.name.as_str(), kind)).collect();
                let kind = name.as_ref().map(|name| lookup(name, &names)).transpose()?;
                let kind = kind.or(context.rules[context.me.weapon].ammo);
                Value::Integer(kind.map_or(0, |kind| context.me.ammo[kind.index()].into()))
            }
            Self::Count(class) => Value::Integer(positions_of(class, context.world, context.rules)?.len() as i128),
            Self::Has(class) => Value::Bool(has(class, context)?),
            Self::NamedKey(name) => Value::Bool(context.world.named_keys.contains(name)),
            Self::Events(names) => Value::Integer(context.log.events(names).into()),
            Self::Message(words) => Value::Integer(context.log.messages(context.me.id, words).into()),
            Self::Field(path) => field(path, context)?,
            Self::State(path) => state(path, context)?,
        })
    }
}

/// The centre of each living machine, item, prop or projectile of `class`; or of every living machine, for `machine`.
pub(crate) fn positions_of(class: &str, world: &Snapshot, rules: &Rules) -> Result<Vec<DVec3>, String> {
    let machines = |fits: &dyn Fn(&MachineView) -> bool| {
        living(world).filter(|machine| fits(machine)).map(|machine| centre(machine, rules)).collect()
    };
    // An entity that overrides its row has another row of the same name.
    let name = |kind| match kind {
        ThingKind::Item(kind) => (0, &rules[kind].name),
        ThingKind::Prop(kind) => (1, &rules[kind].name),
        ThingKind::Projectile(kind) => (2, &rules[kind].name),
    };
    let things =
        |kind| world.things.iter().filter(|thing| name(thing.kind) == name(kind)).map(|thing| thing.position).collect();
    let projectile = class.strip_prefix("projectile_").and_then(|name| rules.projectiles.find(name));
    match (rules.row_for_class(class, 0), projectile) {
        (Some(SpawnRow::Machine(kind)), _) => Ok(machines(&|machine| rules[machine.kind].name == rules[kind].name)),
        (Some(SpawnRow::Item(kind)), _) => Ok(things(ThingKind::Item(kind))),
        (Some(SpawnRow::Prop(kind)), _) => Ok(things(ThingKind::Prop(kind))),
        (_, Some(kind)) => Ok(things(ThingKind::Projectile(kind))),
        _ if class.eq_ignore_ascii_case("machine") => Ok(machines(&|_| true)),
        _ => Err(format!("no machine, item, prop or projectile has the class `{}`", class.escape_debug())),
    }
}

fn living(world: &Snapshot) -> impl Iterator<Item = &MachineView> {
    world.machines.iter().filter(|machine| machine.health > 0)
}

fn centre(machine: &MachineView, rules: &Rules) -> DVec3 {
    rules[machine.kind].centre(machine.position)
}

fn nearest(context: &Context) -> f64 {
    living(context.world)
        .map(|machine| centre(machine, context.rules).distance(context.me.position))
        .fold(f64::INFINITY, f64::min)
}

fn has(class: &str, Context { world, me, rules, .. }: &Context) -> Result<bool, String> {
    let row = if let Some(SpawnRow::Item(kind)) = rules.row_for_class(class, 0) { Some(&rules[kind]) } else { None };
    match row.map_or((None, None, None), |row| (row.weapon, row.key, row.power)) {
        (Some(weapon), ..) => Ok(me.weapons.has(weapon)),
        (_, Some(Key::Silver), _) => Ok(me.keys.silver),
        (_, Some(Key::Gold), _) => Ok(me.keys.gold),
        (.., Some(power)) => Ok(me.powers[power.index()] > world.tick),
        _ => Err(format!("no weapon, key or power-up has the class `{}`", class.escape_debug())),
    }
}

fn field(path: &str, context: &Context) -> Result<Value, String> {
    let (root, rest) = match path.split_once('.') {
        Some((first, rest)) if first.eq_ignore_ascii_case("player") => (Value::of(context.me), rest),
        Some((first, rest)) if first.eq_ignore_ascii_case("world") => (Value::of(context.world), rest),
        _ => (Value::of(context.world), path),
    };
    follow(&root, rest, path)
}

fn state(path: &str, Context { game, me, .. }: &Context) -> Result<Value, String> {
    let (who, rest) = path.split_once('.').ok_or("write `state WHO.NAME`, as in `state game.score`")?;
    let mut state = game.world().script_state(game.scenario(), me.id, who)?;
    // As in a script, a name that is not set is nothing.
    if let Some(state) = state.as_object_mut().filter(|_| !rest.contains('.')) {
        state.entry(rest).or_insert(().into());
    }
    follow(&Value::of(&state), rest, path)
}

/// The value at `rest`, which is the end of `path`.
fn follow(root: &Value, rest: &str, path: &str) -> Result<Value, String> {
    let found = rest.split('.').try_fold(root, |value, name| {
        value.get(name).ok_or_else(|| {
            let there = match (value, value.names()) {
                (Value::List(items), names) if names.is_empty() => format!("a list of {}, from 0", items.len()),
                (_, names) if names.is_empty() => value.abbreviated(),
                (_, names) => names.join(" "),
            };
            format!("there is no `{}` in {}; there is: {there}", name.escape_debug(), path.escape_debug())
        })
    });
    found.cloned()
}

fn name(tokens: &mut Tokens) -> Result<String, String> {
    tokens.name("a class such as monster_rusher").map(str::to_owned)
}

fn events(tokens: &mut Tokens) -> Result<Quantity, String> {
    // Serde reveals an enum's variant names only in its error for an unknown one.
    let error = Event::deserialize(StrDeserializer::<Error>::new("?")).err().map(|error| error.to_string());
    let error = error.unwrap_or_default();
    let known: Vec<(&str, &str)> = error.split('`').skip(3).step_by(2).map(|name| (name, name)).collect();
    let mut names = vec![lookup(tokens.until(is_operator), &known)?.to_owned()];
    names.extend(std::iter::from_fn(|| name(tokens).ok()).take(MAX_INNER_NAMES));
    Ok(Quantity::Events(names))
}
