//! Who killed which player, and how: a few lines in the corner, and the line under "You died".

use std::collections::VecDeque;

use glam::IVec2;

use super::{MARGIN, Sheet};
use crate::present::canvas::{ASH, BONE, Canvas, FURNACE, SOOT, faded};
use crate::present::moment::Moment;
use crate::present::theatre::Theatre;
use halfspace_sim::protocol::{Event, Harm, Mode, PlayerId, Who};

const MAX_LINES: usize = 5;
const LINE_SECONDS: f64 = 5.0;
const NAME_WIDTH: i32 = 110;

#[derive(Clone)]
struct Death {
    victim: PlayerId,
    /// Another player, if it was one's doing.
    killer: Option<PlayerId>,
    /// The killer's weapon; or else what happened, to follow the victim's name.
    how: String,
    until: f64,
}

#[derive(Default)]
pub(super) struct Feed {
    lines: VecDeque<Death>,
    mine: Option<Death>,
}

impl Feed {
    pub(super) fn hear(&mut self, theatre: &Theatre, moment: &Moment, me: PlayerId, event: &Event) {
        let Event::Died { who: Who::Player(victim), by, harm, .. } = *event else { return };
        let killer = if let Who::Player(killer) = by { Some(killer).filter(|&it| it != victim) } else { None };
        let weapon = theatre.rules.weapons.iter().find(|(_, weapon)| harm == Harm::Attack(weapon.attack));
        let machine = if let Who::Machine(id) = by { moment.before.machine(id) } else { None };
        let how = match (killer, weapon, machine.and_then(|machine| theatre.rules.machines.get(machine.kind))) {
            (Some(_), Some((_, weapon)), _) => weapon.title.clone(),
            (Some(_), None, _) => "scrapped".into(),
            (None, _, Some(machine)) if machine.is_boss() => format!("fell to {}", machine.title),
            (None, _, Some(machine)) => format!("fell to the {}", machine.title),
            (None, ..) => mishap(harm, by == Who::Player(victim)).into(),
        };
        let death = Death { victim, killer, how, until: moment.seconds() + LINE_SECONDS };
        if victim == me {
            self.mine = Some(death.clone());
        }
        if moment.after.mode != Mode::Single {
            self.lines.push_front(death);
            self.lines.truncate(MAX_LINES);
        }
    }

    pub(super) fn epitaph(&self, sheet: &Sheet) -> String {
        match &self.mine {
            Some(Death { killer: Some(killer), .. }) => format!("{} got you.", sheet.name(*killer)),
            Some(Death { how, .. }) => format!("You {how}."),
            None => String::new(),
        }
    }

    pub(super) fn draw(&self, sheet: &Sheet, canvas: &mut Canvas) {
        const GAP: i32 = 5;
        let now = sheet.moment.seconds();
        for (row, death) in (0..).zip(self.lines.iter().rev().filter(|death| death.until > now)) {
            let named =
                |id| (canvas.shortened(&sheet.name(id), NAME_WIDTH), if id == sheet.me { FURNACE } else { BONE });
            let words = match death.killer {
                Some(killer) => vec![named(killer), (format!("[{}]", death.how), ASH), named(death.victim)],
                None => vec![named(death.victim), (death.how.clone(), ASH)],
            };
            let (wide, shown) = (words.iter().map(|it| canvas.width_of(&it.0) + GAP).sum::<i32>(), death.until - now);
            let size = IVec2::new(wide + GAP, canvas.line_height());
            let mut place = IVec2::new(canvas.size().x - MARGIN - size.x, canvas.ceiling + MARGIN + row * (size.y + 1));
            canvas.fill(place, size, faded(SOOT, (shown * 2.0).min(0.6)));
            for (word, colour) in words {
                canvas.write(place + IVec2::new(GAP, 1), 1, faded(colour, shown * 2.0), &word);
                place.x += canvas.width_of(&word) + GAP;
            }
        }
    }
}

/// In words that follow "You" as well as a name.
fn mishap(harm: Harm, is_own_doing: bool) -> &'static str {
    match harm {
        Harm::Attack(_) if is_own_doing => "stood too close to the blast",
        Harm::Attack(_) => "walked into a trap",
        Harm::Fall => "hit the floor too hard",
        Harm::Drowning => "ran out of air",
        Harm::Slime => "dissolved",
        Harm::Lava => "went into the melt",
        Harm::Crush => "got caught in the works",
        Harm::Telefrag => "stood in the teleporter's way",
        Harm::Hazard => "ignored the warning signs",
    }
}
