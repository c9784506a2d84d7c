//! Random input: a player who holds random keys for random times.

use halfspace_engine::math::{Angles, Random};
use halfspace_sim::protocol::{Buttons, Command};

/// How likely each button is to be held.
const BUTTON_CHANCES: [(Buttons, f64); 4] =
    [(Buttons::JUMP, 0.3), (Buttons::CROUCH, 0.15), (Buttons::USE, 0.1), (Buttons::FIRE, 0.02)];

/// An endless stream of Commands. The same seed gives the same stream.
pub(crate) struct RandomInput {
    random: Random,
    command: Command,
    ticks_left: usize,
}

impl RandomInput {
    pub(crate) fn new(seed: u64) -> Self {
        Self { random: Random::new(seed), command: Command::default(), ticks_left: 0 }
    }

    pub(crate) fn command(&mut self) -> Command {
        if self.ticks_left == 0 {
            self.ticks_left = 1 + self.random.below(60);
            let angles = Angles::new(self.random.between(0.0..360.0), self.random.between(-60.0..60.0));
            let mut holds = |chance| self.random.unit() < chance;
            let forward = Command::FULL * i8::from(holds(0.8));
            let right = Command::FULL * (i8::from(holds(0.2)) - i8::from(holds(0.2)));
            let held = BUTTON_CHANCES.into_iter().filter(|&(_, chance)| holds(chance));
            let buttons = held.fold(Buttons::NONE, |all, (button, _)| all | button);
            let weapon = 1 + u8::from(holds(0.5));
            self.command = Command { forward, right, buttons, weapon, ..Command::default() }.with_angles(angles);
        }
        self.ticks_left -= 1;
        self.command
    }
}
