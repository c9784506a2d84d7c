//! Cutscenes, as the player who can skip them sees them.

use glam::DVec2;

use super::*;

/// The colour of secondary text.
const HINT: u32 = 0x90_9c9c;

#[test]
fn a_cutscene_offers_a_skip_and_leaves_the_view_where_it_was() {
    let user = user();
    let start = Brush::block([0.0; 3], [128.0, 256.0, 128.0], "trigger");
    let map = hall("First").entity("trigger_camera", &[("target", "camera")], vec![start]).entity(
        "info_movie_camera",
        &[("targetname", "camera"), ("origin", "300 128 64"), ("wait", "60")],
        Vec::new(),
    );
    user.write("halls/levels/first.map", map.text());
    let mut driver = Driver::playing(&user);
    driver.wait(1.5);
    let hint = driver.picture().pixels()[..40 * 640].iter().filter(|&pixel| pixel & 0xff_ffff == HINT).count();
    assert!(hint > 100, "{hint} pixels");

    driver.app.handle_input(Input::MouseMotion(DVec2::new(500.0, 200.0)));
    driver.wait(0.1);
    driver.hold(Button::Space, 0.1);
    driver.wait(0.1);
    assert_eq!(driver.me().camera, None);
    assert_eq!(driver.me().angles, Default::default());
}
