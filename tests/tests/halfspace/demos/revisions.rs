//! Demos, saves and scripts keep their revision, and an earlier release's pictures are compared by likeness.

use std::fs;

use halfspace_engine::asset::Image;
use halfspace_engine::level::Revision;
use halfspace_engine::png;
use halfspace_engine::render::Framebuffer;
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tests::maps::Brush;

use super::{WALK, demo, json_of, room, user_with_demo};

/// The revision of each part of a demo.
fn revisions(user: &Sandbox, name: &str) -> Vec<Revision> {
    let demo = demo(user, name);
    demo.parts.iter().map(|part| demo.bundle_of(part).revision()).collect()
}

/// Runs `script`, and returns the revisions of its recording.
fn record(user: &Sandbox, script: &str) -> Vec<Revision> {
    user.write("tests/run.txt", script);
    success(user.game().args(["demo", "run", "tests/run.txt", "--record", "run.demo"]));
    revisions(user, "run.demo")
}

#[test]
fn a_new_game_takes_the_latest_revision_and_a_script_may_name_another() {
    // The cache already has this map under the latest revision.
    let user = user_with_demo();
    assert_eq!(json_of(user.game().args(["demo", "info", "walk.demo"]))["revision"], Revision::LATEST.number());
    assert_eq!(record(&user, "level room.map\nrevision 1\nsave old.save\nnext room.map"), [Revision::R1; 2]);
    assert!(success(user.game().args(["demo", "info", "run.demo"])).contains("revision 1;"));
    assert_eq!(record(&user, "load old.save\nnext room.map"), [Revision::R1; 2]);
    assert_eq!(record(&user, "level room.map\nload old.save"), [Revision::LATEST, Revision::R1]);

    user.write("tests/run.txt", "revision 2\nload old.save");
    let message = failure(user.game().args(["demo", "run", "tests/run.txt"]));
    assert!(message.contains("run.txt:1: the save is of revision 1"), "{message}");
}

#[test]
fn updating_and_recording_again_keep_the_revision() {
    let user = user_with_demo();
    user.write("tests/walk.txt", format!("revision 1\n{WALK}"));
    success(user.game().args(["demo", "record", "tests/walk.txt"]));
    user.write("tests/walk.txt", WALK);
    user.write("tests/room.map", room().world_key("message", "Changed").text());
    assert!(success(user.game().args(["demo", "verify", "tests/walk.demo", "--update"])).starts_with("updated"));
    assert_eq!(revisions(&user, "tests/walk.demo"), [Revision::R1]);
    success(user.game().args(["demo", "record", "tests/walk.txt"]));
    assert_eq!(revisions(&user, "tests/walk.demo"), [Revision::R1]);

    user.write("tests/walk.txt", format!("revision 2\n{WALK}"));
    success(user.game().args(["demo", "record", "tests/walk.txt"]));
    assert_eq!(revisions(&user, "tests/walk.demo"), [Revision::R2]);
}

#[test]
fn an_exported_script_plays_each_part_under_its_own_revision() {
    let user = user_with_demo();
    record(&user, "level room.map\nrevision 1\nsave old.save");
    let recorded = record(&user, "level room.map\nwait 1\nload old.save\nwait 1\nnext room.map\nwait 1");
    success(user.game().args(["demo", "export", "run.demo", "-o", "out.txt"]));
    let script = fs::read_to_string(user.path("out.txt")).unwrap();
    assert!(script.starts_with(&format!("revision {}\n", Revision::LATEST)), "{script}");
    success(user.game().args(["demo", "run", "out.txt", "--record", "again.demo"]));
    assert_eq!(revisions(&user, "again.demo"), recorded);
}

/// Writes a picture again without its text chunk, as release 1 stored it.
fn strip_release(user: &Sandbox, name: &str) {
    let image = Image::decode(&fs::read(user.path(name)).unwrap()).unwrap();
    let mut frame = Framebuffer::new(image.width(), image.height());
    frame.pixels_mut().copy_from_slice(image.texels());
    user.write(name, png::encode(&frame).unwrap());
}

#[test]
fn a_release_1_picture_allows_another_hud_but_not_another_view() {
    let user = Sandbox::new();
    user.write("room.map", room().brush(Brush::block([224.0, 64.0, 0.0], [256.0; 3], "brick")).text());
    let script = |lines: &str, options: &str| {
        user.write("see.txt", format!("level room.map\n{lines}\nwait 30\nexpect frame see.png {options}"))
    };
    script("", "");
    success(user.game().args(["demo", "run", "see.txt", "--update"]));
    script("", "hud off");
    failure(user.game().args(["demo", "run", "see.txt"]));

    strip_release(&user, "see.png");
    let report = json_of(user.game().args(["demo", "verify", "see.txt"]));
    assert_eq!(report["passed"], 1, "{report}");
    assert!(report["files"][0]["notices"].to_string().contains("--update makes it exact again"), "{report}");
    for other_view in ["look 10 0", "place 160 128 28"] {
        script(other_view, "");
        assert!(failure(user.game().args(["demo", "run", "see.txt"])).contains("differ from"), "{other_view}");
    }
}
