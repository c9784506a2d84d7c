//! The settings file, and the flags that override it.

use std::rc::Rc;

use halfspace::disk::Disk;
use halfspace_client::Options;
use halfspace_client::options::SETTINGS;
use halfspace_engine::render::{Effect, Effects};
use halfspace_tests::binaries::{failure, success};

use super::*;

const FILE: &str = "config/halfspace/settings.toml";

fn turn_music_down(driver: &mut Driver) {
    driver.choose(&["Options", "Sound"]);
    driver.select("Music");
    driver.tap(Button::Left);
}

#[test]
fn a_change_keeps_comments_and_later_edits_and_leaves_flags_out() {
    let user = user();
    let mut driver = Driver::launch(&user);
    let environment = Environment::new(
        halfspace::desktop::system(LevelCache::new(None), |_| {}),
        driver.app.environment().assets.clone(),
        None,
    );
    let flagged = Options { field_of_view: 120.0, ..Options::default() };
    driver.app =
        App::new(environment, SettingsFile::in_folder(Rc::new(Disk), Some(user.path("config/halfspace"))), flagged);
    driver.app.show_main_menu();
    user.write(FILE, "# mine\n[sound]\nmusic = 0.7 # too loud\n[mouse]\ninvert = true\n");
    turn_music_down(&mut driver);
    let kept = fs::read_to_string(user.path(FILE)).unwrap();
    assert_eq!(kept, "# mine\n[sound]\nmusic = 0.65 # too loud\n[mouse]\ninvert = true\n");
}

#[test]
fn an_unknown_setting_gets_a_suggestion_only_if_its_key_is_similar() {
    let user = user();
    user.write(FILE, "[picture]\nfov = 90\nmusic = 0.5\n");
    let output = failure(user.game().arg("settings"));
    assert!(output.contains("`picture.fov`\n"), "{output}");
    assert!(output.contains("`picture.music`; did you mean `sound.music`?"), "{output}");
}

#[test]
fn bad_lines_are_reported_the_rest_is_used_and_the_file_is_not_overwritten() {
    let user = user();
    let text = "[picture]\nbrightness = 9\nfield_of_veiw = 90\ndither = \nview_bob = 0\n[bindings]\njump = [\"Spcae\"]\nfire = \"Escape\"\n";
    user.write(FILE, text);
    let output = failure(user.game().arg("settings"));
    for fault in [
        "settings.toml:2: picture.brightness: it must be a number from 0.5 to 2.5",
        "settings.toml:3: there is no setting `picture.field_of_veiw`; did you mean `picture.field_of_view`?",
        "settings.toml:4: ",
        "settings.toml:7: bindings.jump: there is no button `Spcae`",
        "settings.toml:8: bindings.fire: Escape always opens the menu",
    ] {
        assert!(output.contains(fault), "{output}");
    }
    let mut driver = Driver::launch(&user);
    turn_music_down(&mut driver);
    assert_eq!(driver.app.options(), &Options { view_bob: 0.0, music_volume: 0.65, ..Options::default() });
    driver.quit();
    assert_eq!(fs::read_to_string(user.path(FILE)).unwrap(), text);
}

#[test]
fn the_keys_under_a_bad_heading_are_not_given_to_the_section_before() {
    let user = user();
    user.write(FILE, "[mouse]\n[gamepad\ninvert = true\n[sound]\nmusic = 0\n");
    let (options, faults) = SettingsFile::in_folder(Rc::new(Disk), Some(user.path("config/halfspace"))).read();
    assert_eq!(options, Options { music_volume: 0.0, ..Options::default() });
    assert_eq!(faults.len(), 1);
}

#[test]
fn a_change_that_could_not_be_written_is_written_once_the_file_is_valid() {
    let user = user();
    user.write(FILE, "oops");
    let mut driver = Driver::launch(&user);
    turn_music_down(&mut driver);
    user.write(FILE, "");
    driver.quit();
    assert_eq!(fs::read_to_string(user.path(FILE)).unwrap(), "[sound]\nmusic = 0.65\n");
}

#[test]
fn printed_settings_round_trip_in_any_encoding() {
    let user = user();
    user.write(FILE, "bindings.use = [\"w\", \"3\"]\nnetwork.name = \"Zoë\"\npicture.render_scale = 2.0");
    let printed = success(user.game().arg("settings"));
    assert!(printed.contains("use = [\"W\", \"Key3\"]"), "{printed}");
    assert!(printed.contains("forward = [\"Up\"]"), "{printed}");
    let from_notepad = format!("\u{feff}{}", printed.replace('\n', "\r\n"));
    user.write(FILE, from_notepad.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!(success(user.game().arg("settings")), printed);
}

#[test]
fn the_menus_quality_and_single_effects_are_saved_and_reach_the_renderer() {
    let user = user();
    user.write(FILE, "[effects]\nrelief = false\n");
    let mut driver = Driver::launch(&user);
    driver.choose(&["Options", "Picture", "Quality"]);
    driver.tap(Button::Escape);
    driver.choose(&["Light effects"]);
    driver.select("Bloom");
    driver.tap(Button::Left);
    assert_eq!(
        driver.app.options().render_settings().effects,
        Effects::ALL.without(Effect::Relief).without(Effect::Bloom)
    );
    driver.quit();
    let expected = "[effects]\nrelief = false\nbloom = \"off\"\n\n[picture]\nquality = \"full\"\n";
    assert_eq!(fs::read_to_string(user.path(FILE)).unwrap(), expected);
}

#[test]
fn a_quality_that_there_is_not_is_reported_with_those_that_there_are() {
    let user = user();
    user.write(FILE, "picture.quality = \"ultra\"");
    let output = failure(user.game().arg("settings"));
    assert!(output.contains("picture.quality: it must be one of \"plain\", \"standard\", \"full\""), "{output}");
}

#[test]
fn the_manual_names_every_option() {
    let manual = include_str!("../../../../docs/playing.md");
    for setting in SETTINGS {
        assert!(manual.contains(&format!("`{}`", setting.name())), "{}", setting.name());
    }
}
