//! Small maps: a room 1,024 square with its floor at 0, and whatever a test puts in it.

use std::ops::ControlFlow;

use halfspace_engine::level::Level;
use halfspace_tools::{Loaded, Options, compile};

/// The index of the first entity that is given to [`room`].
pub(crate) const FIRST: usize = 1;

/// A box whose top rises by `rise` for each unit along x.
pub(crate) fn ramp([x0, y0, z0]: [i32; 3], [x1, y1, z1]: [i32; 3], rise: f64) -> String {
    let east = f64::from(z1) + rise;
    let next = x0 + 1;
    format!(
        "{{
        ( {x0} 0 0 ) ( {x0} 1 0 ) ( {x0} 0 1 ) concrete 0 0 0 1 1
        ( {x1} 0 0 ) ( {x1} 0 1 ) ( {x1} 1 0 ) concrete 0 0 0 1 1
        ( 0 {y0} 0 ) ( 0 {y0} 1 ) ( 1 {y0} 0 ) concrete 0 0 0 1 1
        ( 0 {y1} 0 ) ( 1 {y1} 0 ) ( 0 {y1} 1 ) concrete 0 0 0 1 1
        ( 0 0 {z0} ) ( 1 0 {z0} ) ( 0 1 {z0} ) concrete 0 0 0 1 1
        ( {x0} 0 {z1} ) ( {x0} 1 {z1} ) ( {next} 0 {east} ) concrete 0 0 0 1 1
        }}\n"
    )
}

pub(crate) fn block(min: [i32; 3], max: [i32; 3]) -> String {
    ramp(min, max, 0.0)
}

/// A `func_door` that opens upward, by its height less 8.
pub(crate) fn door(min: [i32; 3], max: [i32; 3]) -> String {
    format!("{{ \"classname\" \"func_door\" \"angle\" \"-1\" {} }}\n", block(min, max))
}

pub(crate) fn room(brushes: &str, entities: &str) -> Level {
    let walls = [
        block([-528, -512, 0], [-512, 512, 768]),
        block([512, -512, 0], [528, 512, 768]),
        block([-512, -528, 0], [512, -512, 768]),
        block([-512, 512, 0], [512, 528, 768]),
        block([-512, -512, -16], [512, 512, 0]),
        block([-512, -512, 768], [512, 512, 784]),
    ];
    let map = format!(
        r#"{{ "classname" "worldspawn" {} {brushes} }}
        {entities}
        {{ "classname" "info_player_start" "origin" "-400 0 24" }}"#,
        walls.concat()
    );
    let mut options = Options::default();
    options.fast = true;
    compile(&Loaded::from_text("room.map", map).unwrap(), &options, &|_| ControlFlow::Continue(())).unwrap().level
}
