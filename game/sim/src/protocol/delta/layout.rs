//! The field layout of each view and Event as a row of integers. A row is written only up to its last changed number,
//! so the fields that change most often come first.
//!
//! Demos store these rows. A new variant takes the next number. A new field may go at the end of a row of fixed length,
//! and reads as 0 in older demos. A row of variable length (one with an Option, a string, or variants of different
//! sizes) keeps the tail of a longer row before it. A new field would misread that tail, so it needs a reader for the
//! old row.

use glam::DQuat;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::geometry::MAX_COORDINATE;
use halfspace_engine::level::Contents;
use halfspace_engine::level::parts::BrushModelId;
use halfspace_engine::math::{Angles, Degrees};

use super::limits::{MAX_HUD_SLOTS, MAX_LENGTH, MAX_PLAYERS};
use super::list::View;
use super::numbers::{
    Cursor, Numbers, Packed, STEPS_PER_NORMAL, STEPS_PER_SPEED, STEPS_PER_UNIT, put_quantised, put_vector,
    take_quantised, take_vector,
};
use crate::protocol::*;

/// A point 4,096 units from a pivot is placed to 1/100 of a unit.
const STEPS_PER_ROTATION: f64 = (1 << 20) as f64;
const STEPS_PER_DENSITY: f64 = 8192.0;
const STEPS_PER_CHANNEL: f64 = 255.0;
/// The longest row that release 1 wrote for a mover. Later fields begin there, clear of any tail.
const RELEASED_BRUSH_ROW: usize = 6;

/// One field, packed by its type, or as a vector quantised to the given steps per unit.
macro_rules! field {
    (put $numbers:ident $value:ident) => {
        $value.put($numbers)
    };
    (put $numbers:ident $value:ident $steps:ident) => {
        put_vector(*$value, $steps, $numbers)
    };
    (take $row:ident $value:ident) => {
        Packed::take($row)
    };
    (take $row:ident $value:ident $steps:ident) => {
        take_vector($steps, $row)
    };
}

macro_rules! pack_newtypes {
    ($($name:ident),*) => {$(
        impl Packed for $name {
            fn put(&self, numbers: &mut Numbers) {
                self.0.put(numbers);
            }

            fn take(row: &mut Cursor) -> Self {
                Self(Packed::take(row))
            }
        }
    )*};
}

/// Packs structs. Every field must be named: in the row, or after `+` with a placeholder that the caller replaces.
macro_rules! pack_structs {
    ($($name:ident { $($field:ident $(by $steps:ident)?),* } $(+ { $($other:ident: $blank:expr),* })?)*) => {$(
        impl Packed for $name {
            fn put(&self, numbers: &mut Numbers) {
                let Self { $($field,)* $($($other: _,)*)? } = self;
                $(field!(put numbers $field $($steps)?);)*
            }

            fn take(row: &mut Cursor) -> Self {
                Self { $($field: field!(take row $field $($steps)?),)* $($($other: $blank,)*)? }
            }
        }
    )*};
}

/// Packs enums: the variant's number, then its fields. A number that is too high reads as the last variant.
macro_rules! pack_enums {
    ($($name:ident {
        $($tag:literal $variant:ident $(($inner:ident))? $({ $($field:ident $(by $steps:ident)?),* })?),*
    })*) => {$(
        impl Packed for $name {
            fn put(&self, numbers: &mut Numbers) {
                match self {
                    $(Self::$variant $(($inner))? $({ $($field),* })? => {
                        numbers.push($tag);
                        $($inner.put(numbers);)?
                        $($(field!(put numbers $field $($steps)?);)*)?
                    })*
                }
            }

            fn take(row: &mut Cursor) -> Self {
                match row.next().clamp(0, [$($tag),*].len() as i64 - 1) {
                    $($tag => Self::$variant
                        $((field!(take row $inner)))?
                        $({ $($field: field!(take row $field $($steps)?)),* })?,)*
                    _ => unreachable!("the variants are numbered from 0 with no gap"),
                }
            }
        }
    )*};
}

pack_newtypes!(Tick, PlayerId, MachineId, Weapons, LightStyles);
pack_newtypes!(WeaponKind, AttackKind, ProjectileKind, ItemKind, MachineKind, PropKind);

pack_structs! {
    Snapshot { tick, kills, secrets, finished, dark, total_kills, total_secrets, mode }
        + {
            players: Vec::new(), machines: Vec::new(), brushes: Vec::new(), things: Vec::new(), switches: Vec::new(),
            music: None, named_keys: Vec::new()
        }
    PlayerView {
        velocity by STEPS_PER_SPEED, position, eye, angles, on_ground, fired, hurt, health, armour, shape,
        eye_contents, weapon, last_weapon, switched, teleports, kills, frags, deaths, air_until, weapons, keys,
        powers, ammo, carried_yaw, text, fog, camera, hud
    } + { id: PlayerId(0) }
    MachineView { position, yaw, action, since, until, health, is_awake, phase, kind } + { id: MachineId(0) }
    SwitchView { is_on, since } + { entity: 0 }
    CameraView { eye, angles, field_of_view, cuts }
    ThingView { velocity by STEPS_PER_SPEED, position, kind, yaw } + { id: 0 }
    Keys { silver, gold }
    HudSlot { bar, colour, icon, text }
}

pack_enums! {
    Mode { 0 Single, 1 Coop, 2 Deathmatch }
    Action { 0 Idle, 1 Move, 2 Warn, 3 Strike, 4 Flinch, 5 Die }
    MachineCue { 0 Wake, 1 Warn, 2 Strike, 3 Slam, 4 Flinch, 5 Deflect, 6 Rage, 7 Die, 8 Shatter }
    MoverSounds { 0 Door, 1 Lift, 2 Stone, 3 Silent }
    ThingKind { 0 Item(kind), 1 Projectile(kind), 2 Prop(kind) }
    Actor { 0 Level, 1 Player(id), 2 Machine(id) }
    DamageCause { 0 Attack(kind), 1 Fall, 2 Drowning, 3 Slime, 4 Lava, 5 Crush, 6 Telefrag, 7 Hazard }
    Noise {
        0 Jump, 1 Landing, 2 Splash, 3 Gasp, 4 MoverStart(sounds), 5 MoverStop(sounds), 6 Button, 7 Locked, 8 Unlocked,
        9 Teleport, 10 Push, 11 Secret, 12 Respawn, 13 Switch, 14 Empty, 15 Bounce(kind), 16 SteamButton,
        17 ClunkButton, 18 ClickButton, 19 Beep, 20 LargeSwitch, 21 TeleportTrain
    }
    Event {
        0 Impact { at, normal by STEPS_PER_NORMAL, attack, on },
        1 Fired { at, attack, by },
        2 Beam { to, from, attack, by },
        3 Noise { at, noise },
        4 Hurt { at, from, damage, victim, by, cause },
        5 Explosion { at, attack },
        6 Died { at, victim, by, cause },
        7 PickedUp { at, item, player },
        8 Turned { player, angles },
        9 Message { player, text },
        10 Finished { shows_results, next },
        11 Machine { at, id, kind, cue },
        12 Broke { at, from, model },
        13 Played { entity },
        14 Checkpoint,
        15 Sound { at, name },
        16 Light { at, colour, radius, ticks },
        17 Printed { text },
        18 ScriptStopped { text },
        19 Split { name }
    }
}

impl Packed for BrushView {
    fn put(&self, numbers: &mut Numbers) {
        let Self { model: _, offset, pressed, moving, rotation, pivot, belt_travel } = self;
        offset.put(numbers);
        moving.put(numbers);
        pressed.put(numbers);
        numbers.resize(RELEASED_BRUSH_ROW, 0);
        put_quantised(*belt_travel, STEPS_PER_UNIT, numbers);
        // No rotation is a row of zeros.
        put_quantised(1.0 - rotation.w, STEPS_PER_ROTATION, numbers);
        put_vector(rotation.xyz(), STEPS_PER_ROTATION, numbers);
        pivot.put(numbers);
    }

    fn take(row: &mut Cursor) -> Self {
        let offset = Packed::take(row);
        let moving: Option<MoverSounds> = Packed::take(row);
        let pressed = Packed::take(row);
        if moving.is_none() {
            row.next();
        }
        let belt_travel = take_quantised(STEPS_PER_UNIT, row);
        let w = 1.0 - take_quantised(STEPS_PER_ROTATION, row);
        let rotation = DQuat::from_vec4(take_vector(STEPS_PER_ROTATION, row).extend(w));
        Self { model: BrushModelId::new(0), offset, pressed, moving, rotation, pivot: Packed::take(row), belt_travel }
    }
}

impl Packed for Vec<HudSlot> {
    fn put(&self, numbers: &mut Numbers) {
        (self.len() as u32).put(numbers);
        for slot in self {
            slot.put(numbers);
        }
    }

    fn take(row: &mut Cursor) -> Self {
        (0..u32::take(row).min(MAX_HUD_SLOTS)).map(|_| HudSlot::take(row)).collect()
    }
}

impl Packed for Fog {
    fn put(&self, numbers: &mut Numbers) {
        put_quantised(self.density, STEPS_PER_DENSITY, numbers);
        put_vector(self.colour, STEPS_PER_CHANNEL, numbers);
    }

    fn take(row: &mut Cursor) -> Self {
        Self { density: take_quantised(STEPS_PER_DENSITY, row), colour: take_vector(STEPS_PER_CHANNEL, row) }
    }
}

/// A Snapshot without its lists. Release 1 wrote only the `snapshot` part.
pub(super) struct Head {
    pub(super) snapshot: Snapshot,
    /// Release 1 had no list of switches, so one is written only if this or the base has any.
    pub(super) has_switches: bool,
}

impl Head {
    pub(super) fn numbers(snapshot: &Snapshot) -> Numbers {
        let mut numbers = snapshot.numbers();
        (!snapshot.switches.is_empty()).put(&mut numbers);
        snapshot.music.put(&mut numbers);
        snapshot.named_keys.join("\n").put(&mut numbers);
        numbers
    }

    pub(super) fn from_numbers(numbers: &[i64]) -> Self {
        let row = &mut Cursor::new(numbers);
        let snapshot = Snapshot::take(row);
        let has_switches = Packed::take(row);
        let music = Packed::take(row);
        let named_keys = String::take(row).split_terminator('\n').map(String::from).collect();
        Self { snapshot: Snapshot { music, named_keys, ..snapshot }, has_switches }
    }
}

impl Packed for Angles {
    fn put(&self, numbers: &mut Numbers) {
        [self.yaw, self.pitch].put(numbers);
    }

    fn take(row: &mut Cursor) -> Self {
        let [yaw, pitch]: [Degrees; 2] = Packed::take(row);
        Self::new(yaw.0, pitch.0)
    }
}

impl Packed for BrushModelId {
    fn put(&self, numbers: &mut Numbers) {
        self.raw().put(numbers);
    }

    fn take(row: &mut Cursor) -> Self {
        Self::from_raw(Packed::take(row))
    }
}

/// Bodies have whole radii.
impl Packed for Ellipsoid {
    fn put(&self, numbers: &mut Numbers) {
        numbers.extend([self.tall(), self.wide()].map(|radius| radius.round() as i64));
    }

    fn take(row: &mut Cursor) -> Self {
        let [tall, wide] = [(); 2].map(|()| (row.next() as f64).clamp(1.0, MAX_COORDINATE));
        Self::new(wide, tall)
    }
}

const CONTENTS: [Contents; 6] =
    [Contents::Empty, Contents::Water, Contents::Slime, Contents::Lava, Contents::Sky, Contents::Solid];

impl Packed for Contents {
    fn put(&self, numbers: &mut Numbers) {
        numbers.push(CONTENTS.iter().position(|contents| contents == self).unwrap_or(0) as i64);
    }

    fn take(row: &mut Cursor) -> Self {
        CONTENTS.get(row.next() as usize).copied().unwrap_or(Self::Empty)
    }
}

macro_rules! views {
    ($($name:ident, $positions:literal positions, $most:expr, $id:ident: $to_number:expr, $from_number:expr;)*) => {$(
        impl View for $name {
            const POSITIONS: usize = $positions;
            const MAX_VIEWS: usize = $most;

            fn id(&self) -> u32 {
                $to_number(self.$id)
            }

            fn with_id(self, id: u32) -> Self {
                Self { $id: $from_number(id), ..self }
            }
        }
    )*};
}

views! {
    PlayerView, 2 positions, MAX_PLAYERS, id: |id: PlayerId| id.0, PlayerId;
    MachineView, 0 positions, MAX_LENGTH, id: |id: MachineId| id.0, MachineId;
    BrushView, 0 positions, MAX_LENGTH, model: BrushModelId::raw, BrushModelId::from_raw;
    ThingView, 1 positions, MAX_LENGTH, id: u32::from, u32::from;
    SwitchView, 0 positions, MAX_LENGTH, entity: u32::from, u32::from;
}
