//! Menus by keys and by mouse.

use glam::DVec2;
use halfspace_client::present::menu::Value;
use halfspace_client::{Action, Options};

use super::*;

/// Moves the pointer down the window until the row of this label lights, and gives its height.
fn point_at(sitting: &mut Sitting, x: f64, label: &str) -> f64 {
    sitting.picture();
    sitting.tap(Button::End);
    let found = (0..360).map(f64::from).find(|&y| {
        sitting.app.hear(Input::Pointer(DVec2::new(x, y)));
        sitting.lit() == label
    });
    found.unwrap_or_else(|| panic!("the pointer never lit `{label}`"))
}

#[test]
fn the_mouse_alone_opens_pages_drags_a_slider_and_goes_back() {
    let mut sitting = Sitting::begin(&user());
    for (x, label) in [(100.0, "Options"), (300.0, "Sound")] {
        point_at(&mut sitting, x, label);
        sitting.tap(Button::MouseLeft);
    }
    let y = point_at(&mut sitting, 150.0, "Music");
    sitting.tap(Button::MouseLeft);
    assert_eq!(sitting.app.options().music_volume, Options::default().music_volume, "a label is not a slider");
    let volumes = [Input::Pointer(DVec2::new(416.0, y)), Input::Press(Button::MouseLeft), Input::Pointer(DVec2::ZERO)]
        .map(|input| {
            sitting.app.hear(input);
            sitting.app.options().music_volume
        });
    assert_eq!(volumes[1..], [0.5, 0.0]);
    sitting.app.hear(Input::Release(Button::MouseLeft));
    sitting.tap(Button::MouseRight);
    assert_eq!((sitting.place().as_str(), sitting.lit().as_str()), ("Options", "Sound"));
}

#[test]
fn a_key_is_rebound_at_once_and_for_the_next_sitting() {
    let user = user();
    let mut sitting = Sitting::playing(&user);
    sitting.tap(Button::Escape);
    sitting.choose(&["Options", "Mouse and keys", "Forward"]);
    sitting.tap(Button::E);
    sitting.choose(&["Back"]);
    (0..4).for_each(|_| sitting.tap(Button::Escape));
    sitting.hold(Button::E, 0.5);
    assert!(sitting.me().position.x > 128.0);
    sitting.end();

    let bindings = Sitting::begin(&user).app.options().bindings.clone();
    assert_eq!([Button::E, Button::S].map(|key| bindings.action(key)), [Some(Action::Forward), Some(Action::Back)]);
    assert_eq!(bindings.buttons(Action::Use), [Button::PadWest]);
}

#[test]
fn losing_the_focus_pauses_and_frees_the_mouse_and_the_click_that_resumes_fires_nothing() {
    let mut sitting = Sitting::playing(&user());
    sitting.wait(1.0);
    assert!(sitting.app.holds_mouse());
    sitting.app.hear(Input::FocusLost);
    sitting.wait(1.0);
    assert!(!sitting.app.holds_mouse() && sitting.snapshot().tick.0 == 60);
    sitting.app.hear(Input::FocusGained);
    point_at(&mut sitting, 100.0, "Resume");
    sitting.hold(Button::MouseLeft, 1.0);
    assert!(sitting.app.holds_mouse() && sitting.snapshot().tick.0 == 120 && sitting.me().fired.0 == 0);
}

#[test]
fn leaving_asks_first_only_when_play_would_be_lost() {
    let mut sitting = Sitting::playing(&user());
    sitting.wait(30.0);
    sitting.tap(Button::Escape);
    sitting.choose(&["Quit", "Cancel", "Resume"]);
    sitting.tap(Button::F5);
    sitting.tap(Button::Escape);
    sitting.choose(&["Quit"]);
    assert!(sitting.app.is_done());
}

#[test]
fn a_field_takes_text_refuses_a_bad_port_and_hides_a_password() {
    let mut sitting = Sitting::begin(&user());
    sitting.choose(&["Multiplayer", "Host a game", "Port"]);
    sitting.type_text("9");
    sitting.tap(Button::Enter);
    assert!(sitting.app.page().unwrap().is_editing);
    (0..3).for_each(|_| sitting.tap(Button::Backspace));
    sitting.tap(Button::Enter);
    sitting.choose(&["Password"]);
    sitting.type_text("hush");
    sitting.tap(Button::Enter);
    let page = sitting.app.page().unwrap();
    assert_eq!((sitting.app.options().port, &page.rows[page.selected].value), (269, &Value::Field("****".into())));
    assert_eq!(
        fs::read_to_string(sitting.user.path("config/halfspace/settings.toml")).unwrap(),
        "[network]\nport = 269\n"
    );
}

#[test]
fn a_mod_that_is_switched_on_adds_its_levels_and_a_broken_one_is_refused() {
    let user = user();
    user.write("data/halfspace/mods/extra/levels/annex.map", hall("The annex").text());
    user.write("data/halfspace/mods/wrong/rules/bad.toml", "[weapon.shotgun]\ninterval = \"soon\"\n");
    let mut sitting = Sitting::begin(&user);
    sitting.choose(&["Levels and mods", "Mods", "wrong"]);
    assert!(sitting.app.page().unwrap().text.contains("bad.toml:2"));
    sitting.choose(&["OK", "extra", "Back", "Annex", "Hard"]);
    assert_eq!(sitting.place(), "The annex");
    assert_eq!(Sitting::begin(&user).app.options().mods, ["extra"]);
}

#[test]
fn every_page_is_drawn_in_a_window_of_any_size() {
    let mut sitting = Sitting::begin(&user());
    let paths = [
        &["New game"][..],
        &["Levels and mods", "Mods"],
        &["Load game"],
        &["Multiplayer", "Host"],
        &["Demos"],
        &["Options", "Gamepad"],
    ];
    for path in paths {
        for label in path {
            let before = sitting.picture();
            sitting.choose(&[label]);
            for [width, height] in [[1, 1], [40, 700], [700, 40], [320, 200]] {
                sitting.app.draw(&mut Framebuffer::new(width, height));
                [Input::Pointer(DVec2::splat(20.0)), Input::Press(Button::WheelDown)]
                    .into_iter()
                    .for_each(|input| sitting.app.hear(input));
                sitting.app.hear(Input::Release(Button::WheelDown));
            }
            assert!(sitting.picture() != before, "{label}");
        }
        path.iter().for_each(|_| sitting.tap(Button::Escape));
    }
}
