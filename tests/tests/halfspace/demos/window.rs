//! `demo play`, driven through its keys and pointer with no window.

use std::rc::Rc;
use std::time::Duration;

use glam::DVec2;
use halfspace::disk::Disk;
use halfspace::level_loading::LevelCache;
use halfspace_client::input::{Button, Input};
use halfspace_client::options::SettingsFile;
use halfspace_client::{App, DemoPlayback, Environment, Options};
use halfspace_engine::render::Framebuffer;
use halfspace_replay::demo::DemoPlayer;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::Snapshot;
use halfspace_tests::binaries::success;

use super::{demo, frames, room, user_with_demo};

fn settle(app: &mut App) -> Snapshot {
    app.advance(0.0);
    while app.is_loading() && !app.is_done() {
        std::thread::sleep(Duration::from_millis(1));
        app.advance(0.0);
    }
    app.game_view().local_player().unwrap().snapshot.clone()
}

fn tap(app: &mut App, button: Button) -> Snapshot {
    app.handle_input(Input::Press(button));
    app.handle_input(Input::Release(button));
    settle(app)
}

fn wait(app: &mut App, quarters: u32) -> Snapshot {
    for _ in 0..quarters {
        app.advance(0.25);
    }
    settle(app)
}

#[test]
fn keys_and_the_pointer_pause_step_speed_rewind_and_seek_across_levels() {
    let user = user_with_demo();
    user.write("tests/other.map", room().world_key("message", "Other").text());
    user.write("tests/two.txt", "level room.map\nhold 400 left jump\nnext other.map\nhold 199 back");
    success(user.game().args(["demo", "run", "tests/two.txt", "--record", "two.demo"]));
    let frames = frames(&mut DemoPlayer::new(demo(&user, "two.demo")).unwrap());
    let at = |number: usize| frames[number].snapshot.clone();

    let environment = Environment::new(
        halfspace::desktop::system(LevelCache::new(Some(user.path("cache"))), |_| {}),
        Assets::built_in(),
        None,
    );
    let app = &mut App::new(environment, SettingsFile::in_folder(Rc::new(Disk), None), Options::default());
    app.start(DemoPlayback::open(Some(&user.path("two.demo")), app.environment()).unwrap());
    assert_eq!([settle(app), wait(app, 2)], [0, 30].map(at));
    assert_eq!([tap(app, Button::Space), wait(app, 4)], [30, 30].map(at));
    assert_eq!([Button::Period, Button::Comma, Button::Comma].map(|key| tap(app, key)), [31, 30, 29].map(at));
    assert_eq!([Button::Up, Button::Space, Button::Right].map(|key| tap(app, key)), [29, 29, 329].map(at));
    assert_eq!((wait(app, 3), app.title()), (at(419), "Halfspace - Other".to_owned()));
    assert_eq!([tap(app, Button::R), wait(app, 1)], [419, 389].map(at));
    assert_eq!([Button::PageDown, Button::PageUp, Button::End].map(|key| tap(app, key)), [401, 0, 600].map(at));

    tap(app, Button::Space);
    app.draw(&mut Framebuffer::new(640, 360));
    app.handle_input(Input::Pointer(DVec2::new(320.0, 30.0)));
    assert_eq!(tap(app, Button::MouseLeft), at(300));
    assert!(!app.captures_mouse());
    assert_eq!((tap(app, Button::F), app.captures_mouse()), (at(300), true));
}
