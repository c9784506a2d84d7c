//! `demo export` reports the art that it cannot show.

use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::Map;

fn export(user: &Sandbox, arguments: &[&str]) -> String {
    let mut command = user.game();
    let done = command.args(["demo", "export", "run.demo", "--size", "32x18"]).args(arguments).assert().success();
    String::from_utf8_lossy(&done.get_output().stderr).into_owned()
}

#[test]
fn an_export_warns_of_missing_and_broken_art() {
    let user = Sandbox::new();
    let start = [("origin", "32 32 24")];
    let map = Map::new().room([0.0; 3], [64.0; 3]).entity("info_player_start", &start, Vec::new());
    user.write("cell.map", map.world_key("music", "anthem").text());
    user.write("mine/rules/mine.toml", "[weapon.wrench]\nheld = \"held/mallet\"\n");
    user.write("run.txt", "level cell.map\nwait 2\n");
    success(user.game().args(["demo", "run", "run.txt", "--mod", "mine", "--record", "run.demo"]));

    user.write("broken/sounds/player/jump.wav", "not a sound");
    let said = export(&user, &["-o", "a.png", "--mod", "broken"]);
    assert!(said.contains("mine.toml:2: warning: there is no usable `held/mallet` in models"), "{said}");
    assert!(said.contains("there is no usable `anthem` in music"), "{said}");
    assert!(said.contains("jump.wav: warning: "), "{said}");
    assert_eq!(said.matches("there is no usable").count(), 2, "{said}");
}
