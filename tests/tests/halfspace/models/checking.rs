//! What `check` says of rows and of `misc_model` entities.

use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::Map;
use serde_json::Value;

use super::{hall, modder};

/// Each finding, as its kind, the text of its line and its message.
fn findings(user: &Sandbox, map: &Map) -> Vec<String> {
    user.write("hall.map", map.text());
    let output = user.game().args(["check", "hall.map", "--json"]).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let describe = |finding: &Value| {
        let [kind, file, message] = ["kind", "file", "message"].map(|key| finding[key].as_str().unwrap());
        let place = finding["line"].as_u64().map_or(file.rsplit(['/', '\\']).next().unwrap().into(), |line| {
            std::fs::read_to_string(user.path(file)).unwrap().lines().nth(line as usize - 1).unwrap().to_owned()
        });
        format!("{kind} | {place} | {message}")
    };
    report["findings"].as_array().unwrap().iter().map(describe).collect()
}

fn of_row(columns: &str) -> Vec<String> {
    let user = modder();
    user.write("rules/mine.toml", format!("[machine.gunner]\nmodel = \"tentacle\"\n{columns}\n"));
    findings(&user, &hall())
}

fn of_placed(keys: &[(&str, &str)]) -> Vec<String> {
    findings(&modder(), &hall().entity("misc_model", &[&[("origin", "256 64 0")], keys].concat(), Vec::new()))
}

#[test]
fn a_model_that_fits_has_no_findings() {
    assert_eq!(of_row(""), [""; 0]);
    assert_eq!(of_placed(&[("model", "tentacle"), ("clip", "Walk"), ("solid", "1")]), [""; 0]);
}

#[test]
fn a_missing_clip_or_part_is_reported_at_its_line() {
    assert_eq!(
        of_row("clips.idle = \"Walk\"\nclips.move = \"Wlak\"\nclips.die = \"Collapse\"\nhide = [\"bodi\"]"),
        [
            r#"missing-clip | clips.move = "Wlak" | the machine `gunner`: `tentacle` has no clip `Wlak`; did you mean `Walk`?"#,
            r#"missing-clip | clips.die = "Collapse" | the machine `gunner`: `tentacle` has no clip `Collapse`; it has `Walk`, `Attack`, `Death`"#,
            r#"missing-part | hide = ["bodi"] | the machine `gunner`: `tentacle` has no part `bodi`; did you mean `body`?"#,
        ]
    );
}

#[test]
fn a_machine_is_expected_to_move_strike_and_die_unless_its_row_says_otherwise() {
    let user = modder();
    user.write("models/machines/gunner.glb", halfspace_assets::file("models/props/explosive.glb").unwrap());
    let found = findings(&user, &hall());
    assert_eq!(found.len(), 3, "{found:?}");
    assert!(found[0].starts_with("missing-clip | gunner.glb | "), "{found:?}");
    user.write("rules/mine.toml", "[machine.gunner]\nclips = { move = \"\", strike = \"\", die = \"\" }\n");
    assert_eq!(findings(&user, &hall()), [""; 0]);
}

#[test]
fn a_size_far_from_the_bodys_gets_the_scale_that_mends_it() {
    for scale in ["100", "0.1"] {
        let [found] = &of_row(&format!("scale = {scale}"))[..] else { panic!("not one finding") };
        assert!(found.starts_with(&format!("model-size | scale = {scale} | ")), "{found}");
        assert!(found.ends_with("try `scale = 1`"), "{found}");
    }
}

#[test]
fn each_bad_key_of_a_placed_model_is_reported_at_its_line() {
    for (keys, start, part) in [
        (&[][..], r#"missing-file | "classname""#, "has no `model`"),
        (&[("model", "tentacel")], r#"missing-file | "model""#, "did you mean `tentacle`?"),
        (&[("mdl", "progs/dog.mdl")], r#"missing-file | "mdl""#, "glTF"),
        (&[("model", "tentacle"), ("clip", "walk")], r#"missing-clip | "clip""#, "did you mean `Walk`?"),
        (&[("model", "tentacle"), ("scale", "-2")], r#"bad-value | "scale""#, "from 0.0001 to 1024"),
    ] {
        let found = of_placed(keys);
        assert_eq!(found.len(), 1, "{found:?}");
        assert!(found[0].starts_with(start), "{found:?}");
        assert!(found[0].contains(part), "{found:?}");
    }
}
