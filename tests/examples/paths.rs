//! Proves navigation meshes: `cargo run --release -p halfspace-tests --example paths -- WALKS LEVEL...`.
//!
//! For each compiled level it gives the sizes of the trees and meshes, whether the exits can be reached from the start,
//! and how many of so many random paths a real body of each size walked to their ends.

use std::error::Error;

use halfspace_engine::level::BodySize;
use halfspace_engine::navigation::Traveller;
use halfspace_tests::paths::{reachable, touches, walk_at_random};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let walks: usize = arguments.next().ok_or("usage: paths WALKS LEVEL...")?.parse()?;
    for path in arguments {
        let level = halfspace_tests::levels::open(path.as_ref())?;
        let (geometry, navigation) = (level.geometry(), level.navigation().ok_or("no mesh")?);
        let (nodes, bevels, onion) = (geometry.nodes.len(), level.bevels().count(), navigation.onion.nodes.len());
        println!(
            "{path}: {nodes} nodes, {:.2} times that with bevels, {onion} onion nodes",
            1.0 + bevels as f64 / nodes as f64
        );

        let reached = reachable(&level, &Traveller::PLAYER);
        let exits = level.entities().iter().filter(|entity| entity.class() == "trigger_changelevel");
        for (exit, model) in exits.filter_map(|exit| Some((exit, exit.model?))) {
            let outcome =
                if touches(&level, &reached, geometry.models[model].bounds) { "reached" } else { "NOT reached" };
            println!("  the exit on line {} is {outcome}", exit.line);
        }
        for size in [BodySize::Crawler, BodySize::Standing, BodySize::Heavy] {
            let (mesh, outcomes) = (navigation.mesh(size), walk_at_random(&level, size, 1, walks));
            let (polygons, links, tried) = (mesh.polygons().len(), mesh.links().len(), outcomes.len());
            let stuck: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
            println!("  {size:?}: {polygons} polygons, {links} links, walked {} of {tried} paths", tried - stuck.len());
            for stuck in stuck {
                let (from, leg, feet) = (stuck.from, stuck.leg, stuck.feet);
                println!("    {:?} from {from:.1} to {:.1} ended at {feet:.1}", leg.travel, leg.aim);
            }
        }
    }
    Ok(())
}
