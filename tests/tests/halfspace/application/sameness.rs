//! Nothing about how a game is shown changes it: the same hands make the same demo, hash for hash.

use glam::DVec2;
use halfspace_client::input::Stick;
use halfspace_engine::audio::Mixer;
use halfspace_tests::binaries::success;

use super::*;

/// Every frame rate that is tried has a frame at each twentieth of a second, so the hands move only then.
const BEATS_PER_SECOND: u32 = 20;
const BEATS: u32 = 60;

#[derive(Clone, Copy)]
struct Manner {
    frames_per_second: u32,
    is_shown: bool,
    is_interrupted: bool,
}

const PLAIN: Manner = Manner { frames_per_second: 60, is_shown: false, is_interrupted: false };

fn hands(beat: u32) -> Vec<Input> {
    match beat {
        0 => vec![Input::Press(Button::W), Input::Press(Button::MouseLeft)],
        7 => vec![Input::Release(Button::W), Input::Press(Button::Space), Input::Release(Button::Space)],
        16 => vec![Input::Stick(Stick::Left, DVec2::new(0.5, -0.3)), Input::Stick(Stick::Right, DVec2::new(0.3, 0.2))],
        30 => vec![Input::Press(Button::Left), Input::Press(Button::WheelUp), Input::Release(Button::WheelUp)],
        _ => vec![Input::Motion(DVec2::new(f64::from(beat % 5) - 2.0, 1.0))],
    }
}

/// The demo of a fight, its last Snapshot, and the loudest that it was.
fn fight(user: &Rc<Sandbox>, manner: Manner) -> (Vec<u8>, Snapshot, f32) {
    let (mut sitting, mut mixer) = (Sitting::playing(user), Mixer::new(8000));
    let (mut frame, mut samples, mut loudest) = (Framebuffer::new(96, 54), [0.0; 128], 0.0f32);
    for beat in 0..BEATS {
        hands(beat).into_iter().for_each(|input| sitting.app.hear(input));
        for _ in 0..manner.frames_per_second / BEATS_PER_SECOND {
            sitting.app.advance(1.0 / f64::from(manner.frames_per_second));
            if manner.is_shown {
                sitting.app.sound(&mut mixer);
                mixer.fill(&mut samples);
                loudest = samples.iter().fold(loudest, |most, sample| most.max(sample.abs()));
                sitting.app.draw(&mut frame);
            }
        }
        if manner.is_interrupted && beat % 4 == 1 {
            interrupt(&mut sitting, beat);
        }
    }
    let last = sitting.snapshot();
    (sitting.end(), last, loudest)
}

fn interrupt(sitting: &mut Sitting, beat: u32) {
    match beat % 3 {
        0 => {
            sitting.tap(Button::Escape);
            sitting.choose(&["Options", "Picture", "Field of view", "View bob", "Screen flashes"]);
            sitting.wait(0.3);
            (0..3).for_each(|_| sitting.tap(Button::Escape));
        }
        1 => {
            sitting.app.hear(Input::FocusLost);
            sitting.wait(0.3);
            sitting.app.hear(Input::FocusGained);
            sitting.choose(&["Resume"]);
        }
        _ => [Button::Tab, Button::F5, Button::Backquote, Button::D, Button::Backquote]
            .into_iter()
            .for_each(|key| sitting.tap(key)),
    }
}

#[test]
fn frame_rate_pauses_menus_sound_and_effects_change_no_hash() {
    let user = user();
    let machines = [("monster_rusher", "400 128 24"), ("monster_gunner", "560 60 24")];
    let place = |map: Map, (class, origin)| map.entity(class, &[("origin", origin), ("angle", "180")], Vec::new());
    user.write("halls/levels/first.map", machines.into_iter().fold(hall("Fight"), place).text());
    let (expected, last, _) = fight(&user, PLAIN);
    assert!(last.tick.0 == 180 && last.players[0].fired.0 > 0 && last.machines.iter().any(|it| it.position.x < 350.0));
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo"]));

    for frames_per_second in [20, 500] {
        assert!(
            fight(&user, Manner { frames_per_second, ..PLAIN }).0 == expected,
            "{frames_per_second} frames a second"
        );
    }
    assert!(fight(&user, Manner { is_interrupted: true, ..PLAIN }).0 == expected, "with pauses and menus");
    for (settings, is_heard) in
        [("", true), ("picture = { view_bob = 0, screen_flashes = 0 }\nsound.volume = 0", false)]
    {
        user.write("config/halfspace/settings.toml", settings);
        let (demo, _, loudest) = fight(&user, Manner { is_shown: true, ..PLAIN });
        assert!(demo == expected, "shown, with `{settings}`");
        assert!(!is_heard || loudest > 0.05);
    }
}
