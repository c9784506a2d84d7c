//! Joining and hosting from the menu, with a mock resolver and servers on the loopback interface.

use std::net::{Ipv4Addr, SocketAddr};
use std::rc::Rc;
use std::sync::{Barrier, Mutex};

use halfspace::desktop::UdpNetwork;
use halfspace::level_loading::LevelCache;
use halfspace::server::Socket;
use halfspace_client::input::{Button, Input};
use halfspace_tests::binaries::Sandbox;

use super::{Driver, hall, user};

/// Launches the application with `resolver`, and opens the page that joins `foundry.test`.
fn joining(user: &Rc<Sandbox>, resolver: fn(&str) -> Result<SocketAddr, String>) -> Driver {
    user.write("config/halfspace/settings.toml", "[network]\naddress = \"foundry.test\"\n");
    let network = Rc::new(UdpNetwork { level_cache: LevelCache::new(None), resolver });
    let mut driver = Driver::launch_with(user, |system| system.network = network);
    driver.choose(&["Multiplayer", "Join a game"]);
    driver.select("Join");
    driver
}

fn free_port() -> u16 {
    Socket::listen((Ipv4Addr::LOCALHOST, 0).into()).unwrap().address().unwrap().port()
}

/// Launches the application, and opens the page that hosts the campaign.
pub(super) fn hosting(user: &Rc<Sandbox>) -> Driver {
    user.write("config/halfspace/settings.toml", format!("[network]\nport = {}\nbots = 0\n", free_port()));
    let mut driver = Driver::launch(user);
    driver.choose(&["Multiplayer", "Host a game", "Game"]);
    driver.select("Start");
    driver
}

/// Presses Enter, and runs frames until the game has begun or failed.
pub(super) fn confirm(driver: &mut Driver) {
    driver.app.handle_input(Input::Press(Button::Enter));
    while driver.app.is_loading() {
        std::thread::sleep(std::time::Duration::from_millis(2));
        driver.app.advance(0.002);
    }
}

#[test]
fn frames_go_on_during_a_look_up_and_escape_cancels_it() {
    static ANSWER: Barrier = Barrier::new(2);
    let mut driver = joining(&user(), |_| {
        ANSWER.wait();
        Err("too late".into())
    });
    driver.app.handle_input(Input::Press(Button::Enter));
    driver.wait(30.0);
    assert!(driver.app.is_loading());
    driver.tap(Button::Escape);
    assert!(!driver.app.is_loading());
    ANSWER.wait();
    driver.wait(0.1);
    assert_eq!(driver.rows()[0], "New game");
}

#[test]
fn a_name_that_is_not_found_is_an_error_dialog() {
    let mut driver = joining(&user(), |_| Err("no such host".into()));
    confirm(&mut driver);
    assert_eq!(driver.app.menu_page().unwrap().text, "foundry.test: no such host");
}

#[test]
fn a_name_is_looked_up_and_its_server_joined() {
    static ADDRESS: Mutex<Option<SocketAddr>> = Mutex::new(None);
    let user = user();
    user.write("remote.map", hall("Remote").text());
    let server = user.serve("remote.map");
    *ADDRESS.lock().unwrap() = server.address.parse().ok();
    let mut driver =
        joining(&user, |name| ADDRESS.lock().unwrap().filter(|_| name == "foundry.test").ok_or_else(String::new));
    confirm(&mut driver);
    assert_eq!(driver.title(), "Remote");
}

#[test]
fn a_hosted_game_begins_and_frees_its_port_when_it_is_cancelled() {
    let mut driver = hosting(&user());
    driver.app.handle_input(Input::Press(Button::Enter));
    assert!(driver.app.is_loading());
    driver.tap(Button::Escape);
    driver.choose(&["Multiplayer", "Host a game"]);
    driver.select("Start");
    confirm(&mut driver);
    assert_eq!(driver.title(), "First");
}

#[test]
fn the_host_is_told_where_its_first_level_leaks() {
    let user = user();
    user.write("halls/levels/first.map", hall("First").entity("item_shells", &[("origin", "-99 0 0")], vec![]).text());
    let mut driver = hosting(&user);
    confirm(&mut driver);
    let text = &driver.app.menu_page().unwrap().text;
    assert!(text.contains("first.map:"), "{text}");
    assert!(text.contains("leak"), "{text}");
}
