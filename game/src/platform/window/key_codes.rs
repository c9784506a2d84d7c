//! Key code translation, from each system's scan codes and from minifb's keys to [`Button`]s.

use halfspace_client::input::Button;

/// A key's codes. They follow its place on the keyboard, and not the layout.
struct Key {
    button: Button,
    #[cfg(not(any(windows, target_os = "macos")))]
    minifb: minifb::Key,
    scan_code: u16,
}

/// Takes each key's name, which is the same in [`Button`] and in minifb, and its codes: evdev's; Windows' scan code,
/// with 0x100 for an extended key; and macOS's virtual key code.
macro_rules! keys {
    ($($key:ident $evdev:literal $windows:literal $macos:literal)*) => {
        const KEYS: &[Key] = &[$(Key {
            button: Button::$key,
            #[cfg(not(any(windows, target_os = "macos")))]
            minifb: minifb::Key::$key,
            scan_code: [$evdev, $windows, $macos][SYSTEM],
        }),*];

        #[cfg(test)]
        const ALL_CODES: &[[u16; 3]] = &[$([$evdev, $windows, $macos]),*];
    };
}

/// This system's column.
const SYSTEM: usize = if cfg!(windows) {
    1
} else if cfg!(target_os = "macos") {
    2
} else {
    0
};

// A PC keyboard's Pause and Insert are F15 and Help to macOS.
keys! {
    Escape 1 0x01 0x35  F1 59 0x3b 0x7a  F2 60 0x3c 0x78  F3 61 0x3d 0x63  F4 62 0x3e 0x76  F5 63 0x3f 0x60
    F6 64 0x40 0x61  F7 65 0x41 0x62  F8 66 0x42 0x64  F9 67 0x43 0x65  F10 68 0x44 0x6d  F11 87 0x57 0x67
    F12 88 0x58 0x6f  Pause 119 0x45 0x71

    Backquote 41 0x29 0x32  Key1 2 0x02 0x12  Key2 3 0x03 0x13  Key3 4 0x04 0x14  Key4 5 0x05 0x15  Key5 6 0x06 0x17
    Key6 7 0x07 0x16  Key7 8 0x08 0x1a  Key8 9 0x09 0x1c  Key9 10 0x0a 0x19  Key0 11 0x0b 0x1d  Minus 12 0x0c 0x1b
    Equal 13 0x0d 0x18  Backspace 14 0x0e 0x33

    Tab 15 0x0f 0x30  Q 16 0x10 0x0c  W 17 0x11 0x0d  E 18 0x12 0x0e  R 19 0x13 0x0f  T 20 0x14 0x11  Y 21 0x15 0x10
    U 22 0x16 0x20  I 23 0x17 0x22  O 24 0x18 0x1f  P 25 0x19 0x23  LeftBracket 26 0x1a 0x21  RightBracket 27 0x1b 0x1e
    Backslash 43 0x2b 0x2a

    CapsLock 58 0x3a 0x39  A 30 0x1e 0x00  S 31 0x1f 0x01  D 32 0x20 0x02  F 33 0x21 0x03  G 34 0x22 0x05
    H 35 0x23 0x04  J 36 0x24 0x26  K 37 0x25 0x28  L 38 0x26 0x25  Semicolon 39 0x27 0x29  Apostrophe 40 0x28 0x27
    Enter 28 0x1c 0x24

    LeftShift 42 0x2a 0x38  Z 44 0x2c 0x06  X 45 0x2d 0x07  C 46 0x2e 0x08  V 47 0x2f 0x09  B 48 0x30 0x0b
    N 49 0x31 0x2d  M 50 0x32 0x2e  Comma 51 0x33 0x2b  Period 52 0x34 0x2f  Slash 53 0x35 0x2c  RightShift 54 0x36 0x3c

    LeftCtrl 29 0x1d 0x3b  LeftAlt 56 0x38 0x3a  Space 57 0x39 0x31  RightAlt 100 0x138 0x3d  RightCtrl 97 0x11d 0x3e

    Insert 110 0x152 0x72  Delete 111 0x153 0x75  Home 102 0x147 0x73  End 107 0x14f 0x77  PageUp 104 0x149 0x74
    PageDown 109 0x151 0x79  Up 103 0x148 0x7e  Left 105 0x14b 0x7b  Down 108 0x150 0x7d  Right 106 0x14d 0x7c

    NumPad0 82 0x52 0x52  NumPad1 79 0x4f 0x53  NumPad2 80 0x50 0x54  NumPad3 81 0x51 0x55  NumPad4 75 0x4b 0x56
    NumPad5 76 0x4c 0x57  NumPad6 77 0x4d 0x58  NumPad7 71 0x47 0x59  NumPad8 72 0x48 0x5b  NumPad9 73 0x49 0x5c
    NumPadDot 83 0x53 0x41  NumPadSlash 98 0x135 0x4b  NumPadAsterisk 55 0x37 0x43  NumPadMinus 74 0x4a 0x4e
    NumPadPlus 78 0x4e 0x45  NumPadEnter 96 0x11c 0x4c
}

/// The key with this system's `scan_code`.
pub(super) fn from_scan_code(scan_code: u16) -> Option<Button> {
    KEYS.iter().find(|key| key.scan_code == scan_code).map(|key| key.button)
}

#[cfg(not(any(windows, target_os = "macos")))]
pub(super) fn from_minifb(wanted: minifb::Key) -> Option<Button> {
    KEYS.iter().find(|key| key.minifb == wanted).map(|key| key.button)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn no_two_keys_share_a_code_on_any_system() {
        for system in 0..3 {
            let codes: BTreeSet<u16> = ALL_CODES.iter().map(|codes| codes[system]).collect();
            assert_eq!(codes.len(), KEYS.len(), "in column {system}");
        }
    }

    #[test]
    fn every_key_has_codes() {
        let keys: BTreeSet<Button> = Button::ALL.iter().copied().filter(|&button| button >= Button::Escape).collect();
        assert_eq!(KEYS.iter().map(|key| key.button).collect::<BTreeSet<_>>(), keys);
    }
}
