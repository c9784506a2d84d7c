//! The menus: a stack of pages, worked by keys, mouse or gamepad. They change options themselves, and turn all else
//! into an [`Order`] for the application.

mod editing;
mod entry;
mod files;
mod pages;
mod steering;
mod typing;

use std::mem;

use editing::Editing;
pub(crate) use entry::Order;
use entry::{Effect, Entry};
use glam::DVec2;
pub(crate) use pages::{Page, Situation};
pub(crate) use steering::{Nudge, Steering};
pub(crate) use typing::Typing;

use super::options::Kind;
use super::{Home, Options};
use crate::input::{Button, Input};
use crate::present::menu::{Hit, Layout, Sheet, Value};
use crate::present::{Canvas, MenuSound};

/// The rows that a notch of the wheel scrolls.
const NOTCH: i32 = 2;

/// What the menus show and change.
pub(crate) struct Scope<'a> {
    pub(crate) options: &'a mut Options,
    pub(crate) home: &'a Home,
    pub(crate) situation: Situation,
}

#[derive(Default)]
pub(crate) struct Menu {
    /// The open pages, each with its lit row and its first shown one. There are none while it is closed.
    pages: Vec<(Page, usize, usize)>,
    sheet: Sheet,
    effects: Vec<Effect>,
    layout: Layout,
    form: pages::Form,
    editing: Option<Editing>,
    steering: Steering,
    pointer: DVec2,
    /// How long this page has been open.
    seconds: f64,
    pub(crate) sounds: Vec<MenuSound>,
}

impl Menu {
    pub(crate) fn is_open(&self) -> bool {
        !self.pages.is_empty()
    }

    /// Whether it wants every key for itself, or is in the middle of a change.
    pub(crate) fn is_editing(&self) -> bool {
        self.editing.is_some()
    }

    /// Whether `button` does something in menus and fields.
    pub(crate) fn is_worked_by(&self, button: Button) -> bool {
        steering::nudge_of(button).is_some() || button == Button::MouseLeft
    }

    pub(crate) fn sheet(&self) -> Option<&Sheet> {
        self.is_open().then_some(&self.sheet)
    }

    pub(crate) fn open(&mut self, page: Page, scope: &mut Scope) {
        if let Some((_, selected, first)) = self.pages.last_mut() {
            (*selected, *first) = (self.sheet.selected, self.sheet.first);
        }
        self.pages.push((page.clone(), page.first_choice(), 0));
        self.show_top(scope);
    }

    pub(crate) fn close(&mut self) {
        (self.pages, self.editing, self.steering) = Default::default();
    }

    pub(crate) fn hear(&mut self, input: Input, scope: &mut Scope) -> Option<Order> {
        if let Input::Pointer(pixel) = input {
            self.pointer = pixel;
        }
        let nudge = self.steering.hear(input);
        if self.editing.is_some() {
            self.edit(Some(input), nudge, scope);
            return None;
        }
        match input {
            Input::Pointer(_) => drop(self.point()),
            Input::Press(Button::MouseLeft) => return self.click(scope),
            Input::Press(notch @ (Button::WheelUp | Button::WheelDown)) => {
                self.scroll_to(self.sheet.first as i32 + if notch == Button::WheelUp { -NOTCH } else { NOTCH });
                self.point();
            }
            _ => {}
        }
        self.obey(nudge?, scope)
    }

    pub(crate) fn advance(&mut self, seconds: f64, scope: &mut Scope) {
        self.seconds += seconds;
        match self.steering.advance(seconds) {
            Some(nudge) if self.editing.is_some() => self.edit(None, Some(nudge), scope),
            Some(nudge) => drop(self.obey(nudge, scope)),
            None => {}
        }
    }

    pub(crate) fn draw(&mut self, canvas: &mut Canvas, is_on_pad: bool) {
        let layout = Layout::of(&self.sheet, canvas);
        if mem::replace(&mut self.layout, layout).shown != self.layout.shown {
            self.reveal();
        }
        self.sheet.hints = self.hints(is_on_pad);
        self.sheet.draw(canvas, &self.layout, self.seconds);
    }

    /// Lists the page again, after something that it shows has changed.
    pub(crate) fn refresh(&mut self, scope: &mut Scope) {
        let Some((page, ..)) = self.pages.last() else { return };
        let entries = page.entries(scope, &self.form).into_iter();
        (self.sheet.rows, self.effects) = entries.map(|Entry { row, effect }| (row, effect)).unzip();
        (self.sheet.title, self.sheet.text) = page.heading();
        (self.sheet.is_front, self.sheet.is_editing) = (matches!(page, Page::Front), false);
        self.sheet.selected = self.choosable_from(self.sheet.selected, 1);
    }

    fn show_top(&mut self, scope: &mut Scope) {
        if let Some(&(_, selected, first)) = self.pages.last() {
            (self.sheet.selected, self.sheet.first, self.seconds) = (selected, first, 0.0);
            (self.editing, self.layout) = Default::default();
            self.refresh(scope);
        }
    }

    fn obey(&mut self, nudge: Nudge, scope: &mut Scope) -> Option<Order> {
        match nudge {
            Nudge::Down(rows) => {
                // A single step goes round the ends, and a leap stops at them.
                let (count, wanted) = (self.effects.len() as i32, self.sheet.selected as i32 + rows);
                let row = if rows.abs() == 1 { wanted.rem_euclid(count) } else { wanted.clamp(0, count - 1) };
                let way = if row == wanted || rows.abs() == 1 { rows.signum() } else { -rows.signum() };
                self.select(self.choosable_from(row as usize, way));
                self.reveal();
            }
            Nudge::Right(way) => self.adjust(way, scope),
            Nudge::Choose => return self.choose(scope),
            Nudge::Erase => self.erase(scope),
            Nudge::Back if self.pages.len() == 1 && scope.situation.role.is_none() => {}
            Nudge::Back => self.back(scope),
        }
        None
    }

    fn back(&mut self, scope: &mut Scope) {
        self.sounds.push(MenuSound::Back);
        self.pages.pop();
        self.show_top(scope);
    }

    fn choose(&mut self, scope: &mut Scope) -> Option<Order> {
        if self.sheet.rows[self.sheet.selected].is_off {
            self.sounds.push(MenuSound::Refuse);
            return None;
        }
        match self.effects[self.sheet.selected].clone() {
            Effect::Open(page) => self.open(page, scope),
            Effect::Order(order) => {
                self.sounds.push(MenuSound::Select);
                return Some(order);
            }
            Effect::Back => self.back(scope),
            effect => self.begin_change(&effect, scope),
        }
        self.sounds.extend(self.sounds.is_empty().then_some(MenuSound::Select));
        None
    }

    /// Lights the row under the pointer, and says how far along its control that is.
    fn point(&mut self) -> Option<Hit> {
        let hit = self.layout.hit(&self.sheet, self.pointer)?;
        if let Hit::Row(row, _) = hit {
            self.select(Some(row).filter(|&row| self.sheet.rows[row].value != Value::Heading)?);
        }
        Some(hit)
    }

    fn click(&mut self, scope: &mut Scope) -> Option<Order> {
        let Hit::Row(row, along) = self.point()? else { return self.obey(Nudge::Back, scope) };
        match (&self.effects[row], &self.sheet.rows[row].value) {
            (&Effect::Set(setting), _) if matches!(setting.kind, Kind::Number(..)) => {
                // A click on the label only lights the row, and does not throw the slider to its end.
                if along > -0.05 {
                    self.editing = Some(Editing::Dragging(setting));
                    self.edit(Some(Input::Pointer(self.pointer)), None, scope);
                }
            }
            (_, Value::Choice(_)) if (0.0..0.5).contains(&along) => self.adjust(-1, scope),
            _ => return self.choose(scope),
        }
        None
    }

    fn select(&mut self, row: usize) {
        if mem::replace(&mut self.sheet.selected, row) != row {
            self.sounds.push(MenuSound::Move);
        }
    }

    /// The first row from `row` on, this way round, that is neither a heading nor greyed.
    fn choosable_from(&self, row: usize, way: i32) -> usize {
        let count = self.sheet.rows.len() as i32;
        let mut rows = (0..count).map(|step| ((row as i32).min(count - 1) + step * way).rem_euclid(count) as usize);
        rows.find(|&row| !self.sheet.rows[row].is_off).unwrap_or(0)
    }

    /// Scrolls until the lit row shows, with one more on each side.
    fn reveal(&mut self) {
        let (selected, shown) = (self.sheet.selected as i32, self.layout.shown as i32);
        if shown > 0 {
            let spare = i32::from(shown > 2);
            self.scroll_to((self.sheet.first as i32).min(selected - spare).max(selected + 1 + spare - shown));
        }
    }

    fn scroll_to(&mut self, first: i32) {
        self.sheet.first = (first.max(0) as usize).min(self.sheet.rows.len().saturating_sub(self.layout.shown));
    }
}
