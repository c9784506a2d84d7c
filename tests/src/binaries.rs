//! Builds the two binaries once, and runs them as a user does, in a folder of their own with no display.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::LazyLock;
use std::time::Duration;
use std::{fs, io, process, thread};

use assert_cmd::Command;
use escargot::CargoBuild;
use escargot::format::Message;
use tempfile::TempDir;

/// A hung command fails its test after this long. No test's command comes near it.
const TIMEOUT: Duration = Duration::from_secs(300);

static BINARIES: LazyLock<BTreeMap<String, PathBuf>> = LazyLock::new(build);

/// Cargo builds a dependency again if its features differ. Naming this package, and asking for examples to bring
/// dev-dependencies in, gives the features that `cargo test` used, so only the binaries are left to link.
fn build() -> BTreeMap<String, PathBuf> {
    let packages = CargoBuild::new().package("halfspace").package("halfspace-tools").package("halfspace-tests");
    let mut binaries = BTreeMap::new();
    for message in packages.bins().examples().current_release().exec().expect("cargo starts") {
        let message = message.expect("the binaries build");
        if let Ok(Message::CompilerArtifact(artifact)) = message.decode() {
            binaries.extend(artifact.executable.map(|path| (artifact.target.name.into_owned(), path.into_owned())));
        }
    }
    binaries
}

/// A temporary working folder, with `cache/`, `config/` and `data/` in it as the XDG folders.
pub struct Sandbox {
    folder: TempDir,
}

impl Sandbox {
    /// A new folder, which lasts as long as the sandbox.
    #[expect(clippy::new_without_default, reason = "it makes a folder, which a default should not")]
    pub fn new() -> Self {
        Self { folder: TempDir::new().expect("a temporary folder") }
    }

    /// The full path of `name` in the working folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, with any folders that it needs, and gives its full path.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("it is in the sandbox")).expect("a folder");
        fs::write(&path, bytes).expect("a file");
        path
    }

    /// The `halfspace` command.
    pub fn game(&self) -> Command {
        self.command("halfspace")
    }

    /// The `halfspace-tools` command.
    pub fn tools(&self) -> Command {
        self.command("halfspace-tools")
    }

    /// Parses a command line that begins with either binary's name. An argument with spaces is in double quotes.
    pub fn command_line(&self, line: &str) -> process::Command {
        let is_quoted = [false, true].into_iter().cycle();
        let mut words = line
            .split('"')
            .zip(is_quoted)
            .flat_map(|(part, is_quoted)| if is_quoted { vec![part] } else { part.split_whitespace().collect() });
        let mut command = self.process(words.next().expect("a binary's name"));
        command.args(words);
        command
    }

    /// `script` in Bash, which finds both binaries by name.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Command {
        let folder = BINARIES["halfspace"].parent().expect("it is in a folder").display();
        let mut bash = self.sandboxed(process::Command::new("bash"));
        bash.args(["-c", &format!("PATH=\"{folder}:$PATH\"; {script}")]);
        with_timeout(bash)
    }

    /// Starts `halfspace serve` with `arguments`, on a free loopback port.
    pub fn serve(&self, arguments: &str) -> Server {
        let mut command = self.command_line(&format!("halfspace serve --listen=127.0.0.1:0 --ticks=7200 {arguments}"));
        let process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("it starts");
        let mut server = Server { process, address: String::new() };
        let mut stderr = BufReader::new(server.process.stderr.take().expect("a pipe")).lines().map_while(Result::ok);
        let line = stderr.find(|line| line.starts_with("Serving")).expect("it listens");
        server.address.extend(line.rsplit(' ').next());
        thread::spawn(|| stderr.count());
        server
    }

    fn command(&self, binary: &str) -> Command {
        with_timeout(self.process(binary))
    }

    fn process(&self, binary: &str) -> process::Command {
        self.sandboxed(process::Command::new(&BINARIES[binary]))
    }

    fn sandboxed(&self, mut command: process::Command) -> process::Command {
        command.current_dir(self.folder.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        for (variable, name) in [("XDG_CACHE_HOME", "cache"), ("XDG_CONFIG_HOME", "config"), ("XDG_DATA_HOME", "data")]
        {
            command.env(variable, self.path(name));
        }
        command
    }
}

fn with_timeout(process: process::Command) -> Command {
    let mut command = Command::from_std(process);
    command.timeout(TIMEOUT);
    command
}

/// A running `halfspace serve`, killed when dropped.
pub struct Server {
    process: Child,
    /// The address to pass to `halfspace join`.
    pub address: String,
}

impl Server {
    /// Waits for the server to exit with 0, and returns its standard output.
    pub fn wait_for_stdout(mut self) -> String {
        let result = io::read_to_string(self.process.stdout.take().expect("a pipe")).expect("text");
        assert!(self.process.wait().expect("it was started").success());
        result
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Asserts that `command` exits with 0, and returns its standard output.
pub fn success(command: &mut Command) -> String {
    String::from_utf8_lossy(&command.assert().success().get_output().stdout).into_owned()
}

/// Asserts that `command` exits with 1, and returns its standard error.
pub fn failure(command: &mut Command) -> String {
    String::from_utf8_lossy(&command.assert().code(1).get_output().stderr).into_owned()
}
