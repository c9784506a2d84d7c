//! Builds the items of each menu page. The pages that list files are in `files`.

use super::files;
use super::item::{ItemAction, MenuItem};
use super::page::{GameStatus, MenuContext, NetworkForm, Page, SKILLS};
use crate::app_command::AppCommand;
use crate::input::Action;
use crate::options::{SETTINGS, Section, Setting};
use crate::present::menu::Value;
use crate::snapshot_source::{Request, Role};
use crate::system::ListenServerConfig;

impl Page {
    /// Its items. There is always at least one.
    pub(super) fn items(&self, context: &mut MenuContext, form: &NetworkForm) -> Vec<MenuItem> {
        match self {
            Self::Main => context
                .game_status
                .role
                .map_or_else(|| main_menu(context), |role| pause_menu(role, context.game_status)),
            Self::Skill(level) => {
                let item = |(skill, (name, help))| MenuItem::new(name, help, AppCommand::NewGame(level.clone(), skill));
                (0..).zip(SKILLS).map(item).collect()
            }
            Self::Levels => files::levels(context),
            Self::Mods => files::mods(context),
            Self::Load => files::saved_games(context.env),
            Self::Save => files::slots(context.env),
            Self::Demos => files::demos(context.env),
            Self::Multiplayer => vec![
                MenuItem::new("Join a game", "Play on somebody else's server.", Self::Join),
                MenuItem::new("Host a game", "Deathmatch, or the campaign together.", Self::Host),
                setting("network.name", context),
            ],
            Self::Host => host(context, form),
            Self::Join => vec![
                setting("network.address", context),
                password(form, "Leave it empty if the server has none."),
                MenuItem::new("Join", "Connects to the server.", AppCommand::Join(form.password.clone())),
            ],
            Self::Options => {
                let pages = [
                    (Section::Picture, "Field of view, brightness, quality, render scale and comfort."),
                    (Section::Effects, "Each part of the picture's quality, on its own."),
                    (Section::Sound, "Volumes."),
                    (Section::Mouse, "Sensitivity, and what each key does."),
                    (Section::Gamepad, "Sticks, aim assist, rumble, and what each button does."),
                    (Section::Racing, "A timer, splits, and the ghost of your best run."),
                ];
                pages.map(|(it, help)| MenuItem::new(Self::Section(it).heading().0, help, Self::Section(it))).into()
            }
            &Self::Section(it) => section(it, context),
            Self::Confirm(_, _, yes, command) => {
                vec![MenuItem::new(*yes, "", AppCommand::clone(command)), MenuItem::new("Cancel", "", ItemAction::Back)]
            }
            Self::Notice(..) => vec![MenuItem::new("OK", "", ItemAction::Back)],
        }
    }
}

fn main_menu(context: &MenuContext) -> Vec<MenuItem> {
    let first = context.env.first_level();
    let levels = if context.env.offers_mods() {
        MenuItem::new("Levels and mods", "Play any level, or choose mods.", Page::Levels)
    } else {
        MenuItem::new("Levels", "Play any level.", Page::Levels)
    };
    let multiplayer = match context.env.system.network.why_unavailable() {
        Some(reason) => {
            MenuItem::new("Multiplayer", "Only in the desktop game.", Page::Notice("Multiplayer", reason.into()))
        }
        None => MenuItem::new("Multiplayer", "Deathmatch and co-op over a network.", Page::Multiplayer),
    };
    let items = [
        MenuItem::new("New game", "Go down into the drowned foundry.", Page::Skill(first)),
        levels,
        MenuItem::new("Load game", "Go on from a saved game.", Page::Load),
        multiplayer,
        MenuItem::new("Demos", "Watch your last run, or another.", Page::Demos),
        MenuItem::new("Options", "Picture, sound and controls.", Page::Options),
        MenuItem::new("Quit", concat!("Halfspace ", env!("CARGO_PKG_VERSION")), AppCommand::Quit),
    ];
    files::continue_item(context.env).into_iter().chain(items).collect()
}

fn pause_menu(role: Role, game_status: GameStatus) -> Vec<MenuItem> {
    let confirmed = |label: &'static str, help, command: AppCommand| {
        let warning = "What you have done since the last save will be lost.".into();
        let confirmation = Page::Confirm(label, warning, label, command.clone().into());
        MenuItem::new(
            label,
            help,
            if game_status.has_unsaved_progress { ItemAction::Open(confirmation) } else { command.into() },
        )
    };
    let mut items = vec![MenuItem::new(
        "Resume",
        if role == Role::NetworkPlayer { "The game is going on." } else { "Paused." },
        AppCommand::Resume,
    )];
    if role == Role::SinglePlayer {
        items.extend([
            MenuItem::new("Save game", "Keep the game as it stands.", Page::Save).disabled_if(!game_status.can_save),
            MenuItem::new("Load game", "Go on from a saved game.", Page::Load),
            confirmed(
                "Restart level",
                "Begin again, with what you brought here.",
                AppCommand::Request(Request::Restart),
            ),
        ]);
    }
    if role == Role::Spectator {
        items.extend([
            MenuItem::new("Take over", "Play on from this tick of the demo.", Request::TakeOver),
            MenuItem::new("Race this demo", "Play this level from its start, against its ghost.", Request::Race),
        ]);
    }
    items.extend([
        MenuItem::new("Options", "Picture, sound and controls.", Page::Options),
        confirmed(
            if role == Role::NetworkPlayer { "Disconnect" } else { "Main menu" },
            "Leave this game.",
            AppCommand::Leave,
        ),
        confirmed("Quit", "Leave Halfspace.", AppCommand::Quit),
    ]);
    items
}

fn section(section: Section, context: &mut MenuContext) -> Vec<MenuItem> {
    let settings = SETTINGS.iter().filter(|setting| setting.section == section && !setting.label.is_empty());
    let mut items: Vec<MenuItem> = settings.map(|setting| MenuItem::setting(setting, context.options)).collect();
    if let Some(is_pad) = section.binds_pad() {
        items.push(MenuItem::heading(if is_pad { "Buttons" } else { "Keys" }));
        items.extend(Action::ALL.iter().map(|&action| {
            let labels = context.options.bindings.on_device(action, is_pad).map(|button| button.label()).collect();
            let help = "A button does one thing, so binding it here takes it from any other.";
            MenuItem::new(action.label(), help, ItemAction::Bind(action, is_pad)).with(Value::Bindings(labels))
        }));
    }
    items.push(MenuItem::new("Reset to defaults", "Puts back all that is on this page.", ItemAction::Reset(section)));
    items
}

fn host(context: &mut MenuContext, form: &NetworkForm) -> Vec<MenuItem> {
    // Deathmatch offers the arenas first, and co-op the campaign.
    let campaign = context.env.assets.campaign();
    let mut levels = context.env.assets.levels();
    levels.sort_by_key(|name| {
        let place = campaign.iter().position(|other| other == name);
        (place.is_some() != form.is_coop, place)
    });
    let level = levels.get(form.level.rem_euclid(levels.len().max(1) as i32) as usize).cloned().unwrap_or_default();
    let skill = (1 + form.skill).rem_euclid(SKILLS.len() as i32) as u8;
    let choice = |label, help, shown: &str, step| {
        MenuItem::new(label, help, ItemAction::Step(step)).with(Value::Choice(shown.into()))
    };
    let &NetworkForm { is_coop, is_public, .. } = form;
    let options = &context.options;
    let config = ListenServerConfig {
        level: level.clone(),
        is_coop,
        skill,
        frag_limit: options.frag_limit,
        bots: options.bots,
        port: options.port as u16,
        is_public,
        password: form.password.clone(),
    };
    vec![
        choice(
            "Game",
            "Against each other, or together against the machines.",
            if is_coop { "Co-op" } else { "Deathmatch" },
            |form, _| {
                form.is_coop = !form.is_coop;
                form.level = 0;
            },
        ),
        choice("Level", "Where the game begins.", &files::capitalised(&level), |form, direction| {
            form.level += direction
        }),
        if is_coop {
            let (name, help) = SKILLS[usize::from(skill)];
            choice("Skill", help, name, |form, direction| form.skill += direction)
        } else {
            setting("network.frag_limit", context)
        },
        setting("network.bots", context),
        choice(
            "Open to",
            "The network means any computer that can reach this one's port.",
            if is_public { "The network" } else { "This computer" },
            |form, _| {
                form.is_public ^= true;
            },
        ),
        setting("network.port", context),
        password(form, "If there is one, only those who know it can join."),
        MenuItem::new("Start", "Starts the server, and joins it.", AppCommand::Host(config)),
    ]
}

fn setting(name: &str, context: &mut MenuContext) -> MenuItem {
    MenuItem::setting(Setting::by_name(name).expect("it is in the table"), context.options)
}

fn password(form: &NetworkForm, help: &str) -> MenuItem {
    MenuItem::new("Password", help, ItemAction::Password)
        .with(Value::TextField("*".repeat(form.password.chars().count())))
}
