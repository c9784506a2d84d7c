//! What a bot has done and what went wrong, in words for whoever made the level.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use halfspace_engine::level::parts::{Mesh, Way};

use super::Bot;
use super::plan::{Goal, Scout, Snag};
use super::senses::Senses;
use super::wording::{Lines, Namer, point};
use halfspace_sim::protocol::{Event, Harm, Snapshot, ThingKind, Tick, Who};
use halfspace_sim::{Rules, Scenario};

/// It has been somewhere new when it enters a cube of this size for the first time.
const DISTRICT: f64 = 256.0;
/// A failure is worth reporting once it has happened this often.
const OFTEN: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub(super) enum Note {
    SetOut(Goal, DVec3),
    Snagged(Snag, DVec3),
    Hurt { by: Who, harm: Harm, damage: i32 },
}

#[derive(Clone, Debug, Default)]
pub(super) struct Journal {
    /// Those of the last tick.
    notes: Vec<Note>,
    goal: Option<(Goal, DVec3)>,
    /// Each failure since it last got on: how often, and where.
    snags: BTreeMap<Snag, (u32, DVec3)>,
    last_hurt: Option<(Who, Harm)>,
    districts: BTreeSet<[i32; 3]>,
    /// A count of all that it has achieved, and when that last grew.
    score: (usize, Tick),
}

impl Journal {
    pub(super) fn observe(&mut self, senses: &Senses, events: &[Event]) {
        self.notes.clear();
        let (me, mut has_hit) = (Who::Player(senses.me.id), false);
        for event in events {
            let Event::Hurt { who, by, harm, damage, .. } = *event else { continue };
            has_hit |= by == me && who != me;
            if who == me {
                self.last_hurt = Some((by, harm));
                self.notes.push(Note::Hurt { by, harm, damage });
            }
        }
        self.districts.insert((senses.me.position / DISTRICT).floor().as_ivec3().to_array());
        let score = self.districts.len() + senses.memory.deeds as usize;
        if score != self.score.0 || has_hit {
            self.score = (score, senses.now());
            self.snags.clear();
        }
    }

    pub(super) fn note(&mut self, note: Note) {
        match note {
            Note::SetOut(goal, to) if self.goal.replace((goal, to)).is_some_and(|(last, _)| last == goal) => return,
            Note::Snagged(snag, at) => self.snags.entry(snag).or_insert((0, at)).0 += 1,
            _ => {}
        }
        self.notes.push(note);
    }
}

/// Puts a journal into words.
struct Teller<'a> {
    namer: Namer<'a>,
    mesh: &'a Mesh,
    rules: &'a Rules,
    snapshot: &'a Snapshot,
}

impl Bot {
    /// When it last went somewhere new, worked something for the first time, or landed a hit.
    pub fn last_headway(&self) -> Tick {
        self.journal.score.1
    }

    /// What it decided and suffered in its last [`command`](Self::command), which was given `snapshot`.
    pub fn notes(&self, scenario: &Scenario, snapshot: &Snapshot, lines: Lines) -> Vec<String> {
        let Some(teller) = self.teller(scenario, snapshot, lines) else { return Vec::new() };
        let tell = |note: &Note| match *note {
            Note::SetOut(goal, to) => format!("sets out for {}", teller.goal(goal, to)),
            Note::Snagged(snag, at) => format!("fails {}", teller.snag(snag, at)),
            Note::Hurt { by, harm, damage } => format!("loses {damage} health to {}", teller.harm(by, harm)),
        };
        self.journal.notes.iter().map(tell).collect()
    }

    /// What keeps it from an exit, and where: the end of a sentence that begins "the bot".
    pub fn trouble(&self, scenario: &Scenario, snapshot: &Snapshot, lines: Lines) -> String {
        let (Some(teller), Some(me)) = (self.teller(scenario, snapshot, lines), snapshot.player(self.id)) else {
            return "has no navigation mesh to walk on".into();
        };
        let errand = self.journal.goal.map(|(goal, to)| format!(", on its way to {}", teller.goal(goal, to)));
        let (here, errand) = (point(me.position), errand.unwrap_or_default());
        if let Some((by, harm)) = self.journal.last_hurt.filter(|_| me.health <= 0) {
            let rounds = teller.rules.ammo.iter().map(|(kind, row)| format!("{} {}", me.ammo[kind.index()], row.name));
            let rounds = rounds.collect::<Vec<_>>().join(", ");
            return format!("was killed at {here} by {}{errand}; it had {rounds}", teller.harm(by, harm));
        }
        let worst =
            self.journal.snags.iter().max_by_key(|(_, (count, _))| *count).filter(|(_, (count, _))| *count >= OFTEN);
        match (self.hindrance(scenario, snapshot, teller.namer), worst) {
            (Some(hindrance), _) => format!("is at {here}, and {hindrance}"),
            (None, Some((&snag, &(count, at)))) => format!("failed {count} times {}{errand}", teller.snag(snag, at)),
            (None, None) => format!("is at {here}{errand}"),
        }
    }

    /// Why no exit can be reached from where it stands; none if one can.
    fn hindrance(&self, scenario: &Scenario, snapshot: &Snapshot, namer: Namer) -> Option<String> {
        let (scout, me) = (Scout::new(scenario.level(), &self.chart)?, snapshot.player(self.id)?);
        let Scout { level, mesh, chart } = scout;
        let senses = Senses { level, mesh, rules: scenario.rules(), chart, memory: &self.memory, snapshot, me };
        if chart.exits().next().is_none() {
            return Some("the level has no exit".into());
        }
        let Some(place) = senses.place() else { return Some("no floor is near".into()) };
        let inquiry = self.legs.as_ref()?.planner.inquire(scout, &self.memory, (place, me.keys), namer);
        let reasons =
            chart.exits().map(|exit| Some(format!("cannot reach {}: {}", namer.name(exit), inquiry.hindrance(exit)?)));
        reasons.collect::<Option<Vec<String>>>()?.into_iter().next()
    }

    fn teller<'a>(&'a self, scenario: &'a Scenario, snapshot: &'a Snapshot, lines: Lines<'a>) -> Option<Teller<'a>> {
        let Scout { level, mesh, chart } = Scout::new(scenario.level(), &self.chart)?;
        Some(Teller { namer: Namer { level, chart, lines }, mesh, rules: scenario.rules(), snapshot })
    }
}

impl Teller<'_> {
    fn goal(&self, goal: Goal, to: DVec3) -> String {
        match goal {
            Goal::Work(id) => self.namer.name(id),
            Goal::Fetch(thing) => {
                let row =
                    self.snapshot.things.iter().find(|shown| shown.id == thing).and_then(|shown| match shown.kind {
                        ThingKind::Item(kind) => self.rules.items.get(kind),
                        _ => None,
                    });
                format!("the {} at {}", row.map_or("item", |row| &row.name), point(to))
            }
            Goal::Roam => point(to),
        }
    }

    fn snag(&self, snag: Snag, at: DVec3) -> String {
        match snag {
            Snag::Leap(id) => {
                let link = &self.mesh.links()[id];
                let ends = match link.way {
                    Way::Leap { start, end, .. } => [start, end],
                    Way::Portal(ends) => ends,
                };
                let ([from, to], verb) = (ends.map(|end| point(end.as_dvec3())), format!("{:?}", link.travel));
                format!("at the {} from {from} to {to}", verb.to_lowercase())
            }
            Snag::Floor(id) => {
                format!("to walk from {} to {}", point(at), point(self.mesh.polygons()[id].winding.centre()))
            }
            Snag::Stance(id, _) => format!("to work {} from {}", self.namer.name(id), point(at)),
        }
    }

    fn harm(&self, by: Who, harm: Harm) -> String {
        let what = match harm {
            Harm::Attack(kind) => self.rules.attacks.get(kind).map_or("attack", |row| &row.name),
            Harm::Fall => return "a fall".into(),
            Harm::Drowning => return "drowning".into(),
            Harm::Slime => return "slime".into(),
            Harm::Lava => return "lava".into(),
            Harm::Crush => return "a mover".into(),
            Harm::Hazard => return "a trigger_hurt".into(),
            Harm::Telefrag => "arrival",
        };
        let machine = |id| self.snapshot.machine(id).and_then(|view| Some((view, self.rules.machines.get(view.kind)?)));
        match by {
            Who::Level => format!("the level's {what}"),
            Who::Player(id) => format!("player {}'s {what}", id.0),
            Who::Machine(id) => match machine(id) {
                Some((view, row)) => format!("the {what} of the {} at {}", row.name, point(view.position)),
                None => format!("a machine's {what}"),
            },
        }
    }
}
