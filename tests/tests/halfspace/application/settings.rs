//! The settings file, and the flags over it.

use halfspace::disk::Disk;
use halfspace_client::Options;
use halfspace_client::options::SETTINGS;
use halfspace_tests::binaries::{failure, success};
use std::rc::Rc;

use super::*;

const FILE: &str = "config/halfspace/settings.toml";

fn turn_music_down(sitting: &mut Sitting) {
    sitting.choose(&["Options", "Sound"]);
    sitting.light("Music");
    sitting.tap(Button::Left);
}

#[test]
fn a_change_keeps_comments_and_later_edits_and_leaves_flags_out() {
    let user = user();
    let mut sitting = Sitting::begin(&user);
    let home =
        Home::new(halfspace::desktop::system(Library::new(None), |_| {}), sitting.app.home().assets.clone(), None);
    let flagged = Options { field_of_view: 120.0, ..Options::default() };
    sitting.app = App::new(home, SettingsFile::in_folder(Rc::new(Disk), Some(user.path("config/halfspace"))), flagged);
    sitting.app.show_front();
    user.write(FILE, "# mine\n[sound]\nmusic = 0.7 # too loud\n[mouse]\ninvert = true\n");
    turn_music_down(&mut sitting);
    let kept = fs::read_to_string(user.path(FILE)).unwrap();
    assert_eq!(kept, "# mine\n[sound]\nmusic = 0.65 # too loud\n[mouse]\ninvert = true\n");
}

#[test]
fn an_unknown_setting_gets_a_guess_only_if_its_own_name_is_like_one() {
    let user = user();
    user.write(FILE, "[picture]\nfov = 90\nmusic = 0.5\n");
    let said = failure(user.game().arg("settings"));
    assert!(
        said.contains("`picture.fov`\n") && said.contains("`picture.music`; did you mean `sound.music`?"),
        "{said}"
    );
}

#[test]
fn bad_lines_are_reported_the_rest_is_used_and_the_file_is_not_overwritten() {
    let user = user();
    let text = "[picture]\nbrightness = 9\nfield_of_veiw = 90\ndither = \nview_bob = 0\n[bindings]\njump = [\"Spcae\"]\nfire = \"Escape\"\n";
    user.write(FILE, text);
    let said = failure(user.game().arg("settings"));
    for fault in [
        "settings.toml:2: picture.brightness: it must be a number from 0.5 to 2.5",
        "settings.toml:3: there is no setting `picture.field_of_veiw`; did you mean `picture.field_of_view`?",
        "settings.toml:4: ",
        "settings.toml:7: bindings.jump: there is no button `Spcae`",
        "settings.toml:8: bindings.fire: Escape always opens the menu",
    ] {
        assert!(said.contains(fault), "{said}");
    }
    let mut sitting = Sitting::begin(&user);
    turn_music_down(&mut sitting);
    assert_eq!(sitting.app.options(), &Options { view_bob: 0.0, music_volume: 0.65, ..Options::default() });
    sitting.end();
    assert_eq!(fs::read_to_string(user.path(FILE)).unwrap(), text);
}

#[test]
fn the_keys_under_a_bad_heading_are_not_given_to_the_section_before() {
    let user = user();
    user.write(FILE, "[mouse]\n[gamepad\ninvert = true\n[sound]\nmusic = 0\n");
    let (options, faults) = SettingsFile::in_folder(Rc::new(Disk), Some(user.path("config/halfspace"))).read();
    assert_eq!((options, faults.len()), (Options { music_volume: 0.0, ..Options::default() }, 1));
}

#[test]
fn a_change_that_could_not_be_kept_is_kept_once_it_can_be() {
    let user = user();
    user.write(FILE, "oops");
    let mut sitting = Sitting::begin(&user);
    turn_music_down(&mut sitting);
    user.write(FILE, "");
    sitting.end();
    assert_eq!(fs::read_to_string(user.path(FILE)).unwrap(), "[sound]\nmusic = 0.65\n");
}

#[test]
fn what_the_command_prints_is_a_file_that_means_the_same_in_any_encoding() {
    let user = user();
    user.write(FILE, "bindings.use = [\"w\", \"3\"]\nnetwork.name = \"Zoë\"\npicture.render_scale = 2.0");
    let printed = success(user.game().arg("settings"));
    assert!(printed.contains("use = [\"W\", \"Key3\"]") && printed.contains("forward = [\"Up\"]"), "{printed}");
    let from_notepad = format!("\u{feff}{}", printed.replace('\n', "\r\n"));
    user.write(FILE, from_notepad.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!(success(user.game().arg("settings")), printed);
}

#[test]
fn the_manual_names_every_option() {
    let manual = include_str!("../../../../docs/playing.md");
    SETTINGS
        .iter()
        .for_each(|setting| assert!(manual.contains(&format!("`{}`", setting.name())), "{}", setting.name()));
}
