//! Model materials: a palette ramp, a tone on the ramp, and a kind that decides reflection and weathering.

use crate::palette::*;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Material {
    pub(super) ramp: Ramp,
    pub(super) tone: f64,
    pub(super) kind: MaterialKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum MaterialKind {
    /// Chips at the edges, and rusts.
    Paint,
    /// Paint, with a rivet in the corners of each large face.
    Plating,
    /// Paint, in diagonal stripes with black.
    Hazard,
    Metal,
    /// Reflects a bright ceiling and a dark floor.
    Polished,
    /// Ringed across its length, like a hose or a grip.
    Ribbed,
    Cloth,
    Glow,
    /// Glows between patches of crust.
    Molten,
}

pub(crate) const CAST: Material = metal(IRON);
pub(crate) const DARK: Material = metal(IRON).toned(-0.13);
pub(crate) const BARE: Material = metal(STEEL);
pub(crate) const CHROME: Material = polished(STEEL).toned(0.08);
pub(crate) const BRONZE: Material = polished(BRASS);
pub(crate) const COPPER: Material = polished(RUST);
pub(crate) const HOSE: Material = ribbed(IRON).toned(-0.08);
pub(crate) const SOOT: Material = cloth(IRON).toned(-0.4);
pub(crate) const HAZARD: Material = Material { ramp: YELLOW, tone: 0.54, kind: MaterialKind::Hazard };

pub(crate) const fn paint(ramp: Ramp) -> Material {
    Material { ramp, tone: 0.5, kind: MaterialKind::Paint }
}

pub(crate) const fn plating(ramp: Ramp) -> Material {
    Material { ramp, tone: 0.5, kind: MaterialKind::Plating }
}

pub(crate) const fn metal(ramp: Ramp) -> Material {
    Material { ramp, tone: 0.48, kind: MaterialKind::Metal }
}

pub(crate) const fn polished(ramp: Ramp) -> Material {
    Material { ramp, tone: 0.52, kind: MaterialKind::Polished }
}

pub(crate) const fn ribbed(ramp: Ramp) -> Material {
    Material { ramp, tone: 0.46, kind: MaterialKind::Ribbed }
}

pub(crate) const fn cloth(ramp: Ramp) -> Material {
    Material { ramp, tone: 0.46, kind: MaterialKind::Cloth }
}

pub(crate) const fn glow(ramp: Ramp) -> Material {
    Material { ramp, tone: 0.6, kind: MaterialKind::Glow }
}

pub(crate) const fn molten(ramp: Ramp) -> Material {
    Material { ramp, tone: 0.62, kind: MaterialKind::Molten }
}

impl Material {
    /// Lighter, or darker if `by` is negative.
    pub(crate) const fn toned(self, by: f64) -> Material {
        Material { tone: self.tone + by, ..self }
    }

    pub(super) fn glows(self) -> bool {
        matches!(self.kind, MaterialKind::Glow | MaterialKind::Molten)
    }
}
