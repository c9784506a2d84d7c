//! Mods' scripts.

mod api;
mod budgets;
mod examples;
mod reading;

use std::sync::{Arc, LazyLock};

use halfspace_engine::level::PlayableLevel;
use halfspace_sim::protocol::{Cheat, Command, Event};
use halfspace_sim::{Mode, RuleText, Rules, RulesError, RunningGame, Scenario, Settings, Step};
use halfspace_tests::maps::{Brush, Map};

const GAME: &str = "[game.mine]\nscript = \"mine\"";

/// A hall with a door that only a use opens. The player stands at 0 0 28, and looks east.
fn hall() -> Map {
    let door = vec![Brush::block([-64.0, 256.0, 0.0], [64.0, 272.0, 128.0], "concrete")];
    let map = Map::new().room([-512.0, -512.0, 0.0], [512.0, 512.0, 256.0]);
    let map = map.entity("func_door", &[("targetname", "gate"), ("angle", "-1"), ("wait", "-1")], door);
    map.entity("info_player_start", &[("origin", "0 0 24")], vec![])
}

static HALL: LazyLock<PlayableLevel> = LazyLock::new(|| hall().compile());

fn rules(table: &str, script: &str) -> Result<Rules, RulesError> {
    let texts = [("rules/mine.toml", table), ("rules/mine.rhai", script)];
    Rules::built_in().with_texts(texts.map(|(file, text)| RuleText { file: file.into(), text: text.into() }))
}

struct Game(RunningGame);

impl Game {
    fn new(table: &str, script: &str) -> Self {
        Self::on(&HALL, Mode::Single, table, script)
    }

    fn on(level: &PlayableLevel, mode: Mode, table: &str, script: &str) -> Self {
        let rules = Arc::new(rules(table, script).unwrap());
        Self(RunningGame::alone("hall", Scenario::new(level, rules, Settings { mode, ..Settings::default() }), None))
    }

    /// The lines that scripts print, and their faults.
    fn lines(&mut self, step: &Step) -> Vec<String> {
        let line = |event| match event {
            Event::Printed { text } | Event::ScriptStopped { text } => Some(text),
            _ => None,
        };
        self.0.apply(step).unwrap().into_iter().filter_map(line).collect()
    }

    fn hold(&mut self, command: Command, ticks: u32) -> Vec<String> {
        (0..ticks).flat_map(|_| self.lines(&Step::Tick(vec![command]))).collect()
    }

    fn wait(&mut self, ticks: u32) -> Vec<String> {
        self.hold(Command::default(), ticks)
    }

    fn eval(&mut self, line: &str) -> String {
        self.lines(&Step::Cheat(self.0.player(), Cheat::Eval(line.into()))).join("\n")
    }
}
