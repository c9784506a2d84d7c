//! `halfspace demo info`: how each level of a demo went. It reads the stored Snapshots, and replays only for `--json`.

mod trust;

use std::path::PathBuf;

use glam::DVec3;
use halfspace_client::present::overlays::format_time;
use halfspace_replay::demo::{DemoError, DemoPlayer, Ending};
use halfspace_replay::race::{Attempt, Split};
use halfspace_replay::{Replay, Storage};
use halfspace_sim::protocol::{Mode, Tick};
use serde::Serialize;
use serde_json::json;
use trust::{Provenance, verify};

use crate::cli::{Outcome, terminal};
use crate::disk::Disk;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  halfspace demo info walk.demo --json")]
pub(in crate::cli) struct Arguments {
    /// The demo's file
    demo: PathBuf,
    /// Print one JSON object, which also says whether the demo verifies and was played by the standard rules
    #[arg(long)]
    json: bool,
}

/// One part of the demo, at its end. These are the keys of `--json`.
#[derive(Serialize)]
struct PartInfo {
    level: String,
    /// Whether it began from a save.
    loaded: bool,
    revision: u32,
    mode: &'static str,
    skill: Option<u8>,
    seed: Option<u64>,
    /// How many ticks the part has.
    ticks: usize,
    /// The level's own clock, which loading a save sets back.
    time: String,
    kills: u32,
    total_kills: u32,
    secrets: u32,
    total_secrets: u32,
    finished: bool,
    cheats: usize,
    players: usize,
    /// The first player's, as are the next two.
    health: Option<i32>,
    position: Option<DVec3>,
    view: Option<[f64; 2]>,
    /// The level's clock at its exit, in ticks.
    finish_tick: Option<Tick>,
    /// The level that its exit leads to.
    exit: Option<String>,
    splits: Vec<Split>,
    deaths: u32,
    /// Whether it has a cheat, or goes on from a part that has.
    cheated: bool,
    taken_over: bool,
    /// Whether its player starts with what it brought from another level.
    carried: bool,
    /// Whether the level's machines and other entities were in the game.
    monsters: Option<bool>,
    entities: Option<bool>,
    /// Whether its time is that of one unaided player from the level's start, if the demo verifies.
    clean: bool,
}

#[derive(Serialize)]
struct LevelInfo<'a> {
    #[serde(flatten)]
    info: &'a PartInfo,
    #[serde(flatten)]
    provenance: &'a Provenance,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let path = arguments.demo.display();
    let Replay::Demo(demo) = Replay::open(&Disk, &arguments.demo)? else {
        return Err(format!("{path}: this is a script; `demo run --record` makes a demo of it").into());
    };
    let with_path = |cause| format!("{path}: {cause}");
    let mut demo_player = DemoPlayer::new(demo).map_err(with_path)?;
    let attempts = Attempt::all(demo_player.demo()).map_err(with_path)?;
    let parts = (0..attempts.len()).map(|part| PartInfo::of(&mut demo_player, &attempts, part));
    let parts: Vec<PartInfo> = parts.collect::<Result<_, _>>().map_err(with_path)?;
    let demo = demo_player.demo();
    let ticks = demo.ticks();
    let version = &demo.game_version;
    let is_full = demo.recording.is_full;
    let revision = demo.revision();
    let time = format_time(Tick(ticks as u32).seconds());
    let state = match &demo.ending {
        Ending::Whole => "whole".to_owned(),
        Ending::Interrupted => "interrupted".to_owned(),
        Ending::Broken(cause) => cause.to_string(),
    };
    if arguments.json {
        let fault = verify(demo).err().map(|cause| cause.to_string());
        let provenances: Vec<_> = demo.bundles.iter().map(Provenance::of).collect();
        let levels = parts
            .iter()
            .zip(&demo.parts)
            .map(|(info, part)| LevelInfo { info, provenance: &provenances[part.bundle_index()] });
        let report = json!({
            "version": version, "revision": revision.number(), "full": is_full, "state": state,
            "ticks": ticks, "time": time, "levels": levels.collect::<Vec<_>>(),
            "hash": blake3::hash(&Disk.read(&arguments.demo)?).to_string(), "input": demo.recording.input,
            "verified": fault.is_none(), "fault": fault, "clean": fault.is_none() && parts.iter().all(|part| part.clean),
            "cheats": parts.iter().map(|part| part.cheats).sum::<usize>(),
            "loads": parts.iter().filter(|part| part.loaded).count(), "take_overs": demo.recording.take_overs,
        });
        return terminal::result(report);
    }
    let width = parts.iter().map(|part| part.level.escape_debug().count()).fold("level".len(), usize::max);
    let row = |[level, skill, time, kills, secrets, end]: [&str; 6]| {
        terminal::result(format_args!("{level:<width$}  {skill:>5}  {time:>9}  {kills:>9}  {secrets:>7}  {end}"))
    };
    row(["level", "skill", "time", "kills", "secrets", "end"])?;
    for part in &parts {
        row(part.cells().each_ref().map(String::as_str))?;
        // The last split of a finished level is its exit, which the row has.
        for split in &part.splits[..part.splits.len().saturating_sub(part.finished.into())] {
            let time = format_time(split.tick.seconds());
            terminal::result(format_args!("{:<width$}  {:>5}  {time:>9}  {}", "", "", split.name))?;
        }
    }
    let version = version.escape_debug();
    let detail = if is_full { " with --full" } else { "" };
    terminal::result(format_args!(
        "{time} in all, {ticks} ticks; revision {revision}; recorded by {version}{detail}; the file is {state}"
    ))
}

impl PartInfo {
    fn of(demo_player: &mut DemoPlayer, attempts: &[Attempt], index: usize) -> Result<Self, DemoError> {
        let world = demo_player.seek(demo_player.start_of(index + 1) - 1)?.snapshot.clone();
        let part = &demo_player.demo().parts[index];
        let first = world.players.first();
        let settings = part.settings().ok();
        let Attempt { log, outcome, level, has_earned_start, .. } = &attempts[index];
        let is_standard = settings.is_some_and(|it| it.mode == Mode::Single && it.monsters && it.entities);
        Ok(Self {
            finish_tick: outcome.finish,
            exit: outcome.exit.clone(),
            splits: log.splits.clone(),
            deaths: outcome.deaths,
            cheated: log.assists.cheats,
            taken_over: log.assists.take_overs,
            carried: part.has_carry_over(),
            monsters: settings.map(|settings| settings.monsters),
            entities: settings.map(|settings| settings.entities),
            clean: log.assists.is_empty() && is_standard && *has_earned_start && world.players.len() == 1,
            level: level.clone(),
            loaded: part.is_resumed(),
            revision: demo_player.bundle().revision().number(),
            mode: match world.mode {
                Mode::Single => "single",
                Mode::Coop => "coop",
                Mode::Deathmatch => "deathmatch",
            },
            skill: settings.map(|settings| settings.skill),
            seed: settings.map(|settings| settings.seed),
            ticks: part.frames() - 1,
            time: format_time(world.tick.seconds()),
            kills: world.kills,
            total_kills: world.total_kills,
            secrets: world.secrets,
            total_secrets: world.total_secrets,
            finished: world.finished,
            cheats: part.cheats(),
            players: world.players.len(),
            health: first.map(|player| player.health),
            position: first.map(|player| player.position),
            view: first.map(|player| [player.angles.yaw.0, player.angles.pitch.0]),
        })
    }

    fn cells(&self) -> [String; 6] {
        let mut end = match self.health {
            _ if self.finished => "finished".to_owned(),
            Some(..=0) if self.mode == "single" => "died".to_owned(),
            _ => "left".to_owned(),
        };
        let remarks =
            [(self.loaded, ", from a save"), (self.cheated, ", with cheats"), (self.taken_over, ", taken over")];
        end.extend(remarks.into_iter().filter_map(|(applies, remark)| applies.then_some(remark)));
        [
            self.level.escape_debug().to_string(),
            self.skill.map_or("?".to_owned(), |skill| skill.to_string()),
            self.time.clone(),
            format!("{}/{}", self.kills, self.total_kills),
            format!("{}/{}", self.secrets, self.total_secrets),
            end,
        ]
    }
}
