//! The user's files, when they cannot be written or two games want them.

use halfspace_tests::binaries::success;

use super::*;

#[test]
fn two_games_at_once_keep_both_their_runs_and_the_one_before() {
    let user = user();
    let earlier = Sitting::playing(&user).end();
    let [mut first, mut second] = [(); 2].map(|()| Sitting::playing(&user));
    first.hold(Button::W, 0.5);
    second.hold(Button::A, 1.0);
    second.end();
    let last = first.end();
    let demo = |name: &str| fs::read(user.path(&format!("data/halfspace/demos/{name}.demo"))).unwrap();
    assert!(demo("previous") == earlier && demo("run-1") != last && last != earlier);
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo", "data/halfspace/demos/run-1.demo"]));
}

#[test]
fn with_no_folder_to_write_in_the_game_goes_on_and_a_failed_save_says_so() {
    let user = user();
    user.write("data/halfspace", "a file where the folder should be");
    let mut sitting = Sitting::playing(&user);
    sitting.hold(Button::W, 0.5);
    sitting.tap(Button::Escape);
    sitting.choose(&["Save game", "Slot 1"]);
    assert!(sitting.place() == "Not done" && sitting.app.page().unwrap().text.contains("slot-1.save"));
    assert!(sitting.me().position.x > 128.0);
    sitting.end();
}
