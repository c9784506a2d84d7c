//! The view of a player who rides a rotator.

use halfspace_engine::math::Degrees;

use super::network::{confirm, hosting};
use super::*;

/// The first level starts on the axis of a turntable that makes 60 degrees a second.
fn user_on_turntable() -> Rc<Sandbox> {
    let user = user();
    let table = Brush::block([-64.0, -64.0, 0.0], [64.0, 64.0, 8.0], "wall");
    let map = Map::new()
        .room([-256.0, -256.0, 0.0], [256.0, 256.0, 128.0])
        .entity("info_player_start", &[("origin", "0 0 34")], Vec::new())
        .entity("func_rotating", &[("rotate", "0 60 0")], vec![table]);
    user.write("halls/levels/first.map", map.text());
    user
}

/// How far the view is from the yaw that movers have turned the player by. A Snapshot has the angles of a Command, which
/// was made before the tick's turn of one degree.
fn slip(driver: &Driver) -> f64 {
    (driver.me().angles.yaw.swing(driver.me().carried_yaw) - 1.0).abs()
}

#[test]
fn a_rider_turns_with_a_turntable_through_a_save_and_a_restart() {
    let mut driver = Driver::playing(&user_on_turntable());
    driver.wait(1.0);
    driver.tap(Button::F5);
    let saved = driver.me().angles.yaw;
    assert!(saved.swing(Degrees(55.0)).abs() < 6.0, "{saved:?}");
    driver.wait(6.0);
    assert!(slip(&driver) < 0.1);
    driver.tap(Button::F9);
    driver.wait(0.5);
    assert!((saved.swing(driver.me().angles.yaw) - 29.0).abs() < 0.1);
    driver.enter_in_console("restart");
    driver.wait(0.5);
    assert!(slip(&driver) < 0.1);
}

#[test]
fn a_rider_turns_with_a_turntable_on_a_server() {
    let mut driver = hosting(&user_on_turntable());
    confirm(&mut driver);
    let has_turned = (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        driver.app.advance(0.01);
        driver.me().carried_yaw.0 > 60.0
    });
    assert!(has_turned);
    assert!(driver.me().angles.yaw.0 > 30.0, "{:?}", driver.me().angles);
}
