//! The menu pages that list files: levels, mods, saves and demos.

use std::time::Duration;

use halfspace_replay::save::Summary;

use super::item::{ItemAction, MenuItem};
use super::page::{MenuContext, Page, SKILLS};
use crate::app_command::AppCommand;
use crate::environment::{Environment, SAVE_SLOTS, UserFile};
use crate::present::menu::Value;
use crate::present::overlays::format_minutes;
use crate::snapshot_source::Request;

pub(super) fn levels(context: &MenuContext) -> Vec<MenuItem> {
    let campaign = context.env.assets.campaign();
    let levels = context.env.levels();
    let item = |name: &String| {
        MenuItem::new(capitalised(name), "Starts with the first weapons only.", Page::Skill(name.into()))
    };
    let in_use = match context.options.mods.len() {
        0 => "none in use".into(),
        count => format!("{count} in use"),
    };
    let mods = MenuItem::new("Mods", "New levels, weapons, machines and art.", Page::Mods).with(Value::Note(in_use));
    let mut items = Vec::from_iter(context.env.offers_mods().then_some(mods));
    let in_campaign: Vec<_> = campaign.iter().filter(|name| levels.contains(name)).collect();
    let others = levels.iter().filter(|name| !campaign.contains(name)).collect();
    for (heading, names) in [("Campaign", in_campaign), ("Other levels", others)] {
        if !names.is_empty() {
            items.push(MenuItem::heading(heading));
        }
        items.extend(names.into_iter().map(item));
    }
    items
}

pub(super) fn mods(context: &MenuContext) -> Vec<MenuItem> {
    let mut names = context.env.installed_mods();
    // One that has been deleted can still be switched off.
    names.extend(context.options.mods.iter().filter(|name| !context.env.installed_mods().contains(name)).cloned());
    let item = |name: String| {
        let is_on = context.options.mods.contains(&name);
        let help = "Where two mods have the same file, the one switched on later wins.";
        MenuItem::new(name.clone(), help, ItemAction::Mod(name)).with(Value::Toggle(is_on))
    };
    let help = context.env.folder("mods").map(|folder| format!("Put a mod's folder or zip in {}", folder.display()));
    let note = names.is_empty().then(|| MenuItem::note("No mods are installed."));
    note.into_iter()
        .chain(names.into_iter().map(item))
        .chain([MenuItem::new("Back", help.unwrap_or_default(), ItemAction::Back)])
        .collect()
}

/// The Continue item, which loads the newest readable save, if there is one.
pub(super) fn continue_item(env: &Environment) -> Option<MenuItem> {
    env.saves().into_iter().find_map(|UserFile { path, age, .. }| {
        let title = Summary::read(&*env.system.storage, &path).ok()?.title;
        Some(MenuItem::new("Continue", format!("{title}, saved {}", ago(age)), Request::Load(path)))
    })
}

pub(super) fn saved_games(env: &Environment) -> Vec<MenuItem> {
    let item = |file: UserFile| {
        let label = match file.name.as_str() {
            "quick" => "Quick".into(),
            name if name.starts_with("auto-") => "Auto".into(),
            name => capitalised(name).replace('-', " "),
        };
        save_item(env, &label, &file, Request::Load(file.path.clone()).into())
    };
    let items: Vec<MenuItem> = env.saves().into_iter().map(item).collect();
    if items.is_empty() {
        vec![MenuItem::note("Nothing has been saved yet."), MenuItem::new("Back", "", ItemAction::Back)]
    } else {
        items
    }
}

pub(super) fn slots(env: &Environment) -> Vec<MenuItem> {
    let saves = env.saves();
    let item = |number| {
        let label = format!("Slot {number}");
        let Ok(path) = env.save_path(&format!("slot-{number}")) else { return MenuItem::note(&label) };
        let command = AppCommand::Request(Request::Save(path.clone()));
        match saves.iter().find(|file| file.path == path) {
            Some(file) => {
                let warning = format!("{label} holds a game that was saved {}.", ago(file.age));
                save_item(env, &label, file, Page::Confirm("Save game", warning, "Replace it", command.into()).into())
            }
            None => MenuItem::new(label, "Saves the game here.", command).with(Value::Note("empty".into())),
        }
    };
    (1..=SAVE_SLOTS).map(item).collect()
}

fn save_item(env: &Environment, label: &str, file: &UserFile, on_select: ItemAction) -> MenuItem {
    let (title, help) = match Summary::read(&*env.system.storage, &file.path) {
        Ok(Summary { title, tick, skill, health, kills, secrets, .. }) => {
            let skill = SKILLS.get(usize::from(skill)).map_or("", |skill| skill.0);
            let time = format_minutes(tick.seconds() as u32);
            (title, format!("{skill} skill, {time} into the level. Health {health}, kills {kills}, secrets {secrets}."))
        }
        Err(cause) => ("cannot be read".into(), cause.to_string()),
    };
    MenuItem::new(format!("{label}: {title}"), help, on_select).with(Value::Note(ago(file.age)))
}

pub(super) fn demos(env: &Environment) -> Vec<MenuItem> {
    let demos = env.demos();
    let has_last_run = demos.iter().any(|file| file.name == "last");
    let item = |UserFile { name, path, age }| {
        let label = match name.as_str() {
            "last" => "Your last run".into(),
            "previous" => "The run before that".into(),
            _ => best_run_label(&name).unwrap_or(name),
        };
        MenuItem::new(label, path.display().to_string(), AppCommand::PlayDemo(Some(path))).with(Value::Note(ago(age)))
    };
    let help = "Copies it to a file of its own, which the next run will not replace.";
    let more = [
        MenuItem::new("The built-in demo", "The one that plays behind the menu.", AppCommand::PlayDemo(None)),
        MenuItem::new("Keep the last run", help, AppCommand::KeepLastRun).disabled_if(!has_last_run),
    ];
    demos.into_iter().map(item).chain(more).collect()
}

/// From the name that [`Environment::best_run_path`] gives.
fn best_run_label(name: &str) -> Option<String> {
    let (rest, _version) = name.strip_prefix("best-")?.rsplit_once('-')?;
    let (level, skill) = rest.rsplit_once('-')?;
    let (skill, _) = SKILLS.get(skill.parse::<usize>().ok()?)?;
    Some(format!("Best: {}, {}", capitalised(level), skill.to_lowercase()))
}

pub(super) fn capitalised(name: &str) -> String {
    let mut characters = name.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

fn ago(age: Duration) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    match units.into_iter().map(|(seconds, unit)| (age.as_secs() / seconds, unit)).find(|&(count, _)| count > 0) {
        Some((1, unit)) => format!("1 {unit} ago"),
        Some((count, unit)) => format!("{count} {unit}s ago"),
        None => "just now".into(),
    }
}
