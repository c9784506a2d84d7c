//! Campaign progression: level changes, deaths and saves.

use halfspace_engine::level::Revision;
use halfspace_replay::demo::Demo;
use halfspace_tests::binaries::success;

use super::*;

fn pass_results(driver: &mut Driver) {
    driver.hold(Button::W, 3.0);
    assert!(driver.snapshot().finished);
    driver.tap(Button::Space);
}

fn die(driver: &mut Driver) {
    driver.enter_in_console("go 320 32 28");
    driver.wait(1.5);
    assert!(driver.me().health <= 0);
}

/// The second level has a lethal `trigger_hurt` in one corner.
fn user_with_danger() -> Rc<Sandbox> {
    let user = user();
    let corner = Brush::block([288.0, 0.0, 0.0], [352.0, 64.0, 128.0], "trigger");
    user.write(
        "halls/levels/second.map",
        hall("Second").entity("trigger_hurt", &[("dmg", "9000")], vec![corner]).text(),
    );
    user
}

#[test]
fn the_campaign_carries_armour_on_to_its_ending_and_is_one_demo_that_verifies() {
    let user = user();
    let mut driver = Driver::playing(&user);
    pass_results(&mut driver);
    assert_eq!(driver.title().as_str(), "Second");
    assert_eq!(driver.snapshot().tick.0, 0);
    assert!(driver.me().armour > 0);
    pass_results(&mut driver);
    driver.wait(1.0);
    assert!(driver.app.menu_page().is_none(), "the ending comes before the menu");
    driver.tap(Button::Enter);
    assert_eq!(driver.rows()[..2], ["Continue", "New game"]);
    driver.quit();
    success(user.game().args(["demo", "verify", "data/halfspace/demos/last.demo"]));
}

#[test]
fn an_exit_to_nowhere_outside_the_campaign_ends_with_its_results() {
    let user = user();
    user.write("halls/levels/campaign.txt", "second\nfirst\n");
    let mut driver = Driver::playing(&user);
    pass_results(&mut driver);
    assert_eq!(driver.title(), "Menu");
}

#[test]
fn a_broken_next_level_leaves_the_results_up_until_it_is_fixed() {
    let user = user();
    user.write("halls/levels/second.map", hall("Leaky").entity("light", &[("origin", "-500 0 0")], Vec::new()).text());
    let mut driver = Driver::playing(&user);
    pass_results(&mut driver);
    assert_eq!(driver.title(), "First");
    assert!(driver.snapshot().finished);
    user.write("halls/levels/second.map", hall("Second").text());
    driver.tap(Button::Space);
    assert_eq!(driver.title(), "Second");
}

#[test]
fn one_key_after_a_death_restarts_the_level_with_the_entry_inventory() {
    let mut driver = Driver::playing(&user_with_danger());
    pass_results(&mut driver);
    let start = driver.snapshot();
    die(&mut driver);
    driver.tap(Button::MouseLeft);
    assert_eq!(driver.snapshot(), start);
}

#[test]
fn a_death_goes_back_to_the_quick_save_which_the_dead_cannot_replace() {
    let mut driver = Driver::playing(&user_with_danger());
    pass_results(&mut driver);
    driver.hold(Button::W, 0.5);
    driver.tap(Button::F5);
    let saved = driver.snapshot();
    for way_back in [Button::MouseLeft, Button::F9] {
        die(&mut driver);
        driver.tap(Button::F5);
        driver.tap(way_back);
        assert_eq!(driver.snapshot(), saved);
    }
}

#[test]
fn continuing_from_a_slot_plays_on_as_if_the_game_had_never_stopped() {
    let user = user();
    let mut before = Driver::playing(&user);
    before.hold(Button::W, 1.0);
    before.tap(Button::Escape);
    before.choose(&["Save game", "Slot 3"]);
    before.hold(Button::A, 0.5);
    let expected = before.snapshot();
    before.quit();

    let mut after = Driver::launch(&user);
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
    let mut driver = Driver::playing(&user);
    pass_results(&mut driver);
    user.write("data/halfspace/saves/slot-1.save", "not a save");
    driver.tap(Button::Escape);
    driver.choose(&["Load game", "Slot 1: cannot be read"]);
    assert!(driver.app.menu_page().unwrap().text.contains("slot-1.save"));
    driver.choose(&["OK", "Auto: First"]);
    assert_eq!(driver.title().as_str(), "First");
    assert_eq!(driver.me().armour, 0);
    driver.quit();

    let mut driver = Driver::launch(&user);
    driver.choose(&["Continue"]);
    assert_eq!(driver.title(), "Second");
    assert!(driver.me().armour > 0);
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
    let mut driver = Driver::playing(&user);
    let is_ready = (0..30_000).any(|_| {
        driver.finish_loading();
        std::thread::sleep(Duration::from_millis(10));
        compiled().any(is_next)
    });
    assert!(is_ready);
    assert_eq!(driver.title(), "Start");
}

/// The table rows of a weapon and its own ammunition.
fn weapon_rows(name: &str) -> String {
    format!("[ammo.{name}]\nlike = \"cells\"\n[weapon.{name}]\nlike = \"beam\"\nclasses = []\nammo = \"{name}\"\n")
}

/// A user with a save of revision 1 in which the player holds a mod's weapon. The mod has since gained another, which
/// takes the first one's index as a later built-in row would.
fn user_with_old_save() -> Rc<Sandbox> {
    let user = user();
    user.write("halls/rules/arms.toml", weapon_rows("torch"));
    user.write("save.txt", "revision 1\nlevel first\ngive weapon_torch\nsave old.save");
    success(user.game().args(["demo", "run", "save.txt", "--mod", "halls"]));
    user.write("data/halfspace/saves/slot-1.save", fs::read(user.path("old.save")).unwrap());
    user.write("halls/rules/arms.toml", ["drill", "torch"].map(weapon_rows).concat());
    user
}

fn revisions(user: &Sandbox, demo: &str) -> Vec<Revision> {
    let demo = Demo::from_bytes(&fs::read(user.path(demo)).unwrap()).unwrap();
    demo.bundles.iter().map(|bundle| bundle.revision()).collect()
}

#[test]
fn an_old_save_goes_on_to_a_level_of_the_latest_revision_with_the_same_weapons_by_name() {
    let user = user_with_old_save();
    let mut driver = Driver::launch(&user);
    driver.choose(&["Continue"]);
    pass_results(&mut driver);
    assert_eq!(driver.title(), "Second");

    let rules = Assets::built_in().with_mods(&[user.path("halls")]).unwrap().rules_at(Revision::LATEST).unwrap();
    let me = driver.me();
    let weapons: Vec<&str> = me.weapons.iter().map(|weapon| &*rules[weapon].name).collect();
    assert_eq!(weapons, ["wrench", "shotgun", "torch"]);
    assert_eq!(rules[me.weapon].name, "torch");
    assert_eq!(["drill", "torch"].map(|name| me.ammo[rules.ammo.find(name).unwrap().index()]), [0, 30]);
    assert_eq!(me.armour, 100);
    driver.wait(0.1);
    driver.quit();
    let demo = "data/halfspace/demos/last.demo";
    assert_eq!(revisions(&user, demo), [Revision::R1, Revision::LATEST]);
    success(user.game().args(["demo", "verify", demo]));
}

#[test]
fn an_old_save_goes_on_under_its_own_revision_and_tables_in_a_script() {
    let user = user_with_old_save();
    user.write("on.txt", "load old.save\nhold 180 forward\nnext\nexpect has weapon_torch\nexpect armour == 100");
    success(user.game().args(["demo", "run", "on.txt", "--mod", "halls", "--record", "on.demo"]));
    assert_eq!(revisions(&user, "on.demo"), [Revision::R1; 2]);
}
