//! The compiler refuses what a reader would, and a reader refuses before it allocates.

use std::fs;

use halfspace_engine::asset::Image;
use halfspace_engine::container::{Format, chunk};
use halfspace_engine::level::source_limits::{MAX_TEXELS, MAX_TEXTURES, SourceLimit, SourceSize};
use halfspace_engine::level::{Level, Source};
use halfspace_tests::binaries::{Sandbox, failure, success};
use halfspace_tools::{Loaded, Options};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use super::{gallery, jpeg, noise, noisy_image, texture};

fn names(count: usize) -> Vec<String> {
    (0..count).map(|index| format!("art{index}")).collect()
}

/// Loads a map with `count` textures that are all alike.
fn load(count: usize, image: &Image, glow: Option<&Image>) -> Result<(), String> {
    let names = names(count);
    let textures = names.iter().map(|name| texture(name, image, glow)).collect();
    let loaded = Loaded::from_source("big.map", Source::new(gallery(&names).text(), textures));
    loaded.map(drop).map_err(|error| error.to_string())
}

#[test]
fn loading_stops_at_the_texture_that_passes_the_limit_on_texels() {
    let flat = Image::new(1024, 1024, vec![0; 1 << 20]).unwrap();
    assert_eq!(load(127, &flat, Some(&flat)), Ok(()));
    let error = load(130, &flat, None).unwrap_err();
    assert!(error.contains("with `art127` the textures pass the limit of 134217728 texels"), "{error}");
}

#[test]
fn loading_stops_at_the_texture_that_passes_the_limit_on_bytes() {
    let image = noisy_image(512, u32::from_le_bytes);
    assert_eq!(load(500, &image, None), Ok(()));
    let error = load(500, &image, Some(&image)).unwrap_err();
    assert!(error.contains("with `art383` the map and its pictures pass the limit of 768 MB"), "{error}");
}

#[test]
fn one_texture_too_many_is_refused() {
    let dot = texture("dot", &Image::new(1, 1, vec![0]).unwrap(), None);
    let mut size = SourceSize::of_map("").unwrap();
    assert_eq!((0..MAX_TEXTURES).try_for_each(|_| size.add(&dot)), Ok(()));
    assert_eq!(size.add(&dot), Err(SourceLimit::Textures));
}

#[test]
fn a_forged_picture_is_refused_with_its_cause() {
    const FILE: u8 = 0;
    const INDEXED: u8 = 1;
    const REPEATED: u8 = 2;
    let forged = |count: usize, size: [u32; 2], encoding: u8, bytes: Vec<u8>| {
        let textures = vec![("art", size, (encoding, bytes), None::<u8>, 0u8); count];
        let header = Format { name: "level", magic: *b"HSPLEVEL", version: 2 }.header();
        Level::from_bytes(&[header, chunk(*b"SRC2", &("", textures))].concat()).unwrap_err().to_string()
    };
    let cases = [
        (forged(9, [4096; 2], FILE, Vec::new()), "the limit of 134217728 texels"),
        (forged(2, [u32::MAX; 2], FILE, Vec::new()), "the limit of 134217728 texels"),
        (forged(1, [8, 8], FILE, jpeg([16, 16], 1)), "`art` cannot be read: the picture is not of its stated size"),
        (forged(1, [8, 8], FILE, b"text".into()), "not a readable PNG"),
        (forged(1, [0, 8], INDEXED, Vec::new()), "the picture is 0x8"),
        (forged(1, [8, 8], INDEXED, vec![0; 63]), "its palette lacks a colour"),
        (forged(1, [1, 1], INDEXED, vec![1; 5]), "its palette lacks a colour"),
        // With their length, these are the 32 bytes of a hash.
        (forged(1, [1, 1], REPEATED, vec![0; 31]), "its picture is missing"),
    ];
    for (error, cause) in cases {
        assert!(error.contains(cause), "{error}");
    }
}

fn uncompressed_png(samples: &[u8], side: u32, layout: ExtendedColorType) -> Vec<u8> {
    let mut bytes = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Uncompressed, FilterType::NoFilter);
    encoder.write_image(samples, side, side, layout).unwrap();
    bytes
}

#[test]
#[ignore = "it takes minutes, and gigabytes of memory and of disk"]
fn a_level_at_the_limit_on_texels_is_compiled_opened_saved_recorded_and_cached() {
    const SIDE: u32 = Image::MAX_SIDE;
    const AREA: usize = (SIDE * SIDE) as usize;
    let user = Sandbox::new();
    // Noise with noisy glows, so that nothing compresses, and no two pictures are alike.
    let samples = noise(3 * AREA + 8);
    let mut names = names(MAX_TEXELS / AREA);
    names[0] = "wall".into();
    let mut file_bytes = 0;
    for (index, name) in names.iter().enumerate() {
        let image = uncompressed_png(&samples[index..][..3 * AREA], SIDE, ExtendedColorType::Rgb8);
        let glow = uncompressed_png(&samples[index..][..AREA], SIDE, ExtendedColorType::L8);
        file_bytes += (image.len() + glow.len()) as u64;
        user.write(&format!("textures/{name}.png"), image);
        user.write(&format!("textures/{name}_glow.png"), glow);
    }
    user.write("limit.map", gallery(&names).text());

    success(user.tools().args(["compile", "limit.map"]));
    success(user.game().args(["shot", "limit.level", "--size=160x90", "-o", "shot.png"]));
    user.write("save.txt", "level limit.map\nhold 30 forward\nsave limit.save");
    success(user.game().args(["demo", "run", "save.txt"]));
    let cached = fs::read_dir(user.path("cache/halfspace/levels")).unwrap().next().unwrap().unwrap().path();
    let cached_file = || fs::metadata(&cached).unwrap().created().ok();
    let first_cached = cached_file();
    user.write("load.txt", "load limit.save\nexpect tick == 30\nhold 30 back\nrestart\nwait 5");
    success(user.game().args(["demo", "run", "load.txt", "--record", "limit.demo"]));
    success(user.game().args(["demo", "verify", "limit.demo"]));
    assert_eq!(cached_file(), first_cached, "the cached level is read, and not compiled again");
    for path in [user.path("limit.level"), user.path("limit.save"), user.path("limit.demo"), cached.clone()] {
        let bytes = fs::metadata(&path).unwrap().len();
        println!("{}: {bytes} bytes, from pictures of {file_bytes}", path.display());
        assert!(bytes.abs_diff(file_bytes) < file_bytes / 100, "{}", path.display());
    }

    names.push("concrete".into());
    user.write("over.map", gallery(&names).text());
    assert!(failure(user.tools().args(["compile", "over.map"])).contains("the limit of 134217728 texels"));
}

#[test]
#[ignore = "it takes gigabytes of memory"]
fn a_level_that_no_file_could_hold_is_refused_with_its_parts() {
    // A key is stored twice: in the map's text, and with the geometry.
    let map = gallery(&names(0)).world_key("message", &"x".repeat(501 << 20));
    let error = map.try_compile(&Options::default()).map(drop).unwrap_err().to_string();
    let parts = "501 MB of map and pictures, 501 MB of geometry";
    assert!(error.starts_with(&format!("test.map: the limit is 1000 MB in a level, and it has {parts}")), "{error}");
}
