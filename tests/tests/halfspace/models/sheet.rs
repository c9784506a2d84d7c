//! `halfspace shot` of a model.

use std::collections::BTreeSet;

use halfspace_tests::binaries::{failure, success};
use image::imageops::crop_imm;

use super::modder;

#[test]
fn each_clip_is_listed_and_drawn_as_a_strip_of_poses() {
    let user = modder();
    let shot = |clips: &[&str]| {
        let said =
            success(user.game().args(["shot", "models/tentacle.glb", "-o", "a.png", "--size=64x64"]).args(clips));
        (said, image::open(user.path("a.png")).unwrap().into_rgb8())
    };
    let (said, all) = shot(&[]);
    assert!(said.contains("56.0 tall; 24 triangles\nparts: body\nclip: Walk (1.00 s)\nclip: Attack"), "{said}");

    let (_, one) = shot(&["--clip", "Attack"]);
    assert_eq!(all.height() - 4, 4 * (one.height() - 4));
    let pose = |index: u32| crop_imm(&one, 4 + index * 64, one.height() - 68, 64, 64).to_image().into_raw();
    let poses: Vec<Vec<u8>> = (0..6).map(pose).collect();
    assert_eq!(poses[0], poses[5], "the clip ends as it starts");
    assert_eq!(poses.iter().collect::<BTreeSet<_>>().len(), 5);
}

#[test]
fn what_cannot_be_drawn_is_refused_with_its_cause() {
    let user = modder();
    user.write("bad.glb", "no model");
    for (arguments, expected) in [
        (&["bad.glb"][..], "bad.glb: not a glTF"),
        (&["models/tentacle.glb", "--clip", "Atack"], "did you mean `Attack`?"),
        (&["models/tentacle.glb", "--size", "2000x2000"], "do not fit one picture"),
        (&["models/tentacle.glb", "--world-only"], "are for a level"),
        (&["intake", "--clip", "Walk"], "--clip is for"),
    ] {
        let said = failure(user.game().args(["shot", "-o", "a.png"]).args(arguments));
        assert!(said.contains(expected), "{said}");
    }
    assert!(!user.path("a.png").exists());
}
