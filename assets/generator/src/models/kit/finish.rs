//! What a surface is made of: a ramp of the palette, a tone on it, and the way that it shines and wears.

use crate::textures::palette::*;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Finish {
    pub(super) ramp: Ramp,
    pub(super) tone: f64,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// Chips at the edges, and rusts.
    Paint,
    /// Paint, with a rivet in the corners of each large face.
    Plating,
    /// Paint, in diagonal stripes with black.
    Hazard,
    Metal,
    /// Mirrors a bright ceiling and a dark floor.
    Polished,
    /// Ringed across its length, like a hose or a grip.
    Ribbed,
    Cloth,
    Glow,
    /// Glows between patches of crust.
    Molten,
}

pub(crate) const CAST: Finish = metal(IRON);
pub(crate) const DARK: Finish = metal(IRON).toned(-0.13);
pub(crate) const BARE: Finish = metal(STEEL);
pub(crate) const CHROME: Finish = polished(STEEL).toned(0.08);
pub(crate) const BRONZE: Finish = polished(BRASS);
pub(crate) const COPPER: Finish = polished(RUST);
pub(crate) const HOSE: Finish = ribbed(IRON).toned(-0.08);
pub(crate) const SOOT: Finish = cloth(IRON).toned(-0.4);
pub(crate) const HAZARD: Finish = Finish { ramp: YELLOW, tone: 0.54, kind: Kind::Hazard };

pub(crate) const fn paint(ramp: Ramp) -> Finish {
    Finish { ramp, tone: 0.5, kind: Kind::Paint }
}

pub(crate) const fn plating(ramp: Ramp) -> Finish {
    Finish { ramp, tone: 0.5, kind: Kind::Plating }
}

pub(crate) const fn metal(ramp: Ramp) -> Finish {
    Finish { ramp, tone: 0.48, kind: Kind::Metal }
}

pub(crate) const fn polished(ramp: Ramp) -> Finish {
    Finish { ramp, tone: 0.52, kind: Kind::Polished }
}

pub(crate) const fn ribbed(ramp: Ramp) -> Finish {
    Finish { ramp, tone: 0.46, kind: Kind::Ribbed }
}

pub(crate) const fn cloth(ramp: Ramp) -> Finish {
    Finish { ramp, tone: 0.46, kind: Kind::Cloth }
}

pub(crate) const fn glow(ramp: Ramp) -> Finish {
    Finish { ramp, tone: 0.6, kind: Kind::Glow }
}

pub(crate) const fn molten(ramp: Ramp) -> Finish {
    Finish { ramp, tone: 0.62, kind: Kind::Molten }
}

impl Finish {
    /// Lighter, or darker if `by` is negative.
    pub(crate) const fn toned(self, by: f64) -> Finish {
        Finish { tone: self.tone + by, ..self }
    }

    pub(super) fn glows(self) -> bool {
        matches!(self.kind, Kind::Glow | Kind::Molten)
    }
}
