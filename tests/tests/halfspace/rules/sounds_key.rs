//! The `sounds` key of movers and triggers.

use halfspace_sim::protocol::MoverSounds::{Door, Lift, Silent, Stone};
use halfspace_sim::protocol::Noise;

use super::fixtures::{Game, block, noises, with_switch};
use crate::movement::hall;

/// No key, each of Quake's numbers, and one too many.
const NUMBERS: [&str; 7] = ["", "0", "1", "2", "3", "4", "5"];

/// A row of entities of `class`, one for each number, that have just been used: in revision 1, and in revision 2.
fn used_row(class: &str) -> [(Game, Vec<Noise>); 2] {
    let mut map = with_switch(hall(), "all")
        .entity("path_corner", &[("targetname", "a"), ("target", "b"), ("origin", "0 0 200")], vec![])
        .entity("path_corner", &[("targetname", "b"), ("origin", "200 0 200")], vec![]);
    for (place, number) in (0..).zip(NUMBERS) {
        let x = f64::from(place) * 64.0;
        let keys = [("targetname", "all"), ("target", "a"), ("sounds", number)];
        map = map.entity(class, &keys, block([x, 0.0, 0.0], [x + 32.0, 32.0, 32.0]));
    }
    Game::old_and_new(&map).map(|mut game| {
        let heard = noises(&game.step_on_switch());
        (game, heard)
    })
}

#[test]
fn a_movers_number_chooses_its_sounds_from_revision_2_on() {
    let cases = [
        ("func_door", [Door, Silent, Stone, Door, Lift, Door, Silent]),
        ("func_door_secret", [Stone, Door, Stone, Door, Door, Silent, Silent]),
        ("func_plat", [Lift, Lift, Door, Lift, Silent, Silent, Silent]),
        ("func_train", [Lift, Silent, Lift, Silent, Silent, Silent, Silent]),
    ];
    for (class, new) in cases {
        for ((game, heard), expected) in used_row(class).into_iter().zip([[new[0]; 7], new]) {
            let moving: Vec<_> = game.snapshot().brushes.iter().map(|brush| brush.moving.unwrap()).collect();
            assert_eq!(moving, expected, "{class}");
            assert!(heard.iter().all(|&noise| expected.map(Noise::MoverStart).contains(&noise)), "{class}");
        }
    }
}

#[test]
fn a_buttons_or_a_triggers_number_chooses_its_sound_from_revision_2_on() {
    use Noise::{Beep, Button, ClickButton, ClunkButton, LargeSwitch, Secret, SteamButton};
    let heard = |class| used_row(class).map(|(_, heard)| heard);
    assert_eq!(heard("func_button"), [vec![Button; 7], vec![Button, SteamButton, ClunkButton, ClickButton, Button]]);
    assert_eq!(heard("trigger_once"), [vec![], vec![Secret, Beep, LargeSwitch]]);
    assert_eq!(heard("trigger_secret"), [vec![Secret; 7], vec![Secret, Secret, Secret, Beep, LargeSwitch]]);
}
