//! `halfspace serve`: a dedicated server, with no window or sound.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use halfspace_net::{MAX_PLAYERS, Server, ServerOptions};
use halfspace_replay::demo::{InputSource, Recorder, Recording};
use halfspace_sim::assets::Assets;
use halfspace_sim::{Mode, Settings};
use serde_json::json;

use super::window::range_parser;
use super::{Outcome, open, terminal};
use crate::disk::Disk;
use crate::level_loading::LevelLocation;
use crate::server::{Host, MapRotation, RotationConfig, ServerStats, default_mode, resolve};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  halfspace serve crucible sluice --bots 5
  halfspace serve intake --listen 0.0.0.0:26900 --password rust --record together.demo")]
pub(super) struct Arguments {
    /// Played in turn: levels' names, blueprints, maps or compiled levels
    #[arg(required = true, value_name = "LEVEL")]
    levels: Vec<PathBuf>,
    /// Only this computer can join unless another address is given; 0.0.0.0 is all of them
    #[arg(long, value_name = "ADDR:PORT", default_value = "127.0.0.1:26900", value_parser = resolve)]
    listen: SocketAddr,
    /// The kind of game [default: deathmatch if the first level has starts for it and no machines]
    #[arg(long)]
    mode: Option<ModeArgument>,
    /// Bots that play while there are free player slots
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = range_parser(0..=MAX_PLAYERS))]
    bots: usize,
    /// The most players, 1 to 16
    #[arg(long, value_name = "N", default_value_t = MAX_PLAYERS, value_parser = range_parser(1..=MAX_PLAYERS))]
    max_players: usize,
    /// The score that ends a deathmatch; 0 for none
    #[arg(long, value_name = "N", default_value_t = 20)]
    frag_limit: u32,
    /// 0 is easy, 1 normal and 2 hard
    #[arg(long, value_name = "N", default_value_t = Settings::default().skill, value_parser = range_parser(0..=2u8))]
    skill: u8,
    /// Another seed gives another game
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// What a player must know to join
    #[arg(long, env = "HALFSPACE_PASSWORD", hide_env_values = true)]
    password: Option<String>,
    /// Write the match as a demo
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Close after this many ticks; there are 60 in a second
    #[arg(long, value_name = "N")]
    ticks: Option<u64>,
    /// Close when this many levels are finished
    #[arg(long, value_name = "N")]
    rounds: Option<u32>,
    /// Send every player the whole snapshot, to see what PVS culling saves
    #[arg(long)]
    no_culling: bool,
    /// Print the figures as JSON at the end
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ModeArgument {
    Coop,
    Deathmatch,
}

static STOP: AtomicBool = AtomicBool::new(false);

pub(super) fn run(arguments: Arguments, assets: &Assets) -> Outcome {
    let Arguments { listen, bots, max_players, frag_limit, skill, seed, ticks, rounds, .. } = arguments;
    let levels = arguments.levels.iter().map(|level| LevelLocation::from_path_or_name(level, Path::new(""), assets));
    let levels = levels.collect::<Result<Vec<_>, _>>()?;
    // A level that cannot be read is a mistake in the command, so it is an error now and not a warning later.
    let first = levels[0].read()?;
    let rules = first.rules()?;
    for level in &levels[1..] {
        level.read()?.rules()?;
    }
    let mode = match arguments.mode {
        Some(ModeArgument::Coop) => Mode::Coop,
        Some(ModeArgument::Deathmatch) => Mode::Deathmatch,
        None => default_mode(&first, &rules),
    };
    drop(first);
    let settings = Settings { seed, skill, mode, frag_limit, ..Settings::default() };
    let rotation = MapRotation::start(open::level_cache(), RotationConfig { levels, settings, level_limit: rounds });
    let host = Host::open(listen, rotation, ticks)?;
    let recorder =
        arguments.record.map(|path| Recorder::create(&Disk, &path, Recording::of(InputSource::Server))).transpose()?;
    let game = if mode == Mode::Coop { "co-op" } else { "deathmatch" };
    terminal::note(format_args!("Serving {game} on {}", host.address()?));

    ctrlc::set_handler(|| STOP.store(true, Ordering::Relaxed))?;
    let password = arguments.password.filter(|password| !password.is_empty());
    let options = ServerOptions { max_players, bots, password, pvs_culling: !arguments.no_culling };
    let stats = host.run(Server::new(options, recorder), &STOP, &terminal::note)?;
    let ServerStats { ticks, levels_finished, busy } = stats;
    let tick_ms = busy.as_secs_f64() * 1000.0 / ticks.max(1) as f64;
    if arguments.json {
        terminal::result(json!({"ticks": ticks, "levels_finished": levels_finished, "mean_tick_ms": tick_ms}))
    } else {
        terminal::result(format_args!("{ticks} ticks of {tick_ms:.2} ms each; levels finished: {levels_finished}"))
    }
}
