//! The mapper's console.

use halfspace_tests::binaries::success;

use super::*;

#[test]
fn cheats_work_outlast_a_restart_and_are_in_the_demo() {
    let user = user();
    let mut sitting = Sitting::playing(&user);
    ["god", "fly", "restart", "give weapon_beam", "spawn monster_rusher", "go 200 100 60 180"]
        .into_iter()
        .for_each(|line| sitting.enter_in_console(line));
    assert_eq!((sitting.me().position.to_array(), sitting.snapshot().machines.len()), ([200.0, 100.0, 60.0], 1));
    sitting.hold(Button::W, 2.0);
    assert!(sitting.me().position.x < -32.0 && sitting.me().weapons.iter().any(|weapon| weapon.slot() == 6));
    sitting.end();
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo"]));
}

#[test]
fn go_finds_an_entity_by_a_name_that_tab_completes_and_up_recalls() {
    let mut sitting = Sitting::playing(&user());
    sitting.app.hear(Input::Press(Button::Backquote));
    sitting.app.hear(Input::Text('`'));
    sitting.type_text("go it");
    sitting.tap(Button::Tab);
    sitting.tap(Button::Enter);
    assert_eq!(sitting.me().position.x, 300.0);
    sitting.type_text("go 100 100 40");
    [Button::Enter, Button::Up, Button::Up, Button::Enter].into_iter().for_each(|key| sitting.tap(key));
    assert_eq!(sitting.me().position.x, 300.0);
}

#[test]
fn a_wrong_line_changes_nothing() {
    let mut sitting = Sitting::playing(&user());
    let before = (sitting.snapshot(), sitting.app.options().clone());
    for line in [
        "go nan 0 0",
        "go 1 2",
        "go 9000 0 0",
        "give",
        "give soup",
        "spawn é",
        "map gone",
        "set volume 7",
        "fly up",
        "?",
    ] {
        sitting.enter_in_console(line);
    }
    assert_eq!((sitting.snapshot(), sitting.app.options().clone()), before);
}

#[test]
fn each_guide_is_drawn_in_its_own_colour() {
    let user = user();
    let pillared = hall("Guides").block([200.0, 160.0, 0.0], [240.0, 256.0, 128.0]);
    user.write("halls/levels/first.map", leading_to(pillared, "second").text());
    let mut sitting = Sitting::playing(&user);
    for (guide, colour) in [("triggers", 0xff_9028), ("portals", 0xe0_60ff), ("navigation", 0x40_e880)] {
        let [with, without] = [(); 2].map(|()| {
            sitting.enter_in_console(&format!("show {guide}"));
            sitting.picture().pixels()[..640 * 280].iter().filter(|&&pixel| pixel == colour).count()
        });
        assert!(with > without + 200, "{guide}: {with} pixels, and {without} without");
    }
}
