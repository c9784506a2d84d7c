//! Changing what a row holds: stepping, dragging, typing and binding.

use super::entry::Effect;
use super::{Menu, Nudge, Scope, Typing};
use crate::input::{Button, Input};
use crate::options::{Kind, Setting};
use crate::present::MenuSound;
use crate::present::menu::Value;
use crate::{Action, Bindings, Options};

const MAX_PASSWORD: usize = 64;
const MAX_DIGITS: usize = 9;

/// A change that is under way.
pub(super) enum Editing {
    Dragging(&'static Setting),
    /// An option's text, or else the password.
    Typing(Option<&'static Setting>, Typing),
    /// For a button on a gamepad, or for any other.
    Binding(Action, bool),
}

impl Menu {
    /// What choosing a row does, if the row holds something.
    pub(super) fn begin_change(&mut self, effect: &Effect, scope: &mut Scope) {
        let typing = |setting: &'static Setting, longest| {
            Editing::Typing(Some(setting), Typing::new(setting.show(scope.options), longest))
        };
        self.editing = match *effect {
            Effect::Set(setting @ &Setting { kind: Kind::Text(_, longest), .. }) => Some(typing(setting, longest)),
            Effect::Set(setting @ Setting { kind: Kind::Whole(_, _, []), .. }) => Some(typing(setting, MAX_DIGITS)),
            Effect::Password => Some(Editing::Typing(None, Typing::new(self.form.password.clone(), MAX_PASSWORD))),
            Effect::Bind(action, is_pad) => Some(Editing::Binding(action, is_pad)),
            Effect::Reset(section) => {
                scope.options.reset(section);
                return self.refresh(scope);
            }
            _ => return self.adjust(1, scope),
        };
        (self.sheet.is_editing, self.seconds) = (true, 1.0);
    }

    pub(super) fn adjust(&mut self, way: i32, scope: &mut Scope) {
        match &self.effects[self.sheet.selected] {
            Effect::Set(setting) => setting.step(scope.options, way),
            Effect::Step(step) => step(&mut self.form, way),
            Effect::Mod(name) if scope.options.mods.contains(name) => scope.options.mods.retain(|other| other != name),
            Effect::Mod(name) => scope.options.mods.push(name.clone()),
            _ => return,
        }
        self.sounds.push(MenuSound::Adjust);
        self.refresh(scope);
    }

    /// Unbinds a row, or gives it its usual value.
    pub(super) fn erase(&mut self, scope: &mut Scope) {
        match self.effects[self.sheet.selected] {
            Effect::Bind(action, is_pad) => scope.options.bindings.clear(action, is_pad),
            Effect::Set(setting) => setting.copy(&Options::default(), scope.options),
            _ => return,
        }
        self.steering = Default::default();
        self.sounds.push(MenuSound::Adjust);
        self.refresh(scope);
    }

    /// Goes on with the change that is under way.
    pub(super) fn edit(&mut self, input: Option<Input>, nudge: Option<Nudge>, scope: &mut Scope) {
        let Some(mut editing) = self.editing.take() else { return };
        let sound = match (&mut editing, input, nudge) {
            (Editing::Dragging(_), Some(Input::Release(Button::MouseLeft)), _) => Some(MenuSound::Adjust),
            (Editing::Dragging(Setting { kind: Kind::Number(field, scale), .. }), Some(Input::Pointer(pixel)), _) => {
                *field(scope.options) = scale.at(self.layout.along(&self.sheet.rows[self.sheet.selected].value, pixel));
                self.refresh(scope);
                None
            }
            (&mut Editing::Binding(action, is_pad), Some(Input::Press(button)), _) => {
                let is_wanted = button.is_on_pad() == is_pad && !Bindings::RESERVED.contains(&button);
                if is_wanted {
                    scope.options.bindings.bind(action, button);
                }
                self.steering = Default::default();
                Some(if is_wanted { MenuSound::Select } else { MenuSound::Back })
            }
            (Editing::Typing(setting, typing), ..) => self.type_on(*setting, typing, input, nudge, scope.options),
            _ => None,
        };
        match sound {
            Some(sound) => {
                self.sounds.push(sound);
                self.refresh(scope);
            }
            None => self.editing = Some(editing),
        }
    }

    /// Gives the sound with which typing ends, if it does.
    fn type_on(
        &mut self,
        setting: Option<&Setting>,
        typing: &mut Typing,
        input: Option<Input>,
        nudge: Option<Nudge>,
        options: &mut Options,
    ) -> Option<MenuSound> {
        let row = &mut self.sheet.rows[self.sheet.selected];
        match (input, nudge) {
            (Some(Input::Text(typed)), _) => typing.add(typed),
            (_, Some(Nudge::Back)) => return Some(MenuSound::Back),
            (Some(Input::Press(Button::MouseLeft)), _) | (_, Some(Nudge::Choose)) => {
                match setting.map(|setting| setting.enter(options, &typing.text)) {
                    Some(Ok(())) => return Some(MenuSound::Select),
                    Some(Err(cause)) => row.help = format!("Not that: {cause}."),
                    None => {
                        self.form.password.clone_from(&typing.text);
                        return Some(MenuSound::Select);
                    }
                }
                self.sounds.push(MenuSound::Refuse);
            }
            (_, Some(nudge)) => typing.dial(nudge),
            _ => {}
        }
        row.value = Value::Field(typing.text.clone());
        None
    }

    /// The buttons that do something now, with what they do.
    pub(super) fn hints(&self, is_on_pad: bool) -> Vec<(&'static str, &'static str)> {
        let [choose, back, erase, cancel] =
            if is_on_pad { ["A", "B", "X", "Start"] } else { ["Enter", "Esc", "Del", "Esc"] };
        match (&self.editing, &self.effects[self.sheet.selected]) {
            _ if self.sheet.is_front => vec![(choose, "Choose")],
            (Some(Editing::Binding(..)), _) => vec![(cancel, "Cancel")],
            (Some(Editing::Typing(..)), _) if is_on_pad => vec![("Pad", "Spell"), (choose, "Done"), (back, "Cancel")],
            (Some(Editing::Typing(..)), _) => vec![(choose, "Done"), (back, "Cancel")],
            (_, Effect::Bind(..)) => vec![(choose, "Bind"), (erase, "Clear"), (back, "Back")],
            (_, Effect::Set(Setting { kind: Kind::Text(..) | Kind::Whole(_, _, []), .. }) | Effect::Password) => {
                vec![(choose, "Type"), (back, "Back")]
            }
            (_, Effect::Set(_)) => vec![("< >", "Change"), (erase, "Default"), (back, "Back")],
            (_, Effect::Step(_) | Effect::Mod(_)) => vec![("< >", "Change"), (back, "Back")],
            _ => vec![(choose, "Choose"), (back, "Back")],
        }
    }
}
