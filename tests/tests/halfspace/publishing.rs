//! `halfspace publish`, and the browser player on what it writes. The player runs natively here, so that no browser and
//! no WebAssembly is needed: `.ci/browser-test` has those.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;

use assert_cmd::Command;
use flate2::read::GzDecoder;
use halfspace_replay::demo::Demo;
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_web::site::{Manifest, SiteFile};
use halfspace_web::{DemoRunner, Player, UserFiles};
use serde_json::Value;

const TEMPLATE: &str = include_str!("../../../game/web/page/index.html");
/// Walking forward ends it.
const HALL: &str = r#"carve(box([0, 0, 0], [256, 128, 128]));
world(#{ message: "A <b>hall</b> </script>" });
entity("info_player_start", [64, 64, 24]);
entity("trigger_changelevel", box([224, 0, 0], [256, 128, 64]).paint("trigger"), #{ map: "cell" });"#;
const CELL: &str = r#"carve(box([0, 0, 0], [128, 128, 128]));
entity("info_player_start", [32, 96, 24]);"#;
const TABLE: &str = "[machine.gunner]\nhealth = 7\n";

/// A mapper with a mod of two levels, and a player that has no module.
fn mapper() -> Sandbox {
    let user = Sandbox::new();
    user.write("player/index.html", TEMPLATE);
    user.write("player/version.txt", env!("CARGO_PKG_VERSION"));
    user.write("player/main.js", "");
    user.write("player/halfspace.wasm", "");
    user.write("mine/levels/hall.rhai", HALL);
    user.write("mine/levels/cell.rhai", CELL);
    user.write("mine/rules/weak.toml", TABLE);
    user
}

fn publish(user: &Sandbox, words: &str) -> Command {
    let mut command = user.game();
    command.args(["publish", "--player", "player"]).args(words.split(' '));
    command
}

/// Does what the page does.
struct Page<'a> {
    user: &'a Sandbox,
    manifest: String,
    player: Player,
}

impl<'a> Page<'a> {
    fn open(user: &'a Sandbox, files: &UserFiles) -> Self {
        let html = fs::read_to_string(user.path("site/index.html")).unwrap();
        let json = html.split_once("id=\"manifest\">").unwrap().1.split_once("</script>").unwrap().0;
        let mods = download(user, &Manifest::parse(json).unwrap().mods);
        let mut page = Self { user, manifest: json.into(), player: Player::open(json, &mods, files, 48_000).unwrap() };
        page.run(5);
        page
    }

    fn run(&mut self, frames: u32) {
        for _ in 0..frames {
            self.player.advance(1.0 / 60.0);
            for file in serde_json::from_str::<Vec<SiteFile>>(&self.player.take_requests()).unwrap() {
                self.player.download_done(&file.path, download(self.user, &file));
            }
        }
    }

    fn press(&mut self, codes: &str) {
        for code in codes.split(' ') {
            self.player.key(code, true);
            self.player.key(code, false);
            self.run(5);
        }
    }

    fn status(&self) -> Value {
        serde_json::from_str(&self.player.status()).unwrap()
    }
}

fn download(user: &Sandbox, file: &SiteFile) -> Vec<u8> {
    let mut bytes = Vec::new();
    GzDecoder::new(File::open(user.path("site").join(&file.path)).unwrap()).read_to_end(&mut bytes).unwrap();
    bytes
}

fn contains(bytes: &[u8], text: &str) -> bool {
    bytes.windows(text.len()).any(|window| window == text.as_bytes())
}

#[test]
fn a_published_mod_is_played_through_its_exit_and_continued_and_its_demo_verifies() {
    let user = mapper();
    user.write("mine/models/secret.blend", "private");
    let output = publish(&user, "mine/levels/hall.rhai -o site").assert().success().get_output().clone();
    assert!(contains(&output.stderr, "left out, as the game reads no such file: models/secret.blend"));
    let html = fs::read_to_string(user.path("site/index.html")).unwrap();
    assert!(html.contains("<h1>A &lt;b&gt;hall&lt;/b&gt; &lt;/script&gt;</h1>"));
    assert!(!html.contains("<b>"));

    let files = UserFiles::empty();
    let mut page = Page::open(&user, &files);
    let manifest = Manifest::parse(&page.manifest).unwrap();
    let mods = download(&user, &manifest.mods);
    assert!(contains(&mods, TABLE));
    assert!(!contains(&mods, "private"));
    assert!(page.status()["game"].is_object(), "no demo plays behind the menu");
    page.press("ArrowDown Enter");
    assert_eq!(page.status()["menu"]["rows"], serde_json::json!(["Other levels", "Hall", "Cell"]));
    page.press("Enter Enter");
    page.player.key("KeyW", true);
    page.run(120);
    page.player.key("KeyW", false);
    page.press("Enter Escape");
    assert!(files.paths().contains(&"saves/auto-cell.save".into()), "{:?}", files.paths());

    page.player.flush_recording();
    let demo = files.bytes("demos/last.demo").unwrap();
    user.write("run.demo", &demo);
    let verified: Value =
        serde_json::from_str(&success(user.game().args(["demo", "verify", "run.demo", "--json"]))).unwrap();
    let mut runner = DemoRunner::open(&page.manifest, &mods, &demo).unwrap();
    while let Some(index) = runner.wanted_level().unwrap() {
        runner.add_level(&download(&user, &manifest.levels[index].file)).unwrap();
    }
    assert_eq!(Demo::from_bytes(&demo).unwrap().parts.len(), 2, "the second level's few ticks are missing");
    assert_eq!(runner.verify().unwrap(), verified["files"][0]["ticks"]);

    let mut page = Page::open(&user, &files);
    page.press("Enter");
    assert_eq!(page.status()["game"]["position"][1], 96.0);

    // The mapper changes the level, and the player's save is of the old one.
    user.write("mine/levels/cell.rhai", CELL.replace("96", "64"));
    success(&mut publish(&user, "mine/levels/hall.rhai -o site"));
    let mut page = Page::open(&user, &files);
    page.press("Enter");
    let message = page.status()["menu"]["text"].to_string();
    assert!(message.contains("this site has another version of the level `cell`"), "{message}");
}

#[test]
fn publishing_again_replaces_only_its_own_files_and_a_zip_holds_the_same() {
    let user = mapper();
    user.write("step.txt", "level mine/levels/cell.rhai\nhold 5 forward\n");
    success(&mut publish(&user, "step.txt -o site"));
    let old = Manifest::parse(&Page::open(&user, &UserFiles::empty()).manifest).unwrap();
    assert_eq!(old.demos[0].name, "step");
    user.write("site/CNAME", "mine");
    success(&mut publish(&user, "mine/levels/cell.rhai -o site"));
    assert!(!user.path("site").join(&old.demos[0].file.path).exists());
    assert_eq!(fs::read(user.path("site/CNAME")).unwrap(), b"mine");

    success(&mut publish(&user, "mine/levels/cell.rhai -o site --zip"));
    let mut zip = zip::ZipArchive::new(File::open(user.path("site.zip")).unwrap()).unwrap();
    let mut zipped = BTreeMap::<String, Vec<u8>>::new();
    for index in 0..zip.len() {
        let mut entry = zip.by_index(index).unwrap();
        let name = entry.name().unwrap().into_owned();
        entry.read_to_end(zipped.entry(name).or_default()).unwrap();
    }
    assert!(zipped.contains_key("index.html"));
    for (name, bytes) in zipped {
        assert!(fs::read(user.path("site").join(&name)).unwrap() == bytes, "{name}");
    }
}

#[test]
fn what_cannot_be_published_is_refused_with_the_cause_and_nothing_is_written() {
    let user = mapper();
    user.write("thesis/index.html", "mine");
    user.write("thesis.zip", "mine");
    let heading = "# `halfspace publish` wrote these files, and replaces them when it writes here again.";
    user.write("edited/halfspace-files.txt", format!("{heading}\n../thesis.zip\n"));
    user.write("other/cell.rhai", CELL.replace("96", "64"));
    user.write("other/hall.rhai", CELL);
    user.write("third/hall.rhai", HALL);
    for (words, cause) in [
        ("-o thesis", "thesis: `publish` did not write this"),
        ("-o thesis --zip", "thesis.zip: `publish` did not write this"),
        ("-o edited", "halfspace-files.txt:2: this is not the path of a site's file"),
        ("gone.map -o site", "gone.map: "),
        ("mine/levels/hall.rhai other/cell.rhai -o site", "cell is played with other mods than hall"),
        ("other/hall.rhai third/hall.rhai -o site", "hall: two different levels have this name"),
    ] {
        let stderr = failure(&mut publish(&user, words));
        assert!(stderr.contains(cause), "{words}: {stderr}");
    }
    user.write("player/version.txt", "0.0.1");
    assert!(failure(&mut publish(&user, "-o site")).contains("this player is of version 0.0.1"));
    fs::remove_dir_all(user.path("player")).unwrap();
    assert!(failure(&mut publish(&user, "-o site")).contains("game/web/build"));
    assert!(!user.path("site").exists());
    for path in ["thesis/index.html", "thesis.zip"] {
        assert_eq!(fs::read(user.path(path)).unwrap(), b"mine");
    }
}
