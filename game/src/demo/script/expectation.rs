//! The `expect` line: a quantity, a comparison and a number.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::words::{Words, look_up, number};
use crate::protocol::{PlayerId, PlayerView, Snapshot};

type Measure = fn(&Snapshot, &PlayerView) -> f64;

const QUANTITIES: [(&str, Measure); 11] = [
    ("x", |_, player| player.position.x),
    ("y", |_, player| player.position.y),
    ("z", |_, player| player.position.z),
    ("speed", |_, player| player.velocity.truncate().length()),
    ("on_ground", |_, player| player.on_ground.into()),
    ("health", |_, player| player.health.into()),
    ("armour", |_, player| player.armour.into()),
    ("ammo", |_, player| {
        crate::sim::Rules::built_in()[player.weapon].ammo.map_or(0, |ammo| player.ammo[ammo.index()]).into()
    }),
    ("kills", |_, player| player.kills.into()),
    ("secrets", |world, _| world.secrets.into()),
    ("finished", |world, _| world.finished.into()),
];

/// Each with how the quantity may stand to the number.
const COMPARISONS: [(&str, &[Ordering]); 5] =
    [("<", &[Less]), ("<=", &[Less, Equal]), ("==", &[Equal]), (">=", &[Greater, Equal]), (">", &[Greater])];

#[derive(Clone, Debug)]
pub(super) struct Expectation {
    /// As it was typed, with its spacing made regular.
    text: String,
    measure: Measure,
    allowed: &'static [Ordering],
    value: f64,
    /// How far off still counts as equal.
    slack: f64,
}

impl Expectation {
    pub(super) fn parse(words: &mut Words) -> Result<Self, String> {
        let is_sign = |letter| "<=>!".contains(letter);
        let quantity = words.until(is_sign);
        let measure = look_up(quantity, &QUANTITIES)?;
        let is_flag = ["finished", "on_ground"].iter().any(|flag| flag.eq_ignore_ascii_case(quantity));
        let (sign, typed) = if is_flag && words.is_empty() {
            ("==", "true")
        } else {
            (words.until(|letter| !is_sign(letter)), words.until(|_| false))
        };
        let allowed = look_up(sign, &COMPARISONS)?;
        let value = look_up(typed, &[("false", 0.0), ("true", 1.0)]).or_else(|_| number(typed))?;
        let slack = if sign == "==" { half_of_last_digit(typed) } else { 0.0 };
        Ok(Self { text: format!("{quantity} {sign} {typed}"), measure, allowed, value, slack })
    }

    pub(super) fn check(&self, world: &Snapshot, me: PlayerId) -> Result<(), String> {
        let found = (self.measure)(world, world.player(me).ok_or("the player has left the game")?);
        if self.holds_for(found) {
            return Ok(());
        }
        Err(format!("expected {}, but it is {found} at tick {}", self.text, world.tick.0))
    }

    fn holds_for(&self, found: f64) -> bool {
        let is_close = (found - self.value).abs() < self.slack;
        let standing = if is_close { Some(Equal) } else { found.partial_cmp(&self.value) };
        standing.is_some_and(|standing| self.allowed.contains(&standing))
    }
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
        let holds = |text, found| Expectation::parse(&mut Words::new(text)).unwrap().holds_for(found);
        for (text, yes, no) in [
            ("z == 28", 28.4, 28.5),
            ("z==28.00", 27.996, 28.01),
            ("z < 28", 27.99, 28.0),
            ("z <= 28", 28.0, 28.01),
            ("z >-3", -2.99, -3.0),
            ("z >= 28", 28.0, 27.99),
            ("finished", 1.0, 0.0),
            ("on_ground == false", 0.0, 1.0),
        ] {
            assert!(holds(text, yes) && !holds(text, no), "{text}");
        }
    }
}
