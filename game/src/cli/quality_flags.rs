//! The flags that choose the effects of light, which every command that draws shares.

use clap::Args;
use clap::builder::PossibleValuesParser;
use halfspace_client::Options;
use halfspace_client::options::{EffectSwitch, QUALITY_NAMES, Quality};
use halfspace_engine::render::Settings;

#[derive(Args, Default, PartialEq)]
pub(super) struct QualityFlags {
    /// Which effects of light show where the level asks for them [default: standard]
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(QUALITY_NAMES))]
    quality: Option<String>,
    /// Effects to add to the quality or take from it, as in +bloom,-gloss. They are relief, gloss, shadows,
    /// model_shadows, hdr, bloom, shafts, mipmaps and rim_light
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true, value_parser = EffectSwitch::parse)]
    effects: Vec<EffectSwitch>,
    /// Soften the edges of near texels with a fine pattern
    #[arg(long)]
    texture_dither: bool,
}

impl QualityFlags {
    /// `--quality` replaces the saved options of single effects too, so that it gives the same picture for everybody.
    pub(super) fn apply(&self, options: &mut Options) {
        let name = self.quality.as_deref().unwrap_or_default();
        if let Some(preset) = QUALITY_NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)) {
            options.quality = Quality::of_preset(preset);
        }
        for &switch in &self.effects {
            options.quality.apply(switch);
        }
        options.texture_dither |= self.texture_dither;
    }

    /// The renderer's default settings, with these flags.
    pub(super) fn settings(&self) -> Settings {
        let mut options = Options::default();
        self.apply(&mut options);
        options.render_settings()
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;
    use halfspace_engine::render::{Effect, Effects};

    use super::*;

    #[derive(Parser)]
    struct Command {
        #[command(flatten)]
        flags: QualityFlags,
    }

    fn settings(line: &str) -> Result<Settings, clap::Error> {
        Command::try_parse_from(["shot"].into_iter().chain(line.split_whitespace())).map(|it| it.flags.settings())
    }

    #[test]
    fn no_flags_give_the_renderers_defaults() {
        assert_eq!(settings("").unwrap(), Settings::default());
    }

    #[test]
    fn effects_are_added_to_the_quality_and_taken_from_it_in_order() {
        let effects = |line| settings(line).unwrap().effects;
        assert_eq!(effects("--effects -gloss,-HDR,+hdr --quality Full"), Effects::ALL.without(Effect::Gloss));
        let two = Effects::NONE.with(Effect::Bloom).with(Effect::RimLight);
        assert_eq!(effects("--quality=plain --effects=bloom --effects +rim-light"), two);
        assert!(settings("--texture-dither").unwrap().texture_dither);
    }

    #[test]
    fn an_unknown_quality_or_effect_is_refused() {
        for line in ["--quality ultra", "--effects +blom", "--effects bloom,,gloss", "--effects --quality"] {
            assert!(settings(line).is_err(), "{line}");
        }
    }
}
