//! Directional lightmaps.

use halfspace_engine::asset::{Texture, TextureOrigin};

use super::*;

/// `map` with a normal map on its grey texture.
fn with_relief(map: Map) -> Map {
    let plain = |texel| Image::new(128, 1, vec![texel; 128]).unwrap();
    map.with_texture(Texture::new("grey", plain(GREY), None, TextureOrigin::File).with_normal(plain(0xff80_80ff)))
}

/// The direction in one layer at the middle of a cell's floor, where 1 is a unit vector's length.
fn direction(level: &Level, layer: usize) -> Vec3 {
    let (lightmap, texel) = lightmap_at(level, DVec3::new(128.0, 128.0, 0.0), DVec3::Z);
    let layer = &lightmap.directions[layer * lightmap.grid.count()..];
    let weighted =
        lightmap.grid.bilinear_weights(texel).map(|(at, weight)| Vec3::from(layer[at].map(f32::from)) * weight);
    weighted.iter().sum::<Vec3>() / 127.0
}

/// A light of constant `value` that is 100 from the middle of the floor: 60 up, and 80 along `axis`.
fn aside(map: Map, axis: DVec3, value: &str, keys: &[(&str, &str)]) -> Map {
    let DVec3 { x, y, z } = DVec3::new(128.0, 128.0, 60.5) + axis * 80.0;
    let origin = format!("{x} {y} {z}");
    let own = [("origin", origin.as_str()), ("light", value), ("delay", "3"), ("_anglescale", "0")];
    map.entity("light", &[&own, keys].concat(), vec![])
}

#[track_caller]
fn assert_direction(found: Vec3, expected: [f32; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 0.006), "{found} is not {expected:?}");
}

#[test]
fn a_direction_is_the_mean_of_the_unit_vectors_weighted_by_luminance() {
    let one = aside(with_relief(cell()), DVec3::X, "150", &[]);
    assert_direction(direction(&direct(&one), 0), [0.8, 0.0, 0.6]);
    assert_direction(direction(&one.compile(), 0), [0.8, 0.0, 0.6]);
    // 150 and 50 from opposite sides: (150 - 50) / 200 * 0.8.
    assert_direction(direction(&direct(&aside(one.clone(), DVec3::NEG_X, "50", &[])), 0), [0.4, 0.0, 0.6]);
    // Pure blue of 150 has a luminance of 10.83, of 160.83 in all.
    let blue = aside(one, DVec3::Y, "150", &[("_color", "0 0 1")]);
    assert_direction(direction(&direct(&blue), 0), [0.746, 0.054, 0.6]);
}

#[test]
fn minimum_light_comes_from_nowhere() {
    let map = aside(with_relief(cell()), DVec3::X, "50", &[]).world_key("_minlight", "100");
    assert_direction(direction(&direct(&map), 0), [0.4, 0.0, 0.3]);
}

#[test]
fn each_style_has_its_own_directions() {
    let steady = aside(with_relief(cell()), DVec3::X, "100", &[]);
    let level = direct(&aside(steady, DVec3::NEG_Y, "100", &[("style", "1")]));
    assert_direction(direction(&level, 0), [0.8, 0.0, 0.6]);
    assert_direction(direction(&level, 1), [0.0, -0.8, 0.6]);
}

#[test]
fn a_glowing_wall_gives_its_direction_and_bounces_shorten_a_direction() {
    let glowing = direction(&direct(&with_relief(room(CELL, ["grey", "lamp", "grey", "grey", "grey", "grey"]))), 0);
    assert!(glowing.x > 0.7, "{glowing}");
    // The rays aim at the centres of patches, which may be off by half of 32 units in 160.
    assert!(glowing.y.abs() < 0.1, "{glowing}");
    for bounce in ["0", "1"] {
        let map = aside(with_relief(cell()), DVec3::X, "150", &[]).world_key("_bounce", bounce);
        let found = direction(&bounced(&map), 0);
        assert!((0.3..0.75).contains(&found.x), "{found}");
        assert!((0.5..0.6).contains(&found.z), "{found}");
    }
}

#[test]
fn only_faces_with_a_map_have_directions_and_their_light_is_unchanged() {
    let plain = lamp(room(CELL, ["red", "red", "red", "red", "grey", "lamp"]), &[]);
    let [without, with] = [plain.clone(), with_relief(plain)].map(|map| bounced(&map));
    assert!(!without.to_bytes().windows(4).any(|tag| tag == b"LDIR"));
    for (face, lightmap) in with.light().lightmaps.iter_enumerated() {
        let lightmap = lightmap.as_ref().unwrap();
        let is_grey = with.texture(with.geometry().material(face).frames[0]).name == "grey";
        assert_eq!(lightmap.directions.len(), if is_grey { lightmap.luxels.len() } else { 0 });
        assert!(lightmap.luxels == without.light().lightmap(face).unwrap().luxels);
    }
    assert!(Level::from_bytes(&with.to_bytes()).unwrap() == with);
}

#[test]
fn directions_of_the_wrong_number_or_length_are_refused() {
    let level = direct(&lamp(with_relief(cell()), &[]));
    let damages: [fn(&mut Vec<[i8; 3]>); 2] = [|list| _ = list.pop(), |list| list[0] = [100, 100, 0]];
    for damage in damages {
        let mut light = level.light().clone();
        damage(&mut light.lightmaps[0].as_mut().unwrap().directions);
        assert!(level.with_light(light).unwrap_err().to_string().ends_with("the lightmap of face 0 is malformed"));
    }
}

#[test]
fn directions_switched_shadows_and_tints_are_the_same_on_any_number_of_threads() {
    let slab = |z: f64, texture| vec![Brush::block([80.0, 80.0, z], [176.0, 176.0, z + 8.0], texture)];
    let map = lamp(with_relief(cell()), &[]).entity("func_door", &[("_switchableshadow", "1")], slab(48.0, "grey"));
    let map = map.entity("func_wall", &[("alpha", "0.5"), ("_light_alpha", "1")], slab(72.0, "red"));
    let [one, three] = [1, 3].map(|threads| {
        let mut options = options(None);
        options.threads = Some(threads);
        compiled(&map, &options).level.to_bytes()
    });
    assert!(one == three);
}
