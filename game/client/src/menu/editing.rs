//! Editing a menu item's value: stepping, dragging, typing and binding.

use super::item::ItemAction;
use super::navigation::{KeyRepeat, MenuKey};
use super::page::MenuContext;
use super::state::{Editing, Menu};
use super::text_field::TextField;
use crate::input::{Bindings, Button, Input};
use crate::options::{Options, Setting, SettingKind};
use crate::present::MenuSound;
use crate::present::menu::Value;

const MAX_PASSWORD: usize = 64;
const MAX_DIGITS: usize = 9;

impl Menu {
    /// Starts to edit the selected item's value.
    pub(super) fn begin_edit(&mut self, item: &ItemAction, context: &mut MenuContext) {
        let field = |setting: &'static Setting, max_length| {
            Editing::Text(Some(setting), TextField::new(setting.display(context.options), max_length))
        };
        self.editing = match *item {
            ItemAction::Set(setting @ &Setting { kind: SettingKind::Text(_, max_length), .. }) => {
                Some(field(setting, max_length))
            }
            ItemAction::Set(setting @ Setting { kind: SettingKind::Integer(_, _, []), .. }) => {
                Some(field(setting, MAX_DIGITS))
            }
            ItemAction::Password => Some(Editing::Text(None, TextField::new(self.form.password.clone(), MAX_PASSWORD))),
            ItemAction::Bind(action, is_pad) => Some(Editing::Binding(action, is_pad)),
            ItemAction::Reset(section) => {
                context.options.reset(section);
                return self.refresh(context);
            }
            _ => return self.adjust(1, context),
        };
        self.page_view.is_editing = true;
        self.seconds = 1.0;
    }

    pub(super) fn adjust(&mut self, direction: i32, context: &mut MenuContext) {
        match &self.actions[self.page_view.selected] {
            ItemAction::Set(setting) => setting.step(context.options, direction),
            ItemAction::Step(step) => step(&mut self.form, direction),
            ItemAction::Mod(name) if context.options.mods.contains(name) => {
                context.options.mods.retain(|other| other != name)
            }
            ItemAction::Mod(name) => context.options.mods.push(name.clone()),
            _ => return,
        }
        self.sounds.push(MenuSound::Adjust);
        self.refresh(context);
    }

    /// Clears the selected binding, or resets the selected option to its default.
    pub(super) fn erase(&mut self, context: &mut MenuContext) {
        match self.actions[self.page_view.selected] {
            ItemAction::Bind(action, is_pad) => context.options.bindings.clear(action, is_pad),
            ItemAction::Set(setting) => setting.copy(&Options::default(), context.options),
            _ => return,
        }
        self.key_repeat = KeyRepeat::default();
        self.sounds.push(MenuSound::Adjust);
        self.refresh(context);
    }

    /// Passes input to the edit in progress.
    pub(super) fn edit(&mut self, input: Option<Input>, key: Option<MenuKey>, context: &mut MenuContext) {
        let Some(mut editing) = self.editing.take() else { return };
        let sound = match (&mut editing, input, key) {
            (Editing::Dragging(_), Some(Input::Release(Button::MouseLeft)), _) => Some(MenuSound::Adjust),
            (
                Editing::Dragging(Setting { kind: SettingKind::Number(field, range), .. }),
                Some(Input::Pointer(pixel)),
                _,
            ) => {
                *field(context.options) =
                    range.at(self.layout.control_fraction(&self.page_view.rows[self.page_view.selected].value, pixel));
                self.refresh(context);
                None
            }
            (&mut Editing::Binding(action, is_pad), Some(Input::Press(button)), _) => {
                let is_wanted = button.is_on_pad() == is_pad && !Bindings::RESERVED.contains(&button);
                if is_wanted {
                    context.options.bindings.bind(action, button);
                }
                self.key_repeat = KeyRepeat::default();
                Some(if is_wanted { MenuSound::Select } else { MenuSound::Back })
            }
            (Editing::Text(setting, field), ..) => self.edit_text(*setting, field, input, key, context.options),
            _ => None,
        };
        match sound {
            Some(sound) => {
                self.sounds.push(sound);
                self.refresh(context);
            }
            None => self.editing = Some(editing),
        }
    }

    /// Passes input to a text field. Returns the sound to play if that ends the edit.
    fn edit_text(
        &mut self,
        setting: Option<&Setting>,
        field: &mut TextField,
        input: Option<Input>,
        key: Option<MenuKey>,
        options: &mut Options,
    ) -> Option<MenuSound> {
        let row = &mut self.page_view.rows[self.page_view.selected];
        match (input, key) {
            (Some(Input::Text(typed)), _) => field.add(typed),
            (_, Some(MenuKey::Back)) => return Some(MenuSound::Back),
            (Some(Input::Press(Button::MouseLeft)), _) | (_, Some(MenuKey::Choose)) => {
                match setting.map(|setting| setting.set_from_text(options, &field.text)) {
                    Some(Ok(())) => return Some(MenuSound::Select),
                    Some(Err(cause)) => row.help = format!("Not that: {cause}."),
                    None => {
                        self.form.password.clone_from(&field.text);
                        return Some(MenuSound::Select);
                    }
                }
                self.sounds.push(MenuSound::Refuse);
            }
            (_, Some(key)) => field.edit_with_pad(key),
            _ => {}
        }
        row.value = Value::TextField(field.text.clone());
        None
    }

    /// The hints for a touch screen, where only "back" needs a button.
    pub(super) fn touch_hints(&self) -> Vec<(&'static str, &'static str)> {
        if self.page_view.is_main_menu { Vec::new() } else { vec![("<", "Back")] }
    }

    /// The button hints: each button that works now, and what it does.
    pub(super) fn hints(&self, is_on_pad: bool) -> Vec<(&'static str, &'static str)> {
        let [choose, back, erase, cancel] =
            if is_on_pad { ["A", "B", "X", "Start"] } else { ["Enter", "Esc", "Del", "Esc"] };
        match (&self.editing, &self.actions[self.page_view.selected]) {
            _ if self.page_view.is_main_menu => vec![(choose, "Choose")],
            (Some(Editing::Binding(..)), _) => vec![(cancel, "Cancel")],
            (Some(Editing::Text(..)), _) if is_on_pad => {
                vec![("Pad", "Spell"), (choose, "Done"), (back, "Cancel")]
            }
            (Some(Editing::Text(..)), _) => vec![(choose, "Done"), (back, "Cancel")],
            (_, ItemAction::Bind(..)) => vec![(choose, "Bind"), (erase, "Clear"), (back, "Back")],
            (
                _,
                ItemAction::Set(Setting { kind: SettingKind::Text(..) | SettingKind::Integer(_, _, []), .. })
                | ItemAction::Password,
            ) => {
                vec![(choose, "Type"), (back, "Back")]
            }
            (_, ItemAction::Set(_)) => vec![("< >", "Change"), (erase, "Default"), (back, "Back")],
            (_, ItemAction::Step(_) | ItemAction::Mod(_)) => vec![("< >", "Change"), (back, "Back")],
            _ => vec![(choose, "Choose"), (back, "Back")],
        }
    }
}
