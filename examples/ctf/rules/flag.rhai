// A flag is at home, carried, or dropped. Nobody ever picks it up: it is moved.
const RETURN_SECONDS = 20;

fn on_spawn(me) {
    me.team = if me.class == "item_flag_gold" { "gold" } else { "silver" };
    me.home = me.position;
}

fn on_pickup(me, player) {
    if me.carrier != () || player.team == () { return false; }
    if player.team != me.team {
        me.carrier = player;
        me.is_away = true;
        player.flag = me;
        me.cancel("return");
        announce(`The ${me.team} flag is taken`, "items/key");
    } else if me.is_away == true {
        on_timer(me, "return");
    } else if player.flag != () {
        let game = game();
        game[me.team] += 1;
        player.frags += 1;
        go_home(player.flag);
        announce(`The ${me.team} team scores`, "world/secret");
    }
    false
}

fn on_tick(me) {
    if me.carrier == () { return; }
    if me.carrier.alive && me.carrier.flag == me {
        me.position = me.carrier.position + vec(0, 0, 44);
        me.velocity = vec(0, 0, 0);
    } else {
        release(me);
        me.after(RETURN_SECONDS, "return");
        announce(`The ${me.team} flag is dropped`, "world/locked");
    }
}

fn on_timer(me, name) {
    go_home(me);
    announce(`The ${me.team} flag is back`, "items/respawn");
}

fn go_home(flag) {
    release(flag);
    flag.cancel("return");
    flag.position = flag.home;
    flag.is_away = ();
}

fn release(flag) {
    let carrier = flag.carrier;
    if carrier != () && carrier.exists { carrier.flag = (); }
    flag.carrier = ();
}

fn announce(text, noise) {
    game().say(text);
    sound(noise);
}
