//! Normal and gloss maps: where they are found, how they are read, and that files keep them.

use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use halfspace_engine::level::{Level, Revision};
use halfspace_replay::demo::LevelBundle;
use halfspace_sim::Rules;
use halfspace_tests::binaries::Sandbox;
use halfspace_tests::maps::{Brush, Map};
use halfspace_tools::Loaded;

/// It leans right, and towards where green points.
const LEANING: [u8; 3] = [160, 200, 228];

fn write_picture(user: &Sandbox, name: &str, side: u32, colour: [u8; 3]) {
    image::RgbImage::from_pixel(side, side, colour.into()).save(user.write(name, "")).unwrap();
}

/// Loads `levels/a.map`, which shows `texture`.
fn load(user: &Sandbox, texture: &str, world_keys: &[(&str, &str)]) -> Loaded {
    let map = Map::new().brush(Brush::block([0.0; 3], [64.0; 3], texture));
    let map = world_keys.iter().fold(map, |map, (key, value)| map.world_key(key, value));
    halfspace_tools::load(&user.write("levels/a.map", map.text()), &[]).unwrap()
}

fn first(loaded: &Loaded) -> &Texture {
    &loaded.source().textures[0]
}

fn causes(loaded: &Loaded) -> Vec<&str> {
    loaded.warnings().iter().map(|warning| warning.cause.as_str()).collect()
}

#[test]
fn a_users_maps_always_count_and_green_is_stored_pointing_down() {
    for folder in ["levels/textures", "textures"] {
        let user = Sandbox::new();
        for (name, colour) in [("own", [99; 3]), ("own_normal", LEANING), ("own_gloss", [70; 3])] {
            write_picture(&user, &format!("{folder}/{name}.png"), 8, colour);
        }
        let cases = [(None, 0xffa0_38e4), (Some("OpenGL"), 0xffa0_38e4), (Some("DirectX"), 0xffa0_c8e4)];
        for (convention, expected) in cases {
            let loaded = load(&user, "own", convention.map(|word| ("_normalmaps", word)).as_slice());
            assert!(causes(&loaded).is_empty());
            assert_eq!(first(&loaded).normal.as_ref().unwrap().texels()[0], expected);
            assert_eq!(first(&loaded).gloss.as_ref().unwrap().texels()[0], 0xff46_4646);
            // A demo's textures are read again, and must not be flipped again.
            assert!(Loaded::from_source("a.map", loaded.source().clone()).unwrap().source() == loaded.source());
        }
        assert_eq!(first(&load(&user, "own", &[]).with_revision(Revision::R1)).normal, None);
    }
}

#[test]
fn a_built_in_texture_has_each_map_only_where_the_world_asks() {
    let user = Sandbox::new();
    let cases =
        [("bloom", [false, false]), ("relief", [true, false]), ("Gloss, hdr", [false, true]), ("all", [true, true])];
    for (effects, expected) in cases {
        let loaded = load(&user, "plate_steel", &[("_effects", effects)]);
        assert_eq!([&first(&loaded).normal, &first(&loaded).gloss].map(Option::is_some), expected, "{effects}");
        assert_eq!(first(&loaded).origin, TextureOrigin::BuiltIn);
    }
    let directx = load(&user, "plate_steel", &[("_effects", "all"), ("_normalmaps", "directx")]);
    assert!(first(&directx) == first(&load(&user, "plate_steel", &[("_effects", "all")])));
}

#[test]
fn a_mods_copy_of_a_built_in_map_is_built_in_and_its_own_map_goes_into_demos() {
    let user = Sandbox::new();
    user.write("textures/+0fan_normal.png", halfspace_assets::file("textures/+0fan_normal.png").unwrap());
    assert_eq!(first(&load(&user, "+0fan", &[])).normal, None);
    write_picture(&user, "textures/+0fan_normal.png", first(&load(&user, "+0fan", &[])).image.width(), LEANING);
    let loaded = load(&user, "+0fan", &[]);
    assert_eq!(loaded.source().textures.len(), 3);
    let bundle = LevelBundle::new("a", loaded.source(), &Rules::built_in());
    assert_eq!(bundle.source.textures.len(), 1);
    assert!(Loaded::from_source("a.map", bundle.source).unwrap().source() == loaded.source());
}

#[test]
fn a_map_that_cannot_be_used_warns_and_is_left_out() {
    let user = Sandbox::new();
    for (name, side) in [("own", 8), ("own_normal", 4), ("own_gloss", 8), ("#goo", 8), ("#goo_gloss", 8)] {
        write_picture(&user, &format!("levels/textures/{name}.png"), side, LEANING);
    }
    let loaded = load(&user, "own", &[]);
    assert_eq!(
        causes(&loaded),
        ["`own_normal` is not used: it is 4x4, but a normal map must be the size of its texture, 8x8"]
    );
    assert_eq!([&first(&loaded).normal, &first(&loaded).gloss].map(Option::is_some), [false, true]);
    assert_eq!(causes(&load(&user, "*goo", &[])), ["`*goo_gloss` is not used: liquids and skies take no light"]);
}

#[test]
fn an_unknown_effect_or_convention_warns() {
    let loaded = load(&Sandbox::new(), "iron", &[("_effects", "releif, HDR"), ("_normalmaps", "vulkan")]);
    let expected = [
        "`releif` in `_effects` is ignored; did you mean `relief`?",
        "`vulkan` in `_normalmaps` is ignored; it takes opengl, directx.",
    ];
    assert_eq!(causes(&loaded), expected);
}

#[test]
fn a_level_keeps_the_maps_and_each_changes_its_sources_hash() {
    let picture = |texel| Image::new(2, 2, vec![texel; 4]).unwrap();
    let plain = Texture::new("wall", picture(1), None, TextureOrigin::File);
    let glowing = Texture::new("wall", picture(1), Some(picture(3)), TextureOrigin::File);
    let both = glowing.with_normal(picture(2)).with_gloss(picture(4));
    let textures = [plain.clone(), plain.clone().with_normal(picture(2)), plain.with_gloss(picture(2)), both];
    let hashes = textures.map(|texture| {
        let room = Map::new().room([0.0; 3], [64.0; 3]).with_texture(texture.clone());
        let level = room.entity("info_player_start", &[("origin", "32 32 32")], Vec::new()).compile();
        let read = Level::from_bytes(&level.to_bytes()).unwrap();
        assert_eq!(read.source().textures, [texture]);
        read.source().content_hash()
    });
    assert_eq!(std::collections::BTreeSet::from(hashes).len(), 4);
}
