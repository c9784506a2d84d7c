// Turns towards the nearest body ahead that it can see.
const RANGE = 1200;
// The share of the way to its target's direction that it turns in a tick.
const AGILITY = 0.12;

fn on_tick(me) {
    let ahead = me.velocity.unit();
    for other in near(me.position, RANGE) {
        let way = (other.position - me.position).unit();
        if other != me.owner && way.dot(ahead) > 0.5 && me.sees(other) {
            me.velocity = (ahead + (way - ahead) * AGILITY).unit() * me.velocity.length();
            return;
        }
    }
}
