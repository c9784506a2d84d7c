//! What the three skills change, besides damage. A machine's health is not among it, so a weapon feels the same on each.

/// Each is a factor on a row's own figure.
pub(super) struct Skill {
    pub(super) speed: f64,
    pub(super) warning: f64,
    /// The pause between attacks.
    pub(super) rest: f64,
    /// How far ahead of a moving target it aims.
    pub(super) lead: f64,
    /// The time before it can be made to flinch again.
    pub(super) poise: f64,
}

const SKILLS: [Skill; 3] = [
    Skill { speed: 0.85, warning: 1.35, rest: 1.6, lead: 0.0, poise: 0.6 },
    Skill { speed: 1.0, warning: 1.0, rest: 1.0, lead: 0.6, poise: 1.0 },
    Skill { speed: 1.1, warning: 0.8, rest: 0.6, lead: 1.0, poise: 2.0 },
];

impl Skill {
    pub(super) fn of(level: u8) -> &'static Self {
        &SKILLS[usize::from(level).min(SKILLS.len() - 1)]
    }
}
