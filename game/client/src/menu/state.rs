//! The menu's state: the page stack, and the rows of the top page.

use glam::DVec2;

use super::item::{ItemAction, MenuItem};
use super::navigation::KeyRepeat;
use super::page::{MenuContext, NetworkForm, Page};
use super::text_field::TextField;
use crate::input::Action;
use crate::options::Setting;
use crate::present::MenuSound;
use crate::present::menu::{Layout, PageView};

#[derive(Default)]
pub(crate) struct Menu {
    /// The page stack, each page with its selected row and its first visible row. Empty while the menu is closed.
    pub(super) pages: Vec<(Page, usize, usize)>,
    pub(super) page_view: PageView,
    pub(super) actions: Vec<ItemAction>,
    pub(super) layout: Layout,
    pub(super) form: NetworkForm,
    pub(super) editing: Option<Editing>,
    pub(super) key_repeat: KeyRepeat,
    pub(super) pointer: DVec2,
    /// How long this page has been open.
    pub(super) seconds: f64,
    pub(crate) sounds: Vec<MenuSound>,
}

/// An edit in progress.
pub(super) enum Editing {
    Dragging(&'static Setting),
    /// An option's text, or else the password.
    Text(Option<&'static Setting>, TextField),
    /// Waits for a button: on the gamepad if true.
    Binding(Action, bool),
}

impl Menu {
    pub(crate) fn is_open(&self) -> bool {
        !self.pages.is_empty()
    }

    /// Whether a value is being typed, dragged or bound, which takes every key.
    pub(crate) fn is_editing(&self) -> bool {
        self.editing.is_some()
    }

    pub(crate) fn page_view(&self) -> Option<&PageView> {
        self.is_open().then_some(&self.page_view)
    }

    pub(crate) fn open(&mut self, page: Page, context: &mut MenuContext) {
        if let Some((_, selected, first)) = self.pages.last_mut() {
            *selected = self.page_view.selected;
            *first = self.page_view.first_visible;
        }
        self.pages.push((page.clone(), page.default_row(), 0));
        self.show_top(context);
    }

    pub(crate) fn close(&mut self) {
        self.pages.clear();
        self.editing = None;
        self.key_repeat = KeyRepeat::default();
    }

    /// Rebuilds the page's rows, after something that they show has changed.
    pub(crate) fn refresh(&mut self, context: &mut MenuContext) {
        let Some((page, ..)) = self.pages.last() else { return };
        let items = page.items(context, &self.form).into_iter();
        (self.page_view.rows, self.actions) = items.map(|MenuItem { row, on_select }| (row, on_select)).unzip();
        (self.page_view.title, self.page_view.text) = page.heading();
        self.page_view.is_main_menu = matches!(page, Page::Main);
        self.page_view.is_editing = false;
        self.page_view.selected = self.selectable_from(self.page_view.selected, 1);
    }

    pub(super) fn show_top(&mut self, context: &mut MenuContext) {
        if let Some(&(_, selected, first)) = self.pages.last() {
            self.page_view.selected = selected;
            self.page_view.first_visible = first;
            self.seconds = 0.0;
            self.editing = None;
            self.layout = Layout::default();
            self.refresh(context);
        }
    }

    /// The first row from `row` on, in `direction` and wrapping, that is neither a heading nor disabled.
    pub(super) fn selectable_from(&self, row: usize, direction: i32) -> usize {
        let count = self.page_view.rows.len() as i32;
        let mut rows =
            (0..count).map(|step| ((row as i32).min(count - 1) + step * direction).rem_euclid(count) as usize);
        rows.find(|&row| !self.page_view.rows[row].is_disabled).unwrap_or(0)
    }
}
