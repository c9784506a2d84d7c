//! A level's particle emitters.

use halfspace_engine::render::Scene;
use halfspace_sim::LevelEffect;

use super::fixtures::{NAMED, ShownGame, hall_with};
use super::hall;

fn count(scene: &Scene) -> usize {
    scene.particles.len() + scene.sprites.len()
}

fn emitting(keys: &[(&str, &str)]) -> ShownGame {
    ShownGame::new(hall_with("misc_particles", keys))
}

#[test]
fn every_look_shows_in_the_first_frame_and_stays_inside_the_walls() {
    for look in ["dust", "sparks", "smoke", "steam", "drips", "embers", "glitter"] {
        let scene = emitting(&[("effect", look)]).scene();
        assert!(count(&scene) > 20, "{look}");
        assert!(scene.particles.iter().all(|particle| particle.position.z >= 0.0), "{look}");
    }
}

#[test]
fn an_emitter_may_be_sunk_in_the_surface_that_it_is_on() {
    assert!(count(&emitting(&[("effect", "drips"), ("origin", "200 128 257")]).scene()) > 20);
}

#[test]
fn particles_have_the_emitters_rate_colour_and_direction() {
    let keys = |rate| [("rate", rate), ("_color", "0 1 0"), ("movedir", "4 0 0")];
    let [few, many] = ["20", "200"].map(|rate| emitting(&keys(rate)).scene().particles);
    // Dust lives for three seconds on average.
    assert!((50..70).contains(&few.len()), "{}", few.len());
    assert!((550..650).contains(&many.len()), "{}", many.len());
    assert!(many.iter().all(|particle| particle.colour & 0xff_ffff == 0x00_ff00));
    assert!(many.iter().all(|particle| particle.position.x >= 200.0));
}

#[test]
fn an_emitter_builds_up_when_it_is_switched_on_and_its_particles_outlive_it() {
    let mut shown = emitting(&[NAMED, ("spawnflags", "1")]);
    shown.wait(10);
    assert_eq!(count(&shown.scene()), 0);
    shown.use_it();
    shown.wait(30);
    assert!((45..55).contains(&count(&shown.scene())));
    shown.use_it();
    shown.wait(30);
    assert!((45..55).contains(&count(&shown.scene())));
    shown.wait(240);
    assert_eq!(count(&shown.scene()), 0);
}

#[test]
fn a_seek_shows_the_particles_that_playing_there_does() {
    let mut shown = emitting(&[NAMED, ("spawnflags", "1"), ("effect", "embers")]);
    shown.wait(10);
    shown.use_it();
    shown.wait(50);
    let played = shown.scene().particles;
    shown.seek_here();
    assert!(!played.is_empty());
    assert_eq!(shown.scene().particles, played);
}

#[test]
fn sparks_come_in_bursts_that_cast_light() {
    let mut shown = ShownGame::new(hall_with("misc_sparks", &[("wait", "3")]));
    let frames = (0..120).map(|_| {
        shown.wait(6);
        shown.scene()
    });
    let frames: Vec<Scene> = frames.collect();
    assert!(frames.iter().any(|scene| scene.particles.is_empty()));
    assert!(frames.iter().any(|scene| scene.particles.len() >= 15 && !scene.lights.is_empty()));
}

#[test]
fn many_emitters_share_a_budget_and_the_nearest_is_drawn_whole() {
    let with_dust = |map: halfspace_tests::maps::Map, origin, colour| {
        map.entity("misc_particles", &[("origin", origin), ("rate", "400"), ("_color", colour)], Vec::new())
    };
    let far = (0..100).fold(hall(), |map, _| with_dust(map, "400 128 128", "1 0 0"));
    let particles = ShownGame::new(with_dust(far, "128 128 128", "0 0 1")).scene().particles;
    assert!(particles.len() <= 6000);
    assert!(particles.iter().filter(|particle| particle.colour & 0xff == 0xff).count() > 1100);
}

#[test]
fn a_stream_runs_from_its_origin_to_its_target() {
    let stream = [("origin", "64 64 64"), ("target", "end")];
    let level = hall().entity("misc_particle_stream", &stream, vec![]);
    let level = level.entity("info_null", &[("origin", "192 128 96"), ("targetname", "end")], vec![]).compile();
    let entity = level.entities().iter().find(|entity| entity.class() == "misc_particle_stream").unwrap();
    let Some(LevelEffect::Emitter(emitter)) = LevelEffect::of(entity, &level) else { panic!("it is no emitter") };
    assert_eq!(emitter.line.to_array(), [128.0, 64.0, 32.0]);
}
