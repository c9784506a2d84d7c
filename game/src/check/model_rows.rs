//! Checks that each row fits its model: the clips and parts that it names are there, and the size suits the body.

use glam::DVec3;
use halfspace_client::art::{Art, FittedModel, missing_clip_message, model_file};
use halfspace_engine::text::did_you_mean;
use halfspace_sim::Rules;
use halfspace_sim::assets::{Assets, FileError};
use halfspace_sim::rules::{ClipRole, ModelFit};

use super::problem::{Problem, ProblemKind};
use super::table_lines::TableLines;

/// The clips without which a machine looks broken, and what it does in place of each.
const EXPECTED_CLIPS: [(ClipRole, &str); 3] = [
    (ClipRole::Move, "it slides"),
    (ClipRole::Strike, "it attacks without moving"),
    (ClipRole::Die, "it only falls on its side"),
];
/// A model may be this many times as large as its body, or as small.
const SIZE_TOLERANCE: f64 = 2.0;
/// Tails, wings and spread arms reach out of a body, so a model of the right size may be this much longer.
const LENGTH_ALLOWANCE: f64 = 1.5;

/// One use of a model by a row.
struct ModelUse<'a> {
    table: &'static str,
    row: &'a str,
    /// The column that names the model.
    column: &'static str,
    model: &'a str,
    fit: ModelFit,
    roles: &'static [ClipRole],
    /// The size of the shape that shots hit, if it has one.
    body: Option<DVec3>,
}

/// A problem, with the keys below its row that lead to its line.
struct RowProblem(ProblemKind, Vec<&'static str>, String);

/// The problems of every row, each at the line that sets the column at fault, or else at the model's file.
pub(super) fn problems(rules: &Rules, assets: &Assets, art: &Art) -> Result<Vec<Problem>, FileError> {
    let lines = TableLines::new(assets)?;
    let mut problems = Vec::new();
    for used in model_uses(rules) {
        // A missing model is reported with the other missing files.
        let Some(model) = art.model(used.model) else { continue };
        let fitted = FittedModel::new(model, &used.fit, used.roles);
        let found = used.check_clips(&fitted).into_iter().chain(used.check_parts(&fitted));
        for RowProblem(kind, keys, message) in found.chain(used.check_size(&fitted)) {
            let find = |keys: &[&str]| lines.find(&[&[used.table, used.row], keys].concat());
            let (file, line) = match find(&keys).or_else(|| find(&[used.column])).or_else(|| find(&[])) {
                Some((file, line)) => (file, Some(line)),
                None => (model_file(assets, used.model)?.map_or_else(|| used.model.into(), |file| file.name), None),
            };
            let message = format!("the {} `{}`: `{}` {message}", used.table, used.row, used.model);
            problems.push(Problem::new(kind, file, line, message));
        }
    }
    Ok(problems)
}

fn model_uses(rules: &Rules) -> Vec<ModelUse<'_>> {
    let mut uses = Vec::new();
    for (_, row) in rules.machines.iter() {
        let body = Some(row.shape().radii() * 2.0);
        uses.push(ModelUse {
            roles: ClipRole::MACHINE,
            body,
            ..ModelUse::new("machine", &row.name, &row.model, &row.fit)
        });
    }
    for (_, row) in rules.weapons.iter() {
        let held = ModelUse::new("weapon", &row.name, &row.held, &row.fit.of_view_model());
        uses.push(ModelUse { column: "held", roles: ClipRole::WEAPON, ..held });
    }
    for (_, row) in rules.items.iter() {
        let is_weapons_own = row.weapon.is_some_and(|kind| rules[kind].name == row.name);
        uses.push(ModelUse::new(if is_weapons_own { "weapon" } else { "item" }, &row.name, &row.model, &row.fit));
    }
    for (_, row) in rules.projectiles.iter() {
        uses.push(ModelUse::new("projectile", &row.name, &row.model, &row.fit));
    }
    for (_, row) in rules.props.iter() {
        let Some(model) = &row.model else { continue };
        let body = (row.health > 0).then(|| row.shape().radii() * 2.0);
        uses.push(ModelUse { body, ..ModelUse::new("prop", &row.name, model, &row.fit) });
    }
    uses
}

impl<'a> ModelUse<'a> {
    fn new(table: &'static str, row: &'a str, model: &'a str, fit: &ModelFit) -> Self {
        Self { table, row, column: "model", model, fit: fit.clone(), roles: ClipRole::THING, body: None }
    }

    fn check_clips(&self, fitted: &FittedModel) -> Vec<RowProblem> {
        let mut found = Vec::new();
        for (role, name) in &self.fit.clips {
            if !name.is_empty() && fitted.model.animation(name).is_none() {
                let message = missing_clip_message(&fitted.model, name);
                found.push(RowProblem(ProblemKind::MissingClip, vec!["clips", role.name()], message));
            }
        }
        for (role, effect) in EXPECTED_CLIPS {
            if self.roles.contains(&role) && !self.fit.clips.contains_key(&role) && fitted.clip(role).is_none() {
                let role = role.name();
                let message =
                    format!("has no clip for `{role}`, so {effect}; name one in `clips.{role}`, or set that to \"\"");
                found.push(RowProblem(ProblemKind::MissingClip, vec![self.column], message));
            }
        }
        found
    }

    fn check_parts(&self, fitted: &FittedModel) -> impl Iterator<Item = RowProblem> {
        self.fit.hide.iter().filter(|name| fitted.model.part(name).is_none()).map(|name| {
            let suggestion = did_you_mean(name, fitted.model.part_names());
            RowProblem(ProblemKind::MissingPart, vec!["hide"], format!("has no part `{name}`{suggestion}"))
        })
    }

    fn check_size(&self, fitted: &FittedModel) -> Option<RowProblem> {
        let body = self.body?;
        let size = Some(fitted.model.rest_bounds().size()).filter(|size| size.max_element() > 0.0)?;
        let factor = (body.z / size.z).min(body.max_element() * LENGTH_ALLOWANCE / size.max_element());
        if (1.0 / SIZE_TOLERANCE..=SIZE_TOLERANCE).contains(&factor) {
            return None;
        }
        let message = format!(
            "is {} units tall and {} across, and its body is {} and {}; try `scale = {}`",
            rounded(size.z),
            rounded(size.x.max(size.y)),
            rounded(body.z),
            rounded(body.x),
            rounded(self.fit.scale * factor),
        );
        Some(RowProblem(ProblemKind::ModelSize, vec!["scale"], message))
    }
}

/// A whole number, or two significant figures if that says more.
fn rounded(number: f64) -> f64 {
    if number >= 10.0 { number.round() } else { format!("{number:.1e}").parse().unwrap_or(number) }
}
