//! The pages that list what is on the disk: levels, mods, saves and demos.

use std::time::Duration;

use super::Scope;
use super::entry::{Effect, Entry, Order};
use super::pages::{Page, SKILLS};
use crate::home::{Kept, SLOTS};
use crate::present::menu::Value;
use crate::present::overlays::minutes;
use crate::{Home, Request};
use halfspace_replay::save::Summary;

pub(super) fn levels(scope: &Scope) -> Vec<Entry> {
    let (campaign, levels) = (scope.home.assets.campaign(), scope.home.assets.levels());
    let entry =
        |name: &String| Entry::new(capitalised(name), "Starts with the first weapons only.", Page::Skill(name.into()));
    let in_use = match scope.options.mods.len() {
        0 => "none in use".into(),
        count => format!("{count} in use"),
    };
    let mut entries =
        vec![Entry::new("Mods", "New levels, weapons, machines and art.", Page::Mods).with(Value::Note(in_use))];
    let in_campaign: Vec<_> = campaign.iter().filter(|name| levels.contains(name)).collect();
    let others = levels.iter().filter(|name| !campaign.contains(name)).collect();
    for (heading, names) in [("Campaign", in_campaign), ("Other levels", others)] {
        entries.extend((!names.is_empty()).then(|| Entry::heading(heading)));
        entries.extend(names.into_iter().map(entry));
    }
    entries
}

pub(super) fn mods(scope: &Scope) -> Vec<Entry> {
    let mut names = scope.home.installed_mods();
    // One that has been deleted can still be switched off.
    names.extend(scope.options.mods.iter().filter(|name| !scope.home.installed_mods().contains(name)).cloned());
    let entry = |name: String| {
        let is_on = scope.options.mods.contains(&name);
        let help = "Where two mods have the same file, the one switched on later wins.";
        Entry::new(name.clone(), help, Effect::Mod(name)).with(Value::Switch(is_on))
    };
    let place = scope.home.folder("mods").map(|folder| format!("Put a mod's folder or zip in {}", folder.display()));
    let remark = names.is_empty().then(|| Entry::remark("No mods are installed."));
    remark
        .into_iter()
        .chain(names.into_iter().map(entry))
        .chain([Entry::new("Back", place.unwrap_or_default(), Effect::Back)])
        .collect()
}

/// The entry that goes on from the newest save, if there is one.
pub(super) fn continuation(home: &Home) -> Option<Entry> {
    home.saves().into_iter().find_map(|Kept { path, age, .. }| {
        let title = Summary::read(&*home.system.storage, &path).ok()?.title;
        Some(Entry::new("Continue", format!("{title}, saved {}", ago(age)), Request::Load(path)))
    })
}

pub(super) fn loads(home: &Home) -> Vec<Entry> {
    let entry = |kept: Kept| {
        let place = match kept.name.as_str() {
            "quick" => "Quick".into(),
            name if name.starts_with("auto-") => "Auto".into(),
            name => capitalised(name).replace('-', " "),
        };
        described(home, &place, &kept, Request::Load(kept.path.clone()).into())
    };
    let entries: Vec<Entry> = home.saves().into_iter().map(entry).collect();
    if entries.is_empty() {
        vec![Entry::remark("Nothing has been saved yet."), Entry::new("Back", "", Effect::Back)]
    } else {
        entries
    }
}

pub(super) fn slots(home: &Home) -> Vec<Entry> {
    let saves = home.saves();
    let entry = |number| {
        let label = format!("Slot {number}");
        let Ok(path) = home.save_path(&format!("slot-{number}")) else { return Entry::remark(&label) };
        let order = Order::Ask(Request::Save(path.clone()));
        match saves.iter().find(|kept| kept.path == path) {
            Some(kept) => {
                let warning = format!("{label} holds a game that was saved {}.", ago(kept.age));
                described(home, &label, kept, Page::Confirm("Save game", warning, "Replace it", order.into()).into())
            }
            None => Entry::new(label, "Saves the game here.", order).with(Value::Note("empty".into())),
        }
    };
    (1..=SLOTS).map(entry).collect()
}

fn described(home: &Home, place: &str, kept: &Kept, effect: Effect) -> Entry {
    let (title, help) = match Summary::read(&*home.system.storage, &kept.path) {
        Ok(Summary { title, tick, skill, health, kills, secrets, .. }) => {
            let skill = SKILLS.get(usize::from(skill)).map_or("", |skill| skill.0);
            let time = minutes(tick.seconds() as u32);
            (title, format!("{skill} skill, {time} into the level. Health {health}, kills {kills}, secrets {secrets}."))
        }
        Err(cause) => ("cannot be read".into(), cause.to_string()),
    };
    Entry::new(format!("{place}: {title}"), help, effect).with(Value::Note(ago(kept.age)))
}

pub(super) fn demos(home: &Home) -> Vec<Entry> {
    let demos = home.demos();
    let has_last_run = demos.iter().any(|kept| kept.name == "last");
    let entry = |Kept { name, path, age }| {
        let label = match name.as_str() {
            "last" => "Your last run".into(),
            "previous" => "The run before that".into(),
            _ => name,
        };
        Entry::new(label, path.display().to_string(), Order::Watch(Some(path))).with(Value::Note(ago(age)))
    };
    let help = "Copies it to a file of its own, which the next run will not replace.";
    let more = [
        Entry::new("The built-in demo", "The one that plays behind the menu.", Order::Watch(None)),
        Entry::new("Keep the last run", help, Order::KeepLastRun).off_if(!has_last_run),
    ];
    demos.into_iter().map(entry).chain(more).collect()
}

pub(super) fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn ago(age: Duration) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    match units.into_iter().map(|(seconds, unit)| (age.as_secs() / seconds, unit)).find(|&(count, _)| count > 0) {
        Some((1, unit)) => format!("1 {unit} ago"),
        Some((count, unit)) => format!("{count} {unit}s ago"),
        None => "just now".into(),
    }
}
