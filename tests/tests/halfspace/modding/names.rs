//! Names keep their combining marks, and the control characters and quotes in a file's name stay text.

use halfspace_engine::text::{character_count, escape_controls, file_stem, printable_line, truncate, without_marks};
use halfspace_tests::binaries::{Sandbox, success};

/// With a combining diaeresis.
const ZOE: &str = "Zoe\u{308}";
const HINDI: &str = "हिंदी";

#[test]
fn a_name_keeps_its_marks_and_they_do_not_count() {
    for name in [ZOE, HINDI, "น้ำแข็ง", "مُحَمَّد", "Vie\u{323}\u{302}t"] {
        assert_eq!(printable_line(name, 4), name);
    }
    assert_eq!(character_count(ZOE), 3);
    assert_eq!(truncate(&ZOE.repeat(2), 3), ZOE);
    assert_eq!(without_marks(ZOE), "Zoe");
}

#[test]
fn marks_cannot_hide_in_a_name_or_make_it_endless() {
    assert_eq!(printable_line("\u{301}A\u{34f}d\u{200d}a\u{fe0f}", 16), "Ada");
    assert_eq!(printable_line(&format!("a{}", "\u{301}".repeat(999)), 2).chars().count(), 16);
    assert_eq!(file_stem(&HINDI.repeat(24), 48), HINDI.repeat(13));
}

#[test]
fn a_level_with_marks_in_its_name_is_made_recorded_and_exported() {
    let user = Sandbox::new();
    let name = format!("{ZOE}_हिन्दी");
    success(user.tools().args(["new", &name]));
    success(user.game().args(["demo", "run", &format!("{name}.txt"), "--record", "run.demo"]));
    success(user.game().args(["demo", "export", "run.demo", "-o", &format!("{ZOE}.txt")]));
    assert!(user.path(&format!("{ZOE}-files/{name}.map")).exists());
}

#[test]
fn only_an_indented_line_continues_a_message() {
    assert_eq!(escape_controls("a\nerror: \u{9b}2J\u{202e}\n  7 | é"), "a\\u000aerror: \\u009b2J\\u202e\n  7 | é");
}

#[cfg(unix)]
#[test]
fn a_files_name_stays_text_on_the_terminal_and_in_reports() {
    const NAME: &str = "a\u{1b}[2J\u{9b}\r\nforged\"<&\u{ffff}";
    let is_text = |text: &str| !text.contains(['\u{1b}', '\u{9b}', '\r', '\u{ffff}']) && !text.contains("\nforged");
    let user = Sandbox::new();
    user.write(&format!("{NAME}.map"), super::check::valid_level().text());
    user.write(&format!("{NAME}.txt"), "level nowhere\n");
    let run = |mut command: assert_cmd::Command, line: &str| {
        let arguments = line.split(' ').map(|word| word.replace('@', NAME));
        let output = command.env("CLICOLOR_FORCE", "").args(arguments).output().unwrap();
        let said = String::from_utf8([&output.stdout[..], &output.stderr].concat()).unwrap();
        assert!(said.contains("forged"), "{line}: {said}");
        assert!(is_text(&said), "{line}: {said:?}");
        output.stdout
    };
    run(user.tools(), "compile @.map --fast");
    run(user.tools(), "info a @");
    run(user.game(), "demo info @.demo");
    let report: serde_json::Value = serde_json::from_slice(&run(user.game(), "check @.map --json")).unwrap();
    assert_eq!(report["findings"][0]["file"], format!("{NAME}.map"));

    run(user.game(), "demo verify @.txt --junit report.xml");
    let xml = std::fs::read_to_string(user.path("report.xml")).unwrap();
    assert!(is_text(&xml), "{xml:?}");
    assert!(xml.contains("forged&quot;&lt;&amp;"), "{xml}");
}
