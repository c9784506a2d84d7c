//! The user's files, when they cannot be written or two instances of the game share them.

use halfspace_tests::binaries::success;

use super::*;

#[test]
fn two_instances_keep_both_their_demos_and_the_previous_one() {
    let user = user();
    let earlier = Driver::playing(&user).quit();
    let [mut first, mut second] = [(); 2].map(|()| Driver::playing(&user));
    first.hold(Button::W, 0.5);
    second.hold(Button::A, 1.0);
    second.quit();
    let last = first.quit();
    let demo = |name: &str| fs::read(user.path(&format!("data/halfspace/demos/{name}.demo"))).unwrap();
    assert!(demo("previous") == earlier);
    assert!(demo("run-1") != last);
    assert!(last != earlier);
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo", "data/halfspace/demos/run-1.demo"]));
}

#[test]
fn with_no_folder_to_write_in_the_game_goes_on_and_a_failed_save_says_so() {
    let user = user();
    user.write("data/halfspace", "a file where the folder should be");
    let mut driver = Driver::playing(&user);
    driver.hold(Button::W, 0.5);
    driver.tap(Button::Escape);
    driver.choose(&["Save game", "Slot 1"]);
    assert_eq!(driver.title(), "Not done");
    assert!(driver.app.menu_page().unwrap().text.contains("slot-1.save"));
    assert!(driver.me().position.x > 128.0);
    driver.quit();
}
