//! Every page of the menus, as a list of entries. Those that list files are in `files`.

use std::path::PathBuf;

use super::entry::{Effect, Entry, Order};
use super::{Scope, files};
use crate::options::{SETTINGS, Section, Setting};
use crate::present::menu::Value;
use crate::{Action, Hosting, Request, Role};

pub(super) const SKILLS: [(&str, &str); 3] = [
    ("Easy", "Fewer machines, and they hit less hard."),
    ("Normal", "The foundry as it was meant to be met."),
    ("Hard", "More machines, quicker and crueller. Keep moving."),
];

#[derive(Clone, Debug)]
pub(crate) enum Page {
    Front,
    /// For this level.
    Skill(PathBuf),
    Levels,
    Mods,
    Load,
    Save,
    Demos,
    Multiplayer,
    Host,
    Join,
    Options,
    Section(Section),
    /// A heading, what would be lost, and the word for going ahead with the order.
    Confirm(&'static str, String, &'static str, Box<Order>),
    /// A heading, and what went wrong.
    Notice(&'static str, String),
}

/// What is going on behind the menu.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Situation {
    /// `None` if no game is.
    pub(crate) role: Option<Role>,
    pub(crate) can_save: bool,
    pub(crate) has_unsaved_progress: bool,
}

/// What is filled in on the way to a network game, and is not kept.
#[derive(Default)]
pub(super) struct Form {
    pub(super) password: String,
    is_coop: bool,
    is_public: bool,
    /// Steps along the list of levels, and from normal skill.
    level: i32,
    skill: i32,
}

impl Page {
    /// Its title, and what it says above its rows.
    pub(super) fn heading(&self) -> (String, String) {
        let title = match self {
            Self::Confirm(title, text, ..) | Self::Notice(title, text) => return (title.to_string(), text.clone()),
            Self::Front => "Menu",
            Self::Skill(_) => "Skill",
            Self::Levels => "Levels",
            Self::Mods => "Mods",
            Self::Load => "Load game",
            Self::Save => "Save game",
            Self::Demos => "Demos",
            Self::Multiplayer | Self::Section(Section::Network) => "Multiplayer",
            Self::Host => "Host a game",
            Self::Join => "Join a game",
            Self::Options => "Options",
            Self::Section(Section::Picture) => "Picture",
            Self::Section(Section::Sound) => "Sound",
            Self::Section(Section::Mouse) => "Mouse and keys",
            Self::Section(Section::Gamepad) => "Gamepad",
        };
        (title.into(), String::new())
    }

    /// The row that is lit when it opens.
    pub(super) fn first_choice(&self) -> usize {
        usize::from(matches!(self, Self::Skill(_)))
    }

    /// Never none.
    pub(super) fn entries(&self, scope: &mut Scope, form: &Form) -> Vec<Entry> {
        match self {
            Self::Front => scope.situation.role.map_or_else(|| front(scope), |role| pause(role, scope.situation)),
            Self::Skill(level) => {
                let entry = |(skill, (name, help))| Entry::new(name, help, Order::Play(level.clone(), skill));
                (0..).zip(SKILLS).map(entry).collect()
            }
            Self::Levels => files::levels(scope),
            Self::Mods => files::mods(scope),
            Self::Load => files::loads(scope.home),
            Self::Save => files::slots(scope.home),
            Self::Demos => files::demos(scope.home),
            Self::Multiplayer => vec![
                Entry::new("Join a game", "Play on somebody else's server.", Self::Join),
                Entry::new("Host a game", "Deathmatch, or the campaign together.", Self::Host),
                setting("network.name", scope),
            ],
            Self::Host => host(scope, form),
            Self::Join => vec![
                setting("network.address", scope),
                password(form, "Leave it empty if the server has none."),
                Entry::new("Join", "Connects to the server.", Order::Join(form.password.clone())),
            ],
            Self::Options => {
                let pages = [
                    (Section::Picture, "Field of view, brightness, render scale and comfort."),
                    (Section::Sound, "Volumes."),
                    (Section::Mouse, "Sensitivity, and what each key does."),
                    (Section::Gamepad, "Sticks, aim assist, rumble, and what each button does."),
                ];
                pages.map(|(it, help)| Entry::new(Self::Section(it).heading().0, help, Self::Section(it))).into()
            }
            &Self::Section(it) => section(it, scope),
            Self::Confirm(_, _, yes, order) => {
                vec![Entry::new(*yes, "", Order::clone(order)), Entry::new("Cancel", "", Effect::Back)]
            }
            Self::Notice(..) => vec![Entry::new("OK", "", Effect::Back)],
        }
    }
}

fn front(scope: &Scope) -> Vec<Entry> {
    let first = scope.home.first_level();
    let entries = [
        Entry::new("New game", "Go down into the drowned foundry.", Page::Skill(first)),
        Entry::new("Levels and mods", "Play any level, or choose mods.", Page::Levels),
        Entry::new("Load game", "Go on from a saved game.", Page::Load),
        Entry::new("Multiplayer", "Deathmatch and co-op over a network.", Page::Multiplayer),
        Entry::new("Demos", "Watch your last run, or another.", Page::Demos),
        Entry::new("Options", "Picture, sound and controls.", Page::Options),
        Entry::new("Quit", concat!("Halfspace ", env!("CARGO_PKG_VERSION")), Order::Quit),
    ];
    files::continuation(scope.home).into_iter().chain(entries).collect()
}

fn pause(role: Role, situation: Situation) -> Vec<Entry> {
    let risking = |label: &'static str, help, order: Order| {
        let warning = "What you have done since the last save will be lost.".into();
        let asking = Page::Confirm(label, warning, label, order.clone().into());
        Entry::new(label, help, if situation.has_unsaved_progress { Effect::Open(asking) } else { order.into() })
    };
    let mut entries = vec![Entry::new(
        "Resume",
        if role == Role::Guest { "The game is going on." } else { "Paused." },
        Order::Resume,
    )];
    if role == Role::Player {
        entries.extend([
            Entry::new("Save game", "Keep the game as it stands.", Page::Save).off_if(!situation.can_save),
            Entry::new("Load game", "Go on from a saved game.", Page::Load),
            risking("Restart level", "Begin again, with what you brought here.", Order::Ask(Request::Restart)),
        ]);
    }
    entries.extend([
        Entry::new("Options", "Picture, sound and controls.", Page::Options),
        risking(if role == Role::Guest { "Disconnect" } else { "Main menu" }, "Leave this game.", Order::Leave),
        risking("Quit", "Leave Halfspace.", Order::Quit),
    ]);
    entries
}

fn section(section: Section, scope: &mut Scope) -> Vec<Entry> {
    let settings = SETTINGS.iter().filter(|setting| setting.section == section && !setting.label.is_empty());
    let mut entries: Vec<Entry> = settings.map(|setting| Entry::setting(setting, scope.options)).collect();
    if let Some(is_pad) = section.binds_pad() {
        entries.push(Entry::heading(if is_pad { "Buttons" } else { "Keys" }));
        entries.extend(Action::ALL.iter().map(|&action| {
            let labels = scope.options.bindings.on_device(action, is_pad).map(|button| button.label()).collect();
            let help = "A button does one thing, so binding it here takes it from any other.";
            Entry::new(action.label(), help, Effect::Bind(action, is_pad)).with(Value::Buttons(labels))
        }));
    }
    entries.push(Entry::new("Reset to defaults", "Puts back all that is on this page.", Effect::Reset(section)));
    entries
}

fn host(scope: &mut Scope, form: &Form) -> Vec<Entry> {
    // Deathmatch offers the arenas first, and co-op the campaign.
    let (campaign, mut levels) = (scope.home.assets.campaign(), scope.home.assets.levels());
    levels.sort_by_key(|name| {
        let place = campaign.iter().position(|other| other == name);
        (place.is_some() != form.is_coop, place)
    });
    let level = levels.get(form.level.rem_euclid(levels.len().max(1) as i32) as usize).cloned().unwrap_or_default();
    let skill = (1 + form.skill).rem_euclid(SKILLS.len() as i32) as u8;
    let choice =
        |label, help, shown: &str, step| Entry::new(label, help, Effect::Step(step)).with(Value::Choice(shown.into()));
    let (&Form { is_coop, is_public, .. }, options) = (form, &scope.options);
    let hosting = Hosting {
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
                (form.is_coop, form.level) = (!form.is_coop, 0);
            },
        ),
        choice("Level", "Where the game begins.", &files::capitalised(&level), |form, way| form.level += way),
        if is_coop {
            let (name, help) = SKILLS[usize::from(skill)];
            choice("Skill", help, name, |form, way| form.skill += way)
        } else {
            setting("network.frag_limit", scope)
        },
        setting("network.bots", scope),
        choice(
            "Open to",
            "The network means any computer that can reach this one's port.",
            if is_public { "The network" } else { "This computer" },
            |form, _| {
                form.is_public ^= true;
            },
        ),
        setting("network.port", scope),
        password(form, "If there is one, only those who know it can join."),
        Entry::new("Start", "Starts the server, and joins it.", Order::Host(hosting)),
    ]
}

fn setting(name: &str, scope: &mut Scope) -> Entry {
    Entry::setting(Setting::named(name).expect("it is in the table"), scope.options)
}

fn password(form: &Form, help: &str) -> Entry {
    Entry::new("Password", help, Effect::Password).with(Value::Field("*".repeat(form.password.chars().count())))
}
