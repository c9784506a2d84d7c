//! All that a condition can ask about. It is read from a Snapshot and the Events so far, never from the World.

use glam::DVec3;
use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};

use super::Witness;
use super::condition::is_sign;
use super::words::{Words, look_up};
use crate::demo::tree::Tree;
use halfspace_sim::Rules;
use halfspace_sim::protocol::{Event, MachineView, PlayerView, Snapshot, ThingKind};
use halfspace_sim::rules::{Cast, Key};

/// More than the variants that any Event holds.
const MAX_INNER_NAMES: usize = 8;

/// What is measured.
pub(super) struct Subject<'a> {
    pub(super) world: &'a Snapshot,
    pub(super) me: &'a PlayerView,
    pub(super) rules: &'a Rules,
    pub(super) witness: &'a Witness,
}

#[derive(Clone, Debug)]
pub(super) enum Quantity {
    Number(fn(&Subject) -> f64),
    Flag(fn(&Subject) -> bool),
    /// Of this kind, or else for the weapon in hand.
    Ammo(Option<String>),
    Count(String),
    Has(String),
    Events(Vec<String>),
    Message(String),
    /// A path into the Snapshot.
    Field(String),
}

#[derive(Clone, Copy)]
enum Word {
    Number(fn(&Subject) -> f64),
    Flag(fn(&Subject) -> bool),
    /// More words follow.
    Phrase(fn(&mut Words) -> Result<Quantity, String>),
}

const WORDS: [(&str, Word); 25] = [
    ("x", Word::Number(|it| it.me.position.x)),
    ("y", Word::Number(|it| it.me.position.y)),
    ("z", Word::Number(|it| it.me.position.z)),
    ("speed", Word::Number(|it| it.me.velocity.truncate().length())),
    ("yaw", Word::Number(|it| it.me.angles.yaw.0.rem_euclid(360.0))),
    ("pitch", Word::Number(|it| it.me.angles.pitch.0)),
    ("on_ground", Word::Flag(|it| it.me.on_ground)),
    ("health", Word::Number(|it| it.me.health.into())),
    ("armour", Word::Number(|it| it.me.armour.into())),
    ("weapon", Word::Number(|it| it.me.weapon.slot().into())),
    ("ammo", Word::Phrase(|words| Ok(Quantity::Ammo(name(words).ok())))),
    ("silver_key", Word::Flag(|it| it.me.keys.silver)),
    ("gold_key", Word::Flag(|it| it.me.keys.gold)),
    ("has", Word::Phrase(|words| name(words).map(Quantity::Has))),
    ("frags", Word::Number(|it| it.me.frags.into())),
    ("kills", Word::Number(|it| it.world.kills.into())),
    ("secrets", Word::Number(|it| it.world.secrets.into())),
    ("finished", Word::Flag(|it| it.world.finished)),
    ("tick", Word::Number(|it| it.world.tick.0.into())),
    ("machines", Word::Number(|it| living(it.world).count() as f64)),
    ("awake", Word::Number(|it| living(it.world).filter(|machine| machine.is_awake).count() as f64)),
    ("nearest", Word::Number(nearest)),
    ("count", Word::Phrase(|words| name(words).map(Quantity::Count))),
    ("event", Word::Phrase(events)),
    ("message", Word::Phrase(|words| words.text("the words of a message").map(|text| Quantity::Message(text.into())))),
];

impl Quantity {
    pub(super) fn parse(words: &mut Words) -> Result<Self, String> {
        let word = words.until(is_sign);
        if word.contains('.') {
            return Ok(Self::Field(word.to_owned()));
        }
        match look_up(word, &WORDS)? {
            Word::Number(measure) => Ok(Self::Number(measure)),
            Word::Flag(measure) => Ok(Self::Flag(measure)),
            Word::Phrase(read) => read(words),
        }
    }

    /// Whether it makes sense with no comparison, when it means that it is true or that there is at least one.
    pub(super) fn stands_alone(&self) -> bool {
        !matches!(self, Self::Number(_) | Self::Ammo(_))
    }

    pub(super) fn measure(&self, it: &Subject) -> Result<Tree, String> {
        Ok(match self {
            Self::Number(measure) => Tree::Real(measure(it).to_bits()),
            Self::Flag(measure) => Tree::Flag(measure(it)),
            Self::Ammo(name) => {
                let names: Vec<_> = it.rules.ammo.iter().map(|(kind, row)| (row.name.as_str(), kind)).collect();
                let kind = name.as_ref().map(|name| look_up(name, &names)).transpose()?;
                let kind = kind.or(it.rules[it.me.weapon].ammo);
                Tree::Whole(kind.map_or(0, |kind| it.me.ammo[kind.index()].into()))
            }
            Self::Count(class) => Tree::Whole(members(class, it.world, it.rules)?.len() as i128),
            Self::Has(class) => Tree::Flag(has(class, it)?),
            Self::Events(names) => Tree::Whole(it.witness.events(names).into()),
            Self::Message(words) => Tree::Whole(it.witness.messages(it.me.id, words).into()),
            Self::Field(path) => field(path, it)?,
        })
    }
}

/// The centre of each living machine, item, prop or projectile of `class`; or of every living machine, for `machine`.
pub(super) fn members(class: &str, world: &Snapshot, rules: &Rules) -> Result<Vec<DVec3>, String> {
    let machines = |fits: &dyn Fn(&MachineView) -> bool| {
        living(world).filter(|machine| fits(machine)).map(|machine| centre(machine, rules)).collect()
    };
    let things = |kind| world.things.iter().filter(|thing| thing.kind == kind).map(|thing| thing.position).collect();
    let projectile = class.strip_prefix("projectile_").and_then(|name| rules.projectiles.find(name));
    match (rules.cast(class, 0), projectile) {
        (Some(Cast::Machine(kind)), _) => Ok(machines(&|machine| machine.kind == kind)),
        (Some(Cast::Item(kind)), _) => Ok(things(ThingKind::Item(kind))),
        (Some(Cast::Prop(kind)), _) => Ok(things(ThingKind::Prop(kind))),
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

fn nearest(it: &Subject) -> f64 {
    living(it.world).map(|machine| centre(machine, it.rules).distance(it.me.position)).fold(f64::INFINITY, f64::min)
}

fn has(class: &str, Subject { world, me, rules, .. }: &Subject) -> Result<bool, String> {
    let row = if let Some(Cast::Item(kind)) = rules.cast(class, 0) { Some(&rules[kind]) } else { None };
    match row.map_or((None, None, None), |row| (row.weapon, row.key, row.power)) {
        (Some(weapon), ..) => Ok(me.weapons.has(weapon)),
        (_, Some(Key::Silver), _) => Ok(me.keys.silver),
        (_, Some(Key::Gold), _) => Ok(me.keys.gold),
        (.., Some(power)) => Ok(me.powers[power.index()] > world.tick),
        _ => Err(format!("no weapon, key or power-up has the class `{}`", class.escape_debug())),
    }
}

fn field(path: &str, it: &Subject) -> Result<Tree, String> {
    let (root, rest) = match path.split_once('.') {
        Some((first, rest)) if first.eq_ignore_ascii_case("player") => (Tree::of(it.me), rest),
        Some((first, rest)) if first.eq_ignore_ascii_case("world") => (Tree::of(it.world), rest),
        _ => (Tree::of(it.world), path),
    };
    let found = rest.split('.').try_fold(&root, |tree, name| {
        tree.part(name).ok_or_else(|| {
            let there = match (tree, tree.names()) {
                (Tree::List(items), names) if names.is_empty() => format!("a list of {}, from 0", items.len()),
                (_, names) if names.is_empty() => tree.brief(),
                (_, names) => names.join(" "),
            };
            format!("there is no `{}` in {}; there is: {there}", name.escape_debug(), path.escape_debug())
        })
    });
    found.cloned()
}

fn name(words: &mut Words) -> Result<String, String> {
    words.name("a class such as monster_rusher").map(str::to_owned)
}

fn events(words: &mut Words) -> Result<Quantity, String> {
    // Serde knows an enum's variants, and tells them only by refusing one that there is not.
    let refusal = Event::deserialize(StrDeserializer::<Error>::new("?")).err().map(|refusal| refusal.to_string());
    let refusal = refusal.unwrap_or_default();
    let known: Vec<(&str, &str)> = refusal.split('`').skip(3).step_by(2).map(|name| (name, name)).collect();
    let mut names = vec![look_up(words.until(is_sign), &known)?.to_owned()];
    names.extend(std::iter::from_fn(|| name(words).ok()).take(MAX_INNER_NAMES));
    Ok(Quantity::Events(names))
}
