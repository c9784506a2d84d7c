//! Parses scores, valid and malformed.

use proptest::prelude::*;

use super::limits::MAX_BYTES;
use super::note::Pitch;
use super::*;
use crate::asset::Sound;

const PIECE: &str = "\
tempo 120 # a step is an eighth of a second
bar 4
instrument piano string root=a3
phrase tune a3:2 . c#4+Eb4! |
    x?:4
section verse 4
    piano tune tune-12
play verse verse
";

fn parse(text: impl AsRef<[u8]>) -> Result<Score, ScoreError> {
    let load = |name: &str| (name == "string").then(|| Sound::from_samples(8_000, [0.5])).ok_or("not found".into());
    Score::parse(text.as_ref(), load)
}

#[test]
fn phrases_are_transposed_and_concatenated() {
    let score = parse(PIECE).unwrap();
    let notes: Vec<_> = score.notes.iter().map(|note| (note.start, note.steps, note.pitch, note.accent)).collect();
    let expected = [
        (0, 2, Pitch::Absolute(45), 1.0),
        (3, 1, Pitch::Absolute(49), 1.4),
        (3, 1, Pitch::Absolute(51), 1.4),
        (4, 4, Pitch::Relative(0), 0.5),
        (8, 2, Pitch::Absolute(33), 1.0),
    ];
    assert_eq!(notes[..5], expected);
    assert_eq!((notes.len(), notes[15], score.seconds()), (16, (28, 4, Pitch::Relative(-12), 0.5), 4.0));
}

#[test]
fn a_short_part_repeats_to_fill_its_section() {
    assert_eq!(parse(PIECE.replace("verse 4", "verse 8")).unwrap().notes[..16], parse(PIECE).unwrap().notes[..]);
}

#[test]
fn byte_order_marks_and_line_ends_change_nothing() {
    let utf16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for end in ["\n", "\r\n", "\r"] {
        let text = PIECE.replace('\n', end);
        for file in [format!("\u{feff}{text}").into_bytes(), utf16(&text)] {
            assert_eq!(parse(file).unwrap().notes, parse(PIECE).unwrap().notes);
        }
        assert_eq!(parse(text.replace("x?", "y?")).unwrap_err().line, 5);
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let mistakes = [
        ("tempo 120", "tempo NaN", "line 1: the tempo must be from 20 to 400"),
        ("tempo 120", "tempo 0", "line 1: the tempo must be from 20 to 400"),
        ("tempo 120", "", "line 8: the score has no `tempo`"),
        ("bar 4", "bar", "line 2: write this as `bar STEPS`"),
        ("bar 4", "metre 4", "line 2: \"metre\" is none of"),
        ("bar 4", "echo 17 0.5", "line 2: the delay in steps must be from 1 to 16"),
        ("string", "drum", "line 3: sample \"drum\": not found"),
        ("string", "../string", "line 3: \"../string\" is not a name"),
        ("root=a3", "gain=0,5", "line 3: gain must be from 0 to 2, not \"0,5\""),
        ("root=a3", "wobble=1", "line 3: \"wobble=1\" is not a setting"),
        ("instrument piano", "instrument echo", "line 3: \"echo\" is a keyword"),
        ("a3:2", "h3:2", "line 4: \"h3\" is not a note"),
        ("a3:2", "a3:3", "line 4: this bar line comes 1 steps into a bar of 4"),
        ("x?:4", "phrase tune", "line 5: \"tune\" is defined twice"),
        ("x?:4", "x:65536", "line 5: this is longer than 65536 steps"),
        ("verse 4", "verse 99999999999", "line 6: the number of whole bars must be from 1 to 16384"),
        ("verse 4", "verse 3", "line 7: \"tune\" runs 4 steps past the section"),
        ("tune-12", "tune tune", "line 7: \"tune\" runs 8 steps past the section"),
        ("tune-12", "tune+48", "line 7: \"tune+48\" goes more than four octaves"),
        ("tune-12", "air", "line 7: no phrase named \"air\""),
        ("play verse verse", "", "line 8: the score plays no notes"),
    ];
    for (right, wrong, expected) in mistakes {
        let message = parse(PIECE.replace(right, wrong)).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn a_small_text_cannot_expand_without_bound() {
    let cause = |rest: &str| parse(format!("tempo 99\ninstrument i string\n{rest}")).unwrap_err().cause;
    assert!(cause("phrase p\nsection s 1\ni p").contains("is empty"));
    assert!(cause("phrase p .\nsection s 4096\ni p\ni p").contains("more than 100000"));
    assert!(cause("phrase p x+x+x+x\nsection s 1024\ni p\nplay s s").contains("more than 100000"));
    assert!(cause("section s 4096\nplay s s").contains("longer than 65536"));
    assert!(cause(&(0..64).map(|n| format!("instrument i{n} string\n")).collect::<String>()).contains("more than 64"));
    assert!(cause(&" ".repeat(MAX_BYTES)).contains("at most 262144 bytes"));
    let padded = format!("phrase p .\nsection s 4096\ni p+{}", "0".repeat(200_000));
    assert_eq!(cause(&padded), "word 2 is longer than 256 bytes");
}

#[test]
fn no_more_notes_start_at_once_than_a_mixer_can_keep_up_with() {
    let parts = |count| {
        format!("tempo 400\ninstrument i string\nphrase p . x:15\nsection s 1\n{}play s", "i p\n".repeat(count))
    };
    assert!(parse(parts(256)).is_ok());
    assert_eq!(parse(parts(257)).unwrap_err().to_string(), "line 262: more than 256 notes start on step 2 of \"s\"");
}

proptest! {
    #[test]
    fn damaged_text_gives_an_error_or_a_score_in_order(at in 0..PIECE.len(), damage in "[ -~\né]{0,3}") {
        if let Ok(score) = parse([&PIECE[..at], &damage, &PIECE[at + 1..]].concat()) {
            prop_assert!(score.notes.is_sorted_by_key(|note| note.start));
            prop_assert!(score.notes.last().is_some_and(|note| note.start + note.steps <= score.steps));
        }
    }
}
