//! The rule tables: weapons, items, machines and the rest as rows of TOML. Every number is held to limits and every
//! name is resolved when they are read, so the sim trusts any `Rules` that exists.

mod cell;
mod draft;
mod rows;
mod table;

use std::ops::Index;
use std::sync::{Arc, LazyLock};

pub(crate) use cell::spawnflags;
pub use cell::{Cell, Class, Colour, Limits, Value};
use draft::Draft;
pub use draft::RowReader;
pub(crate) use draft::nearest;
pub use rows::{
    AmmoRow, AttackRow, Effect, Firing, ItemRow, Key, PowerRow, ProjectileRow, PropRow, Trail, TrapRow, WeaponRow,
};
use serde::{Deserialize, Serialize};
pub use table::{Column, Row, Table};
pub(crate) use table::{row, words};

use super::machine::{MachineRow, MoveRow};
use crate::protocol::{
    AmmoKind, AttackKind, ItemKind, MachineKind, MoveKind, PowerKind, ProjectileKind, PropKind, ThingKind, TrapKind,
    WeaponKind,
};

/// In the order in which they are laid over each other.
const BUILT_IN_FILES: [&str; 4] = ["rules/weapons.toml", "rules/items.toml", "rules/props.toml", "rules/machines.toml"];
/// Half an item's width and height.
pub const ITEM_RADIUS: f64 = 12.0;

/// One file of rows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RuleText {
    /// What errors call it.
    pub file: String,
    /// Its TOML.
    pub text: String,
}

/// What is wrong in a text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}: {cause}")]
pub struct RulesError {
    /// Which text.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// What.
    pub cause: String,
}

impl RulesError {
    /// A demo or a server chooses both `file` and what `cause` quotes, so neither keeps what a terminal would obey.
    fn new(file: &str, line: usize, cause: &str) -> Self {
        let [file, cause] = [file, cause].map(|text| text.replace(char::is_control, " "));
        Self { file, line, cause }
    }
}

/// What a table may hold.
#[derive(Clone, Debug)]
pub struct Schema {
    /// Its name in the text.
    pub name: &'static str,
    /// What a row is.
    pub help: &'static str,
    /// The most rows.
    pub most: usize,
    /// The keys of a row.
    pub columns: Vec<Column>,
}

/// The row that an entity class stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is named for its table")]
pub enum Cast {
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
            cast: Vec<(Class, Cast)>,
            texts: Vec<RuleText>,
        }

        impl Rules {
            /// What each table may hold.
            pub fn schemas() -> Vec<Schema> {
                vec![$(Schema { name: <$row>::TABLE, help: <$row>::HELP, most: <$row>::MOST, columns: <$row>::columns() }),*]
            }

            fn read(draft: &Draft, texts: &[RuleText]) -> Result<Self, RulesError> {
                Ok(Self { $($field: draft.table()?,)* cast: Vec::new(), texts: texts.to_vec() })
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
    /// Those of the texts, and then one for each weapon.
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
}

impl Rules {
    /// Lays `texts` over each other in order: a row of a known name changes the keys that it gives, and any other is
    /// added.
    pub fn parse(texts: &[RuleText]) -> Result<Self, RulesError> {
        let draft = Draft::layer(texts, &Self::schemas())?;
        let mut rules = Self::read(&draft, texts)?;
        if !rules.weapons.iter().any(|(_, weapon)| weapon.starts) {
            let cause = "there is no weapon that players start with";
            let file = texts.last().map_or("the rule tables", |text| &text.file);
            let last_word = draft.blame_last::<WeaponRow>("starts", cause);
            return Err(last_word.unwrap_or_else(|| RulesError::new(file, 1, cause)));
        }
        if let Some((kind, _)) = rules.items.iter().find(|(_, item)| item.rounds > 0 && item.ammo.is_none()) {
            return Err(draft.blame::<ItemRow>(kind, "rounds", "has `rounds`, but no `ammo` to say of what"));
        }
        if let Some((kind, _)) = rules.items.iter().nth(ItemKind::MOST - rules.weapons.0.len()) {
            let cause = format!("is one too many: there may be {} items and weapons together", ItemKind::MOST);
            return Err(draft.blame::<ItemRow>(kind, "", &cause));
        }
        if let Some((kind, lack)) = rules.moves.iter().find_map(|(kind, row)| Some((kind, row.lack()?))) {
            return Err(draft.blame::<MoveRow>(kind, "style", lack));
        }
        rules.cast_rows();
        Ok(rules)
    }

    /// The tables that the game comes with.
    pub fn built_in() -> Arc<Self> {
        static RULES: LazyLock<Arc<Rules>> = LazyLock::new(|| {
            let text = |file| halfspace_engine::text::decode_text(halfspace_assets::file(file).unwrap_or_default());
            let texts = BUILT_IN_FILES.map(|file| RuleText { file: file.into(), text: text(file) });
            Arc::new(Rules::parse(&texts).expect("tests read the built-in tables"))
        });
        Arc::clone(&RULES)
    }

    /// What they were parsed from.
    pub fn texts(&self) -> &[RuleText] {
        &self.texts
    }

    /// The row for an entity of `class` with these spawnflags. Of several, it is the one that asks for the most
    /// spawnflags, and then the last.
    pub fn cast(&self, class: &str, flags: u32) -> Option<Cast> {
        let fitting = self.cast.iter().filter(|(listed, _)| listed.fits(class, flags));
        fitting.max_by_key(|(listed, _)| listed.flags.count_ones()).map(|&(_, cast)| cast)
    }

    /// Every class that the tables list, each row's own first.
    pub(crate) fn listed_classes(&self) -> &[(Class, Cast)] {
        &self.cast
    }

    /// The model of a thing, if its row exists and has one.
    pub fn model(&self, kind: ThingKind) -> Option<&str> {
        match kind {
            ThingKind::Item(kind) => self.items.get(kind).map(|row| &*row.model),
            ThingKind::Projectile(kind) => self.projectiles.get(kind).map(|row| &*row.model),
            ThingKind::Prop(kind) => self.props.get(kind)?.model.as_deref(),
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

    /// Gives each weapon its item, and lists the classes of every row.
    fn cast_rows(&mut self) {
        let typed = self.items.0.len();
        self.items.0.extend(self.weapons.iter().map(|(kind, weapon)| ItemRow::of_weapon(kind, weapon)));
        let mut list = |prefix: &str, name: &str, classes: &[Class], cast| {
            let own = Class { name: format!("{prefix}_{name}"), flags: 0 };
            self.cast.extend(std::iter::once(own).chain(classes.iter().cloned()).map(|class| (class, cast)));
        };
        for (kind, row) in self.items.iter() {
            list(if kind.index() < typed { "item" } else { "weapon" }, &row.name, &row.classes, Cast::Item(kind));
        }
        self.machines.iter().for_each(|(kind, row)| list("monster", &row.name, &row.classes, Cast::Machine(kind)));
        self.props.iter().for_each(|(kind, row)| list("prop", &row.name, &row.classes, Cast::Prop(kind)));
        self.traps.iter().for_each(|(kind, row)| list("trap", &row.name, &row.classes, Cast::Trap(kind)));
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
            respawn: weapon.respawn,
        }
    }
}
