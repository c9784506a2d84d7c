// Teams, the score and the end of the match. The flags' own script counts the captures.
const CAPTURES_TO_WIN = 3;
const COLOURS = #{ gold: "#ffc040", silver: "#b0d0ff" };

fn on_spawn(game) {
    game.gold = 0;
    game.silver = 0;
}

// A new player joins the smaller team.
fn on_join(game, player) {
    let lead = 0;
    for other in find("player") {
        if other.team == "gold" { lead += 1; }
        if other.team == "silver" { lead -= 1; }
    }
    player.team = if lead > 0 { "silver" } else { "gold" };
    player.show("team", #{ text: `You are ${player.team}`, colour: COLOURS[player.team] });
}

// Each life begins at one of the team's starts, which are named for it.
fn on_enter(game, player) {
    let starts = named(player.team);
    if starts.is_empty() { return; }
    let start = starts[floor(random(0, starts.len()))];
    player.position = start.position + vec(0, 0, 4);
    player.yaw = start.yaw;
}

fn on_any_damage(game, victim, amount, by) {
    if by != () && by != victim && by.team != () && by.team == victim.team { return false; }
}

fn on_tick(game) {
    for team in ["gold", "silver"] {
        let bar = game[team] / CAPTURES_TO_WIN.to_float();
        game.show(team, #{ text: `${game[team]}`, icon: `icon_key_${team}`, bar: bar, colour: COLOURS[team] });
        if game[team] >= CAPTURES_TO_WIN && game.winner == () {
            game.winner = team;
            game.say(`The ${team} team wins`);
            finish();
        }
    }
}
