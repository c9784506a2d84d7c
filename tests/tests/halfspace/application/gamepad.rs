//! Gamepad input, from the platform layer's events on.

use glam::DVec2;
use halfspace_client::input::Stick;

use super::*;

fn deflect(driver: &mut Driver, stick: Stick, deflection: [f64; 2], seconds: f64) {
    driver.app.handle_input(Input::Stick(stick, deflection.into()));
    driver.wait(seconds);
    driver.app.handle_input(Input::Stick(stick, DVec2::ZERO));
}

/// Degrees to the left of east.
fn yaw(driver: &Driver) -> f64 {
    (driver.me().angles.yaw.0 + 180.0).rem_euclid(360.0) - 180.0
}

#[test]
fn a_pad_alone_navigates_the_menus_and_enters_a_name() {
    let mut driver = Driver::launch(&user());
    deflect(&mut driver, Stick::Left, [0.1, -0.9], 0.1);
    deflect(&mut driver, Stick::Left, [0.0, -0.3], 0.1);
    assert_eq!(driver.selected(), "Levels and mods");
    use Button::{PadDown as Down, PadEast as B, PadLeft as Left, PadRight as Right, PadSouth as A, PadUp as Up};
    for button in [Down, Down, A, Up, A, Left, Left, Right, Up, A, B, Up, Up, Up, A, A] {
        driver.tap(button);
    }
    assert_eq!(driver.app.options().name.as_str(), "Playz");
    assert_eq!(driver.title().as_str(), "First");
}

#[test]
fn sticks_have_dead_zones_and_the_look_stick_a_curve() {
    let user = user();
    user.write(
        "config/halfspace/settings.toml",
        "[gamepad]\nturn_speed = 100\nlook_dead_zone = 0.15\nresponse_curve = 2",
    );
    let mut driver = Driver::playing(&user);
    deflect(&mut driver, Stick::Left, [0.1, 0.15], 0.5);
    deflect(&mut driver, Stick::Right, [0.1, 0.1], 0.5);
    assert_eq!(driver.me().position.x, 64.0);
    assert_eq!(yaw(&driver), 0.0);
    let speeds = [0.575, 1.0].map(|push| {
        deflect(&mut driver, Stick::Left, [0.0, push], 0.6);
        driver.me().velocity.x
    });
    assert!((speeds[0] / speeds[1] - 0.5).abs() < 0.02, "{speeds:?}");
    let yaws = [0.55, 1.0].map(|push| {
        deflect(&mut driver, Stick::Right, [-push, 0.0], 1.0);
        yaw(&driver).round()
    });
    assert_eq!(yaws, [25.0, 125.0]);
}

#[test]
fn aim_assist_turns_only_a_moving_player_towards_a_visible_machine() {
    let turned = |assist: f64, forward: f64, is_walled: bool| {
        let user = user();
        let map = hall("Range").entity("monster_rusher", &[("origin", "560 150 24")], Vec::new());
        user.write(
            "halls/levels/first.map",
            if is_walled { map.block([300.0, 0.0, 0.0], [308.0, 256.0, 128.0]) } else { map }.text(),
        );
        user.write("config/halfspace/settings.toml", format!("gamepad.aim_assist = {assist}"));
        let mut driver = Driver::playing(&user);
        deflect(&mut driver, Stick::Left, [0.0, forward], 0.25);
        yaw(&driver)
    };
    assert!((1.0..3.0).contains(&turned(1.0, 0.4, false)));
    assert_eq!([turned(0.0, 0.4, false), turned(1.0, 0.0, false), turned(1.0, 0.4, true)], [0.0; 3]);
}

#[test]
fn bumpers_cycle_the_weapons_that_can_fire() {
    let mut driver = Driver::playing(&user());
    driver.enter_in_console("give weapon_launcher");
    driver.hold(Button::Key2, 1.0);
    let slots =
        [Button::PadRightBumper, Button::PadRightBumper, Button::PadLeftBumper, Button::PadNorth].map(|button| {
            driver.hold(button, 1.0);
            driver.me().weapon.slot()
        });
    assert_eq!(slots, [5, 1, 5, 1]);
}

#[test]
fn a_shot_rumbles_as_hard_as_asked_and_only_a_pad_that_is_in_use() {
    let rumble_of = |rumble: f64, trigger| {
        let user = user();
        user.write("config/halfspace/settings.toml", format!("gamepad.rumble = {rumble}"));
        let mut driver = Driver::playing(&user);
        driver.hold(trigger, 1.0);
        driver.app.take_rumble().map(|rumble| rumble.strong + rumble.weak)
    };
    let full = rumble_of(1.0, Button::PadRightTrigger).unwrap();
    assert_eq!(
        [
            rumble_of(0.5, Button::PadRightTrigger),
            rumble_of(0.0, Button::PadRightTrigger),
            rumble_of(1.0, Button::MouseLeft)
        ],
        [Some(full / 2.0), None, None]
    );
}

#[test]
fn unplugging_pauses_and_a_pad_is_ignored_without_the_focus() {
    let mut driver = Driver::playing(&user());
    driver.tap(Button::PadSouth);
    driver.app.handle_input(Input::PadDisconnected);
    driver.app.handle_input(Input::FocusLost);
    driver.app.handle_input(Input::PadConnected);
    driver.tap(Button::PadSouth);
    assert_eq!(driver.selected(), "Resume");
    driver.app.handle_input(Input::FocusGained);
    driver.tap(Button::PadSouth);
    assert_eq!(driver.title(), "First");
}
