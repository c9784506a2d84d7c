//! Players' names, and the marks by which a mod's script asks for one in its text.

use std::collections::BTreeMap;

use halfspace_sim::protocol::PlayerId;

const MARK: &str = "{player ";

/// A player without a name is shown by number.
pub(super) fn name_of(names: &BTreeMap<PlayerId, String>, id: PlayerId) -> String {
    names.get(&id).cloned().unwrap_or_else(|| format!("Player {}", u64::from(id.0) + 1))
}

/// `text` with a name in place of each `{player N}`. A name is never searched for marks.
pub(super) fn with_names(names: &BTreeMap<PlayerId, String>, text: &str) -> String {
    let mut pieces = text.split(MARK);
    let mut named = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}').and_then(|(id, rest)| Some((PlayerId(id.parse().ok()?), rest))) {
            Some((id, rest)) => named.extend([&name_of(names, id), rest]),
            None => named.extend([MARK, piece]),
        }
    }
    named
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_becomes_a_name_and_a_name_stays_text() {
        let names = BTreeMap::from([(PlayerId(0), "{player 1}".to_owned())]);
        assert_eq!(
            with_names(&names, "{player 0} beats {player 1} {player x}"),
            "{player 1} beats Player 2 {player x}"
        );
    }
}
