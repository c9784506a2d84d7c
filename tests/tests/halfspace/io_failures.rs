//! I/O failures: a closed pipe, a full disk, an unwritable folder, a damaged cache and concurrent processes. None
//! loses data, and each failure names its file.

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::{io, thread};

use halfspace_tests::binaries::success;

use crate::command_line::{cache_entries, room, sandbox_with_demo, sandbox_with_walk};

/// The commands that print a result, each with its exit status.
const PRINTING_COMMANDS: [(&str, i32); 17] = [
    ("halfspace levels", 0),
    ("halfspace settings", 0),
    ("halfspace completions bash", 0),
    ("halfspace bench step.demo --size=8x8", 0),
    ("halfspace bot cell.rhai --trace", 0),
    ("halfspace bot cell.rhai --ticks=1", 1),
    ("halfspace check cell.rhai --strict", 1),
    ("halfspace serve cell.rhai --listen=127.0.0.1:0 --ticks=1", 0),
    ("halfspace join SERVER --bot --ticks=1", 0),
    ("halfspace demo run step.txt --trace", 0),
    ("halfspace demo record step.txt", 0),
    ("halfspace demo verify step.demo missing.demo", 1),
    ("halfspace demo info step.demo", 0),
    ("halfspace-tools compile cell.rhai --json", 0),
    ("halfspace-tools info cell.rhai", 0),
    ("halfspace-tools query cell.rhai", 0),
    ("halfspace-tools completions zsh", 0),
];
/// The commands that replace a file in `out`, each with that file.
const OVERWRITING_COMMANDS: [(&str, &str); 8] = [
    ("halfspace shot cell.rhai --size=8x8 -o", "out/shot.png"),
    ("halfspace demo verify step.txt --junit", "out/report.xml"),
    ("halfspace demo export step.demo --size=8x8 -o", "out/still.png"),
    ("halfspace demo export step.demo --size=8x8 -o", "out/film.gif"),
    ("halfspace demo export step.demo -o", "out/sound.wav"),
    ("halfspace-tools compile cell.rhai -o", "out/cell.level"),
    ("halfspace-tools export cell.rhai -o", "out/cell.map"),
    ("halfspace-tools plan cell.rhai --size=540 -o", "out/plan.png"),
];
/// Those that make new files in `out`.
const CREATING_COMMANDS: [&str; 5] = [
    "halfspace unpack out sprites",
    "halfspace editor-setup --dir out",
    "halfspace demo export step.demo -o out/script.txt",
    "halfspace demo export step.demo --size=8x8 -o out/frames",
    "halfspace-tools new out/cistern",
];
/// Those that write `out/run.demo` as they go.
const RECORDING_COMMANDS: [&str; 3] = [
    "halfspace bot cell.rhai --record out/run.demo",
    "halfspace serve cell.rhai --listen=127.0.0.1:0 --ticks=1 --record out/run.demo",
    "halfspace demo run step.txt --record out/run.demo",
];

fn overwriting_command_lines() -> impl Iterator<Item = String> {
    OVERWRITING_COMMANDS.into_iter().map(|(start, file)| format!("{start} {file}"))
}

fn closed_pipe() -> Stdio {
    io::pipe().unwrap().1.into()
}

fn status_and_stderr(command: &mut Command) -> (Option<i32>, String) {
    let output = command.output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).into_owned())
}

/// Calls `check` with each of the [`PRINTING_COMMANDS`] and its usual exit status.
fn for_each_printing_command(check: impl Fn(&mut Command, i32)) {
    let user = sandbox_with_demo();
    let server = user.serve("cell.rhai");
    let questions = user.write("questions", "contents 0 0 0\n");
    for (line, status) in PRINTING_COMMANDS {
        check(
            user.command_line(&line.replace("SERVER", &server.address)).stdin(File::open(&questions).unwrap()),
            status,
        );
    }
}

#[test]
fn a_closed_pipe_changes_no_exit_status() {
    for_each_printing_command(|command, status| {
        assert_eq!(
            status_and_stderr(command.stdout(closed_pipe()).stderr(closed_pipe())).0,
            Some(status),
            "{command:?}"
        );
    });
}

#[test]
fn a_closed_pipe_loses_no_file() {
    let user = sandbox_with_demo();
    fs::create_dir(user.path("out")).unwrap();
    let run = |line: &str| status_and_stderr(user.command_line(line).stdout(closed_pipe()).stderr(closed_pipe())).0;
    for (start, file) in OVERWRITING_COMMANDS {
        assert_eq!(run(&format!("{start} {file}")), Some(0), "{start}");
        assert!(user.path(file).is_file(), "{start}");
    }
    for line in RECORDING_COMMANDS {
        assert_eq!(run(line), Some(0), "{line}");
        assert!(success(user.game().args(["demo", "info", "out/run.demo"])).contains("is whole"), "{line}");
    }
    for line in ["halfspace play missing.rhai", "halfspace demo play missing.demo"] {
        assert_eq!(run(line), Some(1), "{line}");
    }
}

#[cfg(unix)]
#[test]
fn query_ends_when_nobody_reads_its_answers() {
    success(&mut sandbox_with_demo().shell("yes contents 0 0 0 | halfspace-tools query cell.rhai | head -n 1"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_result_that_cannot_be_written_is_a_failure() {
    for_each_printing_command(|command, _| {
        let (status, stderr) =
            status_and_stderr(command.stdout(File::options().write(true).open("/dev/full").unwrap()));
        assert_eq!(status, Some(1), "{command:?}: {stderr}");
        assert!(stderr.contains("standard output: No space"), "{command:?}: {stderr}");
    });
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_file_and_no_part_of_the_new() {
    let user = sandbox_with_demo();
    let old = OVERWRITING_COMMANDS.map(|(_, file)| user.write(file, "the old one"));
    user.write("out/step.txt", "level ../cell.rhai\nwait 1\n");
    let golden = user.write("out/step.demo", "the old one");
    let demo = fs::read(user.path("step.demo")).unwrap();
    let recorded = user.write("out/run.demo", &demo);
    let files = || success(&mut user.shell("find out -type f -o -name '*-files' | sort"));
    let before = files();
    // A server plays on without its recording.
    let recorders = RECORDING_COMMANDS.into_iter().filter(|line| !line.contains("serve"));
    let others =
        CREATING_COMMANDS.into_iter().chain(recorders).chain(["halfspace demo record out/step.txt"]).map(String::from);
    for line in overwriting_command_lines().chain(others) {
        let stderr = halfspace_tests::binaries::failure(&mut user.shell(&format!("trap '' XFSZ; ulimit -f 0; {line}")));
        assert!(stderr.lines().any(|it| it.contains("out/") && it.contains("File too large")), "{line}: {stderr}");
        assert!(old.iter().chain([&golden]).all(|file| fs::read(file).unwrap() == b"the old one"), "{line}");
        assert!(fs::read(&recorded).unwrap() == demo, "{line}");
        assert_eq!(files(), before, "{line}");
    }
}

#[test]
fn a_folder_that_cannot_be_written_is_named() {
    let user = sandbox_with_demo();
    user.write("out", "a file in the folder's place");
    for line in
        overwriting_command_lines().chain(CREATING_COMMANDS.into_iter().chain(RECORDING_COMMANDS).map(String::from))
    {
        let (status, stderr) = status_and_stderr(&mut user.command_line(&line));
        let is_named = |it: &str| it.starts_with("error: ") && it.contains(" out");
        assert_eq!(status, Some(1), "{line}: {stderr}");
        assert!(stderr.lines().any(is_named), "{line}: {stderr}");
    }
}

#[test]
fn processes_that_write_one_file_at_once_leave_a_whole_one() {
    let user = sandbox_with_demo();
    fs::create_dir(user.path("out")).unwrap();
    // A JUnit report holds timings, so it differs from run to run.
    for (start, file) in OVERWRITING_COMMANDS.into_iter().filter(|(_, file)| !file.ends_with(".xml")) {
        let run =
            || assert_eq!(status_and_stderr(&mut user.command_line(&format!("{start} {file}"))).0, Some(0), "{start}");
        thread::scope(|scope| {
            scope.spawn(run);
            run();
        });
        let shared = fs::read(user.path(file)).unwrap();
        run();
        assert!(fs::read(user.path(file)).unwrap() == shared, "{start}");
    }
}

#[test]
fn a_damaged_or_misplaced_cache_entry_is_compiled_again() {
    let user = sandbox_with_walk();
    success(user.game().args(["demo", "run", "walk.txt"]));
    let entry = cache_entries(&user).remove(0);
    let intact = fs::read(&entry).unwrap();
    for damaged in [Vec::new(), intact[..intact.len() / 2].to_vec(), room(512.0).compile().to_bytes()] {
        fs::write(&entry, damaged).unwrap();
        success(user.game().args(["demo", "run", "walk.txt"]));
        assert!(fs::read(&entry).unwrap() == intact);
    }
    fs::remove_file(&entry).unwrap();
    fs::create_dir(&entry).unwrap();
    success(user.game().args(["demo", "run", "walk.txt"]));
}

#[test]
fn a_cache_that_cannot_be_written_only_warns() {
    let user = sandbox_with_walk();
    user.write("cache", "a file in the folder's place");
    let output = user.game().args(["demo", "run", "walk.txt"]).assert().success().get_output().clone();
    assert!(String::from_utf8(output.stderr).unwrap().contains("cannot be kept"));
}

#[test]
fn processes_that_run_at_once_share_the_cache() {
    let user = sandbox_with_walk();
    let trace = || success(user.game().args(["demo", "run", "walk.txt", "--trace"]));
    let traces = thread::scope(|scope| [(); 4].map(|()| scope.spawn(trace)).map(|copy| copy.join().unwrap()));
    assert!(traces.iter().all(|trace| *trace == traces[0]));
    assert_eq!(cache_entries(&user).len(), 1);
}
