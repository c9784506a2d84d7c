//! What the game is showing, as JSON for a script that drives the page.

use halfspace_client::App;
use serde_json::{Value, json};

/// The menu's page, if it is open, and the player's state, if a level is.
pub(crate) fn describe(app: &App) -> Value {
    let menu = app.menu_page().map(|page| {
        let rows: Vec<&str> = page.rows.iter().map(|row| row.label.as_str()).collect();
        json!({ "title": page.title, "text": page.text, "rows": rows, "selected": page.selected })
    });
    let game = app.game_view().local_player().filter(|_| !app.is_loading()).and_then(|local_player| {
        let snapshot = local_player.snapshot;
        let me = snapshot.players.first()?;
        let race = app.game_view().race();
        let ghost = race.shown_ghost().and_then(|ghost| ghost.at(snapshot.tick)).map(|pose| pose.feet.to_array());
        Some(json!({
            "finished": snapshot.finished, "ghost": ghost, "record": race.is_record,
            "tick": snapshot.tick.0, "kills": snapshot.kills, "health": me.health,
            "position": me.position.to_array(), "yaw": me.angles.yaw.0, "pitch": me.angles.pitch.0,
        }))
    });
    json!({ "menu": menu, "game": game })
}
