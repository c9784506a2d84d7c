//! Models as people download them: how they are posed and drawn, fitted to rows, placed in maps and checked.

mod checking;
mod materials;
mod placed;
mod posing;
mod rows;
mod sheet;

use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map};
use halfspace_tests::test_model::{Tentacle, tentacle};

/// A hall whose start, at x = 64 and y = 128, faces along x to its exit.
fn hall() -> Map {
    let start = Map::new().entity("info_player_start", &[("origin", "64 128 24")], Vec::new());
    let exit = vec![Brush::block([480.0, 0.0, 0.0], [512.0, 256.0, 64.0], "trigger")];
    start.room([0.0; 3], [512.0, 256.0, 256.0]).entity("trigger_changelevel", &[], exit)
}

/// A folder with the model `tentacle`, which is a mod to the levels in it.
fn modder() -> Sandbox {
    let user = Sandbox::new();
    user.write("models/tentacle.glb", tentacle(Tentacle::SMALL));
    user.write("textures/wall.png", halfspace_assets::file("textures/concrete.png").unwrap());
    user
}
