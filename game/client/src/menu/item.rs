//! A menu item: a row, and the action that choosing it performs.

use super::page::{NetworkForm, Page};
use crate::app_command::AppCommand;
use crate::input::Action;
use crate::options::{Options, Section, Setting, SettingKind};
use crate::present::menu::{Row, Value};
use crate::snapshot_source::Request;

#[derive(Clone)]
pub(super) enum ItemAction {
    Open(Page),
    Back,
    Command(AppCommand),
    Set(&'static Setting),
    /// Steps a field of the network form in either direction.
    Step(fn(&mut NetworkForm, i32)),
    Password,
    /// Rebinds the action: on the gamepad if true.
    Bind(Action, bool),
    Mod(String),
    Reset(Section),
}

pub(super) struct MenuItem {
    pub(super) row: Row,
    pub(super) on_select: ItemAction,
}

impl MenuItem {
    pub(super) fn new(label: impl Into<String>, help: impl Into<String>, on_select: impl Into<ItemAction>) -> Self {
        Self { row: Row { label: label.into(), help: help.into(), ..Row::default() }, on_select: on_select.into() }
    }

    pub(super) fn heading(label: &str) -> Self {
        Self::note(label).with(Value::Heading)
    }

    /// A row of text that cannot be selected.
    pub(super) fn note(label: &str) -> Self {
        Self::new(label, "", ItemAction::Back).disabled_if(true)
    }

    pub(super) fn setting(setting: &'static Setting, options: &mut Options) -> Self {
        let shown = setting.display(options);
        Self::new(setting.label, setting.help, ItemAction::Set(setting)).with(match setting.kind {
            SettingKind::Toggle(field) => Value::Toggle(*field(options)),
            SettingKind::Number(field, range) => Value::Slider(range.fraction(*field(options)), shown),
            SettingKind::Text(..) | SettingKind::Integer(_, _, []) => Value::TextField(shown),
            SettingKind::Integer(..) | SettingKind::Choice(..) => Value::Choice(shown),
        })
    }

    pub(super) fn with(mut self, value: Value) -> Self {
        self.row.value = value;
        self
    }

    pub(super) fn disabled_if(mut self, is_disabled: bool) -> Self {
        self.row.is_disabled = is_disabled;
        self
    }
}

impl From<Page> for ItemAction {
    fn from(page: Page) -> Self {
        Self::Open(page)
    }
}

impl From<AppCommand> for ItemAction {
    fn from(command: AppCommand) -> Self {
        Self::Command(command)
    }
}

impl From<Request> for ItemAction {
    fn from(request: Request) -> Self {
        Self::Command(AppCommand::Request(request))
    }
}
