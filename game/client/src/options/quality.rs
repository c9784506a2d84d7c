//! The quality option, and the options that turn one effect of light on or off whatever the quality.

use halfspace_engine::render::{Effect, Effects};
use halfspace_engine::text::{did_you_mean, printable};

/// The values of `picture.quality`.
pub const QUALITY_NAMES: &[&str] = &["plain", "standard", "full"];
/// The effects of each of [`QUALITY_NAMES`].
const QUALITY_EFFECTS: [Effects; QUALITY_NAMES.len()] = [Effects::NONE, Effects::STANDARD, Effects::ALL];
/// The values of each option in `[effects]`. The first leaves the effect to the quality.
pub(super) const SWITCH_NAMES: &[&str] = &["auto", "on", "off"];
const AUTO: usize = 0;
const ON: usize = 1;
const OFF: usize = 2;

/// Which effects of light are allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quality {
    /// `picture.quality`, as an index into [`QUALITY_NAMES`].
    pub preset: usize,
    /// The options in `[effects]`, in the order of [`Effect::ALL`], as indices into `SWITCH_NAMES`.
    pub(super) switches: [usize; Effect::ALL.len()],
}

/// An effect that is turned on or off whatever the quality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EffectSwitch {
    effect: Effect,
    is_on: bool,
}

impl Default for Quality {
    fn default() -> Self {
        Self { preset: 1, switches: [AUTO; Effect::ALL.len()] }
    }
}

impl Quality {
    /// The preset at this index of [`QUALITY_NAMES`], with every effect left to it.
    pub fn of_preset(preset: usize) -> Self {
        Self { preset, ..Self::default() }
    }

    /// Turns one effect on or off.
    pub fn apply(&mut self, EffectSwitch { effect, is_on }: EffectSwitch) {
        self.switches[effect as usize] = if is_on { ON } else { OFF };
    }

    /// The effects to draw.
    pub(super) fn effects(&self) -> Effects {
        let switches = Effect::ALL.iter().zip(self.switches);
        switches.fold(QUALITY_EFFECTS[self.preset], |effects, (&effect, switch)| match switch {
            ON => effects.with(effect),
            OFF => effects.without(effect),
            _ => effects,
        })
    }
}

impl EffectSwitch {
    /// Reads `+NAME` or `NAME` as on, and `-NAME` as off.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let name = text.strip_prefix(['+', '-']).unwrap_or(text).trim_start();
        if let Some(effect) = Effect::from_name(&name.replace('-', "_")) {
            return Ok(Self { effect, is_on: !text.starts_with('-') });
        }
        let names: Vec<&str> = Effect::ALL.iter().map(|effect| effect.name()).collect();
        let mut advice = did_you_mean(name, names.iter().copied());
        if advice.is_empty() {
            advice = format!("; there are {}", names.join(", "));
        }
        Err(format!("there is no effect `{}`{advice}", printable(name)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_is_the_renderers() {
        assert_eq!(Quality::default().effects(), halfspace_engine::render::Settings::default().effects);
    }

    #[test]
    fn a_switch_overrides_the_preset_either_way() {
        let mut quality = Quality::of_preset(0);
        quality.apply(EffectSwitch::parse("+Model-Shadows").unwrap());
        assert_eq!(quality.effects(), Effects::NONE.with(Effect::ModelShadows));
        quality.preset = 2;
        quality.apply(EffectSwitch::parse(" -gloss").unwrap());
        assert_eq!(quality.effects(), Effects::ALL.without(Effect::Gloss));
    }

    #[test]
    fn an_unknown_effect_gets_a_suggestion_or_the_list() {
        assert_eq!(EffectSwitch::parse("+blom").unwrap_err(), "there is no effect `blom`; did you mean `bloom`?");
        assert!(EffectSwitch::parse("rain").unwrap_err().contains("there are relief, gloss, "));
    }
}
