//! The browser's names and numbers for keys and buttons.

use halfspace_client::input::Button::{self, *};

/// By `MouseEvent.button`.
pub(crate) const MOUSE_BUTTONS: [Button; 5] = [MouseLeft, MouseMiddle, MouseRight, MouseBack, MouseForward];

/// In the order of the Gamepad API's standard mapping.
pub(crate) const PAD_BUTTONS: [Button; 16] = [
    PadSouth,
    PadEast,
    PadWest,
    PadNorth,
    PadLeftBumper,
    PadRightBumper,
    PadLeftTrigger,
    PadRightTrigger,
    PadSelect,
    PadStart,
    PadLeftStick,
    PadRightStick,
    PadUp,
    PadDown,
    PadLeft,
    PadRight,
];

/// The key with this `KeyboardEvent.code`, which is a scan code's name on a US layout, as a [`Button`] is.
pub(crate) fn key(code: &str) -> Option<Button> {
    Some(match code {
        "Quote" => Apostrophe,
        "BracketLeft" => LeftBracket,
        "BracketRight" => RightBracket,
        "ShiftLeft" => LeftShift,
        "ShiftRight" => RightShift,
        "ControlLeft" => LeftCtrl,
        "ControlRight" => RightCtrl,
        "AltLeft" => LeftAlt,
        "AltRight" => RightAlt,
        "NumpadDecimal" => NumPadDot,
        "NumpadDivide" => NumPadSlash,
        "NumpadMultiply" => NumPadAsterisk,
        "NumpadSubtract" => NumPadMinus,
        "NumpadAdd" => NumPadPlus,
        _ => {
            let name = code.strip_prefix("Key").or(code.strip_prefix("Arrow")).unwrap_or(code);
            return Button::by_name(&name.replace("Digit", "Key"));
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_button_has_exactly_one_name_or_number_in_the_browser() {
        let named = "Escape Pause Backquote Minus Equal Tab BracketLeft BracketRight Backslash CapsLock Semicolon Quote \
            Enter ShiftLeft Comma Period Slash ShiftRight ControlLeft AltLeft Space AltRight ControlRight Backspace \
            Insert Delete Home End PageUp PageDown ArrowUp ArrowLeft ArrowDown ArrowRight NumpadDecimal NumpadDivide \
            NumpadMultiply NumpadSubtract NumpadAdd NumpadEnter";
        let mut codes: Vec<String> = named.split(' ').map(String::from).collect();
        codes.extend(('A'..='Z').map(|letter| format!("Key{letter}")));
        codes.extend((0..10).flat_map(|digit| [format!("Digit{digit}"), format!("Numpad{digit}")]));
        codes.extend((1..=12).map(|number| format!("F{number}")));
        let mut buttons: Vec<Button> = codes.iter().map(|code| key(code).expect(code)).collect();
        buttons.extend(MOUSE_BUTTONS.into_iter().chain(PAD_BUTTONS).chain([WheelUp, WheelDown]));
        buttons.sort();
        assert_eq!(buttons, Button::ALL);
    }
}
