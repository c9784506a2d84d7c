//! The columns that fit a model to its row. Every table that has a `model` shares them.

use std::collections::BTreeMap;

use glam::DVec3;
use halfspace_engine::text::did_you_mean;

use super::column_types::{ColumnType, Value};
use super::schema::{Column, Limits};
use super::source_file::RulesError;
use super::table::RowReader;

/// What the game plays a clip for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "each is named for its clip")]
pub enum ClipRole {
    Idle,
    Move,
    Warn,
    Strike,
    Flinch,
    Die,
    Fire,
    Raise,
    Lower,
    Crouch,
    Creep,
    Jump,
}

impl ClipRole {
    /// A machine's.
    pub const MACHINE: &[Self] = &[Self::Idle, Self::Move, Self::Warn, Self::Strike, Self::Flinch, Self::Die];
    /// A weapon's, for its view model.
    pub const WEAPON: &[Self] = &[Self::Idle, Self::Fire, Self::Raise, Self::Lower];
    /// Those of an item, a prop or a projectile.
    pub const THING: &[Self] = &[Self::Idle];
    /// A player's.
    pub const PLAYER: &[Self] =
        &[Self::Idle, Self::Move, Self::Strike, Self::Flinch, Self::Die, Self::Crouch, Self::Creep, Self::Jump];

    /// Its key in `clips`, which is also the name of a built-in model's clip.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "idle",
            Self::Move => "move",
            Self::Warn => "warn",
            Self::Strike => "strike",
            Self::Flinch => "flinch",
            Self::Die => "die",
            Self::Fire => "fire",
            Self::Raise => "raise",
            Self::Lower => "lower",
            Self::Crouch => "crouch",
            Self::Creep => "creep",
            Self::Jump => "jump",
        }
    }
}

/// How a row's model is sized, turned and animated. The sim reads none of it.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelFit {
    /// A factor on its size.
    pub scale: f64,
    /// The degrees that it is turned to the left.
    pub facing: f64,
    /// How far it is then moved: ahead, to the left and up.
    pub offset: DVec3,
    /// The clip for each role that the row names. An empty name is no clip.
    pub clips: BTreeMap<ClipRole, String>,
    /// The parts that are not drawn.
    pub hide: Vec<String>,
}

impl Default for ModelFit {
    fn default() -> Self {
        Self { scale: 1.0, facing: 0.0, offset: DVec3::ZERO, clips: BTreeMap::new(), hide: Vec::new() }
    }
}

impl ModelFit {
    /// Whether it scales, turns or moves the model.
    pub fn has_transform(&self) -> bool {
        self.scale != 1.0 || self.facing != 0.0 || self.offset != DVec3::ZERO
    }

    /// The fit of a weapon's view model, which is made for the view and takes only the clips.
    #[must_use]
    pub fn of_view_model(&self) -> Self {
        Self { clips: self.clips.clone(), ..Self::default() }
    }

    pub(super) fn columns(roles: &[ClipRole]) -> [Column; 5] {
        let facing = "The degrees that its `model` is turned to the left, so that it faces ahead.";
        let offset = "How far its `model` is then moved: ahead, to the left and up.";
        let keys: Vec<String> = roles.iter().map(|role| format!("`{}`", role.name())).collect();
        let clips = Column::of::<ClipNames>("clips", "Which of the model's clips is which.", None, None);
        [
            Column::of::<f64>("scale", "A factor on the size of its `model`.", Some("1"), Some((0.0001, 1024.0))),
            Column::of::<f64>("facing", facing, Some("0"), Some((-360.0, 360.0))),
            Column::of::<Vec<f64>>("offset", offset, None, Some((-1024.0, 1024.0))),
            Column { takes: format!("a table of clips' names, by {}", keys.join(", ")), ..clips },
            Column::of::<Vec<String>>("hide", "The parts of its `model` that are not drawn.", None, None),
        ]
    }

    pub(super) fn read(reader: &RowReader, roles: &[ClipRole]) -> Result<Self, RulesError> {
        let offset = match reader.column::<Vec<f64>>("offset")?[..] {
            [] => DVec3::ZERO,
            [ahead, left, up] => DVec3::new(ahead, left, up),
            _ => return Err(reader.error("offset", "must be three numbers: ahead, to the left and up")),
        };
        let by_role = |(key, clip): (String, String)| match roles.iter().find(|role| role.name() == key) {
            Some(&role) => Ok((role, clip)),
            None => {
                let names: Vec<&str> = roles.iter().map(|role| role.name()).collect();
                let suggestion = did_you_mean(&key, names.iter().copied());
                Err(reader.error("clips", &format!("has `{key}`, which is none of {}{suggestion}", names.join(", "))))
            }
        };
        Ok(Self {
            scale: reader.column("scale")?,
            facing: reader.column("facing")?,
            offset,
            clips: reader.column::<ClipNames>("clips")?.0.into_iter().map(by_role).collect::<Result<_, _>>()?,
            hide: reader.column("hide")?,
        })
    }
}

/// The keys and values of `clips`.
struct ClipNames(Vec<(String, String)>);

impl ColumnType for ClipNames {
    fn accepts(_: Limits) -> String {
        "a table of clips' names".into()
    }

    fn read(value: Value) -> Result<Self, Option<String>> {
        let entry = |(key, toml): (&String, _)| Ok((key.clone(), String::read(Value { toml, ..value })?));
        value.toml.as_table().ok_or(None)?.iter().map(entry).collect::<Result<_, _>>().map(Self)
    }

    fn when_omitted() -> Option<Self> {
        Some(Self(Vec::new()))
    }
}
