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
