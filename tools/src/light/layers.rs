//! Light kept apart by style, and the sum of direct and bounced light that a level stores.

use glam::Vec3;
use halfspace_engine::level::parts::Style;

use super::gamma::{to_linear, to_shown};

/// The greatest factor on a texture.
const BRIGHTEST: f32 = 2.0;
/// A layer that is nowhere brighter than this is not worth the renderer's mixing it.
const FAINTEST_LAYER: f32 = 1.0 / 128.0;

/// Steady light, and that of each other style that is present.
#[derive(Clone, Debug, Default)]
pub(super) struct Layers<T> {
    pub steady: T,
    /// In order of style.
    pub styled: Vec<(Style, T)>,
}

impl<T> Layers<T> {
    pub(super) fn iter(&self) -> impl Iterator<Item = (Style, &T)> {
        std::iter::once((0, &self.steady)).chain(self.styled.iter().map(|(style, layer)| (*style, layer)))
    }

    fn get(&self, style: Style) -> Option<&T> {
        self.styled.iter().find(|layer| layer.0 == style).map(|(_, layer)| layer)
    }

    fn get_or_add(&mut self, style: Style, blank: impl FnOnce() -> T) -> &mut T {
        if style == 0 {
            return &mut self.steady;
        }
        let index = self.styled.binary_search_by_key(&style, |layer| layer.0).unwrap_or_else(|index| {
            self.styled.insert(index, (style, blank()));
            index
        });
        &mut self.styled[index].1
    }
}

/// Linear light at one place.
pub(super) type Energy = Layers<Vec3>;

impl Energy {
    #[inline]
    pub(super) fn add(&mut self, other: &Self, factor: Vec3) {
        self.steady += other.steady * factor;
        for &(style, light) in &other.styled {
            *self.get_or_add(style, Vec3::default) += light * factor;
        }
    }

    pub(super) fn times(&self, factor: Vec3) -> Self {
        Self {
            steady: self.steady * factor,
            styled: self.styled.iter().map(|&(style, light)| (style, light * factor)).collect(),
        }
    }

    /// The sum over all styles and channels.
    pub(super) fn total(&self) -> f32 {
        self.iter().map(|(_, light)| light.element_sum()).sum()
    }
}

/// Light at each of a row of samples.
pub(super) type Sheet = Layers<Vec<Vec3>>;

impl Sheet {
    pub(super) fn dark(samples: usize) -> Self {
        Self { steady: vec![Vec3::ZERO; samples], styled: Vec::new() }
    }

    pub(super) fn layer(&mut self, style: Style) -> &mut [Vec3] {
        let samples = self.steady.len();
        self.get_or_add(style, || vec![Vec3::ZERO; samples])
    }

    pub(super) fn at(&self, sample: usize) -> Energy {
        Energy {
            steady: self.steady[sample],
            styled: self.styled.iter().map(|(style, layer)| (*style, layer[sample])).collect(),
        }
    }

    pub(super) fn layers_mut(&mut self) -> impl Iterator<Item = &mut Vec<Vec3>> {
        std::iter::once(&mut self.steady).chain(self.styled.iter_mut().map(|(_, layer)| layer))
    }

    #[inline]
    pub(super) fn add(&mut self, sample: usize, energy: &Energy, factor: f32) {
        self.steady[sample] += energy.steady * factor;
        for &(style, light) in &energy.styled {
            self.layer(style)[sample] += light * factor;
        }
    }

    /// The energy of a blend of samples of shown light. A style's share is what it adds to the steady light.
    pub(super) fn energy(&self, blend: [(usize, f32); 4]) -> Energy {
        let at = |layer: &[Vec3]| blend.iter().map(|&(sample, weight)| layer[sample] * weight).sum::<Vec3>();
        let shown = at(&self.steady);
        let steady = to_linear(in_range(shown));
        let added = |(style, layer): &(Style, Vec<Vec3>)| {
            let added = (to_linear(in_range(shown + at(layer))) - steady).max(Vec3::ZERO);
            (added != Vec3::ZERO).then_some((*style, added))
        };
        Energy { steady, styled: self.styled.iter().filter_map(added).collect() }
    }

    /// Adds linear light to this shown light, and raises the result to `minimum`. The renderer adds layers as shown
    /// values, so each style's layer is the difference that it makes to the steady one.
    pub(super) fn develop(&self, indirect: &Sheet, minimum: Vec3) -> Sheet {
        let shown = |direct: Vec3, indirect: Vec3| {
            let direct = in_range(direct);
            let sum = if indirect == Vec3::ZERO { direct } else { to_shown(to_linear(direct) + indirect) };
            in_range(sum.max(minimum))
        };
        let steady: Vec<_> = self.steady.iter().zip(&indirect.steady).map(|(&a, &b)| shown(a, b)).collect();
        let mut styles: Vec<_> = self.styled.iter().chain(&indirect.styled).map(|layer| layer.0).collect();
        styles.sort_unstable();
        styles.dedup();
        let difference = |style: Style| {
            let with =
                |sheet: &Sheet, at: usize| sheet.steady[at] + sheet.get(style).map_or(Vec3::ZERO, |layer| layer[at]);
            let added = |at: usize| (shown(with(self, at), with(indirect, at)) - steady[at]).max(Vec3::ZERO);
            let layer: Vec<_> = (0..steady.len()).map(added).collect();
            layer.iter().any(|light| light.max_element() > FAINTEST_LAYER).then_some((style, layer))
        };
        let styled = styles.into_iter().filter_map(difference).collect();
        Sheet { steady, styled }
    }
}

/// Light that is too bright is dimmed as a whole, so that it keeps its hue.
fn in_range(shown: Vec3) -> Vec3 {
    shown.max(Vec3::ZERO) * (BRIGHTEST / shown.max_element().max(BRIGHTEST))
}
