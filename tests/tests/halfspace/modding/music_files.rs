//! Music from sound files: in the mixer, in a level, in `check` and on a published site.

use std::f32::consts::TAU;
use std::io::{Cursor, Read};

use halfspace_engine::asset::{Sound, Track};
use halfspace_engine::audio::Mixer;
use halfspace_tests::binaries::{Sandbox, success};
use halfspace_tests::maps::Map;

use super::check::valid_level;
use super::plain;

/// 9,450 frames at 37,800 Hz, of a tone that is three times as loud on the left.
const OGG: &[u8] = include_bytes!("../../../art/tone.ogg");
/// The mixer's limiter delays its output by this many frames.
const DELAY: usize = 64;

/// 440 Hz at half scale on the left, and silence on the right.
fn wav(rate: u32, frames: u32) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let spec =
        hound::WavSpec { channels: 2, sample_rate: rate, bits_per_sample: 16, sample_format: hound::SampleFormat::Int };
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for frame in 0..frames {
        writer.write_sample((tone(frame, rate) * 32768.0) as i16).unwrap();
        writer.write_sample(0i16).unwrap();
    }
    writer.finalize().unwrap();
    file.into_inner()
}

fn tone(frame: u32, rate: u32) -> f32 {
    0.5 * libm::sinf(TAU * (frame * 440 % rate) as f32 / rate as f32)
}

fn mix(mixer: &mut Mixer, frames: usize) -> Vec<[f32; 2]> {
    let mut mixed = vec![[0.0; 2]; frames];
    mixer.fill(mixed.as_flattened_mut());
    mixed
}

fn playing(file: Vec<u8>, rate: u32) -> Mixer {
    let mut mixer = Mixer::new(rate);
    mixer.set_track(Some(&Track::open(file).unwrap()));
    mix(&mut mixer, DELAY);
    mixer
}

fn peak(frames: &[[f32; 2]], channel: usize) -> f32 {
    frames.iter().fold(0.0, |peak, frame| frame[channel].abs().max(peak))
}

#[test]
fn a_wav_keeps_its_channels_and_its_pitch_through_its_loop_point() {
    let mixed = mix(&mut playing(wav(22_000, 5_500), 48_000), 48_000);
    for (frame, [left, _]) in (0..).zip(&mixed).skip(4) {
        assert!((left - tone(frame, 48_000)).abs() < 0.002, "frame {frame} is {left}");
    }
    assert_eq!(peak(&mixed, 1), 0.0);
}

#[test]
fn an_ogg_plays_each_of_its_frames_in_stereo_and_then_the_first_again() {
    let mono = Sound::decode(OGG).unwrap();
    let mixed = mix(&mut playing(OGG.to_vec(), 37_800), 3 * 9_450);
    for (frame, ([left, right], expected)) in mixed.iter().zip(mono.samples().iter().cycle()).enumerate() {
        assert!((left.midpoint(*right) - expected).abs() < 1e-5, "frame {frame}");
    }
    assert!(peak(&mixed, 0) > 2.0 * peak(&mixed, 1));
}

#[test]
fn a_track_has_the_music_volume_and_fades_out_without_a_click() {
    let mut mixer = playing(wav(48_000, 12_000), 48_000);
    mixer.set_volumes(0.0, 0.5);
    assert!((peak(&mix(&mut mixer, 24_000)[12_000..], 0) - 0.25).abs() < 0.01);
    mixer.set_music(None);
    let fade = mix(&mut mixer, 24_000);
    assert!(peak(&fade[9_000..10_000], 0) > 0.1);
    assert!(fade.windows(2).all(|pair| (pair[1][0] - pair[0][0]).abs() < 0.016));
    assert_eq!(peak(&fade[20_000..], 0), 0.0);
}

#[test]
fn a_bad_track_is_refused_with_its_cause() {
    let error = |file: &[u8]| Track::open(file.to_vec()).unwrap_err().to_string();
    let mut damaged = OGG.to_vec();
    damaged[5_000] ^= 1;
    assert!(error(&damaged).contains("is damaged or cut short"));
    assert!(error(&wav(8_000, 8_000)[..20_000]).contains("cut short"));
    assert!(error(&wav(8_000, 100)).contains("at least 0.1 s"));
    assert!(error(&wav(10, 100)).contains("10 Hz"));
    assert!(error(b"ID3").contains("neither a WAV nor an Ogg"));
}

fn modder(map: &Map) -> Sandbox {
    let user = Sandbox::new();
    user.write("mine/levels/cell.map", map.text());
    user.write("mine/textures/wall.png", plain([128; 3]));
    user.write("mine/music/anthem.wav", wav(22_000, 5_500));
    user.write("mine/music/track04.wav", wav(22_000, 5_500));
    user.write("mine/music/hymn.ogg", OGG);
    user
}

/// Whether a second of the level is heard on the left alone, as the mod's WAV files are.
fn plays_the_wav(map: Map) -> bool {
    let user = modder(&map);
    user.write("run.txt", "level cell\nwait 120\n");
    success(user.game().args(["demo", "export", "run.txt", "--mod", "mine", "-o", "heard.wav", "--from", "1"]));
    let samples = hound::WavReader::open(user.path("heard.wav")).unwrap().into_samples::<i16>();
    let samples: Vec<f32> = samples.map(|sample| f32::from(sample.unwrap())).collect();
    let frames = samples.as_chunks().0;
    peak(frames, 0) > 10.0 * peak(frames, 1)
}

#[test]
fn a_level_plays_the_file_that_its_music_or_its_sounds_names() {
    assert!(plays_the_wav(valid_level().world_key("music", "anthem")));
    assert!(plays_the_wav(valid_level().world_key("sounds", "4")));
    assert!(!plays_the_wav(valid_level().world_key("sounds", "5")));
    assert!(!plays_the_wav(valid_level().world_key("sounds", "4").world_key("music", "undertow")));
}

#[test]
fn check_finds_music_files_and_names_a_broken_one() {
    let said = |user: &Sandbox| {
        let output = user.game().args(["check", "mine/levels/cell.map"]).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    for name in ["anthem", "hymn", "none"] {
        let said = said(&modder(&valid_level().world_key("music", name)));
        assert!(!said.contains("music"), "{said}");
    }
    let user = modder(&valid_level().world_key("music", "hymm"));
    user.write("mine/music/torn.ogg", &OGG[..5_000]);
    let said = said(&user);
    assert!(said.contains("did you mean `hymn`?"), "{said}");
    assert!(said.contains("torn.ogg: "), "{said}");
}

#[test]
fn a_published_site_has_the_music_files() {
    let user = modder(&valid_level().world_key("music", "hymn"));
    user.write("player/index.html", include_str!("../../../../game/web/page/index.html"));
    user.write("player/version.txt", env!("CARGO_PKG_VERSION"));
    user.write("player/main.js", "");
    user.write("player/halfspace.wasm", "");
    success(user.game().args(["publish", "--player", "player", "mine/levels/cell.map", "-o", "site"]));
    let html = std::fs::read_to_string(user.path("site/index.html")).unwrap();
    let json = html.split_once("id=\"manifest\">").unwrap().1.split_once("</script>").unwrap().0;
    let mods = halfspace_web::site::Manifest::parse(json).unwrap().mods.path;
    let mut bytes = Vec::new();
    flate2::read::GzDecoder::new(&std::fs::read(user.path("site").join(mods)).unwrap()[..])
        .read_to_end(&mut bytes)
        .unwrap();
    assert!(bytes.windows(OGG.len()).any(|window| window == OGG));
}
