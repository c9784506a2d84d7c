#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::fs;

use halfspace_engine::asset::{Image, Texture, TextureOrigin};
use halfspace_engine::level::Source;

use crate::{Error, Loaded, load};

/// An archive of 8x8 textures, each of one index. A WAD3 gives each a palette of greys.
fn wad(version: u8, textures: &[(&str, u8)]) -> Vec<u8> {
    let words = |words: &[usize]| words.iter().flat_map(|&word| (word as u32).to_le_bytes()).collect::<Vec<u8>>();
    let mut lumps = Vec::new();
    let mut directory = Vec::new();
    for &(name, index) in textures {
        let name = format!("{name:\0<16}").into_bytes();
        let greys: Vec<u8> = (0..=255).flat_map(|grey| [grey; 3]).collect();
        let lump = [name.clone(), words(&[8, 8, 40, 104, 120, 124]), vec![index; 85], vec![0, 1], greys].concat();
        let kind = if version == b'2' { 0x44 } else { 0x43 };
        directory.extend([words(&[12 + lumps.len(), lump.len(), lump.len(), kind]), name].concat());
        lumps.extend(lump);
    }
    [vec![b'W', b'A', b'D', version], words(&[textures.len(), 12 + lumps.len()]), lumps, directory].concat()
}

fn load_with(files: &[(&str, Vec<u8>)], textures: &[&str]) -> Result<Loaded, Error> {
    let folder = tempfile::tempdir().unwrap();
    let faces: String =
        textures.iter().map(|name| format!("( 0 0 0 ) ( 0 1 0 ) ( 1 0 0 ) {name} 0 0 0 1 1\n")).collect();
    let map = format!("{{\n\"classname\" \"worldspawn\"\n\"wad\" \"C:\\Quake\\OLD.wad;gone.wad\"\n{{\n{faces}}}\n}}");
    for (path, bytes) in [("maps/a.map", map.into_bytes())].iter().chain(files) {
        fs::create_dir_all(folder.path().join(path).parent().unwrap()).unwrap();
        fs::write(folder.path().join(path), bytes).unwrap();
    }
    load(&folder.path().join("maps/a.map"), &[])
}

fn image_file(format: image::ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(3, 5, image::Rgb([1, 2, 3])).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

#[test]
fn a_wad2_has_holes_glow_and_the_standard_palette() {
    let archive = wad(b'2', &[("GREY", 1), ("lamp", 254), ("{net", 255)]);
    let loaded = load_with(&[("maps/old.WAD", archive)], &["grey", "Lamp", "{net"]).unwrap();
    let seen = loaded.source.textures.iter().map(|texture| (texture.image.texel_wrapped(0, 0), texture.glow.is_some()));
    assert_eq!(seen.collect::<Vec<_>>(), [(0xff0f0f0f, false), (0xffffffff, true), (0, false)]);
    assert_eq!(loaded.warnings, [], "a missing WAD that is not needed is not mentioned");
}

#[test]
fn a_palette_comes_from_a_wad3_or_from_a_folder_above() {
    let first =
        |files: &[(&str, Vec<u8>)]| load_with(files, &["a"]).unwrap().source.textures[0].image.texel_wrapped(0, 0);
    let palette = ("gfx/palette.lmp", vec![7; 768]);
    assert_eq!(first(&[("maps/old.wad", wad(b'2', &[("a", 230)])), palette.clone()]), 0xff070707);
    assert_eq!(first(&[("maps/old.wad", wad(b'3', &[("a", 230)])), palette]), 0xffe6e6e6);
}

#[test]
fn a_broken_wad_that_the_map_does_not_list_is_only_a_warning() {
    let loaded = load_with(&[("maps/A.wad", b"notes".to_vec())], &["a"]).unwrap();
    let is_named =
        |warning: &crate::Diagnostic| warning.cause.contains("passed over") && warning.cause.contains("A.wad");
    assert!(loaded.warnings.iter().any(is_named), "{:?}", loaded.warnings);
}

#[test]
fn the_last_listed_wad_wins_and_the_maps_own_comes_after_them() {
    let files = [
        ("maps/A.wad", wad(b'3', &[("a", 3), ("b", 3), ("c", 3)])),
        ("maps/old.wad", wad(b'3', &[("a", 1), ("b", 1)])),
        ("maps/gone.wad", wad(b'3', &[("a", 2)])),
    ];
    let textures = load_with(&files, &["a", "b", "c"]).unwrap().source.textures;
    let greys: Vec<u8> = textures.iter().map(|texture| texture.image.texel_wrapped(0, 0) as u8).collect();
    assert_eq!(greys, [2, 1, 3]);
}

#[test]
fn an_image_beside_the_map_wins_and_an_animation_brings_only_its_own_frames() {
    let files = [
        ("maps/old.wad", wad(b'2', &[("*pool", 1), ("+0fan", 1), ("+1fan", 2), ("+afan", 3)])),
        ("maps/Textures/#Pool.TGA", image_file(image::ImageFormat::Tga)),
    ];
    let textures = load_with(&files, &["*pool", "+1fan", "skip"]).unwrap().source.textures;
    assert_eq!(textures.iter().map(|texture| &texture.name).collect::<Vec<_>>(), ["*pool", "+0fan", "+1fan", "+afan"]);
    assert_eq!(textures[0].origin, TextureOrigin::File);
    assert_eq!(textures[0].image.height(), 5);
}

#[test]
fn a_missing_texture_warns_once_and_no_name_leaves_the_folder() {
    let files = [("maps/secret.png", image_file(image::ImageFormat::Png)), ("maps/textures/other", vec![])];
    let loaded = load_with(&files, &["../secret", "../secret"]).unwrap();
    let causes: Vec<&str> = loaded.warnings.iter().map(|warning| warning.cause.as_str()).collect();
    assert_eq!(causes.len(), 3, "{causes:?}");
    assert!(causes[1].contains("gone.wad"), "{causes:?}");
    assert!(causes[2].contains("../secret"), "{causes:?}");
    assert_eq!(loaded.source.textures[0].image.width(), 32);
}

#[test]
fn a_wad_cut_anywhere_or_with_a_huge_count_is_named_in_an_error() {
    let whole = wad(b'3', &[("a", 1)]);
    let huge_count = [b"WAD2".as_slice(), &[255; 4], &whole[8..]].concat();
    let huge_texture = [&whole[..28], &[255; 8], &whole[36..]].concat();
    for broken in (0..whole.len()).step_by(37).map(|end| whole[..end].to_vec()).chain([huge_count, huge_texture]) {
        assert!(load_with(&[("maps/old.wad", broken)], &["a"]).unwrap_err().to_string().contains("old.wad: "));
    }
}

#[test]
fn of_given_textures_the_last_of_a_name_is_used_and_its_glow_must_fit() {
    let map = "{ \"classname\" \"worldspawn\" {\n( 0 0 0 ) ( 0 1 0 ) ( 1 0 0 ) a 0 0 0 1 1 } }";
    let image = |width: u32| Image::new(width, 1, vec![0; width as usize]).unwrap();
    let glowing = |width: u32| Texture::new("A", image(2), Some(image(width)), TextureOrigin::File);
    let given = |widths: [u32; 2]| Loaded::from_source("a.map", Source::new(map, widths.map(glowing).into()));
    assert_eq!(given([3, 2]).unwrap().source.textures, [glowing(2)]);
    assert!(given([2, 3]).unwrap_err().to_string().starts_with("a.map:2: `a_glow` is 3x1, but"));
}

#[test]
fn wads_past_the_limit_are_not_looked_for() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.map");
    let wads = "gone.wad;".repeat(100_000);
    let brush = "{ ( 0 0 0 ) ( 0 1 0 ) ( 1 0 0 ) a 0 0 0 1 1 }";
    fs::write(&path, format!("{{\n\"classname\" \"worldspawn\"\n\"wad\" \"{wads}\"\n{brush}\n}}")).unwrap();
    assert_eq!(load(&path, &[]).unwrap().warnings[1].cause, "only the first 128 WADs are read");
}
