//! The sounds and music that a level's entities play. Each is held against the same game without it.

use glam::DVec3;
use halfspace_sim::protocol::Command;
use halfspace_tests::maps::{Brush, Map};

use super::fixtures::{NAMED, ShownGame, hall_with};
use super::hall;

const ALARM: (&str, &str) = ("noise", "world/alarm_loop");
const AUDIBLE: f32 = 0.02;

/// The peak, in each channel, of what an entity of `map` adds to the sound that `play` returns.
fn added_sound(map: Map, play: impl Fn(&mut ShownGame) -> Vec<f32>) -> [f32; 2] {
    let [with, without] = [map, hall()].map(|map| play(&mut ShownGame::new(map)));
    let differences = || with.iter().zip(&without).map(|(with, without)| (with - without).abs());
    [0, 1].map(|channel| differences().skip(channel).step_by(2).fold(0.0, f32::max))
}

/// Uses the entity so many times, and returns the sound of half a second that begins `delay` ticks after the last.
fn after_uses(uses: u32, delay: u32) -> impl Fn(&mut ShownGame) -> Vec<f32> {
    move |shown| {
        for _ in 0..uses {
            shown.wait(20);
            shown.use_it();
        }
        shown.wait(delay);
        shown.wait(30)
    }
}

#[test]
fn a_triggered_sound_plays_once_from_its_place() {
    let map = || hall_with("play_sound_triggered", &[NAMED, ("noise", "world/secret"), ("origin", "64 240 50")]);
    assert_eq!(added_sound(map(), after_uses(0, 0)), [0.0; 2]);
    let [left, right] = added_sound(map(), after_uses(1, 0));
    assert!(left > AUDIBLE);
    assert!(left > 2.0 * right);
    assert!(added_sound(map(), after_uses(1, 360))[0] < 1e-4);
}

#[test]
fn a_looping_sound_plays_from_one_use_to_the_next() {
    let map = || hall_with("play_sound_triggered", &[NAMED, ALARM, ("spawnflags", "1")]);
    assert!(added_sound(map(), after_uses(1, 360))[0] > AUDIBLE);
    assert!(added_sound(map(), after_uses(2, 60))[0] < 1e-4);
}

#[test]
fn a_sounds_speed_sets_how_far_it_is_heard() {
    let heard = |speed| {
        let map = hall_with(
            "play_sound_triggered",
            &[ALARM, ("spawnflags", "1"), ("speed", speed), ("origin", "500 128 50")],
        );
        added_sound(map, after_uses(0, 30))[0] > AUDIBLE
    };
    assert_eq!(["5", "1", "-1"].map(heard), [false, true, true]);
}

#[test]
fn a_random_sound_plays_without_being_used() {
    let map = hall_with("play_sound", &[("noise", "world/secret"), ("delay", "0.5"), ("wait", "1")]);
    assert!(added_sound(map, |shown| shown.wait(120))[0] > AUDIBLE);
}

#[test]
fn a_trigger_changes_the_music_or_silences_it() {
    let music = |keys: &[(&str, &str)]| {
        let mut shown = ShownGame::new(hall_with("trigger_cdtrack", &[&[NAMED], keys].concat()));
        shown.mixer.set_volumes(0.0, 1.0);
        after_uses(1, 300)(&mut shown)
    };
    let is_audible = |sound: &[f32]| sound.iter().any(|sample| sample.abs() > AUDIBLE);
    let changed = music(&[("music", "overseer")]);
    assert!(is_audible(&changed));
    assert!(changed != music(&[("music", "undertow")]));
    assert!(!is_audible(&music(&[])));
}

#[test]
fn a_ladder_rings_under_a_climber_but_not_as_a_player_falls_past_it() {
    let ladder = || {
        let volume = Brush::block([496.0, 96.0, 0.0], [512.0, 160.0, 256.0], "trigger");
        hall().entity("trigger_ladder", &[("angle", "0")], vec![volume])
    };
    let climb = |shown: &mut ShownGame| {
        shown.place(DVec3::new(492.0, 128.0, 100.0));
        shown.hold(20, Command { forward: Command::FULL, ..Command::default() })
    };
    let fall = |shown: &mut ShownGame| {
        shown.place(DVec3::new(492.0, 128.0, 220.0));
        shown.hold(30, Command::default().with_angles(halfspace_engine::math::Angles::new(180.0, 0.0)))
    };
    assert!(added_sound(ladder(), climb)[0] > AUDIBLE);
    assert_eq!(added_sound(ladder(), fall), [0.0; 2]);
}
