//! Servers and clients, joined by a link in memory or running as processes on the loopback.

mod door;
mod hostile;
mod lossy;
mod processes;
mod sight;
mod table;

use halfspace_tests::maps::Map;

/// A hall with a start in each corner, and a shotgun lying at each.
fn arena() -> Map {
    let corners = ["-200 -200 24", "200 200 24", "-200 200 24", "200 -200 24"];
    corners.into_iter().fold(Map::new().room([-320.0, -320.0, 0.0], [320.0, 320.0, 256.0]), |map, origin| {
        let place = [("origin", origin)];
        map.entity("info_player_deathmatch", &place, vec![]).entity("weapon_shotgun", &place, vec![])
    })
}
