//! Reads WAV files as `hound` writes them, whole and then damaged.

use hound::SampleFormat;
use proptest::prelude::*;

use super::*;

pub(super) fn wav<S: hound::Sample>(
    sample_rate: u32,
    channels: u16,
    bits_per_sample: u16,
    sample_format: SampleFormat,
    samples: impl IntoIterator<Item = S>,
) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    let spec = hound::WavSpec { channels, sample_rate, bits_per_sample, sample_format };
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for sample in samples {
        writer.write_sample(sample).unwrap();
    }
    writer.finalize().unwrap();
    file.into_inner()
}

fn decode_error(wav: &[u8]) -> String {
    Sound::decode(wav).unwrap_err().to_string()
}

#[test]
fn every_depth_decodes_to_the_same_scale() {
    for bits in [8, 16, 24, 32] {
        let half = 1i32 << (bits - 2);
        let sound = Sound::decode(&wav(11_025, 1, bits, SampleFormat::Int, [0, half, -half - half])).unwrap();
        assert_eq!((sound.rate(), sound.samples()), (11_025, &[0.0, 0.5, -1.0][..]), "{bits} bits");
    }
}

#[test]
fn channels_are_clamped_and_averaged() {
    let file = wav(96_000, 3, 32, SampleFormat::Float, [0.25, 0.5, 0.75, 9.0, -0.25, 0.0]);
    assert_eq!(Sound::decode(&file).unwrap().samples(), [0.5, 0.25]);
}

#[test]
fn odd_chunks_doubles_and_unknown_lengths_are_read() {
    let format = [&3u16.to_le_bytes()[..], &[1, 0], &8_000u32.to_le_bytes(), &[0; 4], &[8, 0, 64, 0]].concat();
    let samples = [0.25f64.to_le_bytes(), (-0.5f64).to_le_bytes()].concat();
    let header = b"RIFF\xff\xff\xff\xffWAVELIST\x03\0\0\0abc\0fmt \x10\0\0\0";
    let file = [&header[..], &format, b"data\xff\xff\xff\xff", &samples].concat();
    assert_eq!(Sound::decode(&file).unwrap().samples(), [0.25, -0.5]);
}

#[test]
fn bad_files_are_refused_with_their_cause() {
    let good = wav(8_000, 1, 16, SampleFormat::Int, [1i16; 8]);
    let claiming = |bytes: u32| [&good[..40], &bytes.to_le_bytes(), &good[44..]].concat();
    assert!(decode_error(b"ID3 and so on").contains("neither a WAV nor an Ogg"));
    assert!(decode_error(b"OggS and so on").contains("not a readable Ogg Vorbis"));
    assert!(decode_error(&good[..50]).contains("cut short"));
    assert!(decode_error(&claiming(0)).contains("has 0 samples"));
    assert!(decode_error(&claiming(1 << 31)).contains("1 to 16777216"));
    assert!(decode_error(&wav(10, 1, 16, SampleFormat::Int, [1i16])).contains("10 Hz"));
    assert!(decode_error(&wav(8_000, 1, 32, SampleFormat::Float, [0.0, f32::NAN])).contains("sample 1 "));
}

proptest! {
    #[test]
    fn a_damaged_header_gives_an_error_or_a_valid_sound(
        bits in prop::sample::select(vec![8, 16, 24]),
        damage in prop::collection::vec((0..68usize, any::<u8>()), 1..4),
    ) {
        let mut file = wav(8_000, 2, bits, SampleFormat::Int, -24..24);
        for (at, byte) in damage {
            file[at] = byte;
        }
        if let Ok(sound) = Sound::decode(&file) {
            prop_assert!(!sound.samples().is_empty());
            prop_assert!(sound.peak() <= 1.0);
        }
    }
}
