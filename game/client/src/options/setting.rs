//! One option (cvar): its type and limits, and how its value is parsed, displayed and stepped.

use halfspace_engine::text::{character_count, is_printable};
use toml_edit::Value;

use super::values::Options;

/// A slider whose ends differ by more than this factor is logarithmic, or its useful part would be a sliver.
const MAX_LINEAR_RATIO: f64 = 50.0;

/// A group of options: a page of the menu, and a table of the settings file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Picture,
    Effects,
    Sound,
    Mouse,
    Gamepad,
    Network,
    Racing,
}

impl Section {
    /// Its name in the settings file.
    pub(crate) fn key(self) -> &'static str {
        ["picture", "effects", "sound", "mouse", "gamepad", "network", "racing"][self as usize]
    }

    /// `Some(true)` if its page has the gamepad bindings, and `Some(false)` if it has the keyboard and mouse bindings.
    pub(crate) fn binds_pad(self) -> Option<bool> {
        matches!(self, Self::Mouse | Self::Gamepad).then_some(self == Self::Gamepad)
    }
}

/// A row of the table of options.
#[derive(Debug)]
pub struct Setting {
    /// Its section.
    pub(crate) section: Section,
    /// Its key within the section.
    pub(crate) key: &'static str,
    /// Its label in the menu.
    pub(crate) label: &'static str,
    /// Its help text.
    pub(crate) help: &'static str,
    /// Its type and limits.
    pub(crate) kind: SettingKind,
}

/// An accessor for the option's field in [`Options`].
type Field<T> = fn(&mut Options) -> &mut T;

/// An option's type and limits.
#[derive(Debug)]
pub(crate) enum SettingKind {
    /// On or off.
    Toggle(Field<bool>),
    /// A number on a slider.
    Number(Field<f64>, SliderRange),
    /// An integer: its limits, and the values that the menu offers. With none, it is typed.
    Integer(Field<u32>, [u32; 2], &'static [u32]),
    /// One of these names, held as its index. `true` and `false` stand for `on` and `off`.
    Choice(Field<usize>, &'static [&'static str]),
    /// Text of at most this many characters.
    Text(Field<String>, usize),
}

/// A slider's range and step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SliderRange {
    min: f64,
    max: f64,
    step: f64,
    is_percent: bool,
}

impl SliderRange {
    pub(super) const fn plain(min: f64, max: f64, step: f64) -> Self {
        Self { min, max, step, is_percent: false }
    }

    pub(super) const fn percent(min: f64, max: f64, step: f64) -> Self {
        Self { min, max, step, is_percent: true }
    }

    /// How far along the slider `number` is, from 0 to 1.
    pub(crate) fn fraction(self, number: f64) -> f64 {
        (self.to_linear(number) - self.to_linear(self.min)) / (self.to_linear(self.max) - self.to_linear(self.min))
    }

    /// The value at `fraction` of the slider's length.
    pub(crate) fn at(self, fraction: f64) -> f64 {
        let linear = self.to_linear(self.min) + fraction * (self.to_linear(self.max) - self.to_linear(self.min));
        self.snap(if self.is_logarithmic() { libm::exp(linear) } else { linear })
    }

    fn is_logarithmic(self) -> bool {
        self.min > 0.0 && self.max > MAX_LINEAR_RATIO * self.min
    }

    fn to_linear(self, number: f64) -> f64 {
        if self.is_logarithmic() { libm::log(number) } else { number }
    }

    /// The nearest step, in whole hundredths so that the file says 0.35 and not 0.35000000000000003.
    fn snap(self, number: f64) -> f64 {
        (((number / self.step).round() * self.step * 100.0).round() / 100.0).clamp(self.min, self.max)
    }
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        (self.section, self.key) == (other.section, other.key)
    }
}

impl Setting {
    /// Its `section.key`.
    pub fn name(&self) -> String {
        format!("{}.{}", self.section.key(), self.key)
    }

    /// Its value as TOML.
    pub(super) fn get(&self, options: &Options) -> Value {
        let options = &mut options.clone();
        match self.kind {
            SettingKind::Toggle(field) => (*field(options)).into(),
            SettingKind::Number(field, _) => (*field(options)).into(),
            SettingKind::Integer(field, ..) => i64::from(*field(options)).into(),
            SettingKind::Choice(field, names) => names[*field(options)].into(),
            SettingKind::Text(field, _) => field(options).as_str().into(),
        }
    }

    /// Sets it from a TOML value. The error says what is allowed.
    pub(super) fn set(&self, options: &mut Options, value: &Value) -> Result<(), String> {
        let number = value.as_float().or(value.as_integer().map(|integer| integer as f64));
        match self.kind {
            SettingKind::Toggle(field) => *field(options) = value.as_bool().ok_or("it must be true or false")?,
            SettingKind::Number(field, SliderRange { min, max, .. }) => {
                let number = number.filter(|number| (min..=max).contains(number));
                *field(options) = number.ok_or_else(|| format!("it must be a number from {min} to {max}"))?;
            }
            SettingKind::Integer(field, [min, max], _) => {
                let integer =
                    number.filter(|number| number.fract() == 0.0 && (min.into()..=max.into()).contains(number));
                *field(options) =
                    integer.ok_or_else(|| format!("it must be a whole number from {min} to {max}"))? as u32;
            }
            SettingKind::Choice(field, names) => {
                let name = value.as_str().or(value.as_bool().map(|is_on| if is_on { "on" } else { "off" }));
                let index =
                    name.and_then(|name| names.iter().position(|known| known.eq_ignore_ascii_case(name.trim())));
                *field(options) = index.ok_or_else(|| format!("it must be one of \"{}\"", names.join("\", \"")))?;
            }
            SettingKind::Text(field, max_length) => {
                let text = value.as_str().filter(|text| character_count(text) <= max_length && is_printable(text));
                *field(options) =
                    text.ok_or_else(|| format!("it must be a line of up to {max_length} characters"))?.into();
            }
        }
        Ok(())
    }

    /// Copies its value from `from` to `to`.
    pub(crate) fn copy(&self, from: &Options, to: &mut Options) {
        self.set(to, &self.get(from)).expect("a value that was read is valid");
    }

    /// Sets it from text typed in a flag, a menu field or the console. The error says what is allowed.
    pub fn set_from_text(&self, options: &mut Options, typed: &str) -> Result<(), String> {
        let value = match (&self.kind, typed.trim()) {
            (SettingKind::Text(..), text) => text.into(),
            (_, "on" | "true") => true.into(),
            (_, "off" | "false") => false.into(),
            (_, text) => text.parse::<f64>().map_or_else(|_| text.into(), Value::from),
        };
        self.set(options, &value)
    }

    /// Its value, as the menu shows it.
    pub(crate) fn display(&self, options: &Options) -> String {
        let options = &mut options.clone();
        match self.kind {
            SettingKind::Toggle(field) => (if *field(options) { "On" } else { "Off" }).into(),
            SettingKind::Number(field, range) if range.is_percent => format!("{:.0}%", *field(options) * 100.0),
            SettingKind::Number(field, range) => format!("{:.*}", if range.step < 1.0 { 2 } else { 0 }, field(options)),
            SettingKind::Integer(field, ..) if *field(options) == 0 => "None".into(),
            SettingKind::Integer(field, ..) => field(options).to_string(),
            SettingKind::Choice(field, names) => {
                let (initial, rest) = names[*field(options)].split_at(1);
                initial.to_uppercase() + rest
            }
            SettingKind::Text(field, _) => field(options).clone(),
        }
    }

    /// Steps it up, or down if `direction` is negative. A slider stops at its ends, and a list wraps.
    pub(crate) fn step(&self, options: &mut Options, direction: i32) {
        match self.kind {
            SettingKind::Toggle(field) => *field(options) ^= true,
            SettingKind::Number(field, range) => {
                *field(options) = range.snap(*field(options) + f64::from(direction) * range.step)
            }
            SettingKind::Choice(field, names) => {
                *field(options) = (*field(options) as i32 + direction).rem_euclid(names.len() as i32) as usize;
            }
            SettingKind::Integer(_, _, []) | SettingKind::Text(..) => {}
            SettingKind::Integer(field, _, offered) => {
                let now = *field(options);
                let nearest = (0..offered.len()).min_by_key(|&index| offered[index].abs_diff(now)).unwrap_or(0);
                *field(options) = offered[(nearest as i32 + direction).rem_euclid(offered.len() as i32) as usize];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_slider_is_logarithmic() {
        let range = SliderRange::plain(0.05, 20.0, 0.05);
        assert_eq!([0.0, 0.5, 2.0].map(|fraction| range.at(fraction)), [0.05, 1.0, 20.0]);
        assert!((range.fraction(1.0) - 0.5).abs() < 1e-9);
    }
}
