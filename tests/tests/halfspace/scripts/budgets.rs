//! A script that fails or runs away is stopped, for one entity, and the game goes on.

use super::{GAME, Game};

/// What a game script says when its third tick runs `body`.
fn fault(body: &str) -> String {
    let script = format!("fn deeper(n) {{ deeper(n + 1) }}\nfn on_tick(me) {{ if tick() >= 3 {{ {body} }} }}");
    let mut game = Game::new(GAME, &script);
    let lines = game.wait(10);
    game.0.world().check(game.0.scenario()).unwrap();
    assert_eq!(lines.len(), 1, "{body}: {lines:?}");
    lines.concat()
}

#[test]
fn a_runaway_is_stopped_in_the_tick_that_it_begins() {
    for (body, cause) in [
        ("loop {}", "50000 steps"),
        ("loop { try { loop {} } catch {} }", "50000 steps"),
        ("deeper(0);", "nested past the limit of 16"),
        ("let text = \"a\"; loop { text += text; }", "2048 bytes"),
        ("let list = [0]; loop { list += list; }", "256 items"),
        ("let list = [0, 0]; loop { list[0] = list; list[1] = list; }", "256 items"),
        ("let map = #{}; loop { map.a = map; map.b = map; }", "256 items"),
        ("let map = #{}; for i in 0..9999 { map[`${i}`] = i; }", "256 items"),
        ("let all = [#{}]; for i in 0..9999 { all[0][`${i}`] = i; }", "256 items"),
        ("let map = #{}; let key = \"\"; for i in 0..200 { key += \"abc\"; map[key] = 0; }", "2048 bytes"),
        ("let list = []; loop { list = [list]; if list.len() == 0 { print(list); } }", "256 items"),
        ("loop { create(\"item_shells\", vec(0, 99, 99)); }", "256 entities in a tick"),
        ("loop { sound(\"world/secret\"); }", "50000 steps"),
        ("loop { path(vec(0, 0, 9), vec(400, 400, 9)); }", "50000 steps"),
        ("for i in 0..999 { me[`${i}`] = i; }", "512 values"),
        ("for i in 0..99 { me.show(`${i}`, \"\"); }", "6 slots"),
        ("me.list = []; loop { me.list = [me.list]; }", "nested 8 deep"),
        ("me.x = 0.0 / 0.0;", "NaN"),
        ("let all = find(\"player\"); all[0].velocity = vec(1, 1, 1) / 0;", "not within"),
        ("9223372036854775807 + tick();", "overflow"),
        ("throw \"mine\";", "mine"),
    ] {
        let fault = fault(body);
        assert!(fault.starts_with("rules/mine.rhai:"), "{body}: {fault}");
        assert!(fault.contains(cause), "{body}: {fault}");
        assert!(fault.ends_with("; stopped for the game at tick 3"), "{body}: {fault}");
    }
}

#[test]
fn the_deepest_value_and_call_fit_the_stack() {
    let script = format!(
        "fn dive(n) {{ if n > 0 {{ return {}dive(n - 1){}; }} let list = []; for i in 0..250 {{ list = [list]; }} print(list == list); \
         list.to_string().len() }} fn on_spawn(me) {{ print(dive(12)); }}",
        "1 + (".repeat(12),
        ")".repeat(12),
    );
    // A browser's stack is this small.
    let play = move || Game::new(GAME, &script).wait(1);
    let lines = std::thread::Builder::new().stack_size(1 << 20).spawn(play).unwrap().join().unwrap();
    assert_eq!(lines, ["true", "646"]);
}

#[test]
fn a_fault_stops_only_the_entity_that_has_it() {
    let script = "fn on_tick(me) {\n    me.age = (me.age ?? 0) + 1;\n    if me.position.x > 150 { me.age / 0; }\n}";
    let mut game = Game::new("[item.shells]\nscript = \"mine\"", script);
    game.eval("create(\"item_shells\", vec(100, 0, 12)); create(\"item_shells\", vec(200, 0, 12));");
    let faults = game.wait(5);
    assert!(matches!(&faults[..], [one] if one.starts_with("rules/mine.rhai:3: ")), "{faults:?}");
    assert!(faults[0].ends_with("stopped for the item_shells at 200 0 12 at tick 1"), "{faults:?}");
    assert_eq!(game.eval("let all = find(\"item_shells\"); [all[0].age, all[1].age]"), "[5, 1]");
}

#[test]
fn hooks_that_set_each_other_off_end_with_the_ticks_budget() {
    let script = "fn on_any_damage(game, victim, amount, by) { victim.damage(1, ()); victim.damage(1, ()); 0 }";
    let mut game = Game::new(GAME, script);
    assert!(game.eval("me.damage(1, ())").contains("this tick's scripts pass the limit of 1000000 steps"));
}

#[test]
fn things_that_multiply_are_stopped_by_the_limit_of_the_level() {
    let script = "fn on_tick(me) { for i in 0..200 { create(\"item_shells\", vec(300, 300, 12)); } }";
    let faults = Game::new(GAME, script).wait(60);
    assert!(
        matches!(&faults[..], [one] if one.ends_with("as many of these as it may; stopped for the game at tick 41")),
        "{faults:?}"
    );
}

#[test]
fn a_blueprint_that_hoards_memory_is_stopped() {
    let user = halfspace_tests::binaries::Sandbox::new();
    user.write(
        "hoard.rhai",
        "let big = []; big.pad(4000, 0); let all = #{};\nfor i in 0..999999 { all[`${i}`] = big; }",
    );
    let output = user.tools().args(["export", "hoard.rhai", "-o", "hoard.map"]).assert().code(1).get_output().clone();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(said.contains("hoard.rhai:2: the blueprint passes the limit of 384 MB of memory"), "{said}");
}
