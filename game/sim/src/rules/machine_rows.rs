//! The columns of the tables of machines and of their moves. Their comments are the reference in docs/rules.md.

use glam::DVec3;
use halfspace_engine::collision::Ellipsoid;
use halfspace_engine::level::BodySize;
use halfspace_engine::physics::BodyShape;

use super::column_types::{Class, Colour};
use super::scripts::ScriptKey;
use super::table::{row, words};
use crate::protocol::{AttackKind, ItemKind, MachineKind, MoveKind, ScriptKind};

row! {
    /// An enemy.
    MachineRow in "machine" by MachineKind with MACHINE {
        /// Its display name.
        title: String;
        /// The classes that place it, besides `monster_NAME`.
        classes: Vec<Class>;
        /// Its model.
        model: String;
        /// What its sounds' names begin with, before `_wake`, `_warn` and the rest.
        sounds: String;
        /// The distance that one cycle of its `move` clip covers.
        stride: f64 = 48, 1..=1024;
        /// The models that it breaks into.
        parts: Vec<String> = ["props/debris_cog", "props/debris_plate", "props/debris_piston", "props/debris_hose", "props/debris_core"];
        /// The light on its edges, in a level that asks for `rim_light`.
        rim: Colour = "#5a6e78";
        /// The size of the body that collides with the level.
        body: BodyClass = "standing";
        /// The radius of its hit shape, which shots and other bodies collide with, if larger than its body's.
        radius: f64 = 0, 0..=128;
        /// Half the height of its hit shape, if larger than its body's.
        half_height: f64 = 0, 0..=128;
        /// Where its shots leave: ahead of its feet, to their left, and above them.
        muzzle: Vec<f64> = [0, 0, 32], -256..=256;
        /// The damage that destroys it.
        health: i32 = 100, 1..=1000000;
        /// The share of damage from the front that its armour deflects. Splash damage ignores it.
        plating: f64 = 0, 0..=0.95;
        /// Its mass, where a player's is 1.
        mass: f64 = 1, 0.1..=10000;
        /// How fast it goes. With 0 it stays where it is put.
        speed: f64 = 150, 0..=600;
        /// How many degrees it turns in a second.
        turn: f64 = 360, 10..=3600;
        /// Whether it flies.
        flies: bool = false;
        /// Whether it floats under water, and hunts there in any direction.
        swims: bool = false;
        /// The furthest that it will drop to get at its enemy.
        max_drop: f64 = 160, 0..=4096;
        /// It backs away from an enemy that is nearer than this.
        keeps_off: f64 = 0, 0..=4096;
        /// It closes in on one that is further than this, and sidesteps otherwise.
        closes_to: f64 = 0, 0..=4096;
        /// How far it swerves as it closes in, for each unit ahead.
        weave: f64 = 0, 0..=2;
        /// The chance that it ducks out of sight after it has attacked or been hit.
        cover: f64 = 0, 0..=1;
        /// The chance, in each tenth of a second, that it darts aside when it is aimed at.
        dodge: f64 = 0, 0..=1;
        /// The damage in quick succession that makes it flinch. With 0 none does.
        flinch: i32 = 0, 0..=1000000;
        /// The seconds before it can flinch again.
        poise: f64 = 1, 0..=60;
        /// Its attacks.
        moves: Vec<MoveKind>;
        /// The shares of its health at which it enters another phase. A machine with phases is a boss.
        phases: Vec<f64>, 0.01..=0.99;
        /// The share by which each phase speeds it up.
        haste: f64 = 0.15, 0..=1;
        /// The items that it drops as it enters each phase.
        sheds: Vec<ItemKind>;
        /// The items that it drops when it is destroyed.
        drops: Vec<ItemKind>;
        /// The attack whose explosion it sets off when it is destroyed.
        blast: Option<AttackKind>;
        /// Whether the level ends with it.
        ends_level: bool = false;
        /// Its script.
        script: Option<ScriptKind>;
        /// The keys that its script reads.
        keys: Vec<ScriptKey>;
    }
}

row! {
    /// A way in which a machine attacks: it warns, strikes, and then rests.
    MoveRow in "move" by MoveKind {
        /// What it does.
        style: MoveStyle;
        /// What it fires; or, for a blow or a charge, the `damage` and `knockback` that it deals.
        attack: Option<AttackKind>;
        /// What it summons.
        machine: Option<MachineKind>;
        /// The least gap between the machine and its enemy.
        nearest: f64 = 0, 0..=4096;
        /// The greatest gap.
        furthest: f64 = 1024, 0..=4096;
        /// The first phase in which it is used. A machine begins in phase 0.
        first_phase: u16 = 0, 0..=64;
        /// The last phase in which it is used.
        last_phase: u16 = 64, 0..=64;
        /// Its weight in the random choice among the usable moves.
        often: f64 = 1, 0.01..=100;
        /// For how many seconds after losing sight of its enemy the machine still uses it.
        blind: f64 = 0, 0..=60;
        /// The seconds of warning.
        warn: f64 = 0.5, 0.05..=10;
        /// The seconds that the strike lasts, at least.
        strike: f64 = 0.5, 0.2..=10;
        /// The seconds for which the machine then reels, if a charge has missed.
        reel: f64 = 0, 0..=10;
        /// The mean of the seconds before its next attack.
        rest: f64 = 1, 0..=60;
        /// How many times it fires.
        volleys: u16 = 1, 1..=64;
        /// The seconds between volleys.
        interval: f64 = 0.1, 0.02..=5;
        /// How many shots, or summoned machines, each volley has.
        fan: u16 = 1, 1..=64;
        /// The degrees that a fan or a blow spans.
        arc: f64 = 120, 0..=360;
        /// How far ahead of a moving enemy it aims, where 1 would meet it.
        lead: f64 = 0, 0..=2;
        /// The range of a `blow`.
        reach: f64 = 40, 0..=1024;
        /// How fast a charge goes.
        speed: f64 = 400, 1..=1500;
        /// How fast a charge leaves the ground, if it is a leap.
        lift: f64 = 0, 0..=1000;
    }
}

words! {
    /// One of the sizes of body that levels are compiled for.
    BodyClass { Crawler = "crawler", Crouching = "crouching", Standing = "standing", Heavy = "heavy" }
}

words! {
    /// What a move does: melee, a run or leap at the enemy, a straight shot, a lob, a ring of shots along the floor, or
    /// summoning other machines.
    MoveStyle { Blow = "blow", Charge = "charge", Shoot = "shoot", Lob = "lob", Ring = "ring", Summon = "summon" }
}

impl MachineRow {
    /// The size of the body that collides with the level.
    pub fn size(&self) -> BodySize {
        match self.body {
            BodyClass::Crawler => BodySize::Crawler,
            BodyClass::Crouching => BodySize::Crouching,
            BodyClass::Standing => BodySize::Standing,
            BodyClass::Heavy => BodySize::Heavy,
        }
    }

    /// The shapes of that body. A machine never crouches.
    pub(crate) fn body_shapes(&self) -> BodyShape {
        let shape = Ellipsoid::new(self.size().radius(), self.size().half_height());
        BodyShape { standing: shape, crouching: shape }
    }

    /// The hit shape, which collides with shots and other bodies. It stands on the machine's feet.
    pub fn shape(&self) -> Ellipsoid {
        Ellipsoid::new(self.radius.max(self.size().radius()), self.half_height.max(self.size().half_height()))
    }

    /// Its centre, when its feet are at `feet`.
    pub fn centre(&self, feet: DVec3) -> DVec3 {
        feet + DVec3::Z * self.shape().tall()
    }

    /// Where its shots leave, from its feet, when it faces along +x.
    pub fn muzzle(&self) -> DVec3 {
        DVec3::from_array(std::array::from_fn(|axis| self.muzzle.get(axis).copied().unwrap_or(0.0)))
    }

    /// Whether it has phases.
    pub fn is_boss(&self) -> bool {
        !self.phases.is_empty()
    }
}

impl MoveRow {
    /// The end of an error message, if a key that its style needs is missing.
    pub(crate) fn missing_key(&self) -> Option<&'static str> {
        match self.style {
            MoveStyle::Summon => self.machine.is_none().then_some("needs the `machine` that it summons"),
            _ => self.attack.is_none().then_some("needs an `attack`"),
        }
    }
}
