//! `halfspace bot`: lets the bot play a level, or a campaign, and says how far it got.

use crate::disk::Disk;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Outcome, open, terminal};
use crate::library::{Found, LibraryError, Quality};
use halfspace_bot::Bot;
use halfspace_replay::demo::{Recorder, Recording};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Cheat, Event, PlayerId, Snapshot, TICKS_PER_SECOND, Tick, Who};
use halfspace_sim::{Carry, Scenario, Settings};
use halfspace_sim::{RunningGame, Step};

/// Unless it is told how long to play, it has half an hour, and gives up after three minutes of getting nowhere.
const MOST_TICKS: u32 = 30 * 60 * TICKS_PER_SECOND;
const PATIENCE_SECONDS: f64 = 180.0;

#[derive(clap::Args)]
#[command(after_help = "\
The exit status is 1 if it does not finish. It then says what stopped it, and where.

Examples:
  halfspace bot rooms.map --god
  halfspace bot rooms.map --seed 3 --trace --record rooms.demo
  halfspace bot intake --campaign")]
pub(super) struct Arguments {
    /// A level's name, a .rhai blueprint, a .map or a compiled .level
    level: PathBuf,
    /// Another seed gives another game
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// 0 is easy, 1 normal and 2 hard
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=2))]
    skill: u8,
    /// Make it proof against harm, to test the way alone
    #[arg(long)]
    god: bool,
    /// Play on through each exit, with what it carries, until one leads nowhere new
    #[arg(long)]
    campaign: bool,
    /// The most ticks to play on a level, at 60 a second [default: until it gets nowhere for three minutes]
    #[arg(long, value_name = "N")]
    ticks: Option<u32>,
    /// Write a demo of the run, even if it fails
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Tell what it sets out for, what it fails at and what hurts it, as it goes
    #[arg(long)]
    trace: bool,
    /// Print the result as JSON: finished, ticks, and levels with more on each
    #[arg(long)]
    json: bool,
}

/// How one level went.
#[derive(Serialize)]
struct Visit {
    level: String,
    finished: bool,
    ticks: u32,
    kills: u32,
    total_kills: u32,
    health: i32,
    /// The health that it lost in all.
    damage: i64,
    /// What stopped it.
    trouble: Option<String>,
    #[serde(skip)]
    onward: Option<(String, Carry)>,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let mut recorder = None;
    let visits = play_on(arguments, assets, &mut recorder);
    // Whatever stopped it, the demo is of the run so far.
    let finished = recorder.map_or(Ok(()), Recorder::finish);
    let visits = visits?;
    finished?;
    let failure = visits.iter().find_map(|visit| Some(format!("{}: the bot {}", visit.level, visit.trouble.as_ref()?)));
    if arguments.json {
        let ticks: u64 = visits.iter().map(|visit| u64::from(visit.ticks)).sum();
        terminal::result(serde_json::json!({ "finished": failure.is_none(), "ticks": ticks, "levels": visits }))?;
    }
    failure.map_or(Ok(()), |failure| Err(failure.into()))
}

/// Plays the level, and in a campaign those that follow it.
fn play_on(arguments: &Arguments, assets: &Assets, recorder: &mut Option<Recorder>) -> Outcome<Vec<Visit>> {
    let mut found = Found::named(&arguments.level, Path::new(""), assets)?;
    let (mut visits, mut carry) = (Vec::<Visit>::new(), None);
    loop {
        let mut visit = play(arguments, &found, carry, recorder)?;
        if !arguments.json {
            terminal::result(summary(&visit))?;
        }
        let onward = visit.onward.take().filter(|_| arguments.campaign);
        visits.push(visit);
        let is_new = |(next, _): &(String, Carry)| visits.iter().all(|visit| !visit.level.eq_ignore_ascii_case(next));
        let Some((next, carried)) = onward.filter(is_new) else { break };
        match Found::next(&next, &found.assets) {
            Err(LibraryError::Missing { .. }) => break,
            next => (found, carry) = (next?, Some(carried)),
        }
    }
    Ok(visits)
}

fn play(arguments: &Arguments, found: &Found, carry: Option<Carry>, recorder: &mut Option<Recorder>) -> Outcome<Visit> {
    let skill = carry.as_ref().and_then(|carry| carry.skill).unwrap_or(arguments.skill);
    let settings = Settings { seed: arguments.seed, skill, ..Settings::default() };
    let scenario = Scenario::new(&open::compile(found, Quality::Fast)?, found.assets.rules()?, settings);
    let lines = |line| found.origin_of(line);
    scenario
        .warnings()
        .iter()
        .for_each(|warning| terminal::warn(&format!("{}: {}", lines(warning.line), warning.text)));
    let mut run = RunningGame::alone(&found.name, scenario, carry);
    if let Some(path) = arguments.record.as_ref().filter(|_| recorder.is_none()) {
        *recorder = Some(Recorder::create(&Disk, path, Recording::default())?);
    }
    recorder.as_mut().map_or(Ok(()), |recorder| recorder.begin(&run))?;
    let mut take = |run: &mut RunningGame, step: Step| -> Outcome<Vec<Event>> {
        let events = run.take(&step)?;
        recorder.as_mut().map_or(Ok(()), |recorder| recorder.add(&step, run, &events))?;
        Ok(events)
    };
    let me = run.player();
    if arguments.god {
        take(&mut run, Step::Cheat(me, Cheat::God(true)))?;
    }

    let (mut bot, mut events, mut damage) = (Bot::new(run.scenario(), me, arguments.seed), Vec::new(), 0);
    let (snapshot, trouble) = loop {
        let snapshot = run.snapshot();
        if snapshot.finished {
            break (snapshot, None);
        }
        let command = bot.command(run.scenario(), &snapshot, &events);
        for note in arguments.trace.then(|| bot.notes(run.scenario(), &snapshot, &lines)).into_iter().flatten() {
            terminal::note(format_args!("{} {note}", clock(snapshot.tick)));
        }
        if let Some(ending) = ending(arguments, &bot, &snapshot) {
            let trouble = format!("{ending}{}", bot.trouble(run.scenario(), &snapshot, &lines));
            break (snapshot, Some(trouble));
        }
        events = take(&mut run, Step::Tick(vec![command]))?;
        damage += events.iter().map(|event| loss(event, me)).sum::<i64>();
    };
    let next = events.into_iter().find_map(|event| if let Event::Finished { next, .. } = event { next } else { None });
    Ok(Visit {
        level: found.name.clone(),
        finished: trouble.is_none(),
        ticks: snapshot.tick.0,
        kills: snapshot.kills,
        total_kills: snapshot.total_kills,
        health: snapshot.player(me).map_or(0, |player| player.health),
        damage,
        trouble,
        onward: next.map(|next| (next, run.world().carry(me))),
    })
}

/// If the bot is to stop, the start of the sentence that says why.
fn ending(arguments: &Arguments, bot: &Bot, snapshot: &Snapshot) -> Option<&'static str> {
    if snapshot.players.iter().all(|player| player.health <= 0) {
        Some("")
    } else if snapshot.tick.0 >= arguments.ticks.unwrap_or(MOST_TICKS) {
        Some("ran out of time. It ")
    } else {
        let is_stalled = snapshot.tick > bot.last_headway().after(PATIENCE_SECONDS);
        (is_stalled && arguments.ticks.is_none()).then_some("gave up. It ")
    }
}

/// The health that `event` cost a player.
fn loss(event: &Event, player: PlayerId) -> i64 {
    match *event {
        Event::Hurt { who, damage, .. } if who == Who::Player(player) => damage.into(),
        _ => 0,
    }
}

fn summary(visit: &Visit) -> String {
    let Visit { level, ticks, kills, total_kills, health, damage, .. } = visit;
    let (verdict, time) = (if visit.finished { "finished in" } else { "not finished after" }, clock(Tick(*ticks)));
    format!(
        "{level}: {verdict} {time} ({ticks} ticks), {kills} of {total_kills} kills, {damage} health lost, {health} left"
    )
}

fn clock(tick: Tick) -> String {
    let seconds = tick.0 / TICKS_PER_SECOND;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}
