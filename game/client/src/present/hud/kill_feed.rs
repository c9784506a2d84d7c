//! The kill feed in the corner, and the obituary under "You died".

use std::collections::VecDeque;

use glam::IVec2;
use halfspace_sim::protocol::{Actor, DamageCause, Event, Mode, PlayerId};

use super::context::{HudContext, MARGIN};
use crate::present::canvas::Canvas;
use crate::present::colour::{ASH, BONE, FURNACE, SOOT, faded};
use crate::present::interpolation::Interpolation;
use crate::present::level_resources::LevelResources;

const MAX_LINES: usize = 5;
const LINE_SECONDS: f64 = 5.0;
const NAME_WIDTH: i32 = 110;

#[derive(Clone)]
struct Death {
    victim: PlayerId,
    /// The killer, if it was another player.
    killer: Option<PlayerId>,
    /// The killer's weapon; without a killer, a phrase that follows the victim's name.
    how: String,
    until: f64,
}

#[derive(Default)]
pub(super) struct KillFeed {
    lines: VecDeque<Death>,
    mine: Option<Death>,
}

impl KillFeed {
    pub(super) fn on_event(&mut self, resources: &LevelResources, interp: &Interpolation, me: PlayerId, event: &Event) {
        let Event::Died { victim: Actor::Player(victim), by, cause, .. } = *event else { return };
        let killer = if let Actor::Player(killer) = by { Some(killer).filter(|&it| it != victim) } else { None };
        let weapon = resources.rules.weapons.iter().find(|(_, weapon)| cause == DamageCause::Attack(weapon.attack));
        let machine = if let Actor::Machine(id) = by { interp.before.machine(id) } else { None };
        let how = match (killer, weapon, machine.and_then(|machine| resources.rules.machines.get(machine.kind))) {
            (Some(_), Some((_, weapon)), _) => weapon.title.clone(),
            (Some(_), None, _) => "scrapped".into(),
            (None, _, Some(machine)) if machine.is_boss() => format!("fell to {}", machine.title),
            (None, _, Some(machine)) => format!("fell to the {}", machine.title),
            (None, ..) => accident(cause, by == Actor::Player(victim)).into(),
        };
        let death = Death { victim, killer, how, until: interp.seconds() + LINE_SECONDS };
        if victim == me {
            self.mine = Some(death.clone());
        }
        if interp.after.mode != Mode::Single {
            self.lines.push_front(death);
            self.lines.truncate(MAX_LINES);
        }
    }

    pub(super) fn obituary(&self, context: &HudContext) -> String {
        match &self.mine {
            Some(Death { killer: Some(killer), .. }) => format!("{} got you.", context.player_name(*killer)),
            Some(Death { how, .. }) => format!("You {how}."),
            None => String::new(),
        }
    }

    pub(super) fn draw(&self, context: &HudContext, canvas: &mut Canvas) {
        const GAP: i32 = 5;
        let now = context.interp.seconds();
        for (row, death) in (0..).zip(self.lines.iter().rev().filter(|death| death.until > now)) {
            let named = |id| {
                (canvas.ellipsised(&context.player_name(id), NAME_WIDTH), if id == context.me { FURNACE } else { BONE })
            };
            let words = match death.killer {
                Some(killer) => vec![named(killer), (format!("[{}]", death.how), ASH), named(death.victim)],
                None => vec![named(death.victim), (death.how.clone(), ASH)],
            };
            let width = words.iter().map(|it| canvas.width_of(&it.0) + GAP).sum::<i32>();
            let shown = death.until - now;
            let size = IVec2::new(width + GAP, canvas.line_height());
            let mut position =
                IVec2::new(canvas.size().x - MARGIN - size.x, canvas.top_inset + MARGIN + row * (size.y + 1));
            canvas.fill(position, size, faded(SOOT, (shown * 2.0).min(0.6)));
            for (word, colour) in words {
                canvas.write(position + IVec2::new(GAP, 1), 1, faded(colour, shown * 2.0), &word);
                position.x += canvas.width_of(&word) + GAP;
            }
        }
    }
}

/// The obituary of a death with no killer, worded to follow "You" as well as a name.
fn accident(cause: DamageCause, is_own_doing: bool) -> &'static str {
    match cause {
        DamageCause::Attack(_) if is_own_doing => "stood too close to the blast",
        DamageCause::Attack(_) => "walked into a trap",
        DamageCause::Fall => "hit the floor too hard",
        DamageCause::Drowning => "ran out of air",
        DamageCause::Slime => "dissolved",
        DamageCause::Lava => "went into the melt",
        DamageCause::Crush => "got caught in the works",
        DamageCause::Telefrag => "stood in the teleporter's way",
        DamageCause::Hazard => "ignored the warning signs",
    }
}
