//! A picture costs a file about its own length, and comes back with the same texels.

use std::fs;

use halfspace_engine::asset::Image;
use halfspace_engine::level::{Level, Source};
use halfspace_replay::demo::{Demo, LevelBundle, Recorder, Recording};
use halfspace_sim::{Rules, RunningGame, Scenario, Settings};
use halfspace_tests::binaries::{Sandbox, success};

use super::{gallery, jpeg, noisy_image, texture};

/// The bytes that `image` adds to a level's file, from which it must come back unchanged.
fn stored_bytes(image: &Image) -> usize {
    let level_with = |image: &Image| gallery(&["art"]).texture("art", image.clone()).compile();
    let level = level_with(image);
    let bytes = level.to_bytes();
    assert!(Level::from_bytes(&bytes).unwrap() == *level);
    bytes.len().saturating_sub(level_with(&Image::new(1, 1, vec![0]).unwrap()).to_bytes().len())
}

#[test]
fn a_jpeg_is_carried_as_its_file_and_stays_upright() {
    let user = Sandbox::new();
    let photo = jpeg([128, 96], 6);
    user.write("textures/photo.jpg", &photo);
    user.write("room.map", gallery(&["photo"]).text());
    user.write("run.txt", "level room.map\nwait 2\nsave room.save\nload room.save\nwait 2");
    success(user.tools().args(["compile", "room.map", "--fast"]));
    success(user.game().args(["demo", "run", "run.txt", "--record", "room.demo"]));

    let middle = &photo[photo.len() / 2..][..32];
    let cached = fs::read_dir(user.path("cache/halfspace/levels")).unwrap().next().unwrap().unwrap().path();
    for path in [user.path("room.level"), user.path("room.save"), user.path("room.demo"), cached] {
        let copies = fs::read(&path).unwrap().windows(middle.len()).filter(|&bytes| bytes == middle).count();
        assert_eq!(copies, 1, "{}", path.display());
    }
    let upright = Image::decode(&photo).unwrap();
    assert_eq!((upright.width(), upright.height()), (96, 128));
    let level = Level::from_bytes(&fs::read(user.path("room.level")).unwrap()).unwrap();
    let demo = Demo::from_bytes(&fs::read(user.path("room.demo")).unwrap()).unwrap();
    assert!(level.source().textures[0].image == upright);
    assert!(demo.bundles[0].source.textures[0].image == upright);
}

#[test]
fn a_decoded_file_costs_its_length_unless_its_texels_cost_less() {
    let photo = jpeg([128, 128], 1);
    assert!(stored_bytes(&Image::decode(&photo).unwrap()) < photo.len() + 500);
    let padded = [jpeg([32, 32], 1), super::noise(1 << 20)].concat();
    assert!(stored_bytes(&Image::decode(&padded).unwrap()) < 4 * 32 * 32);
}

#[test]
fn texels_cost_a_byte_with_a_palette_and_at_most_four_without() {
    let with_colours =
        |count: u32| noisy_image(128, |bytes| (u32::from_le_bytes(bytes) % count).wrapping_mul(0x9d2c_5681));
    let texels = 128 * 128;
    assert!(stored_bytes(&with_colours(256)) < texels + 1500);
    assert!(stored_bytes(&with_colours(257)) < 4 * texels + 1500);
    assert!(stored_bytes(&noisy_image(128, |[r, g, b, _]| u32::from_be_bytes([255, r, g, b]))) < 3 * texels + 1500);
    let gradient = (0..texels as u32).map(|index| 0xff00_0000 | (index / 128) << 8 | (index % 128)).collect();
    assert!(stored_bytes(&Image::new(128, 128, gradient).unwrap()) < texels);
}

#[test]
fn a_demo_stores_a_picture_once_however_often_its_level_is_edited() {
    let image = noisy_image(256, u32::from_le_bytes);
    let mut recorder = Recorder::in_memory(Recording::default());
    for edit in ["one", "two", "three"] {
        let level = gallery(&["art"]).texture("art", image.clone()).world_key("message", edit).compile();
        let scenario = Scenario::new(&level, Rules::built_in(), Settings::default());
        recorder.begin(&RunningGame::alone("room", scenario, None)).unwrap();
    }
    let bytes = recorder.into_sink().unwrap();
    assert!(bytes.len() < 2 * size_of_val(image.texels()));
    let demo = Demo::from_bytes(&bytes).unwrap();
    assert_eq!(demo.bundles.len(), 3);
    assert!(demo.bundles.iter().all(|bundle| bundle.source.textures[0].image == image));
}

#[test]
fn a_bundle_carries_more_textures_than_any_wad_has() {
    let textures = (0..20_000).map(|index| texture(&index.to_string(), &Image::new(1, 1, vec![index]).unwrap(), None));
    let bundle = LevelBundle { name: "room".into(), source: Source::new("", textures.collect()), tables: Vec::new() };
    assert!(postcard::from_bytes::<LevelBundle>(&postcard::to_stdvec(&bundle).unwrap()).unwrap() == bundle);
}

#[test]
fn the_hash_of_a_source_changes_with_its_map_and_each_part_of_a_texture() {
    let [black, white] = [0, u32::MAX].map(|texel| Image::new(2, 1, vec![texel; 2]).unwrap());
    let tall = Image::new(1, 2, vec![0; 2]).unwrap();
    let hash = |map, name, image, glow| Source::new(map, vec![texture(name, image, glow)]).content_hash();
    let plain = hash("m", "a", &black, None);
    assert_eq!(hash("m", "a", &black, None), plain);
    assert_ne!(hash("n", "a", &black, None), plain);
    assert_ne!(hash("m", "b", &black, None), plain);
    assert_ne!(hash("m", "a", &white, None), plain);
    assert_ne!(hash("m", "a", &tall, None), plain);
    assert_ne!(hash("m", "a", &black, Some(&black)), plain);
}
