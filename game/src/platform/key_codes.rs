//! Key code translation, from minifb's keys and Linux's evdev scan codes to [`Button`]s.

use halfspace_client::input::Button;

/// Takes each key's name, which is the same in [`Button`] and in minifb, with its evdev scan code.
macro_rules! keys {
    ($($key:ident $code:literal)*) => {
        #[cfg(target_os = "linux")]
        pub(super) fn from_evdev(code: u8) -> Option<Button> {
            match code {
                $($code => Some(Button::$key),)*
                _ => None,
            }
        }

        pub(super) fn from_minifb(key: minifb::Key) -> Option<Button> {
            match key {
                $(minifb::Key::$key => Some(Button::$key),)*
                _ => None,
            }
        }
    };
}

keys! {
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
