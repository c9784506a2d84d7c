//! The system interface: the files, levels, network and clock that the program around the client hands to it. The
//! desktop game and the browser each implement these traits.

use std::any::Any;
use std::error::Error;
use std::io;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use glam::DVec3;
use halfspace_engine::level::PlayableLevel;
use halfspace_net::{Datagram, DisconnectReason, LevelRequest};
use halfspace_replay::demo::{Demo, DemoError, DemoPlayer, Highlights, Recorder};
use halfspace_replay::race::Attempt;
use halfspace_replay::{LevelRef, Storage};
use halfspace_sim::Rules;
use halfspace_sim::assets::{Assets, FileError};

use crate::present::overlays::CompileProgress;

/// A result whose error is shown to the user.
pub type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// All that the client needs from outside.
#[derive(Clone)]
pub struct System {
    /// The user's files.
    pub storage: Rc<dyn UserStorage>,
    /// Finds and compiles levels.
    pub levels: Rc<dyn LevelProvider>,
    /// Opens sockets and servers.
    pub network: Rc<dyn Network>,
    /// The time since some fixed moment. It only times frames for the statistics.
    pub clock: fn() -> Duration,
    /// Reports a warning outside the window.
    pub warn: fn(&str),
}

/// A file in one of the user's folders.
pub struct StoredFile {
    /// Where it is.
    pub path: PathBuf,
    /// The time since it was written.
    pub age: Duration,
}

/// The folders of the user's saves, demos, screenshots and mods.
pub trait UserStorage: Storage {
    /// Makes a folder and those above it.
    fn create_folder(&self, path: &Path) -> io::Result<()>;

    /// Makes an empty file, or fails with `AlreadyExists`. No other process can take the same name.
    fn create_new(&self, path: &Path) -> io::Result<()>;

    /// The files in `folder`, the newest first.
    fn list(&self, folder: &Path) -> Vec<StoredFile>;

    /// The absolute path of the file at `path`, if there is one.
    fn locate(&self, path: &Path) -> Option<PathBuf>;

    /// The name and path of each mod that is installed under the user's data folder, sorted.
    fn installed_mods(&self, data_folder: &Path) -> Vec<(String, PathBuf)>;

    /// Locks `last.demo`, at `path`, and has `begin` write a new one. The old one is kept as `previous.demo`, or stays
    /// if `begin` fails. Returns the lock, or `None` if another game holds it.
    fn begin_last_run(&self, path: &Path, begin: &mut dyn FnMut(&Path) -> Outcome) -> Outcome<Option<Box<dyn Any>>>;
}

/// Why a level could not be read.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    /// There is no level of that name.
    #[error("{0}")]
    Missing(String),
    /// Its files are broken.
    #[error("{0}")]
    Broken(String),
}

/// An event from a background compile.
pub enum CompileEvent {
    /// The files were read again. The levels that follow are played with these assets.
    Reloaded {
        /// The mods as they are now.
        assets: Assets,
        /// Warnings about the level's source.
        warnings: Vec<String>,
        /// The art that cannot be used.
        broken: Vec<FileError>,
    },
    /// The compile's progress.
    Progress(CompileProgress),
    /// A playable level.
    Ready {
        /// The level.
        level: PlayableLevel,
        /// Whether it is the full compile. If not, that follows.
        is_full: bool,
        /// The compiler's warnings.
        warnings: Vec<String>,
    },
    /// The full compile, with the light that has bounced so far.
    Preview(PlayableLevel),
    /// Nothing more will come until a file is saved.
    Failed {
        /// The file, line and cause.
        message: String,
        /// For a leak, the path from an entity to the void.
        leak_trail: Vec<DVec3>,
    },
}

/// A background compile. Dropping it cancels the work.
pub trait CompileJob {
    /// The next event, if there is one yet.
    fn poll(&mut self) -> Option<CompileEvent>;
}

/// A level whose compile has begun.
pub struct LoadingLevel {
    /// Without folder or extension.
    pub name: String,
    /// The art and the rules to play it with.
    pub assets: Assets,
    /// Warnings about its source.
    pub warnings: Vec<String>,
    /// Its compile.
    pub job: Box<dyn CompileJob>,
}

/// A demo that is ready to be watched.
pub struct LoadedDemo {
    pub(crate) demo_player: DemoPlayer,
    pub(crate) overview: Highlights,
    /// One for each part.
    pub(crate) attempts: Vec<Attempt>,
    pub(crate) assets: Assets,
    /// The error that truncates it, if there is one.
    pub(crate) error: Option<String>,
}

impl LoadedDemo {
    /// Indexes `demo`. This decodes every frame, so it belongs in the background.
    pub fn new(demo: Demo, assets: Assets, error: Option<String>) -> Result<Self, DemoError> {
        let attempts = Attempt::all(&demo)?;
        let mut demo_player = DemoPlayer::new(demo)?;
        Ok(Self { overview: Highlights::of(&mut demo_player)?, attempts, demo_player, assets, error })
    }
}

/// A server's level, whose compile has begun.
pub struct ServerLevel {
    /// Its compile.
    pub loading: LoadingLevel,
    /// The server's rule tables.
    pub rules: Arc<Rules>,
}

/// Work in the background that has one result. Dropping it abandons the work.
pub trait Job<T> {
    /// The result, once, when it is ready.
    fn poll(&mut self) -> Option<T>;
}

/// The opening of a server's level. `None` means that it must be downloaded.
pub type ServerLevelJob = Box<dyn Job<Result<Option<ServerLevel>, DisconnectReason>>>;

/// Level loading. A file that cannot be read is an error at once, and the slow work goes on in the background.
pub trait LevelProvider {
    /// On a published site, the only levels that can be played. A new game starts on the first, and the mods are fixed.
    fn published_levels(&self) -> Option<Vec<String>> {
        None
    }

    /// Reads a level and starts to compile it.
    fn load(&self, level: LevelRef, assets: &Assets) -> Result<LoadingLevel, LoadError>;

    /// Compiles a level now and whenever one of its files is saved. Returns its name and the compile.
    fn watch(&self, level: &Path, assets: &Assets) -> Outcome<(String, Box<dyn CompileJob>)>;

    /// Compiles the level `name` into the cache, so that it starts at once when the player reaches it.
    fn precache(&self, name: &str, assets: &Assets) -> Box<dyn CompileJob>;

    /// `assets` plus the files beside the level file at `level`.
    fn assets_around(&self, level: &Path, assets: &Assets) -> Assets;

    /// Loads the demo or script at `path`, or else the built-in tour.
    fn load_demo(&self, path: Option<&Path>, assets: &Assets) -> Outcome<Box<dyn Job<Outcome<LoadedDemo>>>>;

    /// Finds a server's level on this computer, or unpacks its download, and starts to compile it.
    fn open_server_level(&self, request: LevelRequest, assets: &Assets) -> ServerLevelJob;
}

/// A listen server's settings, as chosen in the menu.
#[derive(Clone, Debug, PartialEq)]
pub struct ListenServerConfig {
    /// The first level's name.
    pub level: String,
    /// Co-op, or else deathmatch.
    pub is_coop: bool,
    /// 0 is easy, 1 normal and 2 hard.
    pub skill: u8,
    /// 0 for none.
    pub frag_limit: u32,
    /// The number of bots.
    pub bots: u32,
    /// The UDP port.
    pub port: u16,
    /// Whether it listens beyond this computer.
    pub is_public: bool,
    /// Empty for none.
    pub password: String,
}

/// A socket that never blocks.
pub trait ClientSocket {
    /// The datagrams that have arrived.
    fn receive(&self) -> Vec<Datagram>;

    /// Sends each datagram. One that cannot be sent counts as lost.
    fn send(&self, datagrams: Vec<Datagram>);
}

/// A server that runs beside the client.
pub trait ListenServer {
    /// Where its own client reaches it.
    fn address(&self) -> SocketAddr;

    /// The warnings for its owner since the last call.
    fn take_warnings(&self) -> Vec<String>;

    /// Whether it has stopped by itself.
    fn has_stopped(&self) -> bool;

    /// Stops it, and returns its error if it had one.
    fn stop(self: Box<Self>) -> Outcome;
}

/// Name resolution, sockets and listen servers.
pub trait Network {
    /// Why there is no network play on this system, if there is none. The menu shows it.
    fn why_unavailable(&self) -> Option<&'static str> {
        None
    }

    /// Looks up the address that `text` means: a host or an IP address, with or without a port.
    fn resolve(&self, text: &str) -> Box<dyn Job<Result<SocketAddr, String>>>;

    /// A socket from which `server` can be reached.
    fn connect(&self, server: SocketAddr) -> io::Result<Box<dyn ClientSocket>>;

    /// Starts a listen server, which reads and compiles its level in the background, and gives every step to
    /// `recorder`.
    fn host(
        &self,
        config: &ListenServerConfig,
        assets: &Assets,
        recorder: Option<Recorder>,
    ) -> Outcome<Box<dyn ListenServer>>;
}
