//! Servers and clients, connected by a simulated link or running as processes on the loopback interface.

mod crowded;
mod harness;
mod hostile;
mod login;
mod lossy;
mod processes;
mod pvs_culling;
mod rotation;

use halfspace_tests::maps::Map;

/// A hall with a start in each corner, and a shotgun lying at each.
fn arena() -> Map {
    let corners = ["-200 -200 24", "200 200 24", "-200 200 24", "200 -200 24"];
    corners.into_iter().fold(Map::new().room([-320.0, -320.0, 0.0], [320.0, 320.0, 256.0]), |map, origin| {
        let keys = [("origin", origin)];
        map.entity("info_player_deathmatch", &keys, vec![]).entity("weapon_shotgun", &keys, vec![])
    })
}
