//! How the skill level changes machines, besides their damage. Health is the same on every skill, so that weapons feel
//! the same.

/// Factors on the figures of a machine's row.
pub(super) struct SkillFactors {
    pub(super) speed: f64,
    pub(super) warning: f64,
    /// The pause between attacks.
    pub(super) rest: f64,
    /// How far ahead of a moving target it aims.
    pub(super) lead: f64,
    /// The time before it can be made to flinch again.
    pub(super) poise: f64,
}

const SKILLS: [SkillFactors; 3] = [
    SkillFactors { speed: 0.85, warning: 1.35, rest: 1.6, lead: 0.0, poise: 0.6 },
    SkillFactors { speed: 1.0, warning: 1.0, rest: 1.0, lead: 0.6, poise: 1.0 },
    SkillFactors { speed: 1.1, warning: 0.8, rest: 0.6, lead: 1.0, poise: 2.0 },
];

impl SkillFactors {
    pub(super) fn of(level: u8) -> &'static Self {
        &SKILLS[usize::from(level).min(SKILLS.len() - 1)]
    }
}
