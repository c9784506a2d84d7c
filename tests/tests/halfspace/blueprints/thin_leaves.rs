//! Carved shapes whose planes nearly coincide, which gives the tree very thin leaves.

use std::ops::ControlFlow;

use halfspace_engine::level::Revision;
use halfspace_tools::{Error, Options};

use super::{compile, load};

#[test]
fn a_thin_leaf_through_a_wall_is_no_leak() {
    let script = r#"
        for z in [-80.0, 29.808] {
            carve(wedge([-60, -40, -20], [60, 40, 10], "east").move([0, 0, 10]).turn(45.0, "x").move([0, 0, z]));
            entity("info_null", [0, 0, z]);
        }
        carve(cylinder([0, -70, 0], [0, 70, 0], 30, 7).turn(71.37339105070865, "x"));
        entity("info_null", [0, 0, 0]);
    "#;
    compile(script);
    let old = load(script).unwrap().with_revision(Revision::R1);
    let outcome = halfspace_tools::compile(&old, &Options::default(), &|_| ControlFlow::Continue(()));
    assert!(matches!(outcome, Err(Error::Leak { .. })));
}
