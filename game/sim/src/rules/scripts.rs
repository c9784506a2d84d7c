//! The scripts among the rule files, and the rows that exist only to name one.

use std::sync::Arc;

use halfspace_engine::text::did_you_mean;

use super::Rules;
use super::column_types::{ColumnType, Value};
use super::schema::{Limits, is_name};
use super::source_file::{RuleText, RulesError};
use super::table::{row, words};
use crate::protocol::{EntityKind, GameKind, ItemKind, Mode, ScriptKind, ThingKind};
use crate::scripting::{Hook, HookSet, Owner, Program};

row! {
    /// A class of entity that has no body, and does what its script says. The row's name is the class.
    EntityRow in "entity" by EntityKind {
        /// What it is, for mappers.
        title: String;
        /// Its script.
        script: ScriptKind;
        /// Whether it is made of brushes, which bodies touch as they do a trigger's.
        brush: bool = false;
        /// The keys that its script reads.
        keys: Vec<ScriptKey>;
    }
}

row! {
    /// A game mode, or any other script for the whole game.
    GameRow in "game" by GameKind {
        /// Its script.
        script: ScriptKind;
        /// The kinds of game in which it runs.
        modes: Vec<ModeName> = ["single", "coop", "deathmatch"];
        /// A class that a level must have, or the script does not run there.
        needs: Option<String>;
        /// Whether deaths change frags in deathmatch.
        frags: bool = true;
    }
}

words! {
    /// A kind of game.
    ModeName { Single = "single", Coop = "coop", Deathmatch = "deathmatch" }
}

impl GameRow {
    pub(crate) fn runs_in(&self, mode: Mode) -> bool {
        self.modes.contains(&match mode {
            Mode::Single => ModeName::Single,
            Mode::Coop => ModeName::Coop,
            Mode::Deathmatch => ModeName::Deathmatch,
        })
    }
}

/// A script that has been checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    /// The name of its file, without the folder and the extension.
    pub name: String,
    /// Its file, for messages.
    pub file: String,
    pub(crate) text: Arc<str>,
    pub(crate) hooks: HookSet,
}

/// A key of an entity that a script reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptKey {
    /// The key.
    pub name: String,
    /// Its value if it is left out; empty if it has none.
    pub default: String,
    /// What it means.
    pub help: String,
}

impl ColumnType for ScriptKey {
    fn accepts(_: Limits) -> String {
        "`\"KEY: help\"` or `\"KEY = DEFAULT: help\"`".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        let (head, help) = value.text()?.split_once(':').ok_or(None)?;
        let (name, default) = head.split_once('=').unwrap_or((head, ""));
        let key = Self { name: name.trim().into(), default: default.trim().into(), help: help.trim().into() };
        if is_name(&key.name) { Ok(key) } else { Err(None) }
    }
}

impl ColumnType for ScriptKind {
    fn accepts(_: Limits) -> String {
        "the name of a [script](scripts.md)".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        let name = value.text()?;
        let names = value.merged.script_names.iter().map(String::as_str);
        let index = names.clone().position(|other| other == name).map(|index| Self(index as u8));
        index.ok_or_else(|| {
            Some(format!("names `{name}`, but there is no rules/{name}.rhai{}", did_you_mean(name, names)))
        })
    }
}

impl Script {
    /// The name and the line of each hook that it defines.
    pub fn hook_lines(&self) -> Vec<(&'static str, usize)> {
        let Ok(program) = Program::compile(&self.text) else { return Vec::new() };
        let defined = Hook::ALL.iter().filter(|&&hook| self.hooks.has(hook));
        defined.map(|hook| (hook.name(), program.line_of(hook.name()))).collect()
    }

    pub(super) fn read(name: &str, RuleText { file, text }: &RuleText) -> Result<Self, RulesError> {
        let program = Program::compile(text).map_err(|fault| RulesError::new(file, fault.line.max(1), &fault.cause))?;
        Ok(Self { name: name.into(), file: file.clone(), text: text.as_str().into(), hooks: program.hooks })
    }
}

impl Rules {
    /// Every script.
    pub fn scripts(&self) -> &[Script] {
        &self.scripts
    }

    pub(crate) fn script_named(&self, name: &str) -> Option<ScriptKind> {
        self.scripts.iter().position(|script| script.name == name).map(|index| ScriptKind(index as u8))
    }

    pub(crate) fn thing_script(&self, kind: ThingKind) -> Option<ScriptKind> {
        match kind {
            ThingKind::Item(kind) => self[kind].script,
            ThingKind::Projectile(kind) => self[kind].script,
            ThingKind::Prop(kind) => self[kind].script,
        }
    }

    /// The own class of an item's row.
    pub(crate) fn item_class(&self, kind: ItemKind) -> String {
        let row = &self[kind];
        let is_weapon = row.weapon.is_some_and(|weapon| self[weapon].name == row.name);
        format!("{}_{}", if is_weapon { "weapon" } else { "item" }, row.name)
    }

    /// Whether `script` is given, and defines `hook`.
    pub(crate) fn has_hook(&self, script: Option<ScriptKind>, hook: Hook) -> bool {
        script.is_some_and(|script| self.scripts[script.index()].hooks.has(hook))
    }

    /// Refuses a hook that nothing would call. A script that no row names can only be a level's.
    pub(super) fn check_hooks(&self) -> Result<(), RulesError> {
        let mut named = Vec::new();
        named.extend(self.games.iter().map(|(_, row)| (Owner::Game, Some(row.script))));
        named.extend(self.entities.iter().map(|(_, row)| (Owner::Entity, Some(row.script))));
        named.extend(self.weapons.iter().map(|(_, row)| (Owner::Weapon, row.script)));
        named.extend(self.powers.iter().map(|(_, row)| (Owner::Power, row.script)));
        named.extend(self.projectiles.iter().map(|(_, row)| (Owner::Projectile, row.script)));
        named.extend(self.items.iter().map(|(_, row)| (Owner::Item, row.script)));
        named.extend(self.props.iter().map(|(_, row)| (Owner::Prop, row.script)));
        named.extend(self.machines.iter().map(|(_, row)| (Owner::Machine, row.script)));
        for (index, script) in self.scripts.iter().enumerate() {
            let is_own = |kind: &Option<ScriptKind>| kind.is_some_and(|kind| kind.index() == index);
            let owners: Vec<Owner> = named.iter().filter(|(_, kind)| is_own(kind)).map(|&(owner, _)| owner).collect();
            let is_called = |hook: Hook| match &owners[..] {
                [] => hook.is_called_for(Owner::Game),
                owners => owners.iter().any(|&owner| hook.is_called_for(owner)),
            };
            if let Some(hook) = Hook::ALL.iter().find(|&&hook| script.hooks.has(hook) && !is_called(hook)) {
                let line = Program::compile(&script.text).map_or(1, |program| program.line_of(hook.name()));
                let cause = format!(
                    "`{}` is never called: no row that has it says `script = \"{}\"`",
                    hook.name(),
                    script.name
                );
                return Err(RulesError::new(&script.file, line, &cause));
            }
        }
        Ok(())
    }
}
