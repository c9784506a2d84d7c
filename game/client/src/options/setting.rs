//! One option: how it is read from what a person typed, shown, and stepped.

use toml_edit::Value;

use super::{Options, SETTINGS, Section};

/// A slider whose ends differ by more than this factor moves by ratios, or its useful part would be a sliver.
const MAX_EVEN_RATIO: f64 = 50.0;

/// A row of the table of options.
#[derive(Debug)]
pub struct Setting {
    /// Its group.
    pub section: Section,
    /// Its name within the group.
    pub key: &'static str,
    /// What the menu calls it.
    pub label: &'static str,
    /// What it means.
    pub help: &'static str,
    /// What it holds.
    pub kind: Kind,
}

/// Where an option lies in [`Options`].
type Field<T> = fn(&mut Options) -> &mut T;

/// What an option holds.
#[derive(Debug)]
pub enum Kind {
    /// On or off.
    Switch(Field<bool>),
    /// A number on a slider.
    Number(Field<f64>, Scale),
    /// A whole number between two limits, and those that the menu offers; with none, it is typed.
    Whole(Field<u32>, [u32; 2], &'static [u32]),
    /// Text of at most this many characters.
    Text(Field<String>, usize),
}

/// The numbers on a slider.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    least: f64,
    most: f64,
    step: f64,
    is_percent: bool,
}

impl Scale {
    pub(super) const fn plain(least: f64, most: f64, step: f64) -> Self {
        Self { least, most, step, is_percent: false }
    }

    pub(super) const fn percent(least: f64, most: f64, step: f64) -> Self {
        Self { least, most, step, is_percent: true }
    }

    /// How far along the slider `number` is, from 0 to 1.
    pub fn share(self, number: f64) -> f64 {
        (self.warp(number) - self.warp(self.least)) / (self.warp(self.most) - self.warp(self.least))
    }

    /// The number that is `share` of the way along.
    pub fn at(self, share: f64) -> f64 {
        let warped = self.warp(self.least) + share * (self.warp(self.most) - self.warp(self.least));
        self.snap(if self.is_by_ratios() { libm::exp(warped) } else { warped })
    }

    fn is_by_ratios(self) -> bool {
        self.least > 0.0 && self.most > MAX_EVEN_RATIO * self.least
    }

    fn warp(self, number: f64) -> f64 {
        if self.is_by_ratios() { libm::log(number) } else { number }
    }

    /// The nearest step, in whole hundredths so that the file says 0.35 and not 0.35000000000000003.
    fn snap(self, number: f64) -> f64 {
        (((number / self.step).round() * self.step * 100.0).round() / 100.0).clamp(self.least, self.most)
    }
}

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        (self.section, self.key) == (other.section, other.key)
    }
}

impl Setting {
    /// The option that is called `section.key`, or the first that is called `key`.
    pub fn named(name: &str) -> Option<&'static Self> {
        SETTINGS.iter().find(|setting| setting.key == name || setting.name() == name)
    }

    /// Its `section.key`.
    pub fn name(&self) -> String {
        format!("{}.{}", self.section.key(), self.key)
    }

    /// Its value, as the file has it.
    pub(super) fn get(&self, options: &Options) -> Value {
        let options = &mut options.clone();
        match self.kind {
            Kind::Switch(field) => (*field(options)).into(),
            Kind::Number(field, _) => (*field(options)).into(),
            Kind::Whole(field, ..) => i64::from(*field(options)).into(),
            Kind::Text(field, _) => field(options).as_str().into(),
        }
    }

    /// Takes a value from the file, or says what it should have been.
    pub(super) fn put(&self, options: &mut Options, value: &Value) -> Result<(), String> {
        let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
        match self.kind {
            Kind::Switch(field) => *field(options) = value.as_bool().ok_or("it must be true or false")?,
            Kind::Number(field, Scale { least, most, .. }) => {
                let number = number.filter(|number| (least..=most).contains(number));
                *field(options) = number.ok_or_else(|| format!("it must be a number from {least} to {most}"))?;
            }
            Kind::Whole(field, [least, most], _) => {
                let whole =
                    number.filter(|number| number.fract() == 0.0 && (least.into()..=most.into()).contains(number));
                *field(options) =
                    whole.ok_or_else(|| format!("it must be a whole number from {least} to {most}"))? as u32;
            }
            Kind::Text(field, longest) => {
                let text =
                    value.as_str().filter(|text| text.chars().count() <= longest && !text.contains(char::is_control));
                *field(options) =
                    text.ok_or_else(|| format!("it must be a line of up to {longest} characters"))?.into();
            }
        }
        Ok(())
    }

    /// Gives it the value in `to` that it has in `from`.
    pub fn copy(&self, from: &Options, to: &mut Options) {
        self.put(to, &self.get(from)).expect("what was got can be put");
    }

    /// Takes a value that was typed in a flag, a field or the console, or says what it should have been.
    pub fn enter(&self, options: &mut Options, typed: &str) -> Result<(), String> {
        let value = match (&self.kind, typed.trim()) {
            (Kind::Text(..), text) => text.into(),
            (_, "on" | "true") => true.into(),
            (_, "off" | "false") => false.into(),
            (_, text) => text.parse::<f64>().map_or_else(|_| text.into(), Value::from),
        };
        self.put(options, &value)
    }

    /// Its value, as the menu shows it.
    pub fn show(&self, options: &Options) -> String {
        let options = &mut options.clone();
        match self.kind {
            Kind::Switch(field) => (if *field(options) { "On" } else { "Off" }).into(),
            Kind::Number(field, scale) if scale.is_percent => format!("{:.0}%", *field(options) * 100.0),
            Kind::Number(field, scale) => format!("{:.*}", if scale.step < 1.0 { 2 } else { 0 }, field(options)),
            Kind::Whole(field, ..) if *field(options) == 0 => "None".into(),
            Kind::Whole(field, ..) => field(options).to_string(),
            Kind::Text(field, _) => field(options).clone(),
        }
    }

    /// Moves it a step up, or down if `way` is negative. A slider stops at its ends, and a list goes round.
    pub fn step(&self, options: &mut Options, way: i32) {
        match self.kind {
            Kind::Switch(field) => *field(options) ^= true,
            Kind::Number(field, scale) => *field(options) = scale.snap(*field(options) + f64::from(way) * scale.step),
            Kind::Whole(_, _, []) | Kind::Text(..) => {}
            Kind::Whole(field, _, offered) => {
                let now = *field(options);
                let nearest = (0..offered.len()).min_by_key(|&index| offered[index].abs_diff(now)).unwrap_or(0);
                *field(options) = offered[(nearest as i32 + way).rem_euclid(offered.len() as i32) as usize];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_and_every_step_is_a_value_that_the_file_takes() {
        let mut options = Options::default();
        for setting in SETTINGS {
            for way in [0].into_iter().chain([1; 400]).chain([-1; 400]) {
                let value = setting.get(&options);
                assert_eq!(setting.put(&mut options, &value), Ok(()), "{} = {value}", setting.name());
                setting.step(&mut options, way);
            }
        }
    }

    #[test]
    fn a_wide_slider_moves_by_ratios() {
        let scale = Scale::plain(0.05, 20.0, 0.05);
        assert_eq!([0.0, 0.5, 2.0].map(|share| scale.at(share)), [0.05, 1.0, 20.0]);
        assert!((scale.share(1.0) - 0.5).abs() < 1e-9);
    }
}
