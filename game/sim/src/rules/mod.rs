//! The rule tables: weapons, items, machines and the rest as rows of TOML. Parsing checks every number against its
//! limits and resolves every name, so the sim can trust any `Rules`.

mod column_types;
mod machine_rows;
mod merge;
mod model_fit;
mod overrides;
mod rows;
mod schema;
mod scripts;
mod source_file;
mod table;

use std::ops::Index;
use std::sync::{Arc, OnceLock};

pub(crate) use column_types::spawnflags;
pub use column_types::{Class, Colour, ColumnType, Value};
use halfspace_engine::level::Revision;
use halfspace_engine::text::decode_text;
pub use machine_rows::{BodyClass, MachineRow, MoveRow, MoveStyle};
use merge::MergedTables;
pub use model_fit::{ClipRole, ModelFit};
use overrides::LevelRows;
pub use overrides::overriding_model;
pub use rows::{
    AmmoRow, AttackRow, Effect, Firing, ItemRow, Key, PowerRow, ProjectileRow, PropRow, Trail, TrapRow, WeaponRow,
};
pub use schema::{Column, Limits, Schema};
pub use scripts::{EntityRow, GameRow, ModeName, Script, ScriptKey};
pub use source_file::{RuleText, RulesError};
pub use table::{Row, RowReader, Table};

use crate::protocol::{
    AmmoKind, AttackKind, EntityKind, GameKind, ItemKind, MachineKind, MoveKind, PowerKind, ProjectileKind, PropKind,
    ThingKind, TrapKind, WeaponKind,
};
use crate::revision::{BUILT_IN_TABLES, tables_at};

/// Half an item's width and height.
pub const ITEM_RADIUS: f64 = 12.0;

/// The row that an entity class spawns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "each is named for its table")]
pub enum SpawnRow {
    Item(ItemKind),
    Machine(MachineKind),
    Prop(PropKind),
    Trap(TrapKind),
}

macro_rules! tables {
    ($($(#[$doc:meta])* $field:ident: $row:ty, $kind:ty;)*) => {
        /// All the tables. `rules[kind]` is any kind's row; use a table's `get` for one from a file or a packet.
        #[derive(Clone, Debug, PartialEq)]
        pub struct Rules {
            $($(#[$doc])* pub $field: Table<$row>,)*
            classes: Vec<(Class, SpawnRow)>,
            texts: Vec<RuleText>,
scripts: Vec<Script>,
            level_rows: Option<LevelRows>,
        }

        impl Rules {
            /// What each table may hold.
            pub fn schemas() -> Vec<Schema> {
                vec![$(Schema {
                    name: <$row>::TABLE,
                    help: <$row>::HELP,
                    most: <$row>::MAX_ROWS,
                    columns: <$row>::columns(),
                }),*]
            }

            fn read(merged: &MergedTables, texts: &[RuleText]) -> Result<Self, RulesError> {
                // Of several scripts with one name, the last counts.
                let last = |name: &str| texts.iter().rfind(|text| text.script_name() == Some(name));
                let scripts = merged.script_names.iter().filter_map(|name| Some(Script::read(name, last(name)?)));
                Ok(Self {
                    scripts: scripts.collect::<Result<_, _>>()?,
                    $($field: merged.table()?,)*
                    classes: Vec::new(),
                    texts: texts.to_vec(),
                    level_rows: None,
                })
            }
        }

        $(impl Index<$kind> for Rules {
            type Output = $row;

            fn index(&self, kind: $kind) -> &$row {
                &self.$field[kind]
            }
        })*
    };
}

tables! {
    /// In the order of their slots. There is at least one that players start with.
    weapons: WeaponRow, WeaponKind;
    /// What weapons, machines and traps do.
    attacks: AttackRow, AttackKind;
    /// What attacks launch.
    projectiles: ProjectileRow, ProjectileKind;
    /// What weapons use up.
    ammo: AmmoRow, AmmoKind;
    /// The rows of the files, followed by a generated one for each weapon.
    items: ItemRow, ItemKind;
    /// What power-ups do.
    powers: PowerRow, PowerKind;
    /// Torches, sounds and explosive boxes.
    props: PropRow, PropKind;
    /// Shooters.
    traps: TrapRow, TrapKind;
    /// The enemies.
    machines: MachineRow, MachineKind;
    /// How they attack.
    moves: MoveRow, MoveKind;
    /// The classes that scripts define.
    entities: EntityRow, EntityKind;
    /// Game modes.
    games: GameRow, GameKind;
}

impl Rules {
    /// Merges `texts` in order and parses them. A row with a known name overrides the keys that it gives, and any other
    /// row is appended.
    pub fn parse(texts: &[RuleText]) -> Result<Self, RulesError> {
        let merged = MergedTables::merge(texts, &Self::schemas())?;
        let mut rules = Self::read(&merged, texts)?;
        if !rules.weapons.iter().any(|(_, weapon)| weapon.starts) {
            let cause = "there is no weapon that players start with";
            let file = texts.last().map_or("the rule tables", |text| &text.file);
            let error = merged.error_at_last::<WeaponRow>("starts", cause);
            return Err(error.unwrap_or_else(|| RulesError::new(file, 1, cause)));
        }
        if let Some((kind, _)) = rules.items.iter().find(|(_, item)| item.rounds > 0 && item.ammo.is_none()) {
            return Err(merged.error::<ItemRow>(kind, "rounds", "has `rounds`, but no `ammo` to say of what"));
        }
        if let Some((kind, _)) = rules.items.iter().nth(ItemKind::MAX_ROWS - rules.weapons.0.len()) {
            let cause = format!("is one too many: there may be {} items and weapons together", ItemKind::MAX_ROWS);
            return Err(merged.error::<ItemRow>(kind, "", &cause));
        }
        if let Some((kind, missing_key)) = rules.moves.iter().find_map(|(kind, row)| Some((kind, row.missing_key()?))) {
            return Err(merged.error::<MoveRow>(kind, "style", missing_key));
        }
        rules.check_hooks()?;
        rules.index_classes();
        Ok(rules)
    }

    /// The built-in tables of the latest revision, which new games take.
    pub fn built_in() -> Arc<Self> {
        Self::built_in_at(Revision::LATEST)
    }

    /// The built-in tables without the rows that came after `revision`.
    pub fn built_in_at(revision: Revision) -> Arc<Self> {
        const REVISIONS: usize = Revision::LATEST.number() as usize;
        static PARSED: [OnceLock<Arc<Rules>>; REVISIONS] = [const { OnceLock::new() }; REVISIONS];
        let parse = || {
            let text = |file| decode_text(halfspace_assets::file(file).unwrap_or_default());
            Arc::new(Self::parse_at(BUILT_IN_TABLES, revision, text).expect("tests read the built-in tables"))
        };
        Arc::clone(PARSED[revision.number() as usize - 1].get_or_init(parse))
    }

    fn parse_at<'a>(
        files: &[(&'a str, Revision)],
        revision: Revision,
        read: impl Fn(&'a str) -> String,
    ) -> Result<Self, RulesError> {
        let texts = tables_at(files, revision).map(|file| RuleText { file: file.into(), text: read(file) });
        Self::parse(&texts.collect::<Vec<_>>())
    }

    /// These tables with `texts` merged over them.
    pub fn with_texts(&self, texts: impl IntoIterator<Item = RuleText>) -> Result<Self, RulesError> {
        Self::parse(&self.texts.iter().cloned().chain(texts).collect::<Vec<_>>())
    }

    /// The files that the tables were parsed from.
    pub fn texts(&self) -> &[RuleText] {
        &self.texts
    }

    /// The row for an entity of `class` with these spawnflags. If several match, the one that requires the most
    /// spawnflags wins, and then the last.
    pub fn row_for_class(&self, class: &str, flags: u32) -> Option<SpawnRow> {
        let matching = self.classes.iter().filter(|(listed, _)| listed.matches(class, flags));
        matching.max_by_key(|(listed, _)| listed.flags.count_ones()).map(|&(_, row)| row)
    }

    /// The keys that the script of `row` reads.
    pub(crate) fn script_keys(&self, row: SpawnRow) -> &[ScriptKey] {
        match row {
            SpawnRow::Item(kind) => &self[kind].keys,
            SpawnRow::Machine(kind) => &self[kind].keys,
            SpawnRow::Prop(kind) => &self[kind].keys,
            SpawnRow::Trap(_) => &[],
        }
    }

    /// Every class that the tables list, each row's own first.
    pub(crate) fn listed_classes(&self) -> &[(Class, SpawnRow)] {
        &self.classes
    }

    /// The model of a thing and its fit, if its row exists and has one.
    pub fn model(&self, kind: ThingKind) -> Option<(&str, &ModelFit)> {
        match kind {
            ThingKind::Item(kind) => self.items.get(kind).map(|row| (&*row.model, &row.fit)),
            ThingKind::Projectile(kind) => self.projectiles.get(kind).map(|row| (&*row.model, &row.fit)),
            ThingKind::Prop(kind) => self.props.get(kind).and_then(|row| Some((row.model.as_deref()?, &row.fit))),
        }
    }

    /// From a thing's centre down to its underside.
    pub fn half_height(&self, kind: ThingKind) -> f64 {
        match kind {
            ThingKind::Item(_) => ITEM_RADIUS,
            ThingKind::Projectile(kind) => self.projectiles.get(kind).map_or(0.0, |row| row.radius),
            ThingKind::Prop(kind) => self.props.get(kind).map_or(0.0, |row| row.half_height),
        }
    }

    /// Generates each weapon's item, and indexes the classes of every row.
    fn index_classes(&mut self) {
        let declared = self.items.0.len();
        self.items.0.extend(self.weapons.iter().map(|(kind, weapon)| ItemRow::of_weapon(kind, weapon)));
        let mut list = |prefix: &str, name: &str, classes: &[Class], row| {
            let own = Class { name: format!("{prefix}_{name}"), flags: 0 };
            self.classes.extend(std::iter::once(own).chain(classes.iter().cloned()).map(|class| (class, row)));
        };
        for (kind, row) in self.items.iter() {
            list(
                if kind.index() < declared { "item" } else { "weapon" },
                &row.name,
                &row.classes,
                SpawnRow::Item(kind),
            );
        }
        for (kind, row) in self.machines.iter() {
            list("monster", &row.name, &row.classes, SpawnRow::Machine(kind));
        }
        for (kind, row) in self.props.iter() {
            list("prop", &row.name, &row.classes, SpawnRow::Prop(kind));
        }
        for (kind, row) in self.traps.iter() {
            list("trap", &row.name, &row.classes, SpawnRow::Trap(kind));
        }
    }
}

impl ItemRow {
    fn of_weapon(kind: WeaponKind, weapon: &WeaponRow) -> Self {
        Self {
            name: weapon.name.clone(),
            title: weapon.title.clone(),
            classes: weapon.classes.clone(),
            model: weapon.model.clone(),
            sound: weapon.pickup_sound.clone(),
            corner: false,
            health: 0,
            health_limit: 0,
            armour: 0,
            absorbs: 0.0,
            weapon: Some(kind),
            ammo: weapon.ammo,
            rounds: weapon.rounds,
            key: None,
            power: None,
            sigil: None,
            script: None,
            keys: Vec::new(),
            respawn: weapon.respawn,
            // A weapon's clips are its view model's.
            fit: ModelFit { clips: Default::default(), ..weapon.fit.clone() },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The built-in tables, with an item that revision 2 adds, under a mod that has an item of its own.
    fn modded(revision: Revision) -> Rules {
        const NEW_FILE: &str = "rules/new.toml";
        let mut files: Vec<_> = tables_at(BUILT_IN_TABLES, Revision::R1).map(|file| (file, Revision::R1)).collect();
        files.push((NEW_FILE, Revision::R2));
        let read = |file| match file {
            NEW_FILE => item("new").text,
            _ => decode_text(halfspace_assets::file(file).unwrap()),
        };
        Rules::parse_at(&files, revision, read).unwrap().with_texts([item("mine")]).unwrap()
    }

    fn item(name: &str) -> RuleText {
        RuleText { file: "mod.toml".into(), text: format!("[item.{name}]\nlike = \"health_large\"") }
    }

    #[test]
    fn a_new_built_in_row_moves_no_index_under_an_earlier_revision() {
        let released = Rules::built_in_at(Revision::R1).with_texts([item("mine")]).unwrap();
        assert_eq!(modded(Revision::R1), released);
        assert_eq!(modded(Revision::R1).row_for_class("item_new", 0), None);
    }

    #[test]
    fn a_new_built_in_row_comes_before_a_mods_under_its_own_revision() {
        let index_of_mod = modded(Revision::R1).items.find("mine").unwrap();
        let rules = modded(Revision::R2);
        assert_eq!(rules.items.find("new"), Some(index_of_mod));
        assert_eq!(rules.items.find("mine"), Some(ItemKind(index_of_mod.0 + 1)));
    }

    #[test]
    fn every_built_in_table_is_listed_in_the_order_of_its_revision() {
        assert!(BUILT_IN_TABLES.is_sorted_by_key(|&(_, since)| since));
        assert_eq!(Rules::built_in().texts().len(), halfspace_assets::files("rules").len());
    }
}
