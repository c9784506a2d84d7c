//! What `expect` and `until` ask: a quantity, a comparison and a value.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::Witness;
use super::quantity::{Quantity, Subject};
use super::words::{Words, look_up, number};
use crate::demo::tree::Tree;
use halfspace_sim::RunningGame;
use halfspace_sim::protocol::PlayerId;

/// Each with how the quantity may stand to the value.
const COMPARISONS: [(&str, &[Ordering]); 6] = [
    ("<", &[Less]),
    ("<=", &[Less, Equal]),
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    (">=", &[Greater, Equal]),
    (">", &[Greater]),
];

#[derive(Clone, Debug)]
pub(super) struct Condition {
    /// As it was typed.
    text: String,
    is_denied: bool,
    quantity: Quantity,
    allowed: &'static [Ordering],
    value: Value,
}

#[derive(Clone, Debug)]
enum Value {
    /// With how far off still counts as equal.
    Number(f64, f64),
    Name(String),
}

impl Condition {
    pub(super) fn parse(words: &mut Words) -> Result<Self, String> {
        let start = words.rest();
        let is_denied = words.skip("not");
        let quantity = Quantity::parse(words)?;
        let (allowed, value) = if quantity.stands_alone() && !words.rest().starts_with(is_sign) {
            (look_up("!=", &COMPARISONS)?, Value::Number(0.0, 0.0))
        } else {
            let sign = words.until(|letter| !is_sign(letter));
            (look_up(sign, &COMPARISONS)?, Value::parse(words.until(|_| false), sign, &quantity)?)
        };
        let text = start[..start.len() - words.rest().len()].trim_end().to_owned();
        Ok(Self { text, is_denied, quantity, allowed, value })
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn holds(&self, run: &RunningGame, me: PlayerId, witness: &Witness) -> Result<bool, String> {
        self.holds_for(&self.measure(run, me, witness)?)
    }

    pub(super) fn check(&self, run: &RunningGame, me: PlayerId, witness: &Witness) -> Result<(), String> {
        let found = self.measure(run, me, witness)?;
        if self.holds_for(&found)? {
            return Ok(());
        }
        let found = match (&self.quantity, &found) {
            (Quantity::Message(_), _) => format!("the messages are {}", Tree::of(&witness.said_to(me)).brief()),
            (_, Tree::Real(bits)) => format!("it is {}", f64::from_bits(*bits)),
            _ => format!("it is {}", found.brief()),
        };
        let text: String = self.text.chars().filter(|letter| !letter.is_control()).collect();
        Err(format!("expected {text}, but {found} at tick {}", run.tick().0))
    }

    fn measure(&self, run: &RunningGame, me: PlayerId, witness: &Witness) -> Result<Tree, String> {
        let world = &run.snapshot();
        let me = world.player(me).ok_or("the player has left the game")?;
        self.quantity.measure(&Subject { world, me, rules: run.scenario().rules(), witness })
    }

    fn holds_for(&self, found: &Tree) -> Result<bool, String> {
        let standing = match &self.value {
            &Value::Number(value, slack) => {
                let found = found.number().ok_or_else(|| format!("that is {}, which is no number", found.brief()))?;
                if (found - value).abs() < slack { Some(Equal) } else { found.partial_cmp(&value) }
            }
            Value::Name(name) => {
                let known = found.variant().or((*found == Tree::Nothing).then_some("nothing"));
                let known = known.ok_or_else(|| format!("that is {}, which is no name", found.brief()))?;
                Some(if known.eq_ignore_ascii_case(name) { Equal } else { Less })
            }
        };
        Ok(standing.is_some_and(|standing| self.allowed.contains(&standing)) != self.is_denied)
    }
}

impl Value {
    fn parse(typed: &str, sign: &str, quantity: &Quantity) -> Result<Self, String> {
        let is_equality = ["==", "!="].contains(&sign);
        match look_up(typed, &[("false", 0.0), ("true", 1.0)]).or_else(|_| number(typed)) {
            Ok(value) => Ok(Self::Number(value, if is_equality { half_of_last_digit(typed) } else { 0.0 })),
            Err(_)
                if is_equality && matches!(quantity, Quantity::Field(_)) && typed.starts_with(char::is_alphabetic) =>
            {
                Ok(Self::Name(typed.to_owned()))
            }
            Err(cause) => Err(cause),
        }
    }
}

pub(super) fn is_sign(letter: char) -> bool {
    "<=>!".contains(letter)
}

/// Nobody can type a position to the bit, so `==` asks that it round to what was typed.
fn half_of_last_digit(typed: &str) -> f64 {
    let decimals = typed.split_once('.').map_or(0, |(_, after)| after.bytes().take_while(u8::is_ascii_digit).count());
    (0..decimals).fold(0.5, |slack, _| slack / 10.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equality_is_to_the_last_digit_and_the_rest_are_exact() {
        let holds =
            |text, found: f64| Condition::parse(&mut Words::new(text)).unwrap().holds_for(&Tree::of(&found)).unwrap();
        for (text, yes, no) in [
            ("z == 28", 28.4, 28.5),
            ("z==28.00", 27.996, 28.01),
            ("z != 28", 28.5, 28.4),
            ("z < 28", 27.99, 28.0),
            ("z <= 28", 28.0, 28.01),
            ("z >-3", -2.99, -3.0),
            ("z >= 28", 28.0, 27.99),
            ("finished", 1.0, 0.0),
            ("not finished", 0.0, 1.0),
            ("on_ground == false", 0.0, 1.0),
        ] {
            assert!(holds(text, yes) && !holds(text, no), "{text}");
        }
    }
}
