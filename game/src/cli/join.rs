//! `halfspace join`: a seat in somebody's game, for a person in a window or for a bot.

use crate::level_loading::Found;
use halfspace_net::unusable;
use std::net::SocketAddr;

use serde_json::json;

use super::window::WindowFlags;
use super::{Outcome, open, terminal};
use crate::level_loading::{Compilation, News as Compiled};
use crate::server::{Downloads, Metronome, Socket, resolve};
use halfspace_bot::Bot;
use halfspace_client::Online;
use halfspace_net::{Client, Credentials, News, Parting};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Event, Snapshot, TICK_SECONDS};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  halfspace join 192.0.2.7 --name Ada
  halfspace join localhost:26900 --bot --ticks 3600 --json")]
pub(super) struct Arguments {
    /// The server; the port is 26900 unless given
    #[arg(value_name = "ADDR:PORT", value_parser = resolve)]
    address: SocketAddr,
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

/// What a bot's stay came to. Only the time in a level counts.
#[derive(Default)]
struct Tally {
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
            Online::join(address, Credentials { name, password }, app.home())
        });
    }
    let credentials = Credentials { name: name.unwrap_or_else(|| "Automaton".into()), password };
    let mut client = Client::new(address, credentials, Box::new(Downloads::new(&open::library(), assets)));
    let (socket, mut tally) = (Socket::towards(address)?, Tally::default());
    let outcome = play(&mut client, &socket, assets, ticks, &mut tally);
    socket.send(client.close());
    outcome.map_err(|cause| format!("{address}: {cause}"))?;

    let Tally { ticks, levels_finished, .. } = tally;
    let rate = (tally.bytes as f64 / tally.seconds.max(TICK_SECONDS)).round();
    if json {
        terminal::result(json!({"bytes_per_second": rate, "ticks": ticks, "levels_finished": levels_finished}))
    } else {
        terminal::result(format_args!("{ticks} ticks at {rate} bytes a second; levels finished: {levels_finished}"))
    }
}

fn play(client: &mut Client, socket: &Socket, assets: &Assets, ticks: Option<u64>, tally: &mut Tally) -> Outcome {
    let (mut metronome, mut compilation) = (Metronome::start(), None);
    let mut playing: Option<(Bot, Snapshot, Vec<Event>)> = None;
    while ticks.is_none_or(|most| tally.ticks < most) {
        let (seconds, received) = (TICK_SECONDS / client.pace(), client.bytes_received());
        metronome.wait(seconds);
        socket.receive().for_each(|datagram| client.receive(datagram));
        let news = match client.advance(seconds) {
            Err(Parting::Closed) => return Ok(()),
            news => news?,
        };
        for news in news {
            match news {
                News::Level(venue) => {
                    let found = Found::of(venue.level(), assets).map_err(unusable)?;
                    compilation = Some(Compilation::start(open::library(), found));
                    playing = None;
                }
                News::Seated(me, first) => {
                    playing = client.scenario().map(|scenario| (Bot::new(scenario, me, 0), *first, Vec::new()));
                }
                News::Line(line) => terminal::note(line),
            }
        }
        match compilation.as_mut().and_then(|it| std::iter::from_fn(|| it.poll()).find(is_an_end)) {
            Some(Compiled::Ready(opened)) => (compilation, ()) = (None, client.enter(&opened.level)),
            Some(Compiled::Failed(cause)) => return Err(cause.into()),
            _ => {}
        }
        if let (Some((bot, snapshot, events)), Some(scenario)) = (&mut playing, client.scenario())
            && let Some(next) = client.tick(bot.command(scenario, snapshot, events))
        {
            tally.levels_finished += u32::from(next.0.finished && !snapshot.finished);
            (tally.ticks, tally.seconds) = (tally.ticks + 1, tally.seconds + seconds);
            tally.bytes += client.bytes_received() - received;
            (*snapshot, *events) = next;
        }
        socket.send(client.take_outgoing());
    }
    Ok(())
}

/// A bot has no use for light, so the first compile is its last.
fn is_an_end(news: &Compiled) -> bool {
    matches!(news, Compiled::Ready(_) | Compiled::Failed(_))
}
