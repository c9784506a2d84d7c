//! Key bindings: the actions, and the buttons bound to each. A button has at most one action.

use std::collections::BTreeMap;

use super::button::Button::{self, *};

/// Takes each action with its key in the settings file, its label, and its default buttons.
macro_rules! actions {
    ($($action:ident $key:literal $label:literal $buttons:expr;)*) => {
        /// Something that a button can be bound to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Action {
            $(#[doc = $label] $action),*
        }

        impl Action {
            /// Every action, in the menu's order.
            pub(crate) const ALL: &[Self] = &[$(Self::$action),*];

            fn row(self) -> (&'static str, &'static str, &'static [Button]) {
                match self {
                    $(Self::$action => ($key, $label, &$buttons)),*
                }
            }
        }
    };
}

actions! {
    Forward "forward" "Forward" [W, Up];
    Back "back" "Back" [S, Down];
    StepLeft "left" "Step left" [A];
    StepRight "right" "Step right" [D];
    TurnLeft "turn_left" "Turn left" [Left];
    TurnRight "turn_right" "Turn right" [Right];
    Jump "jump" "Jump, swim up" [Space, MouseRight, PadSouth, PadLeftTrigger];
    Crouch "crouch" "Crouch, swim down" [LeftCtrl, C, PadEast, PadRightStick];
    Fire "fire" "Fire" [MouseLeft, PadRightTrigger];
    AltFire "alt_fire" "Alternate fire" [MouseMiddle, F, PadLeftStick];
    Use "use" "Use" [E, PadWest];
    NextWeapon "next_weapon" "Next weapon" [WheelDown, PadRightBumper];
    PreviousWeapon "previous_weapon" "Previous weapon" [WheelUp, PadLeftBumper];
    LastWeapon "last_weapon" "Last weapon" [Q, PadNorth];
    Weapon1 "weapon_1" "Weapon 1" [Key1];
    Weapon2 "weapon_2" "Weapon 2" [Key2];
    Weapon3 "weapon_3" "Weapon 3" [Key3];
    Weapon4 "weapon_4" "Weapon 4" [Key4];
    Weapon5 "weapon_5" "Weapon 5" [Key5];
    Weapon6 "weapon_6" "Weapon 6" [Key6];
    Weapon7 "weapon_7" "Weapon 7" [Key7];
    Weapon8 "weapon_8" "Weapon 8" [Key8];
    Weapon9 "weapon_9" "Weapon 9" [Key9];
    Automap "automap" "Map" [Tab, M, PadSelect];
    ZoomIn "zoom_in" "Map: closer" [Equal, PadUp];
    ZoomOut "zoom_out" "Map: further" [Minus, PadDown];
    Scoreboard "scoreboard" "Scores" [F1, PadLeft];
    Chat "chat" "Chat" [T];
    QuickSave "quick_save" "Quick save" [F5];
    QuickLoad "quick_load" "Quick load" [F9];
    Restart "restart" "Restart the race" [Backspace];
    Console "console" "Console" [Backquote];
    Statistics "statistics" "Frame statistics" [F3];
    FullScreen "full_screen" "Full screen" [F11];
    Screenshot "screenshot" "Screenshot" [F12];
}

impl Action {
    /// Its key in the settings file.
    pub(crate) fn key(self) -> &'static str {
        self.row().0
    }

    /// The action with this key in the settings file.
    pub fn by_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|action| action.key() == key)
    }

    /// Its label on the screen.
    pub(crate) fn label(self) -> &'static str {
        self.row().1
    }

    /// The weapon slot that it selects, if any.
    pub(crate) fn slot(self) -> Option<u8> {
        (Self::Weapon1..=Self::Weapon9).contains(&self).then(|| self as u8 - Self::Weapon1 as u8 + 1)
    }
}

/// The buttons of each action.
#[derive(Clone, Debug, PartialEq)]
pub struct Bindings(BTreeMap<Action, Vec<Button>>);

impl Default for Bindings {
    fn default() -> Self {
        Self(Action::ALL.iter().map(|&action| (action, action.row().2.to_vec())).collect())
    }
}

impl Bindings {
    /// These always open the menu, so that no settings can lock the player out of it.
    pub(crate) const RESERVED: [Button; 2] = [Escape, PadStart];

    /// The action bound to `button`.
    pub fn action(&self, button: Button) -> Option<Action> {
        self.0.iter().find(|(_, buttons)| buttons.contains(&button)).map(|(&action, _)| action)
    }

    /// The buttons bound to `action`.
    pub fn buttons(&self, action: Action) -> &[Button] {
        &self.0[&action]
    }

    /// The gamepad buttons of `action`, or its keyboard and mouse buttons.
    pub(crate) fn on_device(&self, action: Action, is_pad: bool) -> impl Iterator<Item = Button> {
        self.buttons(action).iter().copied().filter(move |button| button.is_on_pad() == is_pad)
    }

    /// Binds exactly these buttons to `action`, and unbinds them from any other.
    pub(crate) fn set(&mut self, action: Action, buttons: Vec<Button>) {
        for bound in self.0.values_mut() {
            bound.retain(|button| !buttons.contains(button));
        }
        self.0.insert(action, buttons);
    }

    /// Makes `button` the primary binding of `action`. The previous primary on that device becomes the secondary.
    pub(crate) fn bind(&mut self, action: Action, button: Button) {
        let second = self.on_device(action, button.is_on_pad()).find(|&other| other != button);
        let buttons = [button].into_iter().chain(second).chain(self.on_device(action, !button.is_on_pad()));
        self.set(action, buttons.collect());
    }

    /// Unbinds the gamepad buttons of `action`, or its keyboard and mouse buttons.
    pub(crate) fn clear(&mut self, action: Action, is_pad: bool) {
        self.set(action, self.on_device(action, !is_pad).collect());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_button_leaves_its_old_action_and_the_other_device_alone() {
        let mut bindings = Bindings::default();
        bindings.bind(Action::Jump, W);
        assert_eq!(bindings.buttons(Action::Jump), [W, Space, PadSouth, PadLeftTrigger]);
        assert_eq!(bindings.buttons(Action::Forward), [Up]);
    }

    #[test]
    fn no_button_has_two_default_actions() {
        let bindings = Bindings::default();
        for &action in Action::ALL {
            for &button in bindings.buttons(action) {
                assert_eq!(bindings.action(button), Some(action));
            }
        }
    }
}
