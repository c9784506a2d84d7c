//! The mapper's console.

use halfspace_tests::binaries::success;

use super::*;

#[test]
fn cheats_work_survive_a_restart_and_are_recorded() {
    let user = user();
    let mut driver = Driver::playing(&user);
    for line in ["god", "fly", "restart", "give weapon_beam", "spawn monster_rusher", "go 200 100 60 180"] {
        driver.enter_in_console(line);
    }
    assert_eq!(driver.me().position.to_array(), [200.0, 100.0, 60.0]);
    assert_eq!(driver.snapshot().machines.len(), 1);
    driver.hold(Button::W, 2.0);
    assert!(driver.me().position.x < -32.0);
    assert!(driver.me().weapons.iter().any(|weapon| weapon.slot() == 6));
    driver.quit();
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo"]));
}

#[test]
fn go_finds_an_entity_by_a_name_that_tab_completes_and_up_recalls() {
    let mut driver = Driver::playing(&user());
    driver.app.handle_input(Input::Press(Button::Backquote));
    driver.app.handle_input(Input::Text('`'));
    driver.type_text("go it");
    driver.tap(Button::Tab);
    driver.tap(Button::Enter);
    assert_eq!(driver.me().position.x, 300.0);
    driver.type_text("go 100 100 40");
    for key in [Button::Enter, Button::Up, Button::Up, Button::Enter] {
        driver.tap(key);
    }
    assert_eq!(driver.me().position.x, 300.0);
}

#[test]
fn a_bad_command_changes_nothing() {
    let mut driver = Driver::playing(&user());
    let before = (driver.snapshot(), driver.app.options().clone());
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
        driver.enter_in_console(line);
    }
    assert_eq!((driver.snapshot(), driver.app.options().clone()), before);
}

#[test]
fn each_debug_overlay_is_drawn_in_its_own_colour() {
    let user = user();
    let pillared = hall("Guides").block([200.0, 160.0, 0.0], [240.0, 256.0, 128.0]);
    user.write("halls/levels/first.map", leading_to(pillared, "second").text());
    let mut driver = Driver::playing(&user);
    for (overlay, colour) in [("triggers", 0xff_9028), ("portals", 0xe0_60ff), ("navigation", 0x40_e880)] {
        let [with, without] = [(); 2].map(|()| {
            driver.enter_in_console(&format!("show {overlay}"));
            driver.picture().pixels()[..640 * 280].iter().filter(|&&pixel| pixel == colour).count()
        });
        assert!(with > without + 200, "{overlay}: {with} pixels, and {without} without");
    }
}
