//! Player names. They come from clients and go to terminals, logs and screens, so they are made printable and unique.

use halfspace_engine::text::printable_line;

use crate::message::MAX_NAME;

/// The name for a player who asks for `requested`. A number is appended if it is taken.
pub(super) fn unique_name(requested: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let name =
        Some(printable_line(requested, MAX_NAME)).filter(|name| !name.is_empty()).unwrap_or_else(|| "Diver".into());
    let numbered = (2..).map(|number: u32| format!("{} {number}", printable_line(&name, MAX_NAME - 3)));
    std::iter::once(name.clone()).chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_players_share_a_name() {
        assert_eq!(unique_name("Ada", |name| ["Ada", "Ada 2"].contains(&name)), "Ada 3");
        assert_eq!(unique_name("\u{7}", |_| false), "Diver");
    }
}
