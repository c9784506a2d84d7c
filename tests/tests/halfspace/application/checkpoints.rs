//! `target_autosave` in single player.

use halfspace_tests::binaries::success;

use super::*;

/// The first level has a checkpoint across it at `x`, and a lethal corner at 320.
fn user_with_checkpoint(x: f64) -> Rc<Sandbox> {
    let user = user();
    let across = Brush::block([x, 0.0, 0.0], [x + 16.0, 256.0, 128.0], "trigger");
    let corner = Brush::block([288.0, 0.0, 0.0], [352.0, 64.0, 128.0], "trigger");
    let map = hall("First")
        .entity("trigger_hurt", &[("dmg", "9000")], vec![corner])
        .entity("trigger_once", &[("target", "save")], vec![across])
        .entity("target_autosave", &[("targetname", "save"), ("origin", "99 99 99")], Vec::new());
    user.write("halls/levels/first.map", map.text());
    user
}

fn die_and_return(driver: &mut Driver) {
    driver.enter_in_console("go 320 32 28");
    driver.wait(1.5);
    assert!(driver.me().health <= 0);
    driver.tap(Button::MouseLeft);
}

#[test]
fn a_death_and_continue_both_return_to_the_checkpoint_and_the_demo_verifies() {
    let user = user_with_checkpoint(160.0);
    let mut driver = Driver::playing(&user);
    driver.hold(Button::W, 1.0);
    die_and_return(&mut driver);
    let returned = driver.snapshot();
    assert!((140.0..160.0).contains(&driver.me().position.x), "{}", driver.me().position);
    driver.wait(0.2);
    driver.quit();
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo"]));

    let mut driver = Driver::launch(&user);
    driver.choose(&["Continue"]);
    assert_eq!(driver.snapshot(), returned);
}

#[test]
fn a_checkpoint_that_is_reached_in_dying_is_not_kept() {
    let mut driver = Driver::playing(&user_with_checkpoint(312.0));
    die_and_return(&mut driver);
    assert_eq!(driver.snapshot().tick.0, 0);
}
