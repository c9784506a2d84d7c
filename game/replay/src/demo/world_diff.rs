//! Finds the fields in which a full demo's World differs from a replay's. Entities are paired by what they are in the
//! level and not by their place in a list, so one that is added does not make all those after it differ.

use std::collections::{BTreeMap, VecDeque};

use halfspace_engine::level::{Entity, Level};
use halfspace_sim::protocol::PlayerId;
use halfspace_sim::{PlacedKind, Rules, Scenario};

use super::entity_names::{SourceLines, entity_bounds, entity_name, player_name};
use super::{Demo, DemoError, LoadedBundle, Mismatch, Part};
use crate::limits::MAX_VALUES;
use crate::packed;
use crate::value::{Difference, Patch, Value};

/// The World's lists of entities, each with the kinds of placed entity that it holds.
const LISTS: [(&str, &[PlacedKind]); 8] = [
    ("players", &[]),
    ("machines", &[PlacedKind::Machine]),
    ("movers", &[PlacedKind::Mover]),
    ("triggers", &[PlacedKind::Trigger, PlacedKind::Secret]),
    ("traps", &[PlacedKind::Trap]),
    ("things", &[PlacedKind::Item]),
    ("props", &[PlacedKind::Prop]),
    ("teleport_trains", &[PlacedKind::TeleportTrain]),
];

/// An item of one of those lists.
struct Member {
    /// The index of the level's entity that it came from.
    entity: Option<usize>,
    value: Value,
}

/// A pair of members, either of which may be missing.
type Pair = [Option<Member>; 2];

impl Demo {
    /// Fills in the differences of a mismatch of the World, if the demo is full. `own` has the demo's own levels and
    /// tables, and `lines` is of the level that was replayed.
    pub fn find_world_differences(
        &self,
        mismatch: &mut Mismatch,
        own: &[LoadedBundle],
        lines: SourceLines,
    ) -> Result<(), DemoError> {
        let Some(state) = mismatch.state.as_ref().filter(|_| self.recording.is_full) else { return Ok(()) };
        let part = &self.parts[mismatch.part - 1];
        let scenarios = [&part.scenario(&own[part.bundle_index()])?, state.game.scenario()];
        let mut worlds = [part.world_after(state.steps)?, Value::of(state.game.world())];
        let successors = successors(scenarios.map(|it| &**it.level()));
        let mut lists = BTreeMap::new();
        for (list, kinds) in LISTS {
            let [old, new] = [0, 1].map(|side| members(&worlds[side], list, kinds, scenarios[side]));
            let pairs = paired(old, new, &successors);
            for (side, world) in worlds.iter_mut().enumerate() {
                let values =
                    pairs.iter().map(|pair| pair[side].as_ref().map(|it| it.value.clone()).unwrap_or_default());
                world.replace_field(list, Value::List(values.collect()));
            }
            lists.insert(list, pairs);
        }
        mismatch.differences = Difference::all(&worlds[0], &worlds[1]);
        // A thing's id is its place in a list.
        mismatch.differences.retain(|difference| difference.field != "id");
        let mut names = BTreeMap::new();
        for difference in &mut mismatch.differences {
            let Some((list, index)) = difference.list_item() else { continue };
            let Some((&list, pairs)) = lists.get_key_value(list) else { continue };
            let name = || name_of(list, index, pairs, scenarios, lines);
            difference.name.clone_from(names.entry((list, index)).or_insert_with(name));
        }
        Ok(())
    }
}

fn name_of(list: &str, index: usize, pairs: &[Pair], scenarios: [&Scenario; 2], lines: SourceLines) -> String {
    let (member, level, lines): (_, &Level, SourceLines) = match &pairs[index] {
        _ if list == "players" => return player_name(PlayerId(index as u32), pairs.len()),
        [_, Some(new)] => (new, scenarios[1].level(), lines),
        [Some(old), None] => (old, scenarios[0].level(), &|_| None),
        [None, None] => return String::new(),
    };
    if let Some(entity) = member.entity.map(|index| &level.entities()[index]) {
        return entity_name(entity, entity_bounds(level, entity), lines);
    }
    let nature = member.value.get("nature");
    let variant = nature.and_then(Value::variant).unwrap_or("machine");
    let fields = nature.and_then(|nature| nature.get(variant)).unwrap_or(&member.value);
    let row = fields.get("kind").or(fields.get("attack")).map(Value::abbreviated).unwrap_or_default();
    format!("the {} {row} that came during the game", variant.escape_debug())
}

fn members(world: &Value, list: &str, kinds: &[PlacedKind], scenario: &Scenario) -> Vec<Member> {
    let Some(Value::List(items)) = world.get(list) else { return Vec::new() };
    let placed = scenario.placed().filter(|placed| kinds.contains(&placed.kind));
    let placed: BTreeMap<usize, usize> = placed.map(|placed| (placed.index, placed.entity)).collect();
    let member = |(index, item): (usize, &Value)| {
        let id = item.get("id").and_then(Value::number).map_or(index, |id| id as usize);
        let mut value = item.clone();
        name_rows(&mut value, list, scenario.rules());
        Member { entity: placed.get(&id).copied(), value }
    };
    items.iter().enumerate().map(member).collect()
}

/// The replay's members in their order, each with the recorded one that it stands for, and then those that are gone.
fn paired(old: Vec<Member>, new: Vec<Member>, successors: &[Option<usize>]) -> Vec<Pair> {
    let mut gone = Vec::new();
    let mut waiting: BTreeMap<Option<usize>, VecDeque<Member>> = BTreeMap::new();
    for member in old {
        match member.entity.map(|entity| successors[entity]) {
            Some(None) => gone.push(member),
            successor => waiting.entry(successor.flatten()).or_default().push_back(member),
        }
    }
    let pair = |new: Member| [waiting.get_mut(&new.entity).and_then(VecDeque::pop_front), Some(new)];
    let mut pairs: Vec<Pair> = new.into_iter().map(pair).collect();
    pairs.extend(gone.into_iter().chain(waiting.into_values().flatten()).map(|old| [Some(old), None]));
    pairs
}

/// For each entity of the old level, the new level's that is the same, or else the next of its class and name.
fn successors([old, new]: [&Level; 2]) -> Vec<Option<usize>> {
    let keys: [fn(&Level, &Entity) -> String; 2] = [
        |level, entity| format!("{:?}", (&entity.pairs, entity_bounds(level, entity))),
        |_, entity| format!("{:?}", (entity.class(), entity.get("targetname"))),
    ];
    let mut successors = vec![None; old.entities().len()];
    let mut is_taken = vec![false; new.entities().len()];
    for key in keys {
        let mut free: BTreeMap<String, VecDeque<usize>> = BTreeMap::new();
        for (index, entity) in new.entities().iter().enumerate().filter(|&(index, _)| !is_taken[index]) {
            free.entry(key(new, entity)).or_default().push_back(index);
        }
        for (successor, entity) in successors.iter_mut().zip(old.entities()).filter(|(it, _)| it.is_none()) {
            *successor = free.get_mut(&key(old, entity)).and_then(VecDeque::pop_front);
            if let Some(index) = *successor {
                is_taken[index] = true;
            }
        }
    }
    successors
}

/// Replaces the numbers of table rows with their names. `owner` is the name of the field that holds `value`.
fn name_rows(value: &mut Value, owner: &str, rules: &Rules) {
    let Value::Map(fields) = value else { return };
    for (name, field) in fields {
        let name = name.to_string();
        let rows: Vec<&String> = match (owner, name.as_str()) {
            ("machines", "kind") => rules.machines.iter().map(|(_, row)| &row.name).collect(),
            ("item", "kind") => rules.items.iter().map(|(_, row)| &row.name).collect(),
            ("prop", "kind") => rules.props.iter().map(|(_, row)| &row.name).collect(),
            (_, "attack") => rules.attacks.iter().map(|(_, row)| &row.name).collect(),
            (_, "weapon" | "last_weapon") => rules.weapons.iter().map(|(_, row)| &row.name).collect(),
            (_, "ammo") => rules.ammo.iter().map(|(_, row)| &row.name).collect(),
            (_, "powers") => rules.powers.iter().map(|(_, row)| &row.name).collect(),
            _ => {
                name_rows(field, &name, rules);
                continue;
            }
        };
        let mut rows = rows.into_iter().map(|row| Value::String(row.clone()));
        *field = match std::mem::take(field) {
            Value::List(amounts) => Value::Map(rows.zip(amounts).collect()),
            Value::Integer(index) => rows.nth(index as usize).unwrap_or(Value::Integer(index)),
            other => other,
        };
    }
}

impl Part {
    /// The World that a full demo recorded after `steps` steps.
    fn world_after(&self, steps: usize) -> Result<Value, packed::UnpackError> {
        let mut world: Value = self.header.world.value()?;
        for batch in self.batches.iter().take_while(|batch| batch.first < steps) {
            let bytes = batch.changes.bytes()?;
            let mut rest = &bytes[..];
            for _ in 0..batch.hashes.len().min(steps - batch.first) {
                if let Some(patch) = packed::decode_untrusted::<Option<Patch>>(&mut rest)? {
                    patch.apply(&mut world)?;
                }
                if world.node_count() > MAX_VALUES {
                    return Err(packed::UnpackError::from("its World grows past the limit"));
                }
            }
        }
        Ok(world)
    }
}
