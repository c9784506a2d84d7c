//! The columns of every table but the machines'. Their comments are the reference in docs/rules.md.

use halfspace_engine::collision::Ellipsoid;

use super::column_types::{Class, Colour};
use super::scripts::ScriptKey;
use super::table::{row, words};
use crate::protocol::{
    AmmoKind, AttackKind, ItemKind, PowerKind, ProjectileKind, PropKind, ScriptKind, TrapKind, WeaponKind,
};

row! {
    /// Something that a player holds and fires. The rows are in the order of their slots.
    WeaponRow in "weapon" by WeaponKind with WEAPON {
        /// Its display name.
        title: String;
        /// The classes that place it, besides `weapon_NAME`.
        classes: Vec<Class>;
        /// Its pickup model.
        model: String;
        /// Its view model.
        held: String;
        /// What it does.
        attack: AttackKind;
        /// The seconds from one shot to the next.
        interval: f64 = 0.5, 0.01..=60;
        /// How many degrees above the aim it fires.
        lift: f64 = 0, 0..=45;
        /// Its ammunition, if it uses any.
        ammo: Option<AmmoKind>;
        /// The rounds that a shot uses.
        cost: u16 = 1, 1..=1000;
        /// The rounds that come with it.
        rounds: u16 = 0, 0..=9999;
        /// The sound when it is picked up.
        pickup_sound: Option<String> = "items/weapon";
        /// The seconds after which it respawns in deathmatch.
        respawn: f64 = 10, 1..=3600;
        /// Whether every player starts with it.
        starts: bool = false;
        /// Out of ammunition, a player switches to the loaded weapon with the highest rank.
        rank: i32 = 0, 0..=100;
        /// How many degrees the view kicks. The aim does not move.
        recoil: f64 = 0, 0..=20;
        /// Whether its `fire` clip loops while the trigger is held.
        continuous: bool = false;
        /// The sound when it starts firing.
        start_sound: Option<String>;
        /// The looping sound while it fires.
        loop_sound: Option<String>;
        /// The sound when it stops.
        stop_sound: Option<String>;
        /// What its alternate fire does.
        alt_attack: Option<AttackKind>;
        /// The seconds from an alternate fire to the next shot.
        alt_interval: f64 = 0.5, 0.01..=60;
        /// The rounds that an alternate fire uses.
        alt_cost: u16 = 1, 0..=1000;
        /// Its script, which runs on each living player who carries it.
        script: Option<ScriptKind>;
    }
}

row! {
    /// What a weapon, a machine, a trap or an explosive box does: hitscan rays, or projectiles.
    AttackRow in "attack" by AttackKind {
        /// What each ray or projectile deals to what it hits.
        damage: i32 = 0, 0..=10000;
        /// How many rays or projectiles there are.
        count: u16 = 1, 1..=64;
        /// How many degrees they stray to either side.
        spread: f64 = 0, 0..=180;
        /// How many degrees they stray up and down.
        spread_up: f64 = 0, 0..=90;
        /// How far a ray reaches.
        range: f64 = 4096, 1..=16384;
        /// How far a ray may pass from a body and still hit it.
        girth: f64 = 2, 0..=64;
        /// How many bodies a ray passes through.
        pierces: u16 = 0, 0..=16;
        /// What it launches instead of rays.
        projectile: Option<ProjectileKind>;
        /// The splash damage at the centre of its explosion.
        splash: i32 = 0, 0..=10000;
        /// The distance at which splash damage has fallen to 0.
        splash_radius: f64 = 160, 1..=2048;
        /// The share of the blast's damage that the attacker takes. It is pushed in full.
        self_damage: f64 = 0.5, 0..=1;
        /// The speed that each point of damage gives a player, or a machine of the same mass.
        knockback: f64 = 3, 0..=100;
        /// Whether machines hear it.
        loud: bool = true;
        /// The sound when it is fired: one of these.
        sounds: Vec<String>;
        /// The sprite at the muzzle.
        flash: Option<String>;
        /// The colour of the light at the muzzle.
        light: Option<Colour>;
        /// The colour of the line that a ray draws, if it draws one.
        beam: Option<Colour>;
        /// What is seen where it lands.
        effect: Effect = "sparks";
        /// The sound when it hits a wall, or bursts: one of these.
        wall_sounds: Vec<String>;
        /// The sound when it hits a body: one of these.
        hit_sounds: Vec<String>;
    }
}

row! {
    /// How something that is launched flies and looks. Its attack says what it does.
    ProjectileRow in "projectile" by ProjectileKind with THING {
        /// Its model.
        model: String;
        /// Its radius.
        radius: f64 = 2, 0.5..=32;
        /// How fast it leaves.
        speed: f64 = 1000, 1..=10000;
        /// Its gravity scale.
        gravity: f64 = 0, 0..=4;
        /// Its restitution: the share of its speed into a wall that it keeps. With 0 it does not bounce.
        bounce: f64 = 0, 0..=1;
        /// The seconds after which it explodes or disappears.
        fuse: f64 = 5, 0.05..=30;
        /// What it leaves behind it.
        trail: Trail = "none";
        /// The colour of the light that it gives.
        light: Option<Colour>;
        /// The looping sound while it flies.
        loop_sound: Option<String>;
        /// The sound when it bounces.
        bounce_sound: Option<String>;
        /// Its script.
        script: Option<ScriptKind>;
    }
}

row! {
    /// What weapons use up.
    AmmoRow in "ammo" by AmmoKind {
        /// Its display name.
        title: String;
        /// Its HUD icon.
        icon: String;
        /// The most that a player can carry.
        most: u16 = 100, 1..=9999;
        /// What a player starts a level with, at least.
        start: u16 = 0, 0..=9999;
    }
}

row! {
    /// Something to pick up. It is not taken if the player can use nothing that it gives.
    ItemRow in "item" by ItemKind with THING {
        /// Its display name.
        title: String;
        /// The classes that place it, besides `item_NAME`.
        classes: Vec<Class>;
        /// Its model.
        model: String;
        /// The sound when it is taken.
        sound: Option<String>;
        /// Whether its `origin` in a map is the corner of a box 32 wide, and not the middle of its base.
        corner: bool = false;
        /// The health that it gives.
        health: i32 = 0, 0..=999;
        /// The health up to which it gives that.
        health_limit: i32 = 100, 1..=999;
        /// The armour that it puts on, if that is better than what is worn.
        armour: i32 = 0, 0..=999;
        /// The share of damage that this armour takes.
        absorbs: f64 = 0.5, 0.01..=1;
        /// The weapon that it gives.
        weapon: Option<WeaponKind>;
        /// The ammunition that it gives.
        ammo: Option<AmmoKind>;
        /// The rounds of that ammunition.
        rounds: u16 = 0, 0..=9999;
        /// The key that it is.
        key: Option<Key>;
        /// The power that it gives.
        power: Option<PowerKind>;
        /// The sigil that it is. Sigils are carried from level to level, and work gates.
        sigil: Option<u16>, 1..=4;
        /// The seconds after which it respawns in deathmatch.
        respawn: f64 = 30, 1..=3600;
        /// Its script.
        script: Option<ScriptKind>;
        /// The keys that its script reads.
        keys: Vec<ScriptKey>;
    }
}

row! {
    /// What a power-up does while it lasts.
    PowerRow in "power" by PowerKind {
        /// Its display name.
        title: String;
        /// Its HUD icon.
        icon: String;
        /// The colour that it gives the view and its bearer.
        tint: Colour;
        /// How long it lasts.
        seconds: f64 = 30, 1..=3600;
        /// A factor on the damage that its bearer deals to others.
        damage_dealt: f64 = 1, 0..=10;
        /// A factor on the damage that its bearer takes.
        damage_taken: f64 = 1, 0..=10;
        /// Whether machines cannot see its bearer.
        hides: bool = false;
        /// Whether its bearer needs no air, is safe in slime and lasts longer in lava.
        seals: bool = false;
        /// The sound with each shot.
        shot_sound: Option<String>;
        /// Its script, which runs on its bearer.
        script: Option<ScriptKind>;
    }
}

row! {
    /// Something that stands in a level: a torch, a source of sound or, if it has health, an explosive box.
    PropRow in "prop" by PropKind with THING {
        /// What it is, for mappers.
        title: String;
        /// The classes that place it, besides `prop_NAME`.
        classes: Vec<Class>;
        /// Its model.
        model: Option<String>;
        /// The height of its flame.
        flame: f64 = 0, 0..=256;
        /// Whether bubbles rise from it.
        bubbles: bool = false;
        /// Its looping ambient sound.
        sound: Option<String>;
        /// The volume of that sound.
        volume: f64 = 1, 0..=4;
        /// How far away it can be heard.
        range: f64 = 512, 1..=16384;
        /// The damage that destroys it. With 0 it is scenery, and not solid.
        health: i32 = 0, 0..=10000;
        /// The attack whose explosion it sets off when it is destroyed.
        blast: Option<AttackKind>;
        /// Half its width.
        radius: f64 = 16, 1..=128;
        /// Half its height.
        half_height: f64 = 16, 1..=128;
        /// Whether its `origin` in a map is a corner of its base, and not the middle.
        corner: bool = false;
        /// Its script, if it has `health`.
        script: Option<ScriptKind>;
        /// The keys that its script reads.
        keys: Vec<ScriptKey>;
    }
}

row! {
    /// A shooter that is part of a level.
    TrapRow in "trap" by TrapKind {
        /// What it is, for mappers.
        title: String;
        /// The classes that place it, besides `trap_NAME`.
        classes: Vec<Class>;
        /// What it fires.
        attack: AttackKind;
        /// When it fires.
        fires: Firing = "when_used";
    }
}

words! {
    /// What is seen where an attack lands.
    Effect { Sparks = "sparks", Scorch = "scorch", Fireball = "fireball", Slime = "slime", Nothing = "none" }
}

words! {
    /// What a projectile leaves behind it.
    Trail { Nothing = "none", Smoke = "smoke", Fire = "fire", Sparks = "sparks", Slime = "slime" }
}

words! {
    /// A key.
    Key { Silver = "silver", Gold = "gold" }
}

words! {
    /// When a trap fires: along its `angle` when used, the same every `wait` seconds, or upward now and then.
    Firing { WhenUsed = "when_used", Steadily = "steadily", Erupting = "erupting" }
}

impl PropRow {
    /// The shape that bodies and shots collide with.
    pub fn shape(&self) -> Ellipsoid {
        Ellipsoid::new(self.radius, self.half_height)
    }
}
