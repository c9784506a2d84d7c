//! A connection's way from the door to a seat: greeted, admitted, given the level, and seated anew in each round.

use super::Server;
use super::seat::Seat;
use crate::allowance::Allowance;
use crate::message::{self, Input, MAX_PLAYERS, Notice, Parting, Request, VERSION, written};
use crate::text::{MAX_CHAT, free_name, tamed};
use crate::transport::{Channel, GuestId};
use halfspace_sim::protocol::TICKS_PER_SECOND;

/// How long a connection may stay without being admitted. One that is refused has the rest of it to hear why.
const DOORSTEP_TICKS: u32 = 5 * TICKS_PER_SECOND;
const CHAT: Allowance = Allowance::new(4.0, 0.5);
/// So that a piece is never sliced.
const PIECE_BYTES: usize = 1100;
/// A download leaves this much of the channel for all else, and so has a quarter of a megabyte in flight.
const RESERVED_ROOM: usize = 768 << 10;

pub(super) enum Guest {
    /// It may answer its challenge once.
    Stranger {
        challenge: Option<[u8; 32]>,
        ticks_left: u32,
    },
    Member(Box<Member>),
}

pub(super) struct Member {
    pub(super) name: String,
    pub(super) seat: Option<Seat>,
    /// How much of this round's level it has been sent, once it has asked.
    pub(super) downloaded: Option<usize>,
    pub(super) chat: Allowance,
}

impl Guest {
    pub(super) fn member(&self) -> Option<&Member> {
        if let Self::Member(member) = self { Some(member) } else { None }
    }

    pub(super) fn member_mut(&mut self) -> Option<&mut Member> {
        if let Self::Member(member) = self { Some(member) } else { None }
    }
}

impl Server {
    pub(super) fn greet(&mut self, id: GuestId) {
        let challenge = renetcode::generate_random_bytes();
        self.guests.insert(id, Guest::Stranger { challenge: Some(challenge), ticks_left: DOORSTEP_TICKS });
        self.tell(id, &Notice::Greeting { version: VERSION.into(), challenge });
    }

    pub(super) fn see_out(&mut self, id: GuestId) {
        if let Some(Guest::Member(member)) = self.guests.remove(&id) {
            member.seat.into_iter().for_each(|seat| self.round.leave(seat.player));
            self.announce(format!("* {} left", member.name));
        }
    }

    /// Takes in all that a guest has said. One that talks nonsense is shown the door.
    pub(super) fn listen_to(&mut self, id: GuestId) {
        let mut is_welcome = match self.guests.get_mut(&id) {
            Some(Guest::Stranger { ticks_left, .. }) => {
                ticks_left.checked_sub(1).map(|left| *ticks_left = left).is_some()
            }
            _ => true,
        };
        while let Some(bytes) = self.gate.next_message(id, Channel::Certain) {
            is_welcome &= message::read(&bytes).map(|request| self.grant(id, request)).is_some();
        }
        while let Some(bytes) = self.gate.next_message(id, Channel::Fleeting) {
            is_welcome &= message::read(&bytes).map(|input| self.take_input(id, input)).is_some();
        }
        if !is_welcome {
            self.gate.close(id);
        }
    }

    fn take_input(&mut self, id: GuestId, input: Input) {
        let seat = self.guests.get_mut(&id).and_then(|guest| guest.member_mut()?.seat.as_mut());
        if let Some(seat) = seat.filter(|_| input.round == self.round.number) {
            seat.hear(input);
        }
    }

    fn grant(&mut self, id: GuestId, request: Request) {
        let round = self.round.number;
        match (self.guests.get_mut(&id), request) {
            (Some(Guest::Stranger { challenge, .. }), Request::Hello { version, name, proof }) => {
                let Some(challenge) = challenge.take() else { return };
                match self.objection(&version, &challenge, &proof) {
                    Some(parting) => self.tell(id, &Notice::Farewell(parting)),
                    None => self.admit(id, &name),
                }
            }
            (Some(Guest::Member(member)), Request::Download(number)) if number == round => {
                member.downloaded.get_or_insert(0);
            }
            (Some(Guest::Member(member)), Request::Ready(number)) if number == round && member.seat.is_none() => {
                let player = self.round.join(&member.name, self.carries.remove(&member.name));
                member.seat = Some(Seat::new(player));
                self.tell(id, &Notice::Seated(round, player));
                self.published = Default::default();
            }
            (Some(Guest::Member(member)), Request::Chat(text)) => {
                let (name, text) = (member.name.clone(), tamed(&text, MAX_CHAT));
                if !text.is_empty() && member.chat.spend() {
                    self.announce(format!("<{name}> {text}"));
                }
            }
            _ => {}
        }
    }

    fn objection(&self, version: &str, challenge: &[u8; 32], proof: &[u8; 32]) -> Option<Parting> {
        if version != VERSION {
            Some(Parting::Version(VERSION.into()))
        } else if self.policy.password.as_ref().is_some_and(|password| message::proof(challenge, password) != *proof) {
            Some(Parting::Password)
        } else {
            (self.members().count() >= self.policy.max_players.min(MAX_PLAYERS)).then_some(Parting::Full)
        }
    }

    fn admit(&mut self, id: GuestId, wanted: &str) {
        let name = free_name(wanted, |name| self.is_taken(name));
        let member = Member { name: name.clone(), seat: None, downloaded: None, chat: CHAT };
        self.guests.insert(id, Guest::Member(Box::new(member)));
        self.balance_bots();
        self.tell(id, &self.round_notice());
        self.announce(format!("* {name} joined"));
    }

    /// Sends more of the level, as far as the guest keeps up.
    pub(super) fn upload(&mut self, id: GuestId) {
        let Some(sent) = self.guests.get_mut(&id).and_then(|guest| guest.member_mut()?.downloaded.as_mut()) else {
            return;
        };
        for piece in self.round.packed[*sent..].chunks(PIECE_BYTES) {
            if self.gate.room(id) < RESERVED_ROOM {
                break;
            }
            self.gate.send(id, Channel::Certain, written(&Notice::Piece(self.round.number, piece.to_vec())));
            *sent += piece.len();
        }
    }
}
