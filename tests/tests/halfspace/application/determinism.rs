//! Presentation never affects the sim: the same input records the same demo, hash for hash.

use glam::DVec2;
use halfspace_client::input::Stick;
use halfspace_engine::audio::Mixer;
use halfspace_tests::binaries::success;

use super::*;

/// Every tested frame rate has a frame at each twentieth of a second, so input arrives only then.
const STEPS_PER_SECOND: u32 = 20;
const STEPS: u32 = 60;

#[derive(Clone, Copy)]
struct Presentation {
    frames_per_second: u32,
    is_shown: bool,
    is_interrupted: bool,
}

const PLAIN: Presentation = Presentation { frames_per_second: 60, is_shown: false, is_interrupted: false };

fn input_at(step: u32) -> Vec<Input> {
    match step {
        0 => vec![Input::Press(Button::W), Input::Press(Button::MouseLeft)],
        7 => vec![Input::Release(Button::W), Input::Press(Button::Space), Input::Release(Button::Space)],
        16 => vec![Input::Stick(Stick::Left, DVec2::new(0.5, -0.3)), Input::Stick(Stick::Right, DVec2::new(0.3, 0.2))],
        30 => vec![Input::Press(Button::Left), Input::Press(Button::WheelUp), Input::Release(Button::WheelUp)],
        _ => vec![Input::MouseMotion(DVec2::new(f64::from(step % 5) - 2.0, 1.0))],
    }
}

/// Plays a fight, and returns its demo, its last Snapshot and its peak audio sample.
fn fight(user: &Rc<Sandbox>, presentation: Presentation) -> (Vec<u8>, Snapshot, f32) {
    let mut driver = Driver::playing(user);
    let mut mixer = Mixer::new(8000);
    let mut frame = Framebuffer::new(96, 54);
    let mut samples = [0.0; 128];
    let mut peak = 0.0f32;
    for step in 0..STEPS {
        for input in input_at(step) {
            driver.app.handle_input(input);
        }
        for _ in 0..presentation.frames_per_second / STEPS_PER_SECOND {
            driver.app.advance(1.0 / f64::from(presentation.frames_per_second));
            if presentation.is_shown {
                driver.app.update_sound(&mut mixer);
                mixer.fill(&mut samples);
                peak = samples.iter().fold(peak, |most, sample| most.max(sample.abs()));
                driver.app.draw(&mut frame);
            }
        }
        if presentation.is_interrupted && step % 4 == 1 {
            interrupt(&mut driver, step);
        }
    }
    let last = driver.snapshot();
    (driver.quit(), last, peak)
}

fn interrupt(driver: &mut Driver, step: u32) {
    match step % 3 {
        0 => {
            driver.tap(Button::Escape);
            driver.choose(&["Options", "Picture", "Field of view", "View bob", "Screen flashes"]);
            driver.wait(0.3);
            for _ in 0..3 {
                driver.tap(Button::Escape);
            }
        }
        1 => {
            driver.app.handle_input(Input::FocusLost);
            driver.wait(0.3);
            driver.app.handle_input(Input::FocusGained);
            driver.choose(&["Resume"]);
        }
        _ => {
            for key in [Button::Tab, Button::F5, Button::Backquote, Button::D, Button::Backquote] {
                driver.tap(key);
            }
        }
    }
}

#[test]
fn frame_rate_pauses_menus_sound_and_effects_change_no_hash() {
    let user = user();
    let machines = [("monster_rusher", "400 128 24"), ("monster_gunner", "560 60 24")];
    let spawn = |map: Map, (class, origin)| map.entity(class, &[("origin", origin), ("angle", "180")], Vec::new());
    user.write("halls/levels/first.map", machines.into_iter().fold(hall("Fight"), spawn).text());
    let (expected, last, _) = fight(&user, PLAIN);
    assert_eq!(last.tick.0, 180);
    assert!(last.players[0].fired.0 > 0);
    assert!(last.machines.iter().any(|it| it.position.x < 350.0));
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo"]));

    for frames_per_second in [20, 500] {
        assert!(
            fight(&user, Presentation { frames_per_second, ..PLAIN }).0 == expected,
            "{frames_per_second} frames a second"
        );
    }
    assert!(fight(&user, Presentation { is_interrupted: true, ..PLAIN }).0 == expected, "with pauses and menus");
    for (settings, is_audible) in
        [("", true), ("picture = { view_bob = 0, screen_flashes = 0 }\nsound.volume = 0", false)]
    {
        user.write("config/halfspace/settings.toml", settings);
        let (demo, _, peak) = fight(&user, Presentation { is_shown: true, ..PLAIN });
        assert!(demo == expected, "shown, with `{settings}`");
        assert!(!is_audible || peak > 0.05);
    }
}
