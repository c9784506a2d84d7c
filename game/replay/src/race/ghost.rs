//! A ghost: where the first player of a demo was at each tick of one attempt.

use std::borrow::Borrow;

use glam::{DVec3, Vec3};
use halfspace_sim::protocol::{PlayerView, Tick};

use super::{Attempt, RunLog};
use crate::demo::{Demo, DemoError, DemoPlayer};

/// A player at one tick. It is small, since an hour has 216,000.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GhostPose {
    /// The lowest point of the body.
    pub feet: Vec3,
    /// The way that it faces, in degrees.
    pub yaw: f32,
    /// Half of its height.
    pub half_height: f32,
    /// Whether it stands on something.
    pub on_ground: bool,
    /// How often it has teleported, modulo 256.
    pub teleports: u8,
}

/// One attempt, to race against or to draw on a plan.
#[derive(Clone, Debug)]
pub struct Ghost {
    /// Its splits and assists.
    pub log: RunLog,
    /// When it finished, if it did.
    pub finish: Option<Tick>,
    first_tick: Tick,
    /// One for each tick from the first.
    poses: Vec<GhostPose>,
}

impl GhostPose {
    fn of(player: &PlayerView) -> Self {
        let half_height = player.shape.tall();
        Self {
            feet: (player.position - DVec3::Z * half_height).as_vec3(),
            yaw: player.angles.yaw.0 as f32,
            half_height: half_height as f32,
            on_ground: player.on_ground,
            teleports: player.teleports as u8,
        }
    }
}

impl Ghost {
    /// The attempt at `index` of those of `demo`. If it loads a save, the path up to there is that of the parts before.
    pub fn of(demo: &Demo, attempts: &[Attempt], index: usize) -> Result<Self, DemoError> {
        let mut player = DemoPlayer::new(demo)?;
        let attempt = &attempts[index];
        let mut first_tick = attempt.first_tick;
        let mut stretches = vec![poses(&mut player, index, usize::MAX)?];
        for earlier in attempts[..index].iter().rev().take_while(|earlier| earlier.level == attempt.level) {
            if earlier.first_tick < first_tick && first_tick <= earlier.last_tick {
                stretches.push(poses(&mut player, earlier.part, (first_tick.0 - earlier.first_tick.0) as usize)?);
                first_tick = earlier.first_tick;
            }
        }
        stretches.reverse();
        Ok(Self { log: attempt.log.clone(), finish: attempt.outcome.finish, first_tick, poses: stretches.concat() })
    }

    /// Its pose at `tick`, unless that is before its start or after its end.
    pub fn at(&self, tick: Tick) -> Option<&GhostPose> {
        let index = tick.0.checked_sub(self.first_tick.0)? as usize;
        self.poses.get(index).filter(|_| self.finish.is_none_or(|finish| tick <= finish))
    }

    /// Its path, as a line for each stretch between teleports.
    pub fn lines(&self) -> impl Iterator<Item = Vec<DVec3>> {
        let stretches = self.poses.chunk_by(|a, b| a.teleports == b.teleports);
        stretches.map(|poses| poses.iter().map(|pose| pose.feet.as_dvec3()).collect())
    }
}

/// Those of at most the first `limit` frames of a part. Where it has no player, the pose is that of the next that does.
fn poses(player: &mut DemoPlayer<impl Borrow<Demo>>, part: usize, limit: usize) -> Result<Vec<GhostPose>, DemoError> {
    let mut poses = Vec::new();
    for (count, number) in (1..).zip(player.start_of(part)..player.start_of(part + 1)).take(limit) {
        if let Some(first) = player.seek(number)?.snapshot.players.first() {
            poses.resize(count, GhostPose::of(first));
        }
    }
    Ok(poses)
}
