//! Keys and buttons. A key is a place on the keyboard, named for what a US layout has there, so that
//! W, A, S and D lie together under any layout.

/// Takes each button with its label, and each key under minifb's name for it with Linux's code for its place.
macro_rules! buttons {
    (mouse: $($mouse:ident $mouse_label:literal)*; pad: $($pad:ident $pad_label:literal)*; keys: $($key:ident $code:literal)*) => {
        /// Anything that can be held down. A notch of the wheel is a press and a release.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[expect(missing_docs, reason = "the names say it")]
        pub enum Button {
            $($mouse,)*
            $($pad,)*
            $($key),*
        }

        impl Button {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$mouse,)* $(Self::$pad,)* $(Self::$key),*];

            /// Whether it is on a gamepad.
            pub fn is_on_pad(self) -> bool {
                matches!(self, $(Self::$pad)|*)
            }

            /// What it is called on the screen.
            pub fn label(self) -> String {
                match self {
                    $(Self::$mouse => $mouse_label.to_owned(),)*
                    $(Self::$pad => $pad_label.to_owned(),)*
                    key => key_label(&key.name()),
                }
            }

            #[cfg(target_os = "linux")]
            pub(super) fn from_evdev(code: u8) -> Option<Self> {
                match code {
                    $($code => Some(Self::$key),)*
                    _ => None,
                }
            }

            pub(super) fn from_minifb(key: minifb::Key) -> Option<Self> {
                match key {
                    $(minifb::Key::$key => Some(Self::$key),)*
                    _ => None,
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
    Escape 1  F1 59  F2 60  F3 61  F4 62  F5 63  F6 64  F7 65  F8 66  F9 67  F10 68  F11 87  F12 88  Pause 119
    Backquote 41  Key1 2  Key2 3  Key3 4  Key4 5  Key5 6  Key6 7  Key7 8  Key8 9  Key9 10  Key0 11  Minus 12  Equal 13
    Tab 15  Q 16  W 17  E 18  R 19  T 20  Y 21  U 22  I 23  O 24  P 25  LeftBracket 26  RightBracket 27  Backslash 43
    CapsLock 58  A 30  S 31  D 32  F 33  G 34  H 35  J 36  K 37  L 38  Semicolon 39  Apostrophe 40  Enter 28
    LeftShift 42  Z 44  X 45  C 46  V 47  B 48  N 49  M 50  Comma 51  Period 52  Slash 53  RightShift 54
    LeftCtrl 29  LeftAlt 56  Space 57  RightAlt 100  RightCtrl 97  Backspace 14
    Insert 110  Delete 111  Home 102  End 107  PageUp 104  PageDown 109  Up 103  Left 105  Down 108  Right 106
    NumPad0 82  NumPad1 79  NumPad2 80  NumPad3 81  NumPad4 75  NumPad5 76  NumPad6 77  NumPad7 71  NumPad8 72
    NumPad9 73  NumPadDot 83  NumPadSlash 98  NumPadAsterisk 55  NumPadMinus 74  NumPadPlus 78  NumPadEnter 96
}

impl Button {
    /// What it is called in the settings file.
    pub fn name(self) -> String {
        format!("{self:?}")
    }

    /// The button of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|button| button.name().eq_ignore_ascii_case(name))
    }
}

/// `Key1` is "1", and `PageUp` is "Page up".
fn key_label(name: &str) -> String {
    let name = name.trim_start_matches("Key").replace("NumPad", "Keypad ").replace("Escape", "Esc");
    let mut label = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && !label.is_empty() {
            label.extend((!label.ends_with(' ')).then_some(' '));
            label.push(letter.to_ascii_lowercase());
        } else {
            label.push(letter);
        }
    }
    label
}
