//! What is found wrong with a script without playing, and the manual's list of names.

use halfspace_sim::scripting::{FUNCTIONS, PROPERTIES, hook_signatures};

use super::{GAME, Game, rules};

#[test]
fn a_fault_is_reported_with_its_file_and_line() {
    for (script, expected) in [
        ("fn on_tik(me) {}", "there is no hook `on_tik`; did you mean `on_tick`?"),
        ("fn on_timer(me) {}", "`fn on_timer(me, name)`"),
        ("fn on_tick(me) { me.sya(1); }", "there is no function `sya`; did you mean `say`?"),
        ("fn on_tick(me) { print(`${nwo()}`); }", "there is no function `nwo`"),
        ("fn on_tick(me) { print(count); }", "there is no variable `count`"),
        ("fn on_tick(me) { let f = || 1; }", "cannot have closures"),
        ("fn on_tick(me) { [2, 1].sort(); }", "there is no function `sort`"),
        ("fn on_tick(me) { sleep(1); }", "there is no function `sleep`"),
        ("fn on_tick(me) { eval(\"1\"); }", "eval"),
        ("fn on_tick(me) { 2.0 ** 0.5 }", "**"),
        ("import \"x\";", "import"),
        ("let count = 0;", "only `const` and `fn`"),
        ("const FOREVER = { loop {} };", "limit of 50000 steps"),
        ("fn on_fire(me) {}", "`on_fire` is never called"),
        ("fn on_tick(me) { 1 + }", ""),
    ] {
        let error = rules(GAME, &format!("// A script.\n\n{script}")).map(drop).unwrap_err().to_string();
        assert!(error.starts_with("rules/mine.rhai:3: "), "{script}: {error}");
        assert!(error.contains(expected), "{script}: {error}");
    }
}

#[test]
fn a_row_must_name_a_script_that_is_there() {
    let error = rules("[item.health]\nscript = \"mien\"", "").map(drop).unwrap_err().to_string();
    assert_eq!(
        error,
        "rules/mine.toml:2: `script` names `mien`, but there is no rules/mien.rhai; did you mean `mine`?"
    );
}

#[test]
fn the_manual_has_every_hook_property_and_function() {
    let manual = include_str!("../../../../docs/scripts.md");
    let functions = FUNCTIONS.into_iter().flat_map(|group| group.split(' '));
    for name in functions.chain(PROPERTIES).map(String::from).chain(hook_signatures()) {
        let spellings = [format!("`{name}`"), format!("`{name}("), format!(".{name}(")];
        assert!(spellings.iter().any(|spelling| manual.contains(spelling)), "{name}");
    }
}

#[test]
fn every_function_that_may_be_named_is_defined() {
    let mut game = Game::new(GAME, "");
    let arguments = [
        "",
        "1",
        "1, 2",
        "1, 2, 3",
        "\"a\"",
        "\"a\", \"a\"",
        "\"a\", 1",
        "v",
        "v, v",
        "v, 1",
        "v, v, ()",
        "v, v, 1, ()",
        "\"a\", v",
        "\"a\", v, v",
        "v, \"a\", 1, 1",
        "me",
        "me, me",
        "me, v",
        "me, \"a\"",
        "me, \"a\", \"a\"",
        "me, 1, \"a\"",
        "me, \"a\", v",
        "me, \"a\", v, v",
        "[1]",
        "[1], 1",
        "[1], 0, 1",
        "#{}",
    ];
    for name in FUNCTIONS.into_iter().flat_map(|group| group.split(' ')) {
        let fits = |arguments: &&str| {
            let answer = game.eval(&format!("let v = vec(1, 2, 30); {name}({arguments})"));
            !answer.contains("do not fit") && !answer.contains("no function")
        };
        assert!(arguments.iter().any(fits), "{name}");
    }
}
