//! Keys and buttons. Keys are identified by scan code and named as on a US layout, so that W, A, S and D lie together
//! under any layout.

/// Takes each button with its label, and each key under its name in the settings file.
macro_rules! buttons {
    (mouse: $($mouse:ident $mouse_label:literal)*; pad: $($pad:ident $pad_label:literal)*; keys: $($key:ident)*) => {
        /// Anything that can be held down. A notch of the wheel is a press and a release.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Button {
            $(#[doc = $mouse_label] $mouse,)*
            $(#[doc = concat!("Gamepad: ", $pad_label)] $pad,)*
            $(#[doc = concat!("Keyboard: ", stringify!($key))] $key),*
        }

        impl Button {
            /// Every button.
            pub const ALL: &[Self] = &[$(Self::$mouse,)* $(Self::$pad,)* $(Self::$key),*];

            /// Whether it is on a gamepad.
            pub(crate) fn is_on_pad(self) -> bool {
                matches!(self, $(Self::$pad)|*)
            }

            /// Its label on the screen.
            pub(crate) fn label(self) -> String {
                match self {
                    $(Self::$mouse => $mouse_label.to_owned(),)*
                    $(Self::$pad => $pad_label.to_owned(),)*
                    key => key_label(&key.name()),
                }
            }
        }
    };
}

buttons! {
    mouse:
    MouseLeft "Left click"  MouseMiddle "Middle click"  MouseRight "Right click"  MouseBack "Mouse 4"
    MouseForward "Mouse 5"  WheelUp "Wheel up"  WheelDown "Wheel down";
    pad:
    PadSouth "A"  PadEast "B"  PadWest "X"  PadNorth "Y"  PadLeftBumper "LB"  PadRightBumper "RB"
    PadLeftTrigger "LT"  PadRightTrigger "RT"  PadLeftStick "Left stick"  PadRightStick "Right stick"
    PadSelect "Select"  PadStart "Start"  PadUp "Pad up"  PadDown "Pad down"  PadLeft "Pad left"  PadRight "Pad right";
    keys:
    Escape F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 Pause
    Backquote Key1 Key2 Key3 Key4 Key5 Key6 Key7 Key8 Key9 Key0 Minus Equal
    Tab Q W E R T Y U I O P LeftBracket RightBracket Backslash
    CapsLock A S D F G H J K L Semicolon Apostrophe Enter
    LeftShift Z X C V B N M Comma Period Slash RightShift
    LeftCtrl LeftAlt Space RightAlt RightCtrl Backspace
    Insert Delete Home End PageUp PageDown Up Left Down Right
    NumPad0 NumPad1 NumPad2 NumPad3 NumPad4 NumPad5 NumPad6 NumPad7 NumPad8
    NumPad9 NumPadDot NumPadSlash NumPadAsterisk NumPadMinus NumPadPlus NumPadEnter
}

impl Button {
    /// Its name in the settings file.
    pub(crate) fn name(self) -> String {
        format!("{self:?}")
    }

    /// The button of this name, in any letter case.
    pub fn by_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|button| button.name().eq_ignore_ascii_case(name))
    }
}

/// `Key1` is "1", and `PageUp` is "Page up".
fn key_label(name: &str) -> String {
    let name = name.trim_start_matches("Key").replace("NumPad", "Keypad ").replace("Escape", "Esc");
    let mut label = String::new();
    for character in name.chars() {
        if character.is_uppercase() && !label.is_empty() {
            if !label.ends_with(' ') {
                label.push(' ');
            }
            label.push(character.to_ascii_lowercase());
        } else {
            label.push(character);
        }
    }
    label
}
