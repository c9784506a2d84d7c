//! The menus: a stack of pages, navigated by keys, mouse or gamepad. They change options directly, and return
//! everything else to the application as an [`AppCommand`]. This file handles their input.

mod editing;
mod files;
mod item;
mod navigation;
mod page;
mod page_items;
mod state;
mod text_field;

use std::mem;

pub(crate) use navigation::{KeyRepeat, MenuKey};
pub(crate) use page::{GameStatus, MenuContext, Page};
pub(crate) use state::Menu;
pub(crate) use text_field::TextField;

use self::item::ItemAction;
use self::state::Editing;
use crate::app_command::AppCommand;
use crate::controls::Controls;
use crate::input::{Button, Input};
use crate::options::SettingKind;
use crate::present::menu::{Hit, Layout, Value};
use crate::present::{Canvas, MenuSound};

/// The rows that a notch of the wheel scrolls.
const WHEEL_ROWS: i32 = 2;

impl Menu {
    /// Whether `button` does something in menus and fields.
    pub(crate) fn uses_button(&self, button: Button) -> bool {
        navigation::menu_key(button).is_some() || button == Button::MouseLeft
    }

    pub(crate) fn handle_input(&mut self, input: Input, context: &mut MenuContext) -> Option<AppCommand> {
        if let Input::Pointer(pixel) = input {
            self.pointer = pixel;
        }
        let key = self.key_repeat.handle_input(input);
        if self.editing.is_some() {
            self.edit(Some(input), key, context);
            return None;
        }
        match input {
            Input::Pointer(_) => drop(self.hover()),
            Input::Press(Button::MouseLeft) => return self.click(context),
            Input::Press(notch @ (Button::WheelUp | Button::WheelDown)) => {
                self.scroll_to(
                    self.page_view.first_visible as i32
                        + if notch == Button::WheelUp { -WHEEL_ROWS } else { WHEEL_ROWS },
                );
                self.hover();
            }
            _ => {}
        }
        self.handle_key(key?, context)
    }

    pub(crate) fn advance(&mut self, seconds: f64, context: &mut MenuContext) {
        self.seconds += seconds;
        match self.key_repeat.advance(seconds) {
            Some(key) if self.editing.is_some() => self.edit(None, Some(key), context),
            Some(key) => drop(self.handle_key(key, context)),
            None => {}
        }
    }

    pub(crate) fn draw(&mut self, canvas: &mut Canvas, controls: &Controls) {
        let layout = Layout::new(&self.page_view, canvas);
        if mem::replace(&mut self.layout, layout).visible_rows != self.layout.visible_rows {
            self.scroll_to_selection();
        }
        self.page_view.hints = if controls.is_on_touch { self.touch_hints() } else { self.hints(controls.is_on_pad) };
        self.page_view.draw(canvas, &self.layout, self.seconds);
    }

    fn handle_key(&mut self, key: MenuKey, context: &mut MenuContext) -> Option<AppCommand> {
        match key {
            MenuKey::Down(rows) => {
                // A single step wraps round the ends, and a longer jump stops at them.
                let count = self.actions.len() as i32;
                let wanted = self.page_view.selected as i32 + rows;
                let row = if rows.abs() == 1 { wanted.rem_euclid(count) } else { wanted.clamp(0, count - 1) };
                let direction = if row == wanted || rows.abs() == 1 { rows.signum() } else { -rows.signum() };
                self.select(self.selectable_from(row as usize, direction));
                self.scroll_to_selection();
            }
            MenuKey::Right(direction) => self.adjust(direction, context),
            MenuKey::Choose => return self.choose(context),
            MenuKey::Erase => self.erase(context),
            MenuKey::Back if self.pages.len() == 1 && context.game_status.role.is_none() => {}
            MenuKey::Back => self.back(context),
        }
        None
    }

    fn back(&mut self, context: &mut MenuContext) {
        self.sounds.push(MenuSound::Back);
        self.pages.pop();
        self.show_top(context);
    }

    fn choose(&mut self, context: &mut MenuContext) -> Option<AppCommand> {
        if self.page_view.rows[self.page_view.selected].is_disabled {
            self.sounds.push(MenuSound::Refuse);
            return None;
        }
        match self.actions[self.page_view.selected].clone() {
            ItemAction::Open(page) => self.open(page, context),
            ItemAction::Command(command) => {
                self.sounds.push(MenuSound::Select);
                return Some(command);
            }
            ItemAction::Back => self.back(context),
            other => self.begin_edit(&other, context),
        }
        if self.sounds.is_empty() {
            self.sounds.push(MenuSound::Select);
        }
        None
    }

    /// Selects the row under the pointer, and returns what the pointer is over.
    fn hover(&mut self) -> Option<Hit> {
        let hit = self.layout.hit_test(&self.page_view, self.pointer)?;
        if let Hit::Row(row, _) = hit {
            self.select(Some(row).filter(|&row| self.page_view.rows[row].value != Value::Heading)?);
        }
        Some(hit)
    }

    fn click(&mut self, context: &mut MenuContext) -> Option<AppCommand> {
        let Hit::Row(row, along) = self.hover()? else { return self.handle_key(MenuKey::Back, context) };
        match (&self.actions[row], &self.page_view.rows[row].value) {
            (&ItemAction::Set(setting), _) if matches!(setting.kind, SettingKind::Number(..)) => {
                // A click on the label only selects the row, and does not move the slider to its end.
                if along > -0.05 {
                    self.editing = Some(Editing::Dragging(setting));
                    self.edit(Some(Input::Pointer(self.pointer)), None, context);
                }
            }
            (_, Value::Choice(_)) if (0.0..0.5).contains(&along) => self.adjust(-1, context),
            _ => return self.choose(context),
        }
        None
    }

    fn select(&mut self, row: usize) {
        if mem::replace(&mut self.page_view.selected, row) != row {
            self.sounds.push(MenuSound::Move);
        }
    }

    /// Scrolls until the selected row is visible, with one more on each side.
    fn scroll_to_selection(&mut self) {
        let selected = self.page_view.selected as i32;
        let shown = self.layout.visible_rows as i32;
        if shown > 0 {
            let spare = i32::from(shown > 2);
            self.scroll_to(
                (self.page_view.first_visible as i32).min(selected - spare).max(selected + 1 + spare - shown),
            );
        }
    }

    fn scroll_to(&mut self, first: i32) {
        self.page_view.first_visible =
            (first.max(0) as usize).min(self.page_view.rows.len().saturating_sub(self.layout.visible_rows));
    }
}
