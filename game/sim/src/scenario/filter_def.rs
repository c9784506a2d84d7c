//! The spawn definition of a `trigger_filter`, with progs_dump's keys and this game's flags and goods.

use std::cmp::Ordering;

use halfspace_engine::level::Entity;

use super::goods::Goods;
use super::spawn_context::SpawnContext;

const FIRES_IF_FALSE: u32 = 1;

/// A relay that fires only if its test holds.
#[derive(Clone, Debug)]
pub(crate) struct FilterDef {
    pub(crate) test: FilterTest,
    /// The name of the entity that is tested, in place of the activator.
    pub(crate) subject: Option<String>,
    pub(crate) is_inverted: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum FilterTest {
    /// The flag of this name is set.
    Flag(String),
    /// The player has all of these.
    Holds(Goods),
    /// The subject is of this class.
    Class(String),
    /// A number of the subject is ordered against `value` in one of the `accepted` ways.
    Number { field: Field, accepted: &'static [Ordering], value: f64 },
}

/// A number that an entity has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Field {
    /// A mover's, as in Quake: 0 open, 1 shut, 2 opening, 3 shutting.
    State,
    Health,
    /// 1 if it is disabled.
    Disabled,
    /// The uses that a `trigger_counter` still needs.
    Count,
}

impl FilterDef {
    pub(super) fn read(entity: &Entity, context: &mut SpawnContext) -> Option<Self> {
        let test = match (entity.get("flag"), entity.get("item").or(entity.get("keyname"))) {
            (Some(flag), _) => FilterTest::Flag(flag.into()),
            (_, Some(_)) => FilterTest::Holds(Goods::read(entity, context)?),
            _ => FilterTest::of_style(entity, context)?,
        };
        Some(Self {
            test,
            subject: entity.get("include").map(String::from),
            is_inverted: entity.has_flag(FIRES_IF_FALSE),
        })
    }
}

impl FilterTest {
    fn of_style(entity: &Entity, context: &mut SpawnContext) -> Option<Self> {
        use Ordering::{Equal, Greater, Less};
        let field = match entity.number_or("style", 0.0) as i32 {
            0 => Field::State,
            1 => Field::Health,
            5 => return Some(Self::Class(entity.get("type").unwrap_or_default().into())),
            6 => Field::Disabled,
            11 => Field::Count,
            style => {
                return context.refuse(entity, &format!("has the `style` {style}, which is none of 0, 1, 5, 6 and 11"));
            }
        };
        let accepted: &[Ordering] = match entity.number_or("weapon", 0.0) as i32 {
            0 => &[Equal],
            1 => &[Less],
            2 => &[Less, Equal],
            3 => &[Greater],
            4 => &[Greater, Equal],
            other => {
                return context
                    .refuse(entity, &format!("has the comparison `weapon` {other}, which is not from 0 to 4"));
            }
        };
        Some(Self::Number { field, accepted, value: entity.number_or("count", 0.0) })
    }
}
