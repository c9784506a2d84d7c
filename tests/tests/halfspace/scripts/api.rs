//! The hooks, properties and functions.

use halfspace_sim::protocol::{Actor, Buttons, Cheat, Command, Event, HudSlot, PlayerId, Snapshot, delta};
use halfspace_sim::{Mode, RunningGame, Step, World};
use halfspace_tests::maps::Brush;

use super::{GAME, Game, HALL, hall};

fn holding(buttons: Buttons) -> Command {
    Command { buttons, ..Command::default() }
}

#[test]
fn the_console_reads_and_changes_the_game() {
    let mut game = Game::new(GAME, "");
    for (line, answer) in [
        ("me.position", "vec(0, 0, 28)"),
        ("me.position.x = 50; me.position.x", "50.0"),
        ("me.count ?? 7", "7"),
        (
            "me.count = 1; me.count += 2; me.list = [1]; me.list.push(me); me.state",
            "#{\"count\": 3, \"list\": [1, player 0]}",
        ),
        ("me.health = 5000; me.health", "999"),
        ("ray(me.eye, me.eye + me.aim * 999, me).at.x", "512.0"),
        ("ray(vec(0, 0, 50), vec(0, 400, 50), ()).entity.name", "gate"),
        ("sweep(vec(0, -99, 50), vec(0, -999, 50), 10, me).at.y.round()", "-502"),
        ("path(vec(0, 0, 9), vec(0, 400, 9)).len() > 1", "true"),
        ("me.give(\"weapon_riveter\"); [me.has(\"weapon_riveter\"), me.ammo(\"rivets\")]", "[true, 40]"),
        ("me.take(\"weapon_riveter\"); me.has(\"weapon_riveter\")", "false"),
        (
            "let it = me.launch(\"rocket\", me.eye, me.aim); it.owner.mark = 1; [it.class, me.mark]",
            "[\"projectile_rocket\", 1]",
        ),
        ("create(\"monster_gunner\", me.position)", ""),
        (
            "create(\"monster_guner\", me.position)",
            "no item, machine or prop with health has the class `monster_guner`; did you mean `monster_gunner`?",
        ),
        ("me.class = \"x\"", "the `class` of player 0 cannot be set"),
        ("me.enemy", "player 0 has no `enemy`"),
        ("me.owner = me", "player 0 has no `owner`; a property's name cannot be used for state"),
        ("me.name", "{player 0}"),
        ("named(\"gate\")[0].bounds()", "[vec(-64, 256, 0), vec(64, 272, 128)]"),
        ("let it = create(\"prop_explosive\", vec(-299, 0, 32)); it.health = 50; it.health", "50"),
        ("create(\"prop_explosive\", vec(999, 0, 20))", ""),
        ("let it = create(\"prop_explosive\", vec(-99, 0, 20)); it.yaw = -90; it.yaw", "270.0"),
        (
            "let it = create(\"monster_gunner\", vec(0, -400, 28)); it.enemy = game()",
            "an `enemy` is a player, a machine or `()`",
        ),
        ("me.give(\"item_overdrive\"); me.seconds_left(\"overdrive\")", "30.0"),
        ("named(\"gate\")[0].activate(me)", ""),
    ] {
        assert_eq!(game.eval(line), answer, "{line}");
    }
    game.wait(120);
    assert_eq!(game.eval("named(\"gate\")[0].open"), "true");
}

#[test]
fn a_machine_has_its_hooks_in_order() {
    let script = "fn on_spawn(me) { print(\"spawn\"); me.after(0.05, \"bell\"); }
        fn on_timer(me, name) { print(`${name} at ${tick()}`); }
        fn on_use(me, by, source) { print(`used by ${by}`); }
        fn on_damage(me, amount, by) { print(`hurt ${amount}`); if amount == 1 { false } else { amount * 10 } }
        fn on_death(me, by) { print(`killed by ${by}`); }
        fn on_end(me) { print(`end ${me.alive}`); }";
    let mut game = Game::new("[machine.gunner]\nscript = \"mine\"", script);
    game.eval("me.it = create(\"monster_gunner\", vec(300, 0, 28));");
    assert_eq!(game.wait(5), ["spawn", "bell at 4"]);
    assert_eq!(
        game.eval("me.it.activate(me); me.it.damage(1, me); me.it.damage(2, me);"),
        "hurt 1\nhurt 2\nused by player 0"
    );
    assert_eq!(game.eval("me.it.health"), "35");
    assert_eq!(game.eval("me.it.damage(4, me)"), "hurt 4\nkilled by player 0");
    assert_eq!(game.wait(2), ["end false"]);
}

#[test]
fn one_hook_of_a_built_in_weapon_is_replaced_and_the_rest_is_kept() {
    let table = "[weapon.shotgun]\nscript = \"mine\"\nalt_cost = 2";
    let mut game = Game::new(table, "fn on_alt_fire(me) { me.impulse(vec(0, 0, 300)); }");
    game.wait(30);
    let shells = |game: &mut Game| game.eval("me.ammo(\"shells\")").parse::<i32>().unwrap();
    let before = shells(&mut game);
    game.hold(holding(Buttons::ALT_FIRE), 10);
    assert_eq!(shells(&mut game), before - 2);
    assert_eq!(game.eval("me.on_ground"), "false");
    game.wait(60);
    let events = game.0.apply(&Step::Tick(vec![holding(Buttons::FIRE)])).unwrap();
    assert!(events.iter().any(|event| matches!(event, Event::Fired { .. })));
}

#[test]
fn an_impact_can_skip_its_blast() {
    let health_after = |result| {
        let script = format!("fn on_impact(me, other, at) {{ print(at.z.round()); {result} }}");
        let mut game = Game::new("[projectile.rocket]\nscript = \"mine\"", &script);
        game.eval("me.launch(\"rocket\", me.eye, vec(0, 0, -1));");
        assert_eq!(game.wait(10), ["0"]);
        game.0.snapshot().players[0].health
    };
    assert_eq!(health_after("false"), 100);
    assert!(health_after("") < 100);
}

#[test]
fn a_brush_class_is_touched_and_a_level_has_logic_of_its_own() {
    let pad = vec![Brush::block([100.0, -32.0, 0.0], [164.0, 32.0, 64.0], "trigger")];
    let level = hall().entity("trigger_pad", &[("target", "gate")], pad).world_key("logic", "mine").compile();
    let table = "[entity.trigger_pad]\ntitle = \"A pad\"\nscript = \"mine\"\nbrush = true\nkeys = \"word = hello: What it says\"";
    let script = "fn on_spawn(me) { print(me.class); } fn on_touch(me, other) { print(me.key(\"word\")); me.fire_targets(other); me.remove(); }";
    let mut game = Game::on(&level, Mode::Single, table, script);
    assert!(game.0.scenario().warnings().is_empty());
    assert_eq!(
        game.hold(Command { forward: Command::FULL, ..Command::default() }, 150),
        ["game", "trigger_pad", "hello"]
    );
    assert_eq!(game.eval("named(\"gate\")[0].open"), "true");
}

#[test]
fn a_game_mode_decides_who_respawns() {
    let script = "fn on_join(game, player) { player.lives = 2; }
        fn on_enter(game, player) { print(`lives ${player.lives}`); }
        fn on_any_death(game, victim, by) { victim.lives -= 1; }
        fn on_respawn(game, player) { player.lives > 0 }";
    let mut game = Game::on(&HALL, Mode::Deathmatch, &format!("{GAME}\nfrags = false"), script);
    let mut lines = game.wait(1);
    for _ in 0..2 {
        game.eval("me.damage(500, ())");
        lines.extend(game.hold(holding(Buttons::USE), 90));
    }
    assert_eq!(lines, ["lives 2", "lives 1"]);
    assert_eq!(game.eval("[me.alive, me.frags]"), "[false, 0]");
}

#[test]
fn the_hud_and_the_events_survive_the_network() {
    let script = "fn on_spawn(game) {
        game.show(\"a\", #{ text: \"zoë\", icon: \"icon_time\", bar: 0.2, colour: \"#102030\" });
        find(\"player\")[0].show(\"b\", \"mine\");
        sound(\"world/secret\"); sound(\"world/exit\", vec(1, 2, 3)); light(vec(1, 2, 3), \"#ff0000\", 99, 0.5);
    }";
    let mut game = Game::new(GAME, script);
    let events = game.0.apply(&Step::Tick(Vec::new())).unwrap();
    let mut bytes = Vec::new();
    delta::encode(&Snapshot::default(), &game.0.snapshot(), &mut bytes);
    delta::encode_events(&events, &mut bytes);
    let bytes = &mut &bytes[..];
    let shared = HudSlot { text: "zoë".into(), icon: "icon_time".into(), bar: Some(51), colour: Some(0x10_2030) };
    let own = HudSlot { text: "mine".into(), ..HudSlot::default() };
    assert_eq!(delta::decode(&Snapshot::default(), bytes).unwrap().players[0].hud, [shared, own]);
    assert_eq!(events.len(), 3);
    assert_eq!(delta::decode_events(bytes).unwrap(), events);
}

#[test]
fn state_and_timers_are_in_the_hash_and_in_saves() {
    let script = "fn on_spawn(me) { me.after(1, \"roll\"); } fn on_timer(me, name) { print(`${me.all} ${random()}`); }";
    let mut game = Game::new(GAME, script);
    game.wait(1);
    let before = game.0.hash();
    game.eval("let it = game(); it.all = [1, 2.5, \"a\", true, me, vec(1, 2, 3), #{ a: () }];");
    assert_ne!(game.0.hash(), before);
    let world: World = serde_json::from_value(serde_json::to_value(game.0.world()).unwrap()).unwrap();
    let mut loaded =
        Game(RunningGame::resume("hall", game.0.scenario().clone(), game.0.starting_players().clone(), world).unwrap());
    let lines = game.wait(70);
    assert_eq!(lines.len(), 1);
    assert_eq!(loaded.wait(70), lines);
    assert_eq!(loaded.0.hash(), game.0.hash());
}

#[test]
fn a_slowed_grenade_keeps_to_its_arc() {
    let place_after = |speed, ticks| {
        let mut game = Game::new(GAME, "");
        game.eval(&format!("let it = me.launch(\"grenade\", me.eye, vec(1, 0, 0.3)); it.speed = {speed};"));
        game.wait(ticks);
        game.0.snapshot().things[0].position
    };
    assert!(place_after(0.25, 80).distance(place_after(1.0, 20)) < 1e-6);
}

#[test]
fn a_projectile_can_stick_until_its_fuse_ends() {
    let mut game = Game::new(
        "[projectile.rocket]\nscript = \"mine\"",
        "fn on_impact(me, other, at) { me.speed = 0; me.fuse = 60; false }",
    );
    game.eval("me.launch(\"rocket\", me.eye, me.aim);");
    game.wait(600);
    assert_eq!(game.eval("let it = find(\"projectile\")[0]; it.fuse = 0; it.position.x.round()"), "511");
    let events = game.0.apply(&Step::Tick(Vec::new())).unwrap();
    assert!(matches!(events[..], [Event::Explosion { .. }]), "{events:?}");
}

#[test]
fn a_shot_is_shown_as_its_attackers_only_if_it_starts_there() {
    let shooter = |from| {
        let mut game = Game::new(GAME, "");
        let step = Step::Cheat(game.0.player(), Cheat::Eval(format!("me.attack(\"beam\", {from}, me.aim)")));
        game.0
            .apply(&step)
            .unwrap()
            .into_iter()
            .find_map(|event| if let Event::Beam { by, .. } = event { Some(by) } else { None })
    };
    assert_eq!(shooter("me.eye"), Some(Actor::Player(PlayerId(0))));
    assert_eq!(shooter("vec(0, 99, 50)"), Some(Actor::Level));
}
