//! The second halves of docs/rules.md and docs/entities.md are generated from the source. After changing it, run these
//! with `HALFSPACE_ACCEPT_DOCS=1`.

use std::fs;

use halfspace_sim::{ClassInfo, ClassShape, KeyInfo, KeyKind, Rules, classes};

use super::folder;

const MARK: &str =
    "<!-- A test writes the rest of this page from the source: tests/tests/halfspace/rules/reference.rs -->\n";
/// Keys that are listed once: a name for the set, a class that has it, and which of its keys; all, if none is named.
const SHARED_KEYS: [(&str, &str, &[&str]); 9] = [
    ("name", "trigger_multiple", &["targetname"]),
    ("parent", "func_wall", &["parent"]),
    ("looks", "monster_boss", &["model", "mdl", "mdl_body", "scale"]),
    ("facing", "trigger_multiple", &["angle", "angles"]),
    (
        "firing",
        "trigger_multiple",
        &["target", "target2", "target3", "target4", "killtarget", "killtarget2", "delay", "message"],
    ),
    ("surfaces", "func_group", &[]),
    ("light", "light", &[]),
    ("sound", "prop_sound", &["sound", "volume", "range"]),
    ("machine", "monster_boss", &["target"]),
];

/// Checks the generated half of `page` against `reference`, or writes it.
fn check_page(page: &str, reference: String) {
    let path = folder("../docs").join(page);
    let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (prose, written) = text.split_once(MARK).unwrap();
    if std::env::var_os("HALFSPACE_ACCEPT_DOCS").is_some() {
        return fs::write(path, format!("{prose}{MARK}{reference}")).unwrap();
    }
    let difference = written.lines().zip(reference.lines()).find(|(written, wanted)| written != wanted);
    assert!(written == reference, "docs/{page} is out of date ({difference:?}); set HALFSPACE_ACCEPT_DOCS=1");
}

fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let headings = [headings.iter().map(|&heading| heading.into()).collect(), vec!["---".into(); headings.len()]];
    format!("\n{}", headings.into_iter().chain(rows).map(line).collect::<String>())
}

fn code(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("`{text}`") }
}

#[test]
fn the_page_on_rules_lists_every_key() {
    let rules = Rules::built_in();
    let weapons = rules.weapons.iter().map(|(kind, weapon)| {
        let attack = &rules[weapon.attack];
        let most = (attack.damage + attack.splash) * i32::from(attack.count);
        let ammo = weapon.ammo.map_or(String::new(), |ammo| rules[ammo].name.clone());
        let rate = f64::from(most) / ((weapon.interval * 60.0).round() / 60.0);
        vec![kind.slot().to_string(), code(&weapon.name), most.to_string(), format!("{rate:.0}"), ammo]
    });
    let mut page = "\n## The built-in weapons\n".to_owned();
    page += &table(&["Slot", "Row", "Most damage of a shot", "In a second", "Uses"], weapons);
    for schema in Rules::schemas() {
        page += &format!("\n## `[{}.NAME]`\n\n{} At most {} rows.\n", schema.name, schema.help, schema.most);
        let rows = schema.columns.into_iter().map(|column| {
            let default = if column.is_required { "required".into() } else { code(column.default.unwrap_or("")) };
            vec![code(column.name), column.takes, default.replace('\n', " "), column.help.into()]
        });
        page += &table(&["Key", "Takes", "Default", "Meaning"], rows);
    }
    check_page("rules.md", page);
}

#[test]
fn the_page_on_entities_lists_every_class() {
    let classes = classes(&Rules::built_in());
    let shared = SHARED_KEYS.map(|(name, class, names)| {
        let keys = classes.iter().find(|other| other.name == class).unwrap().keys.iter().copied();
        let is_in_it =
            |key: &KeyInfo| if names.is_empty() { key.name != "targetname" } else { names.contains(&key.name) };
        (name, keys.filter(is_in_it).collect::<Vec<_>>())
    });
    let mut page = "\n## Keys that many classes share\n".to_owned();
    let rows = shared.iter().flat_map(|(name, keys)| {
        let used = keys.iter().filter(|key| key.kind != KeyKind::Unused);
        used.map(move |key| vec![format!("*{name}*"), code(key.name), key.default.into(), key.help.into()])
    });
    page += &table(&["Set", "Key", "Default", "Meaning"], rows);

    let mut left: Vec<&ClassInfo> = classes.iter().filter(|class| class.alias_of.is_none()).collect();
    for (title, prefixes) in [
        ("The world and movers", &["worldspawn", "func_", "rotate_"][..]),
        ("Triggers and targets", &["trigger_", "target_", "event_", "play_"]),
        ("Weapons and items", &["weapon_", "item_"]),
        ("Machines", &["monster_"]),
        ("Props and traps", &["prop_", "trap_"]),
        ("Places, scenery and lights", &[""]),
    ] {
        let members = left.extract_if(.., |class| prefixes.iter().any(|prefix| class.name.starts_with(prefix)));
        let rows = members.map(|class| describe(class, &classes, &shared));
        page += &format!(
            "\n## {title}\n{}",
            table(&["Class, and its other names", "What it is", "Keys", "Spawnflags"], rows)
        );
    }
    check_page("entities.md", page);
}

fn describe(class: &ClassInfo, classes: &[ClassInfo], shared: &[(&str, Vec<KeyInfo>)]) -> Vec<String> {
    let others = classes.iter().filter(|other| other.alias_of.as_ref() == Some(&class.name));
    let names: Vec<_> =
        [format!("**`{}`**", class.name)].into_iter().chain(others.clone().map(|it| code(&it.name))).collect();

    // A class has a set even if it gives some of its keys a meaning of its own.
    let has = |keys: &[KeyInfo]| {
        let is_named = |key: &KeyInfo| class.keys.iter().any(|own| own.name == key.name);
        keys.iter().all(is_named) && keys.iter().any(|key| class.keys.contains(key))
    };
    let sets = shared.iter().filter(|(_, keys)| has(keys));
    let is_own = |key: &&KeyInfo| key.kind != KeyKind::Unused && !sets.clone().any(|(_, keys)| keys.contains(key));
    let own = class.keys.iter().filter(is_own).map(|key| {
        let default = if key.default.is_empty() { String::new() } else { format!(" ({})", key.default) };
        format!("`{}`{default}: {}", key.name, key.help)
    });
    let set_names = sets.clone().map(|(name, _)| format!("*{name}*")).collect::<Vec<_>>().join(", ");
    let keys: Vec<_> = own.chain(Some(set_names).filter(|names| !names.is_empty())).collect();

    let own = class.flags.iter().filter(|(flag, _)| *flag < 256).map(|(flag, help)| format!("{flag}: {help}"));
    let theirs = others.flat_map(|other| {
        let extra = other.flags.iter().filter(|flag| !class.flags.contains(flag));
        extra.map(|(flag, help)| format!("{flag} on `{}`: {help}", other.name))
    });
    let flags: Vec<String> = own.chain(theirs).collect();
    let is_corner = matches!(class.shape, ClassShape::Point(bounds) if bounds.min.x == 0.0);
    let help = format!("{}{}", class.help, if is_corner { " Its origin is a corner." } else { "" });
    vec![names.join("<br>"), help, keys.join("<br>"), flags.join("<br>")]
}
