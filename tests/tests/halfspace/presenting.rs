//! Presentation: the Scenes built from a World, and levels that finish compiling while one is shown.

mod emitters;
mod fixtures;
mod level_sounds;
mod lights;
mod movers;
mod screen;

use std::iter;

use glam::DVec3;
use halfspace::disk::Disk;
use halfspace::level_loading::{BackgroundCompile, CompileMessage, CompileQuality, LevelCache, ResolvedLevel};
use halfspace_client::GameView;
use halfspace_client::art::{Art, UiArt};
use halfspace_client::present::{Canvas, Presenter};
use halfspace_engine::geometry::Pose;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::render::{Framebuffer, Scene};
use halfspace_replay::script::Script;
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Actor, BrushView, DamageCause, Event, PlayerId, PlayerView, Tick, WeaponKind};
use halfspace_sim::{MAX_PLAYERS, Rules, RunningGame, Scenario, Settings};
use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map};

fn hall() -> Map {
    Map::new().room([0.0; 3], [512.0, 256.0, 256.0]).entity("info_player_start", &[("origin", "64 128 24")], Vec::new())
}

/// The Scenes at the start, middle and end of the last step of `script`.
fn last_scenes(map: &Map, script: &str) -> [Scene; 3] {
    let level = map.compile();
    let script = Script::parse("script", script).unwrap();
    let mut shown = RunningGame::alone("hall", Scenario::new(&level, Rules::built_in(), script.settings()), None);
    let mut presenter =
        Presenter::new(&level, shown.scenario().rules().clone(), Default::default(), shown.player(), shown.snapshot());
    let watch = |step: &_, _: &RunningGame| {
        let events = shown.apply(step).unwrap();
        presenter.push_snapshot(shown.snapshot(), &events);
        Ok(())
    };
    script.run(&Disk, &level, watch).unwrap();
    [0.0, 0.5, 1.0].map(|share| {
        let mut scene = Scene::default();
        presenter.build_scene(share, None, &mut scene);
        scene.actors.retain(|actor| !actor.is_viewer);
        scene
    })
}

#[test]
fn the_eye_is_interpolated_between_ticks_but_not_across_a_teleport() {
    let eyes = |script| last_scenes(&hall(), script).map(|scene| scene.camera.eye.x);
    let [start, middle, end] = eyes("hold 30 forward");
    assert!(end - start > 5.0);
    assert!((middle - start.midpoint(end)).abs() < 1e-9);
    assert_eq!(eyes("hold 30 forward\nplace 400 128 28"), [400.0; 3]);
}

#[test]
fn a_door_is_drawn_as_its_own_entity_where_the_sim_has_it() {
    let leaf = vec![Brush::block([100.0, 64.0, 0.0], [108.0, 192.0, 96.0], "door")];
    let map = hall().entity("func_door", &[("angle", "-1")], leaf);
    let [before, _, after] = last_scenes(&map, "hold 20").map(|scene| scene.movers[0]);
    assert_eq!(map.compile().entities()[after.entity].class(), "func_door");
    assert!(0.0 < before.offset.z);
    assert!(before.offset.z < after.offset.z);
}

#[test]
fn a_light_that_starts_off_is_dark_in_the_scene() {
    let map =
        hall().entity("light", &[("origin", "99 99 99"), ("targetname", "lamp"), ("spawnflags", "1")], Vec::new());
    assert_eq!(last_scenes(&map, "hold 1")[2].styles_off, [32]);
}

#[test]
fn every_item_and_missile_has_a_model() {
    let classes = "item_health item_armor1 item_armor2 item_armorInv item_shells item_key1 item_key2 weapon_nailgun";
    let spawns = classes.split(' ').map(|class| format!("spawn {class} 400 40 32\n")).collect::<String>();
    assert_eq!(last_scenes(&hall(), &spawns)[2].actors.len(), 8);
    for weapon in [4, 5] {
        let script = format!("give all\nweapon {weapon}\nhold 60\nhold 5 fire");
        assert_eq!(last_scenes(&hall(), &script)[2].actors.len(), 1, "weapon {weapon}");
    }
}

#[test]
fn an_explosion_fades_and_leaves_only_a_decal() {
    let after = |ticks| {
        let [.., scene] = last_scenes(&hall(), &format!("give all\nweapon 5\nhold 60\nhold 1 fire\nhold {ticks}"));
        [scene.particles.len(), scene.sprites.len(), scene.lights.len(), scene.actors.len(), scene.marks.len()]
            .map(|n| n > 0)
    };
    assert_eq!([after(40), after(400)], [[true; 5], [false, false, false, false, true]]);
}

#[test]
fn falling_into_water_throws_drops_from_its_surface() {
    let map = hall().brush(Brush::block([256.0, 0.0, 0.0], [512.0, 256.0, 96.0], "*water"));
    let [.., scene] = last_scenes(&map, "place 384 128 200\nhold 34");
    assert!(!scene.particles.is_empty());
    assert!(scene.particles.iter().all(|drop| (90.0..140.0).contains(&drop.position.z)));
}

#[test]
fn a_restart_clears_the_centre_print() {
    let level = hall().compile();
    let art = Art::new(Assets::built_in());
    let game = RunningGame::alone("hall", Scenario::new(&level, Rules::built_in(), Settings::default()), None);
    let mut game_view = GameView::default();
    let ui_art = UiArt::new(&art);
    game_view.open(&level, game.scenario().rules().clone(), art, game.player(), game.snapshot());
    let hud = |game_view: &mut GameView| {
        let mut frame = Framebuffer::new(640, 360);
        game_view.presenter().unwrap().draw_hud(&mut Canvas::new(&mut frame, &ui_art));
        frame.pixels().to_vec()
    };
    let silent = hud(&mut game_view);
    game_view.centre_print("Jump the gap");
    assert!(hud(&mut game_view) != silent);
    game_view.jump_to(game.snapshot());
    assert!(hud(&mut game_view) == silent);
}

#[test]
fn a_forged_snapshot_is_sanitised() {
    let level = hall().compile();
    let game = RunningGame::alone("hall", Scenario::new(&level, Rules::built_in(), Settings::default()), None);
    let mut presenter =
        Presenter::new(&level, game.scenario().rules().clone(), Default::default(), game.player(), game.snapshot());
    let mut forged = game.snapshot();
    let me = Actor::Player(game.player());
    let player = PlayerView { weapon: WeaponKind(255), ..forged.players[0].clone() };
    forged.players = (0..20_000).map(|id| PlayerView { id: PlayerId(id), ..player.clone() }).collect();
    let brush = |model| BrushView::new(BrushModelId::new(model), Pose::from_offset(DVec3::X));
    forged.brushes = vec![brush(0), brush(9000)];
    let cure =
        Event::Hurt { victim: me, by: me, cause: DamageCause::Fall, damage: i32::MIN, at: DVec3::X, from: DVec3::ZERO };
    let mut scene = Scene::default();
    for tick in [u32::MAX, 7, 8] {
        forged.tick = Tick(tick);
        presenter.push_snapshot(forged.clone(), std::slice::from_ref(&cure));
        presenter.build_scene(1.0, None, &mut scene);
    }
    assert_eq!(scene.actors.len(), MAX_PLAYERS);
    assert_eq!(scene.movers.len(), 0);
    assert!(scene.camera.angles.pitch.0.abs() < 10.0);
    assert!(presenter.take_rumble().is_some_and(|it| it.strong == 0.0));
}

#[test]
fn a_map_loads_fast_then_full_and_the_next_time_full_from_the_cache() {
    let user = Sandbox::new();
    let path = user.write("hall.map", hall().text());
    let qualities = || {
        let resolved = ResolvedLevel::from_path_or_name(&path, &user.path(""), &Assets::built_in()).unwrap();
        let mut background_compile = BackgroundCompile::start(LevelCache::new(Some(user.path("cache"))), resolved);
        let mut qualities = Vec::new();
        for message in iter::repeat_with(|| background_compile.poll()) {
            match message {
                Some(CompileMessage::Ready(compiled)) => qualities.push(compiled.quality),
                Some(CompileMessage::Failed(cause)) => panic!("{cause}"),
                _ => std::thread::yield_now(),
            }
            if qualities.last() == Some(&CompileQuality::Full) {
                break;
            }
        }
        qualities
    };
    assert_eq!(
        [qualities(), qualities()],
        [vec![CompileQuality::Fast, CompileQuality::Full], vec![CompileQuality::Full]]
    );
}
