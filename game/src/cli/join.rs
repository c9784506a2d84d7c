//! `halfspace join`: connects to a server, as a player in a window or as a headless bot.

use halfspace_bot::Bot;
use halfspace_client::NetworkGame;
use halfspace_net::{Client, ClientEvent, Credentials, DisconnectReason};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Event, Snapshot, TICK_SECONDS};
use serde_json::json;

use super::window::WindowFlags;
use super::{Outcome, open, terminal};
use crate::background_task::BackgroundTask;
use crate::level_loading::{BackgroundCompile, CompileMessage};
use crate::server::{DownloadCache, ResolvedServerLevel, Socket, TickTimer, resolve, split_address};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  halfspace join 192.0.2.7 --name Ada
  halfspace join localhost:26900 --bot --ticks 3600 --json")]
pub(super) struct Arguments {
    /// The server; the port is 26900 unless given
    #[arg(value_name = "ADDR:PORT", value_parser = parse_address)]
    address: String,
    /// What the others see [default: the name in the settings]
    #[arg(long)]
    name: Option<String>,
    /// If the server wants one
    #[arg(long, env = "HALFSPACE_PASSWORD", hide_env_values = true)]
    password: Option<String>,
    /// Let a bot play, with no window
    #[arg(long)]
    bot: bool,
    /// Leave after playing this many ticks
    #[arg(long, value_name = "N", requires = "bot")]
    ticks: Option<u64>,
    /// Print the figures as JSON at the end
    #[arg(long, requires = "bot")]
    json: bool,
    #[command(flatten)]
    window: WindowFlags,
}

/// Checks only the form of an address, so that the window opens without waiting for the look-up.
fn parse_address(text: &str) -> Result<String, String> {
    split_address(text).map(|_| text.to_owned())
}

/// The totals of a bot's run. Only time spent in a level counts.
#[derive(Default)]
struct BotStats {
    ticks: u64,
    seconds: f64,
    bytes: u64,
    levels_finished: u32,
}

pub(super) fn run(
    Arguments { address, name, password, bot, ticks, json, window }: Arguments,
    assets: &Assets,
) -> Outcome {
    let password = password.unwrap_or_default();
    if !bot {
        return window.show(assets, |app| {
            let name = name.unwrap_or_else(|| app.options().name.clone());
            Ok(NetworkGame::join(&address, Credentials { name, password }, app.environment()))
        });
    }
    let credentials = Credentials { name: name.unwrap_or_else(|| "Automaton".into()), password };
    let server = resolve(&address).map_err(|cause| format!("{address}: {cause}"))?;
    let mut client = Client::new(server, credentials);
    let socket = Socket::for_server(server)?;
    let mut stats = BotStats::default();
    let outcome = run_bot(&mut client, &socket, assets, ticks, &mut stats);
    socket.send(client.close());
    outcome.map_err(|cause| format!("{address}: {cause}"))?;

    let BotStats { ticks, levels_finished, .. } = stats;
    let rate = (stats.bytes as f64 / stats.seconds.max(TICK_SECONDS)).round();
    if json {
        terminal::result(json!({"bytes_per_second": rate, "ticks": ticks, "levels_finished": levels_finished}))
    } else {
        terminal::result(format_args!("{ticks} ticks at {rate} bytes a second; levels finished: {levels_finished}"))
    }
}

fn run_bot(client: &mut Client, socket: &Socket, assets: &Assets, ticks: Option<u64>, stats: &mut BotStats) -> Outcome {
    let mut tick_timer = TickTimer::start();
    let mut level_load = LevelLoad::Idle;
    let mut playing: Option<(Bot, Snapshot, Vec<Event>)> = None;
    while ticks.is_none_or(|limit| stats.ticks < limit) {
        let seconds = TICK_SECONDS / client.time_scale();
        let received = client.bytes_received();
        tick_timer.wait(seconds);
        for datagram in socket.receive() {
            client.receive(datagram);
        }
        let client_events = match client.advance(seconds) {
            Err(DisconnectReason::Closed) => return Ok(()),
            result => result?,
        };
        for event in client_events {
            match event {
                ClientEvent::OpenLevel(request) => {
                    let downloads = DownloadCache::new(&open::level_cache(), assets);
                    level_load = LevelLoad::Opening(BackgroundTask::compute(move || downloads.open(request)));
                    playing = None;
                }
                ClientEvent::Spawned(me, first) => {
                    playing = client.scenario().map(|scenario| (Bot::new(scenario, me, 0), *first, Vec::new()));
                }
                ClientEvent::Print(line) => terminal::note(line),
            }
        }
        level_load.poll(client)?;
        if let (Some((bot, snapshot, events)), Some(scenario)) = (&mut playing, client.scenario())
            && let Some(next) = client.tick(bot.command(scenario, snapshot, events))
        {
            stats.levels_finished += u32::from(next.0.finished && !snapshot.finished);
            stats.ticks += 1;
            stats.seconds += seconds;
            stats.bytes += client.bytes_received() - received;
            (*snapshot, *events) = next;
        }
        socket.send(client.take_outgoing());
    }
    Ok(())
}

/// The background work on a bot's level.
enum LevelLoad {
    Idle,
    Opening(BackgroundTask<Result<Option<ResolvedServerLevel>, DisconnectReason>>),
    Compiling(BackgroundCompile),
}

impl LevelLoad {
    /// Passes any result on to `client`, and starts the next step.
    fn poll(&mut self, client: &mut Client) -> Outcome {
        match self {
            Self::Idle => {}
            Self::Opening(task) => match task.poll().transpose()? {
                None => {}
                Some(None) => client.download_level()?,
                Some(Some(ResolvedServerLevel { resolved, rules, warning })) => {
                    if let Some(warning) = warning {
                        terminal::warn(&warning);
                    }
                    client.level_opened(rules);
                    *self = Self::Compiling(BackgroundCompile::start(open::level_cache(), resolved));
                }
            },
            Self::Compiling(job) => match std::iter::from_fn(|| job.poll()).find(is_result) {
                Some(CompileMessage::Ready(compiled)) => {
                    client.enter_level(&compiled.level);
                    *self = Self::Idle;
                }
                Some(CompileMessage::Failed(cause)) => return Err(cause.into()),
                _ => {}
            },
        }
        Ok(())
    }
}

/// Whether `event` ends the wait for a level. A bot needs no lighting, so the first compile is enough.
fn is_result(event: &CompileMessage) -> bool {
    matches!(event, CompileMessage::Ready(_) | CompileMessage::Failed(_))
}
