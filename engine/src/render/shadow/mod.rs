//! Stage 5, shadows: a depth map from each dynamic light that casts shadows, and one of each nearby actor from its baked
//! light. A map is drawn only when a surface or a shaft of light asks for it.

mod casters;
mod depth_raster;
mod maps;
mod outline;
mod projection;

pub(super) use casters::Caster;
pub(super) use maps::{MapId, ShadowMap, ShadowMaps};
pub(super) use outline::Outline;
pub(super) use projection::Projection;
