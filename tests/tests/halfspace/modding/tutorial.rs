//! Follows docs/tutorial.md word for word in an empty folder, and plays the example mod.

use std::fs;

use halfspace_tests::binaries::{Sandbox, success};

const TUTORIAL: &str = include_str!("../../../../docs/tutorial.md");
const EDITOR_HEADING: &str = "## With TrenchBroom";
const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/stokehold");

/// A reader who runs each `sh` block, sees each `text` block in what it printed, applies each `diff`, and adds any
/// other block to the end of the file that the words before it last named.
struct Reader {
    user: Sandbox,
    printed: String,
}

impl Reader {
    fn follow(&mut self, pages: &str) {
        let pieces: Vec<&str> = pages.split("```").collect();
        for (index, [words, block]) in pieces.as_chunks().0.iter().enumerate() {
            let (language, body) = block.split_once('\n').unwrap();
            let is_file =
                |word: &&str| [".rhai", ".map", ".txt", ".toml"].iter().any(|extension| word.ends_with(extension));
            let file = || self.user.path(words.rsplit('`').find(is_file).expect("the words name a file"));
            match language {
                "sh" => {
                    let shown = pieces.get(2 * index + 3).filter(|next| next.starts_with("text"));
                    self.printed.clear();
                    for line in body.lines() {
                        self.run(line, shown.is_some_and(|it| it.contains("error: ")));
                    }
                }
                "text" => assert!(self.printed.contains(body), "{body}is not in\n{}", self.printed),
                "diff" => {
                    let side = |sign| body.lines().find_map(|line| line.strip_prefix(sign)).unwrap();
                    fs::write(file(), fs::read_to_string(file()).unwrap().replace(side('-'), side('+'))).unwrap();
                }
                _ => {
                    fs::create_dir_all(file().parent().unwrap()).unwrap();
                    fs::write(file(), fs::read_to_string(file()).unwrap_or_default() + body).unwrap();
                }
            }
        }
    }

    fn run(&mut self, line: &str, should_fail: bool) {
        let words: Vec<&str> = line.split('#').next().unwrap().split_whitespace().collect();
        let mut command = if words[0] == "halfspace-tools" { self.user.tools() } else { self.user.game() };
        let output = command.args(&words[1..]).env("HOME", self.user.path("")).output().unwrap();
        let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        // Playing gets as far as asking for a window.
        let succeeded = if words[1] == "play" { printed.contains("display") } else { output.status.success() };
        assert_eq!(succeeded, !should_fail, "{line}\n{printed}");
        self.printed += &printed;
    }
}

#[test]
fn the_tutorial_for_blueprints_works_word_for_word() {
    let mut reader = Reader { user: Sandbox::new(), printed: String::new() };
    reader.follow(TUTORIAL.split_once(EDITOR_HEADING).unwrap().0);
    assert!(reader.user.path("cellar.map").is_file());
    assert!(reader.user.path("cellar.level").is_file());
}

/// Elsewhere the editor's folder does not follow `HOME`, or lies deeper in it.
#[cfg(target_os = "linux")]
#[test]
fn the_tutorial_for_the_editor_works_on_the_map_that_the_editor_would_save() {
    let mut reader = Reader { user: Sandbox::new(), printed: String::new() };
    let pages = TUTORIAL.split_once(EDITOR_HEADING).unwrap().1;
    let (setup, rest) = pages.split_once("Start TrenchBroom").unwrap();
    reader.follow(setup);
    fs::copy(reader.user.path(".TrenchBroom/games/Halfspace/room.map"), reader.user.path("store.map")).unwrap();
    reader.follow(rest);
    assert!(reader.user.path("store.level").is_file());
}

#[test]
fn the_example_mod_has_no_findings_and_passes_its_playback_tests() {
    let user = Sandbox::new();
    success(user.game().args(["check", "stokehold", "--strict", "--mod", EXAMPLE]));
    assert!(success(user.game().args(["demo", "verify", &format!("{EXAMPLE}/tests")])).contains("3 passed, 0 failed"));
}

#[test]
fn the_tutorial_for_scripts_works_word_for_word() {
    let manual = include_str!("../../../../docs/scripts.md");
    let mut reader = Reader { user: Sandbox::new(), printed: String::new() };
    reader.follow(manual.split_once("## Where a script runs").unwrap().0);
    assert!(reader.printed.contains("1 passed"), "{}", reader.printed);
}
