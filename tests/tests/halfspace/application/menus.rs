//! Menus by keys and by mouse.

use glam::DVec2;
use halfspace_client::present::menu::Value;
use halfspace_client::{Action, Options};

use super::*;

/// Moves the pointer down the window until the row with this label is selected, and returns its y.
fn point_at(driver: &mut Driver, x: f64, label: &str) -> f64 {
    driver.picture();
    driver.tap(Button::End);
    let found = (0..360).map(f64::from).find(|&y| {
        driver.app.handle_input(Input::Pointer(DVec2::new(x, y)));
        driver.selected() == label
    });
    found.unwrap_or_else(|| panic!("the pointer never selected `{label}`"))
}

#[test]
fn the_mouse_alone_opens_pages_drags_a_slider_and_goes_back() {
    let mut driver = Driver::launch(&user());
    for (x, label) in [(100.0, "Options"), (300.0, "Sound")] {
        point_at(&mut driver, x, label);
        driver.tap(Button::MouseLeft);
    }
    let y = point_at(&mut driver, 150.0, "Music");
    driver.tap(Button::MouseLeft);
    assert_eq!(driver.app.options().music_volume, Options::default().music_volume, "a label is not a slider");
    let volumes = [Input::Pointer(DVec2::new(416.0, y)), Input::Press(Button::MouseLeft), Input::Pointer(DVec2::ZERO)]
        .map(|input| {
            driver.app.handle_input(input);
            driver.app.options().music_volume
        });
    assert_eq!(volumes[1..], [0.5, 0.0]);
    driver.app.handle_input(Input::Release(Button::MouseLeft));
    driver.tap(Button::MouseRight);
    assert_eq!(driver.title().as_str(), "Options");
    assert_eq!(driver.selected().as_str(), "Sound");
}

#[test]
fn a_rebound_key_works_at_once_and_after_a_relaunch() {
    let user = user();
    let mut driver = Driver::playing(&user);
    driver.tap(Button::Escape);
    driver.choose(&["Options", "Mouse and keys", "Forward"]);
    driver.tap(Button::E);
    driver.choose(&["Back"]);
    for _ in 0..4 {
        driver.tap(Button::Escape);
    }
    driver.hold(Button::E, 0.5);
    assert!(driver.me().position.x > 128.0);
    driver.quit();

    let bindings = Driver::launch(&user).app.options().bindings.clone();
    assert_eq!([Button::E, Button::S].map(|key| bindings.action(key)), [Some(Action::Forward), Some(Action::Back)]);
    assert_eq!(bindings.buttons(Action::Use), [Button::PadWest]);
}

#[test]
fn losing_the_focus_pauses_and_frees_the_mouse_and_the_click_that_resumes_fires_nothing() {
    let mut driver = Driver::playing(&user());
    driver.wait(1.0);
    assert!(driver.app.captures_mouse());
    driver.app.handle_input(Input::FocusLost);
    driver.wait(1.0);
    assert!(!driver.app.captures_mouse());
    assert_eq!(driver.snapshot().tick.0, 60);
    driver.app.handle_input(Input::FocusGained);
    point_at(&mut driver, 100.0, "Resume");
    driver.hold(Button::MouseLeft, 1.0);
    assert!(driver.app.captures_mouse());
    assert_eq!(driver.snapshot().tick.0, 120);
    assert_eq!(driver.me().fired.0, 0);
}

#[test]
fn leaving_asks_first_only_when_play_would_be_lost() {
    let mut driver = Driver::playing(&user());
    driver.wait(30.0);
    driver.tap(Button::Escape);
    driver.choose(&["Quit", "Cancel", "Resume"]);
    driver.tap(Button::F5);
    driver.tap(Button::Escape);
    driver.choose(&["Quit"]);
    assert!(driver.app.is_done());
}

#[test]
fn a_field_takes_text_refuses_a_bad_port_and_hides_a_password() {
    let mut driver = Driver::launch(&user());
    driver.choose(&["Multiplayer", "Host a game", "Port"]);
    driver.type_text("9");
    driver.tap(Button::Enter);
    assert!(driver.app.menu_page().unwrap().is_editing);
    for _ in 0..3 {
        driver.tap(Button::Backspace);
    }
    driver.tap(Button::Enter);
    driver.choose(&["Password"]);
    driver.type_text("hush");
    driver.tap(Button::Enter);
    let page = driver.app.menu_page().unwrap();
    assert_eq!(driver.app.options().port, 269);
    assert_eq!(&page.rows[page.selected].value, &Value::TextField("****".into()));
    assert_eq!(
        fs::read_to_string(driver.user.path("config/halfspace/settings.toml")).unwrap(),
        "[network]\nport = 269\n"
    );
}

#[test]
fn a_mod_that_is_switched_on_adds_its_levels_and_a_broken_one_is_refused() {
    let user = user();
    user.write("data/halfspace/mods/extra/levels/annex.map", hall("The annex").text());
    user.write("data/halfspace/mods/wrong/rules/bad.toml", "[weapon.shotgun]\ninterval = \"soon\"\n");
    let mut driver = Driver::launch(&user);
    driver.choose(&["Levels and mods", "Mods", "wrong"]);
    assert!(driver.app.menu_page().unwrap().text.contains("bad.toml:2"));
    driver.choose(&["OK", "extra", "Back", "Annex", "Hard"]);
    assert_eq!(driver.title(), "The annex");
    assert_eq!(Driver::launch(&user).app.options().mods, ["extra"]);
}

#[test]
fn every_page_is_drawn_in_a_window_of_any_size() {
    let mut driver = Driver::launch(&user());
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
            let before = driver.picture();
            driver.choose(&[label]);
            for [width, height] in [[1, 1], [40, 700], [700, 40], [320, 200]] {
                driver.app.draw(&mut Framebuffer::new(width, height));
                for input in [Input::Pointer(DVec2::splat(20.0)), Input::Press(Button::WheelDown)] {
                    driver.app.handle_input(input);
                }
                driver.app.handle_input(Input::Release(Button::WheelDown));
            }
            assert!(driver.picture() != before, "{label}");
        }
        for _ in path {
            driver.tap(Button::Escape);
        }
    }
}
