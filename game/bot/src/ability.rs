//! Abilities: models of players, by their reactions, their aim and their lapses.

use std::ops::Range;
use std::str::FromStr;

use halfspace_engine::math::Random;
use halfspace_sim::protocol::Tick;

use crate::view_angles::TurnRate;

/// How well a bot plays. Each is a model of a player, and was not measured on people.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ability {
    /// New to shooters.
    Novice,
    /// Has played some.
    Average,
    /// Never stops dodging, and is never lost.
    #[default]
    Expert,
}

impl Ability {
    /// The name of each, from the weakest.
    pub const NAMES: [&str; 3] = ["novice", "average", "expert"];

    pub(crate) const fn traits(self) -> &'static Traits {
        match self {
            Self::Novice => &NOVICE,
            Self::Average => &AVERAGE,
            Self::Expert => &EXPERT,
        }
    }
}

impl FromStr for Ability {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let index = Self::NAMES.iter().position(|&known| known == name);
        let index = index.ok_or_else(|| format!("it must be one of {}", Self::NAMES.join(", ")))?;
        Ok([Self::Novice, Self::Average, Self::Expert][index])
    }
}

#[derive(Debug)]
pub(crate) struct Traits {
    /// The seconds from noticing an enemy to targeting it.
    pub(crate) reaction_seconds: f64,
    /// The aim error is up to this fraction of the distance.
    pub(crate) aim_error: f64,
    pub(crate) aim_rate: TurnRate,
    /// It fires when its view is within this many of the enemy's half widths of where it means to aim.
    pub(crate) trigger_tolerance: f64,
    /// The spells in which it does not dodge, and those in which it is lost.
    not_dodging: Option<Spells>,
    lost: Option<Spells>,
}

/// The seconds between spells, and of each.
#[derive(Debug)]
struct Spells {
    between: Range<f64>,
    lasting: Range<f64>,
}

const NOVICE: Traits = Traits {
    reaction_seconds: 0.6,
    aim_error: 0.06,
    aim_rate: TurnRate::new(11.0, 240.0),
    trigger_tolerance: 1.8,
    not_dodging: Some(Spells { between: 0.5..1.5, lasting: 1.0..3.0 }),
    lost: Some(Spells { between: 20.0..40.0, lasting: 4.0..10.0 }),
};
const AVERAGE: Traits = Traits {
    reaction_seconds: 0.35,
    aim_error: 0.035,
    aim_rate: TurnRate::new(16.0, 400.0),
    trigger_tolerance: 1.2,
    not_dodging: Some(Spells { between: 0.8..2.0, lasting: 0.6..1.8 }),
    lost: Some(Spells { between: 40.0..80.0, lasting: 3.0..7.0 }),
};
const EXPERT: Traits = Traits {
    reaction_seconds: 0.18,
    aim_error: 0.012,
    aim_rate: TurnRate::new(24.0, 600.0),
    trigger_tolerance: 0.7,
    not_dodging: None,
    lost: None,
};

/// The lapses that a bot is in.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lapses {
    /// It stands still to fight, and otherwise keeps to its path whatever is coming.
    pub(crate) not_dodging: Lapse,
    /// It heads for a random place, and not for the exit.
    pub(crate) lost: Lapse,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lapse {
    pub(crate) is_on: bool,
    next_change: Option<Tick>,
}

impl Lapses {
    pub(crate) fn update(&mut self, traits: &Traits, now: Tick, random: &mut Random) {
        for (lapse, spells) in [(&mut self.not_dodging, &traits.not_dodging), (&mut self.lost, &traits.lost)] {
            if let Some(Spells { between, lasting }) = spells
                && lapse.next_change.is_none_or(|change| now >= change)
            {
                lapse.is_on = lapse.next_change.is_some() && !lapse.is_on;
                lapse.next_change =
                    Some(now.after(random.between(if lapse.is_on { lasting } else { between }.clone())));
            }
        }
    }
}
