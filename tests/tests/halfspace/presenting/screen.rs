//! What a level puts on a player's screen: fog, shakes, text, cutscenes and named keys.

use glam::DVec3;
use halfspace_engine::math::Degrees;
use halfspace_engine::render::{Camera, Framebuffer};
use halfspace_tests::maps::Map;

use super::fixtures::{NAMED, START, ShownGame, hall_with};
use super::hall;

/// The colour of the HUD's text.
const TEXT: u32 = 0xe8_e0d0;

/// The column and the row of each pixel of text.
fn text_pixels(frame: &Framebuffer) -> Vec<(usize, usize)> {
    let text = frame.pixels().iter().enumerate().filter(|(_, pixel)| *pixel & 0xff_ffff == TEXT);
    text.map(|(index, _)| (index % 480, index / 480)).collect()
}

/// The game, a second after the use.
fn used(map: Map) -> ShownGame {
    let mut shown = ShownGame::new(map);
    shown.wait(1);
    shown.use_it();
    shown.wait(60);
    shown
}

#[test]
fn a_players_fog_replaces_the_levels_and_blends_between_ticks() {
    let map =
        || hall_with("target_fogblend", &[NAMED, ("fog_density2", "0.5"), ("fog_color2", "1 0 0"), ("speed", "2")]);
    assert_eq!(ShownGame::new(map()).scene().fog, None);
    let mut shown = used(map());
    let [before, middle, after] = [0.0, 0.5, 1.0].map(|fraction| shown.scene_at(fraction).fog.unwrap());
    assert!((after.density - 0.25).abs() < 0.01);
    assert!(before.density < middle.density);
    assert!(middle.density < after.density);
    assert_eq!(after.colour, DVec3::X);
}

#[test]
fn a_shake_moves_the_view_within_its_radius_and_its_time_and_obeys_the_motion_setting() {
    let peak_roll = |radius, seconds, view_bob| {
        let mut shown = used(hall_with("trigger_shake", &[NAMED, ("count", radius), ("wait", seconds)]));
        shown.view.presenter.comfort.view_bob = view_bob;
        let rolls = (0..30).map(|_| {
            shown.wait(1);
            shown.scene().camera.roll.0.abs()
        });
        rolls.fold(0.0, f64::max)
    };
    assert!(peak_roll("1000", "4", 1.0) > 0.5);
    assert_eq!(peak_roll("100", "4", 1.0), 0.0);
    assert_eq!(peak_roll("1000", "0.5", 1.0), 0.0);
    assert_eq!(peak_roll("1000", "4", 0.0), 0.0);
}

fn story(text: &str, flags: &str) -> ShownGame {
    used(hall_with("target_textstory", &[NAMED, ("message", text), ("wait", "100"), ("spawnflags", flags)]))
}

#[test]
fn a_text_screen_darkens_the_view_unless_it_is_flagged_not_to() {
    let bare = text_pixels(&used(hall()).picture(true)).len();
    for (flags, is_darkened) in [("0", true), ("2", false)] {
        let mut shown = story("The pumps have stopped.", flags);
        let with_hud = shown.picture(true);
        assert!(text_pixels(&with_hud).len() > bare + 100, "flags {flags}");
        assert_eq!(with_hud.pixels()[0] != shown.picture(false).pixels()[0], is_darkened);
    }
}

#[test]
fn the_longest_text_is_wrapped_inside_the_frame_and_turns_its_pages() {
    let words: String = (0..250).map(|number| format!("word{number} ")).collect();
    let mut shown = story(&words, "0");
    let first = text_pixels(&shown.picture(true));
    assert!(first.len() > 5000);
    assert!(first.iter().all(|(x, y)| (12..468).contains(x) && (12..250).contains(y)));
    shown.wait(45 * 60);
    let second = text_pixels(&shown.picture(true));
    assert!(second.len() > 5000);
    assert!(second != first);
}

/// Three seconds, in which the camera goes east at 100 units a second, looking south.
fn cutscene() -> Map {
    let camera = |name, origin, next| {
        [("targetname", name), ("origin", origin), ("target", next), ("mangle", "0 270 0"), ("fov", "60")]
    };
    let page = [("origin", "99 99 99"), ("script_num", "1"), ("script_delay", "3"), ("message", "The gate opens.")];
    hall_with("trigger_camera_point", &[NAMED, ("target", "first"), ("script", "1")])
        .entity("info_movie_camera", &camera("first", "100 200 100", "second"), Vec::new())
        .entity("info_movie_camera", &camera("second", "500 200 100", ""), Vec::new())
        .entity("info_script", &page, Vec::new())
}

#[test]
fn a_cutscene_is_seen_from_its_camera_with_the_players_body_and_no_weapon() {
    let mut shown = used(cutscene());
    let [before, middle, after] = [0.0, 0.5, 1.0].map(|fraction| shown.scene_at(fraction));
    assert!(after.camera.eye.distance(DVec3::new(200.0, 200.0, 100.0)) < 4.0);
    assert!(before.camera.eye.x < middle.camera.eye.x);
    assert!(middle.camera.eye.x < after.camera.eye.x);
    assert_eq!(after.camera.field_of_view, Degrees(60.0));
    assert!(after.weapon.is_none());
    assert!(after.actors.iter().any(|actor| !actor.is_viewer));

    shown.view.presenter.free_camera = Some(Camera::new(START, Default::default()));
    assert_eq!(shown.scene().camera.eye, START);
}

#[test]
fn a_cutscene_has_bars_and_a_subtitle_in_place_of_the_hud_also_after_a_seek() {
    let mut shown = used(cutscene());
    let played = shown.picture(true);
    let picture = 40 * 480..260 * 480;
    assert!(played.pixels()[..36 * 480].iter().all(|pixel| pixel & 0xff_ffff == 0));
    assert!(played.pixels()[picture.clone()] == shown.picture(false).pixels()[picture]);
    assert!(text_pixels(&played).iter().filter(|(_, y)| *y > 264).count() > 100);
    shown.seek_here();
    assert!(shown.picture(true) == played);
}

#[test]
fn after_a_cutscene_the_picture_is_as_if_it_had_not_been_drawn() {
    let [mut watched, mut unwatched] = [used(cutscene()), used(cutscene())];
    watched.picture(true);
    for shown in [&mut watched, &mut unwatched] {
        shown.wait(180);
        assert!(shown.scene().weapon.is_some());
    }
    assert!(watched.picture(true) == unwatched.picture(true));
}

#[test]
fn a_cutscene_is_heard_from_its_camera() {
    let near_camera = [("origin", "350 200 100"), ("noise", "world/alarm_loop"), ("spawnflags", "1"), ("speed", "8")];
    let [with, without] =
        [cutscene().entity("play_sound_triggered", &near_camera, Vec::new()), cutscene()].map(|map| used(map).wait(90));
    assert!(with.iter().zip(without).any(|(with, without)| (with - without).abs() > 0.02));
}

#[test]
fn a_named_key_is_listed_on_the_hud_in_the_colour_of_its_name() {
    let blue_pixels = |name| {
        let mut shown = ShownGame::new(hall_with("item_key_custom", &[("keyname", name), ("origin", "64 128 24")]));
        shown.wait(400);
        assert_eq!(shown.game.snapshot().named_keys, [name]);
        let frame = shown.picture(true);
        assert!(text_pixels(&frame).iter().any(|(x, y)| *x < 160 && (220..256).contains(y)));
        let is_blue = |pixel: &&u32| *pixel & 0xff > (*pixel >> 16 & 0xff) + 80;
        frame.pixels()[220 * 480..256 * 480].chunks(480).flat_map(|row| &row[..32]).filter(is_blue).count()
    };
    assert_eq!(blue_pixels("pump key"), 0);
    assert!(blue_pixels("blue key") > 50);
}
