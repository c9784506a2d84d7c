//! A row of a page together with what it does.

use std::path::PathBuf;

use super::pages::{Form, Page};
use crate::options::{Kind, Section, Setting};
use crate::present::menu::{Row, Value};
use crate::{Action, Hosting, Options, Request};

/// What a menu or the console asks of the application.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Order {
    Resume,
    /// A level, and the skill.
    Play(PathBuf, u8),
    Ask(Request),
    /// A demo, or else the built-in one.
    Watch(Option<PathBuf>),
    KeepLastRun,
    Host(Hosting),
    /// With this password.
    Join(String),
    Leave,
    Quit,
}

#[derive(Clone)]
pub(super) enum Effect {
    Open(Page),
    Back,
    Order(Order),
    Set(&'static Setting),
    /// Changes something that is not kept, by a step either way.
    Step(fn(&mut Form, i32)),
    Password,
    /// On a gamepad, or not.
    Bind(Action, bool),
    Mod(String),
    Reset(Section),
}

pub(super) struct Entry {
    pub(super) row: Row,
    pub(super) effect: Effect,
}

impl Entry {
    pub(super) fn new(label: impl Into<String>, help: impl Into<String>, effect: impl Into<Effect>) -> Self {
        Self { row: Row { label: label.into(), help: help.into(), ..Row::default() }, effect: effect.into() }
    }

    pub(super) fn heading(label: &str) -> Self {
        Self::remark(label).with(Value::Heading)
    }

    /// A row that only says something.
    pub(super) fn remark(label: &str) -> Self {
        Self::new(label, "", Effect::Back).off_if(true)
    }

    pub(super) fn setting(setting: &'static Setting, options: &mut Options) -> Self {
        let shown = setting.show(options);
        Self::new(setting.label, setting.help, Effect::Set(setting)).with(match setting.kind {
            Kind::Switch(field) => Value::Switch(*field(options)),
            Kind::Number(field, scale) => Value::Slider(scale.share(*field(options)), shown),
            Kind::Text(..) | Kind::Whole(_, _, []) => Value::Field(shown),
            Kind::Whole(..) => Value::Choice(shown),
        })
    }

    pub(super) fn with(mut self, value: Value) -> Self {
        self.row.value = value;
        self
    }

    pub(super) fn off_if(mut self, is_off: bool) -> Self {
        self.row.is_off = is_off;
        self
    }
}

impl From<Page> for Effect {
    fn from(page: Page) -> Self {
        Self::Open(page)
    }
}

impl From<Order> for Effect {
    fn from(order: Order) -> Self {
        Self::Order(order)
    }
}

impl From<Request> for Effect {
    fn from(request: Request) -> Self {
        Self::Order(Order::Ask(request))
    }
}
