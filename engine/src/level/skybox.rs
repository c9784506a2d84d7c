//! Skybox: six square pictures that take the place of a level's sky textures. They are among the source's textures,
//! under names of their own, so they go wherever the textures go.

use glam::DVec3;

use super::source::Source;
use crate::asset::Image;

/// The most texels along the side of a skybox's picture.
pub const MAX_SKYBOX_SIZE: u32 = 2048;

/// One side of the cube.
#[derive(Clone, Copy, Debug)]
pub struct SkyboxSide {
    /// How its file's name ends.
    pub suffix: &'static str,
    /// The direction of its centre.
    pub ahead: DVec3,
    /// The direction in which its rows run.
    pub right: DVec3,
}

/// The sides, as Quake's ports orient them.
pub const SKYBOX_SIDES: [SkyboxSide; 6] = [
    SkyboxSide { suffix: "rt", ahead: DVec3::X, right: DVec3::NEG_Y },
    SkyboxSide { suffix: "bk", ahead: DVec3::Y, right: DVec3::X },
    SkyboxSide { suffix: "lf", ahead: DVec3::NEG_X, right: DVec3::Y },
    SkyboxSide { suffix: "ft", ahead: DVec3::NEG_Y, right: DVec3::NEG_X },
    SkyboxSide { suffix: "up", ahead: DVec3::Z, right: DVec3::NEG_Y },
    SkyboxSide { suffix: "dn", ahead: DVec3::NEG_Z, right: DVec3::NEG_Y },
];

impl SkyboxSide {
    /// Its name among a source's textures.
    pub fn texture_name(&self) -> String {
        format!("skybox:{}", self.suffix)
    }
}

impl Source {
    /// The pictures of [`SKYBOX_SIDES`], if it has all six, and they are squares of one size within the limit.
    pub(crate) fn skybox(&self) -> Option<Vec<&Image>> {
        let picture = |side: &SkyboxSide| {
            let name = side.texture_name();
            self.textures.iter().rfind(|texture| texture.name == name).map(|texture| &texture.image)
        };
        let pictures: Vec<&Image> = SKYBOX_SIDES.iter().map(picture).collect::<Option<_>>()?;
        let size = pictures[0].width();
        let is_cube = pictures.iter().all(|picture| [picture.width(), picture.height()] == [size; 2]);
        (is_cube && size <= MAX_SKYBOX_SIZE).then_some(pictures)
    }
}
