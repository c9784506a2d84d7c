//! From level to level, through deaths and saves.

use halfspace_tests::binaries::success;

use super::*;

fn pass_results(sitting: &mut Sitting) {
    sitting.hold(Button::W, 3.0);
    assert!(sitting.snapshot().finished);
    sitting.tap(Button::Space);
}

fn die(sitting: &mut Sitting) {
    sitting.enter_in_console("go 320 32 28");
    sitting.wait(1.5);
    assert!(sitting.me().health <= 0);
}

/// The second hall has a deadly corner.
fn user_with_danger() -> Rc<Sandbox> {
    let (user, corner) = (user(), Brush::block([288.0, 0.0, 0.0], [352.0, 64.0, 128.0], "trigger"));
    user.write(
        "halls/levels/second.map",
        hall("Second").entity("trigger_hurt", &[("dmg", "9000")], vec![corner]).text(),
    );
    user
}

#[test]
fn the_campaign_carries_armour_on_to_its_ending_and_is_one_demo_that_verifies() {
    let user = user();
    let mut sitting = Sitting::playing(&user);
    pass_results(&mut sitting);
    assert_eq!((sitting.place().as_str(), sitting.snapshot().tick.0), ("Second", 0));
    assert!(sitting.me().armour > 0);
    pass_results(&mut sitting);
    sitting.wait(1.0);
    assert!(sitting.app.page().is_none(), "the ending comes before the menu");
    sitting.tap(Button::Enter);
    assert_eq!(sitting.rows()[..2], ["Continue", "New game"]);
    sitting.end();
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo"]));
}

#[test]
fn an_exit_to_nowhere_outside_the_campaign_ends_with_its_results() {
    let user = user();
    user.write("halls/levels/campaign.txt", "second\nfirst\n");
    let mut sitting = Sitting::playing(&user);
    pass_results(&mut sitting);
    assert_eq!(sitting.place(), "Menu");
}

#[test]
fn a_broken_next_level_leaves_the_results_up_until_it_is_mended() {
    let user = user();
    user.write("halls/levels/second.map", hall("Leaky").entity("light", &[("origin", "-500 0 0")], Vec::new()).text());
    let mut sitting = Sitting::playing(&user);
    pass_results(&mut sitting);
    assert!(sitting.place() == "First" && sitting.snapshot().finished);
    user.write("halls/levels/second.map", hall("Second").text());
    sitting.tap(Button::Space);
    assert_eq!(sitting.place(), "Second");
}

#[test]
fn one_key_after_a_death_starts_the_level_again_with_what_was_brought_to_it() {
    let mut sitting = Sitting::playing(&user_with_danger());
    pass_results(&mut sitting);
    let start = sitting.snapshot();
    die(&mut sitting);
    sitting.tap(Button::MouseLeft);
    assert_eq!(sitting.snapshot(), start);
}

#[test]
fn a_death_goes_back_to_the_quick_save_which_the_dead_cannot_replace() {
    let mut sitting = Sitting::playing(&user_with_danger());
    pass_results(&mut sitting);
    sitting.hold(Button::W, 0.5);
    sitting.tap(Button::F5);
    let saved = sitting.snapshot();
    for way_back in [Button::MouseLeft, Button::F9] {
        die(&mut sitting);
        sitting.tap(Button::F5);
        sitting.tap(way_back);
        assert_eq!(sitting.snapshot(), saved);
    }
}

#[test]
fn continuing_from_a_slot_plays_on_as_if_the_game_had_never_stopped() {
    let user = user();
    let mut before = Sitting::playing(&user);
    before.hold(Button::W, 1.0);
    before.tap(Button::Escape);
    before.choose(&["Save game", "Slot 3"]);
    before.hold(Button::A, 0.5);
    let expected = before.snapshot();
    before.end();

    let mut after = Sitting::begin(&user);
    after.choose(&["Continue"]);
    after.hold(Button::A, 0.5);
    assert_eq!(after.snapshot(), expected);
    after.tap(Button::Escape);
    after.choose(&["Save game", "Slot 3: First"]);
    assert_eq!(after.rows(), ["Replace it", "Cancel"]);
}

#[test]
fn each_level_has_its_own_autosave_and_a_damaged_save_costs_nothing() {
    let user = user();
    let mut sitting = Sitting::playing(&user);
    pass_results(&mut sitting);
    user.write("data/halfspace/saves/slot-1.save", "not a save");
    sitting.tap(Button::Escape);
    sitting.choose(&["Load game", "Slot 1: cannot be read"]);
    assert!(sitting.app.page().unwrap().text.contains("slot-1.save"));
    sitting.choose(&["OK", "Auto: First"]);
    assert_eq!((sitting.place().as_str(), sitting.me().armour), ("First", 0));
    sitting.end();

    let mut sitting = Sitting::begin(&user);
    sitting.choose(&["Continue"]);
    assert!(sitting.place() == "Second" && sitting.me().armour > 0);
}

#[test]
fn the_next_level_is_compiled_while_this_one_is_played() {
    let user = user();
    let compiled = || {
        fs::read_dir(user.path("cache/levels"))
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| fs::read(entry.path()).ok())
    };
    let is_next = |bytes: Vec<u8>| {
        halfspace_engine::level::Level::from_bytes(&bytes).is_ok_and(|it| it.source().map.contains("Ahead"))
    };
    user.write("halls/levels/campaign.txt", "start\n");
    user.write("halls/levels/start.map", leading_to(hall("Start"), "ahead").text());
    user.write("halls/levels/ahead.map", hall("Ahead").text());
    let mut sitting = Sitting::playing(&user);
    let is_ready = (0..30_000).any(|_| {
        sitting.settle();
        std::thread::sleep(Duration::from_millis(10));
        compiled().any(is_next)
    });
    assert!(is_ready && sitting.place() == "Start");
}
