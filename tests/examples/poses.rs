//! Prints models' posed triangles for `.ci/compare-poses`, as a line of JSON for each pose.
//!
//!     cargo run --example poses FOLDER [MODEL...]
//!
//! The tests' own model, which has a morph target and a spline, is written into FOLDER and printed first.
#![expect(clippy::disallowed_methods, reason = "it uses files and the environment")]

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use halfspace_engine::asset::Model;
use halfspace_tests::test_model::{Tentacle, tentacle};
use serde_json::json;

/// Shares of a clip's length. They are uneven, so that they fall between keys.
const TIMES: [f32; 3] = [0.13, 0.47, 0.91];

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    paths.first_mut().ok_or("usage: poses FOLDER [MODEL...]")?.push("tentacle.glb");
    fs::write(&paths[0], tentacle(Tentacle::LARGE))?;
    for path in paths {
        let read_sibling = |name: &str| fs::read(path.with_file_name(name)).map_err(|cause| cause.to_string());
        let model = Model::decode_among(&fs::read(&path)?, &read_sibling)?;
        for (index, (clip, _)) in model.animations().enumerate() {
            for seconds in TIMES.map(|share| share * model.duration(clip)) {
                let corners = model.triangles(&model.posed(Some(clip), seconds)).into_iter().flatten();
                let corners: Vec<[f32; 3]> = corners.map(Into::into).collect();
                println!("{}", json!({"path": path, "clip": index, "seconds": seconds, "corners": corners}));
            }
        }
    }
    Ok(())
}
