//! The rules: a hound fetches every crystal to the furnace, over moving platforms and past guards.

use std::error::Error;

use halfspace_engine::ArgumentError;
use halfspace_engine::collision::{CollisionWorld, Ellipsoid};
use halfspace_engine::geometry::Pose;
use halfspace_engine::level::Level;
use halfspace_engine::math::{Angles, DVec3, Degrees};
use halfspace_engine::navigation::{Agent, Navigator, Path};
use halfspace_engine::physics::{CharacterController, MoveInput, MoveSettings};

pub(crate) const TICK: f64 = 1.0 / 60.0;
const HERO_SPEED: f64 = 280.0;
const GUARD_SPEED: f64 = 130.0;
/// The distance between centres at which a crystal is picked up, and at which a guard bites.
const REACH: f64 = 40.0;

pub(crate) struct Character {
    pub(crate) controller: CharacterController,
    pub(crate) yaw: Degrees,
    pub(crate) path: Option<Path>,
}

impl Character {
    fn new(shape: Ellipsoid, feet: DVec3, settings: MoveSettings, id: usize) -> Result<Self, ArgumentError> {
        let controller = CharacterController::new(shape, feet, settings)?.with_body_id(id);
        Ok(Self { controller, yaw: Degrees(0.0), path: None })
    }

    fn advance(&mut self, world: &mut CollisionWorld, id: usize, input: &MoveInput) -> Result<(), ArgumentError> {
        self.yaw.0 += self.controller.advance(world, input, TICK)?.turned;
        if input.run != DVec3::ZERO {
            self.yaw = self.yaw.turn(Angles::along(input.run).yaw, 0.25);
        }
        world.set_body(id, self.controller.shape(), self.controller.centre())
    }
}

pub(crate) struct Game {
    pub(crate) world: CollisionWorld,
    pub(crate) navigator: Navigator,
    pub(crate) guard_agent: Agent,
    pub(crate) hero: Character,
    pub(crate) guards: Vec<Character>,
    pub(crate) crystals: Vec<DVec3>,
    pub(crate) carried: usize,
    pub(crate) goal: usize,
    pub(crate) seconds: f64,
    pub(crate) has_won: bool,
    start: DVec3,
    /// Each mover's entity, and its stops.
    platforms: Vec<(usize, Vec<Pose>)>,
}

impl Game {
    pub(crate) fn new(level: &Level) -> Result<Self, Box<dyn Error>> {
        let entities = level.entities();
        let origins =
            |class| entities.iter().filter(move |it| it.class() == class).filter_map(|it| it.vector("origin"));
        let start = origins("info_player_start").next().ok_or("the level has no info_player_start")?;

        // A high, quick jump that can be steered all the way.
        let mut settings = MoveSettings::default();
        settings.gravity = Some(1200.0);
        settings.jump_speed = 420.0;
        settings.friction = 9.0;
        settings.air_speed = HERO_SPEED;
        settings.air_friction = 4.0;

        let guard_shape = Ellipsoid::new(14.0, 12.0);
        let guard = |(id, feet)| Character::new(guard_shape, feet, MoveSettings::default(), id);
        let stops = (0..entities.len()).map(|entity| (entity, level.mover_stops(entity)));
        Ok(Self {
            world: CollisionWorld::new(level),
            navigator: Navigator::new(level)?,
            guard_agent: Agent::new(guard_shape)?,
            hero: Character::new(Ellipsoid::new(22.0, 19.0), start, settings, 0)?,
            guards: (1..).zip(origins("info_guard")).map(guard).collect::<Result<_, _>>()?,
            crystals: origins("item_crystal").collect(),
            carried: 0,
            goal: entities.iter().position(|it| it.class() == "trigger_goal").ok_or("the level has no trigger_goal")?,
            seconds: 0.0,
            has_won: false,
            start,
            platforms: stops.filter(|(_, stops)| stops.len() > 1).collect(),
        })
    }

    pub(crate) fn tick(&mut self, direction: DVec3, jump: bool) -> Result<(), ArgumentError> {
        self.seconds += TICK;
        self.move_platforms()?;
        let input = MoveInput { run: direction.normalize_or_zero() * HERO_SPEED, jump, ..MoveInput::default() };
        self.hero.advance(&mut self.world, 0, &input)?;
        self.move_guards()?;

        let hero = &mut self.hero.controller;
        self.carried += self.crystals.extract_if(.., |crystal| crystal.distance(hero.centre()) < REACH).count();
        self.has_won |= self.crystals.is_empty() && self.world.touches(self.goal, hero.shape(), hero.centre());
        if hero.is_swimming() { hero.teleport(self.start) } else { Ok(()) }
    }

    /// A platform turns as its `rotate` key says, or else swings between its first two stops.
    fn move_platforms(&mut self) -> Result<(), ArgumentError> {
        for (entity, stops) in &self.platforms {
            let pose = match self.world.level().entities()[*entity].vector("rotate") {
                Some(rates) => Pose { rotation: Pose::rotation_of(rates * self.seconds), ..stops[0] },
                None => stops[0].lerp(&stops[1], 0.5 - 0.5 * Degrees(self.seconds * 45.0).sin_cos().1),
            };
            self.world.set_mover(*entity, pose)?;
        }
        Ok(())
    }

    /// A guard chases the hero whenever it can walk there, and its bite throws the hero back.
    fn move_guards(&mut self) -> Result<(), ArgumentError> {
        let hero = &mut self.hero.controller;
        for (id, guard) in (1..).zip(&mut self.guards) {
            let path = self.navigator.find_path(&self.guard_agent, guard.controller.feet(), hero.feet());
            guard.path = path.filter(|_| !self.has_won);
            let input = guard.path.as_mut().and_then(|path| path.steer(&guard.controller, GUARD_SPEED));
            guard.advance(&mut self.world, id, &input.unwrap_or_default())?;
            let away = hero.centre() - guard.controller.centre();
            if away.length() < REACH && !self.has_won {
                hero.set_velocity((away.normalize_or_zero() * 900.0).with_z(300.0))?;
            }
        }
        Ok(())
    }
}
