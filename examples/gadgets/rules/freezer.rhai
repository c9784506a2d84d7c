// Freezes what the beam hits, and leaves the beam itself to the row's attack.
const RANGE = 640;
const SECONDS = 3;

fn on_fire(me) {
    let victim = ray(me.eye, me.eye + me.aim * RANGE, me)?.entity;
    if victim != () && (victim.class == "player" || victim.class.starts_with("monster_")) {
        victim.speed = 0;
        victim.frozen = true;
        victim.after(SECONDS, "thaw");
        light(victim.position, "#80c0ff", 160, SECONDS);
    }
}

// A timer is called on the entity that it was set on, so `me` is the victim here.
fn on_timer(me, name) {
    me.speed = 1;
    me.frozen = ();
    sound("impacts/debris_1", me.position);
}
