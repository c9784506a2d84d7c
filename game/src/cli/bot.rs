//! `halfspace bot`: lets the bot play a level, or a campaign, and says how far it got.

use halfspace_sim::{Arrival, StartingPlayers};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use halfspace_bot::{Ability, Bot};
use halfspace_replay::demo::{InputSource, Recorder, Recording};
use halfspace_sim::assets::Assets;
use halfspace_sim::protocol::{Actor, Cheat, Event, PlayerId, Snapshot, TICKS_PER_SECOND, Tick};
use halfspace_sim::{CarryOver, RunningGame, Scenario, Settings, Step};
use serde::Serialize;

use super::{Outcome, open, terminal};
use crate::disk::Disk;
use crate::level_loading::{CompileQuality, LevelLoadError, ResolvedLevel};

/// Without `--ticks`, the bot has half an hour, and gives up after three minutes without progress.
const DEFAULT_MAX_TICKS: u32 = 30 * 60 * TICKS_PER_SECOND;
const STALL_TIMEOUT_SECONDS: f64 = 180.0;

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
    /// The random seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// 0 is easy, 1 normal and 2 hard
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=2))]
    skill: u8,
    /// How well it plays. The novice and the average player react later, aim worse, often do not dodge, and get lost.
    #[arg(long, default_value = "expert", value_parser = PossibleValuesParser::new(Ability::NAMES).try_map(|name| name.parse::<Ability>()))]
    ability: Ability,
    /// Make the bot invulnerable, to test only the route
    #[arg(long)]
    god: bool,
    /// Continue through each exit, keeping the inventory, until one leads to no new level
    #[arg(long)]
    campaign: bool,
    /// The most ticks to play on a level, at 60 a second [default: until three minutes without progress]
    #[arg(long, value_name = "N")]
    ticks: Option<u32>,
    /// Write a demo of the run, even if it fails
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Log the bot's goals, failures and damage as it plays
    #[arg(long)]
    trace: bool,
    /// Print the result as JSON: finished, ticks, and details of each level
    #[arg(long)]
    json: bool,
}

/// How one level went.
#[derive(Serialize)]
struct LevelResult {
    level: String,
    finished: bool,
    ticks: u32,
    kills: u32,
    total_kills: u32,
    health: i32,
    /// The total damage taken.
    damage: i64,
    /// What stopped it.
    #[serde(rename = "trouble")]
    failure: Option<String>,
    #[serde(skip)]
    next_level: Option<(String, Onward)>,
}

pub(super) fn run(arguments: &Arguments, assets: &Assets) -> Outcome {
    let mut recorder = None;
    let results = play_levels(arguments, assets, &mut recorder);
    // Whatever stopped it, the demo is of the run so far.
    let finished = recorder.map_or(Ok(()), Recorder::finish);
    let results = results?;
    finished?;
    let failure =
        results.iter().find_map(|result| Some(format!("{}: the bot {}", result.level, result.failure.as_ref()?)));
    if arguments.json {
        let ticks: u64 = results.iter().map(|result| u64::from(result.ticks)).sum();
        terminal::result(serde_json::json!({ "finished": failure.is_none(), "ticks": ticks, "levels": results }))?;
    }
    failure.map_or(Ok(()), |failure| Err(failure.into()))
}

/// What the bot takes to the next level.
type Onward = (CarryOver, Arrival);

/// Plays the level, and in a campaign those that follow it.
fn play_levels(arguments: &Arguments, assets: &Assets, recorder: &mut Option<Recorder>) -> Outcome<Vec<LevelResult>> {
    let mut resolved = ResolvedLevel::from_path_or_name(&arguments.level, Path::new(""), assets)?;
    let mut results = Vec::<LevelResult>::new();
    let mut onward = None;
    loop {
        let mut result = play_level(arguments, &resolved, onward, recorder)?;
        if !arguments.json {
            terminal::result(summary(&result))?;
        }
        let next_level = result.next_level.take().filter(|_| arguments.campaign);
        results.push(result);
        let is_new =
            |(next, _): &(String, Onward)| results.iter().all(|result| !result.level.eq_ignore_ascii_case(next));
        let Some((next, carried)) = next_level.filter(is_new) else { break };
        match ResolvedLevel::from_name(&next, &resolved.assets) {
            Err(LevelLoadError::Missing { .. }) => break,
            next => resolved = next?,
        }
        onward = Some(carried);
    }
    Ok(results)
}

fn play_level(
    arguments: &Arguments,
    resolved: &ResolvedLevel,
    onward: Option<Onward>,
    recorder: &mut Option<Recorder>,
) -> Outcome<LevelResult> {
    let skill = onward.as_ref().and_then(|(carry_over, _)| carry_over.skill).unwrap_or(arguments.skill);
    let settings = Settings { seed: arguments.seed, skill, ..Settings::default() };
    let scenario = Scenario::new(&open::compile(resolved, CompileQuality::Fast)?, resolved.rules()?, settings);
    let locate_line = |line| resolved.locate_line(line);
    for warning in scenario.warnings() {
        terminal::warn(&format!("{}: {}", locate_line(warning.line), warning.text));
    }
    let players = onward.map_or(StartingPlayers::Alone(None), |(carry_over, arrival)| {
        StartingPlayers::Alone(Some(carry_over)).with_arrival(arrival)
    });
    let mut game = RunningGame::begin(&resolved.name, scenario, players);
    if let Some(path) = arguments.record.as_ref().filter(|_| recorder.is_none()) {
        *recorder = Some(Recorder::create(&Disk, path, Recording::of(InputSource::Bot))?);
    }
    if let Some(recorder) = recorder.as_mut() {
        recorder.begin(&game)?;
    }
    let mut apply = |game: &mut RunningGame, step: Step| -> Outcome<Vec<Event>> {
        let events = game.apply(&step)?;
        if let Some(recorder) = recorder.as_mut() {
            recorder.add(&step, game, &events)?;
        }
        Ok(events)
    };
    let player_id = game.player();
    if arguments.god {
        apply(&mut game, Step::Cheat(player_id, Cheat::God(true)))?;
    }

    let mut bot = Bot::new(game.scenario(), player_id, arguments.seed).with_ability(arguments.ability);
    let mut events = Vec::new();
    let mut damage = 0;
    let (snapshot, failure) = loop {
        let snapshot = game.snapshot();
        if snapshot.finished {
            break (snapshot, None);
        }
        let command = bot.command(game.scenario(), &snapshot, &events);
        if arguments.trace {
            for line in bot.trace_lines(game.scenario(), &snapshot, &locate_line) {
                terminal::note(format_args!("{} {line}", format_time(snapshot.tick)));
            }
        }
        if let Some(stop_reason) = stop_reason(arguments, &bot, &snapshot) {
            let failure = format!("{stop_reason}{}", bot.failure_reason(game.scenario(), &snapshot, &locate_line));
            break (snapshot, Some(failure));
        }
        events = apply(&mut game, Step::Tick(vec![command]))?;
        damage += events.iter().map(|event| damage_to(event, player_id)).sum::<i64>();
    };
    let next = events.into_iter().find_map(|event| if let Event::Finished { next, .. } = event { next } else { None });
    Ok(LevelResult {
        level: resolved.name.clone(),
        finished: failure.is_none(),
        ticks: snapshot.tick.0,
        kills: snapshot.kills,
        total_kills: snapshot.total_kills,
        health: snapshot.player(player_id).map_or(0, |player| player.health),
        damage,
        failure,
        next_level: next.map(|next| (next, (game.world().carry_over(player_id), game.departure()))),
    })
}

/// If the bot is to stop, the start of the sentence that says why.
fn stop_reason(arguments: &Arguments, bot: &Bot, snapshot: &Snapshot) -> Option<&'static str> {
    if snapshot.players.iter().all(|player| player.health <= 0) {
        Some("")
    } else if snapshot.tick.0 >= arguments.ticks.unwrap_or(DEFAULT_MAX_TICKS) {
        Some("ran out of time. It ")
    } else {
        let is_stalled = snapshot.tick > bot.last_progress().after(STALL_TIMEOUT_SECONDS);
        (is_stalled && arguments.ticks.is_none()).then_some("gave up. It ")
    }
}

/// The health that `event` cost a player.
fn damage_to(event: &Event, player: PlayerId) -> i64 {
    match *event {
        Event::Hurt { victim, damage, .. } if victim == Actor::Player(player) => damage.into(),
        _ => 0,
    }
}

fn summary(result: &LevelResult) -> String {
    let LevelResult { level, ticks, kills, total_kills, health, damage, .. } = result;
    let verdict = if result.finished { "finished in" } else { "not finished after" };
    let time = format_time(Tick(*ticks));
    format!(
        "{level}: {verdict} {time} ({ticks} ticks), {kills} of {total_kills} kills, {damage} health lost, {health} left"
    )
}

fn format_time(tick: Tick) -> String {
    let seconds = tick.0 / TICKS_PER_SECOND;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}
