//! A gamepad, from the events that the platform makes of it.

use glam::DVec2;
use halfspace_client::input::Stick;

use super::*;

fn lean(sitting: &mut Sitting, stick: Stick, lean: [f64; 2], seconds: f64) {
    sitting.app.hear(Input::Stick(stick, lean.into()));
    sitting.wait(seconds);
    sitting.app.hear(Input::Stick(stick, DVec2::ZERO));
}

/// Degrees to the left of east.
fn yaw(sitting: &Sitting) -> f64 {
    (sitting.me().angles.yaw.0 + 180.0).rem_euclid(360.0) - 180.0
}

#[test]
fn a_pad_alone_works_the_menus_and_spells_a_name() {
    let mut sitting = Sitting::begin(&user());
    lean(&mut sitting, Stick::Left, [0.1, -0.9], 0.1);
    lean(&mut sitting, Stick::Left, [0.0, -0.3], 0.1);
    assert_eq!(sitting.lit(), "Levels and mods");
    use Button::{PadDown as Down, PadEast as B, PadLeft as Left, PadRight as Right, PadSouth as A, PadUp as Up};
    [Down, Down, A, Up, A, Left, Left, Right, Up, A, B, Up, Up, Up, A, A]
        .into_iter()
        .for_each(|button| sitting.tap(button));
    assert_eq!((sitting.app.options().name.as_str(), sitting.place().as_str()), ("Playz", "First"));
}

#[test]
fn sticks_have_dead_zones_and_the_look_stick_a_curve() {
    let user = user();
    user.write(
        "config/halfspace/settings.toml",
        "[gamepad]\nturn_speed = 100\nlook_dead_zone = 0.15\nresponse_curve = 2",
    );
    let mut sitting = Sitting::playing(&user);
    lean(&mut sitting, Stick::Left, [0.1, 0.15], 0.5);
    lean(&mut sitting, Stick::Right, [0.1, 0.1], 0.5);
    assert_eq!((sitting.me().position.x, yaw(&sitting)), (64.0, 0.0));
    let speeds = [0.575, 1.0].map(|push| {
        lean(&mut sitting, Stick::Left, [0.0, push], 0.6);
        sitting.me().velocity.x
    });
    assert!((speeds[0] / speeds[1] - 0.5).abs() < 0.02, "{speeds:?}");
    let yaws = [0.55, 1.0].map(|push| {
        lean(&mut sitting, Stick::Right, [-push, 0.0], 1.0);
        yaw(&sitting).round()
    });
    assert_eq!(yaws, [25.0, 125.0]);
}

#[test]
fn aim_assist_draws_a_stick_to_a_machine_in_sight_and_does_nothing_else() {
    let turned = |assist: f64, stride: f64, is_walled: bool| {
        let user = user();
        let map = hall("Range").entity("monster_rusher", &[("origin", "560 150 24")], Vec::new());
        user.write(
            "halls/levels/first.map",
            if is_walled { map.block([300.0, 0.0, 0.0], [308.0, 256.0, 128.0]) } else { map }.text(),
        );
        user.write("config/halfspace/settings.toml", format!("gamepad.aim_assist = {assist}"));
        let mut sitting = Sitting::playing(&user);
        lean(&mut sitting, Stick::Left, [0.0, stride], 0.25);
        yaw(&sitting)
    };
    assert!((1.0..3.0).contains(&turned(1.0, 0.4, false)));
    assert_eq!([turned(0.0, 0.4, false), turned(1.0, 0.0, false), turned(1.0, 0.4, true)], [0.0; 3]);
}

#[test]
fn bumpers_cycle_the_weapons_that_can_fire() {
    let mut sitting = Sitting::playing(&user());
    sitting.enter_in_console("give weapon_launcher");
    sitting.hold(Button::Key2, 1.0);
    let slots =
        [Button::PadRightBumper, Button::PadRightBumper, Button::PadLeftBumper, Button::PadNorth].map(|button| {
            sitting.hold(button, 1.0);
            sitting.me().weapon.slot()
        });
    assert_eq!(slots, [5, 1, 5, 1]);
}

#[test]
fn a_shot_rumbles_as_hard_as_asked_and_only_a_pad_that_is_in_use() {
    let felt = |rumble: f64, trigger| {
        let user = user();
        user.write("config/halfspace/settings.toml", format!("gamepad.rumble = {rumble}"));
        let mut sitting = Sitting::playing(&user);
        sitting.hold(trigger, 1.0);
        sitting.app.take_rumble().map(|rumble| rumble.strong + rumble.weak)
    };
    let full = felt(1.0, Button::PadRightTrigger).unwrap();
    assert_eq!(
        [felt(0.5, Button::PadRightTrigger), felt(0.0, Button::PadRightTrigger), felt(1.0, Button::MouseLeft)],
        [Some(full / 2.0), None, None]
    );
}

#[test]
fn unplugging_pauses_and_a_pad_is_unheard_while_another_window_has_the_focus() {
    let mut sitting = Sitting::playing(&user());
    sitting.tap(Button::PadSouth);
    sitting.app.hear(Input::PadLost);
    sitting.app.hear(Input::FocusLost);
    sitting.app.hear(Input::PadFound);
    sitting.tap(Button::PadSouth);
    assert_eq!(sitting.lit(), "Resume");
    sitting.app.hear(Input::FocusGained);
    sitting.tap(Button::PadSouth);
    assert_eq!(sitting.place(), "First");
}
