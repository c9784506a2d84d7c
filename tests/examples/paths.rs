//! Validates navigation meshes: `cargo run --profile bench -p halfspace-tests --example paths -- WALKS LEVEL...`.
//!
//! For each level it prints the sizes of the trees and meshes, whether the exits are reachable from the start, and how
//! many of `WALKS` random paths a real body of each size completed.

use std::error::Error;

use halfspace_engine::level::BodySize;
use halfspace_engine::navigation::NavAgent;
use halfspace_tests::path_walks::{Stuck, reachable, touches, walk_at_random};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let walks: usize = arguments.next().ok_or("usage: paths WALKS LEVEL...")?.parse()?;
    for path in arguments {
        let level = halfspace_tests::levels::open(path.as_ref())?;
        let geometry = level.geometry();
        let navigation = level.navigation();
        let nodes = geometry.nodes.len();
        let bevels = level.bevels().count();
        let onion = navigation.onion.nodes.len();
        println!(
            "{path}: {nodes} nodes, {:.2} times that with bevels, {onion} onion nodes",
            1.0 + bevels as f64 / nodes as f64
        );

        let reached = reachable(&level, &NavAgent::PLAYER);
        let exits = level.entities().iter().filter(|entity| entity.class() == "trigger_changelevel");
        for (exit, model) in exits.filter_map(|exit| Some((exit, exit.model?))) {
            let outcome =
                if touches(&level, &reached, geometry.models[model].bounds) { "reached" } else { "NOT reached" };
            println!("  the exit on line {} is {outcome}", exit.line);
        }
        for size in [BodySize::Crawler, BodySize::Standing, BodySize::Heavy] {
            let mesh = navigation.mesh(size);
            let outcomes = walk_at_random(&level, size, 1, walks);
            let polygons = mesh.polygons().len();
            let links = mesh.links().len();
            let tried = outcomes.len();
            let stuck: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
            println!("  {size:?}: {polygons} polygons, {links} links, walked {} of {tried} paths", tried - stuck.len());
            for Stuck { from, waypoint, feet } in stuck {
                println!("    {:?} from {from:.1} to {:.1} ended at {feet:.1}", waypoint.travel, waypoint.aim);
            }
        }
    }
    Ok(())
}
