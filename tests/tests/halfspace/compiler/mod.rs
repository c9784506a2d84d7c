//! The compiler, from the map's text to the level's geometry and PVS.

mod brushes;
mod commands;
mod ericw_features;
mod external_maps;
mod leaks;
mod limits;
mod properties;
mod pvs;

use glam::DVec3;
use halfspace_engine::level::Level;
use halfspace_tests::maps::Map;
use halfspace_tools::Options;

const START: [(&str, &str); 1] = [("origin", "-200 -200 24")];

/// 512 by 512 by 256, with the floor at 0 and a player in a corner.
fn room() -> Map {
    Map::new().room([-256.0, -256.0, 0.0], [256.0, 256.0, 256.0]).entity("info_player_start", &START, vec![])
}

fn fast() -> Options {
    let mut options = Options::default();
    options.fast = true;
    options
}

/// The area of the world's faces that have this texture and face this way.
fn area(level: &Level, texture: &str, normal: DVec3) -> f64 {
    let geometry = level.geometry();
    let faces = geometry.world().faces.iter().filter(|&face| {
        level.texture(geometry.material(face).frames[0]).name == texture
            && geometry.planes[geometry.faces[face].plane].normal == normal
    });
    faces.map(|face| geometry.winding(face).area()).sum::<f64>().round()
}
