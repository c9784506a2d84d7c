//! The keys that the map compiler reads for geometry and textures. They are declared here for editors, `check` and the
//! manual.

use super::declare::key;
use super::info::KeyInfo;
use super::info::KeyKind::Text;

pub(super) const WORLD_GEOMETRY_KEYS: &[KeyInfo] = &[key("wad", Text, "", "Texture files, separated by `;`")];
