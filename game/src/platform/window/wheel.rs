//! Turns scrolling into notches of the wheel. A trackpad or a smooth wheel sends many small parts of one.

use halfspace_client::input::{Button, Input};

#[derive(Default)]
pub(super) struct Wheel {
    /// The part of a notch that has not been reported. Positive is away from the user.
    remainder: f64,
}

impl Wheel {
    /// Adds `notches`, and appends a press and a release for each whole one.
    pub(super) fn scroll(&mut self, notches: f64, inputs: &mut Vec<Input>) {
        let is_reversed = self.remainder * notches < 0.0;
        let total = if is_reversed { notches } else { self.remainder + notches };
        self.remainder = total.fract();
        let button = if total > 0.0 { Button::WheelUp } else { Button::WheelDown };
        for _ in 0..total.abs() as u8 {
            inputs.extend([Input::Press(button), Input::Release(button)]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Button::{WheelDown, WheelUp};
    use super::*;

    fn presses(scrolls: &[f64]) -> Vec<Button> {
        let mut wheel = Wheel::default();
        let mut inputs = Vec::new();
        for &notches in scrolls {
            wheel.scroll(notches, &mut inputs);
        }
        inputs
            .into_iter()
            .filter_map(|input| if let Input::Press(button) = input { Some(button) } else { None })
            .collect()
    }

    #[test]
    fn small_scrolls_add_up_to_notches() {
        assert_eq!(presses(&[0.125; 20]), [WheelUp, WheelUp]);
    }

    #[test]
    fn a_notch_back_is_not_shortened_by_what_was_left_over() {
        assert_eq!(presses(&[0.75, -1.0]), [WheelDown]);
    }
}
