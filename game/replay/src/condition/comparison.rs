//! Parses and evaluates a condition: a quantity, a comparison operator and an operand.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use halfspace_engine::text::without_controls;
use halfspace_sim::RunningGame;
use halfspace_sim::protocol::PlayerId;

use super::EventLog;
use super::quantity::{Context, Quantity};
use crate::tokens::{Tokens, is_operator, lookup, number};
use crate::value::Value;

/// Each operator, with the orderings that satisfy it.
const COMPARISONS: [(&str, &[Ordering]); 6] = [
    ("<", &[Less]),
    ("<=", &[Less, Equal]),
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    (">=", &[Greater, Equal]),
    (">", &[Greater]),
];

#[derive(Clone, Debug)]
pub(crate) struct Condition {
    /// As it was typed.
    text: String,
    is_negated: bool,
    quantity: Quantity,
    allowed: &'static [Ordering],
    operand: Operand,
}

#[derive(Clone, Debug)]
enum Operand {
    /// A number, and the tolerance for equality.
    Number(f64, f64),
    Name(String),
}

impl Condition {
    pub(crate) fn parse(tokens: &mut Tokens) -> Result<Self, String> {
        let start = tokens.rest();
        let is_negated = tokens.skip("not");
        let quantity = Quantity::parse(tokens)?;
        let (allowed, operand) = if quantity.needs_no_comparison() && !tokens.rest().starts_with(is_operator) {
            (lookup("!=", &COMPARISONS)?, Operand::Number(0.0, 0.0))
        } else {
            let operator = tokens.until(|character| !is_operator(character));
            (lookup(operator, &COMPARISONS)?, Operand::parse(tokens.until(|_| false), operator, &quantity)?)
        };
        let text = start[..start.len() - tokens.rest().len()].trim_end().to_owned();
        Ok(Self { text, is_negated, quantity, allowed, operand })
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Whether it needs the event log.
    pub(crate) fn reads_events(&self) -> bool {
        matches!(self.quantity, Quantity::Events(_) | Quantity::Message(_))
    }

    pub(crate) fn holds(&self, game: &RunningGame, me: PlayerId, log: &EventLog) -> Result<bool, String> {
        self.holds_for(&self.measure(game, me, log)?)
    }

    pub(crate) fn check(&self, game: &RunningGame, me: PlayerId, log: &EventLog) -> Result<(), String> {
        let found = self.measure(game, me, log)?;
        if self.holds_for(&found)? {
            return Ok(());
        }
        let found = match (&self.quantity, &found) {
            (Quantity::Message(_), _) => format!("the messages are {}", Value::of(&log.messages_to(me)).abbreviated()),
            (_, Value::Float(bits)) => format!("it is {}", f64::from_bits(*bits)),
            _ => format!("it is {}", found.abbreviated()),
        };
        let text = without_controls(&self.text, usize::MAX);
        Err(format!("expected {text}, but {found} at tick {}", game.tick().0))
    }

    fn measure(&self, game: &RunningGame, me: PlayerId, log: &EventLog) -> Result<Value, String> {
        let world = &game.snapshot();
        let me = world.player(me).ok_or("the player has left the game")?;
        self.quantity.measure(&Context { game, world, me, rules: game.scenario().rules(), log })
    }

    /// State that is not set counts as 0, and digits in text as their number. All else that is set is not 0.
    fn state_as_number(&self, found: &Value) -> Option<f64> {
        match (&self.quantity, found) {
            (Quantity::State(_), Value::Null) => Some(0.0),
            (Quantity::State(_), Value::String(text)) if text.parse::<f64>().is_ok() => text.parse().ok(),
            (Quantity::State(_), _) if matches!(self.operand, Operand::Number(0.0, _)) => Some(1.0),
            _ => None,
        }
    }

    fn holds_for(&self, found: &Value) -> Result<bool, String> {
        let ordering = match &self.operand {
            &Operand::Number(value, tolerance) => {
                let found = found
                    .number()
                    .or_else(|| self.state_as_number(found))
                    .ok_or_else(|| format!("that is {}, which is no number", found.abbreviated()))?;
                if (found - value).abs() < tolerance { Some(Equal) } else { found.partial_cmp(&value) }
            }
            Operand::Name(name) => {
                let known = found.variant().or((*found == Value::Null).then_some("nothing"));
                // State that is set to a number is not nothing.
                let known = known.or(matches!(self.quantity, Quantity::State(_)).then_some(""));
                let known = known.ok_or_else(|| format!("that is {}, which is no name", found.abbreviated()))?;
                Some(if known.eq_ignore_ascii_case(name) { Equal } else { Less })
            }
        };
        Ok(ordering.is_some_and(|ordering| self.allowed.contains(&ordering)) != self.is_negated)
    }
}

impl Operand {
    fn parse(typed: &str, operator: &str, quantity: &Quantity) -> Result<Self, String> {
        let is_equality = ["==", "!="].contains(&operator);
        match lookup(typed, &[("false", 0.0), ("true", 1.0)]).or_else(|_| number(typed)) {
            Ok(value) => Ok(Self::Number(value, if is_equality { half_of_last_digit(typed) } else { 0.0 })),
            Err(_)
                if is_equality
                    && matches!(quantity, Quantity::Field(_) | Quantity::State(_))
                    && typed.starts_with(char::is_alphabetic) =>
            {
                Ok(Self::Name(typed.to_owned()))
            }
            Err(cause) => Err(cause),
        }
    }
}

/// The tolerance of `==`. Nobody can type a position to the bit, so the value only has to round to what was typed.
fn half_of_last_digit(typed: &str) -> f64 {
    let decimals = typed.split_once('.').map_or(0, |(_, after)| after.bytes().take_while(u8::is_ascii_digit).count());
    (0..decimals).fold(0.5, |tolerance, _| tolerance / 10.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equality_is_to_the_last_digit_and_the_rest_are_exact() {
        let holds =
            |text, found: f64| Condition::parse(&mut Tokens::new(text)).unwrap().holds_for(&Value::of(&found)).unwrap();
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
            assert!(holds(text, yes), "{text}");
            assert!(!holds(text, no), "{text}");
        }
    }
}
