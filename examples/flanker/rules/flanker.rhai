// Holds its fire while it is watched, and circles until it is behind its enemy. When it is badly hurt, it runs off and
// mends itself.
const CIRCLE = 280;
const FULL_HEALTH = 90;

fn on_think(me) {
    let enemy = me.enemy;
    if enemy == () { return; }
    let away = me.position - enemy.position;
    away.z = 0;
    away = away.unit();

    if me.mending == true {
        me.walk_to(me.position + away * 400);
        me.health += 1;
        me.mending = me.health < FULL_HEALTH;
    } else if away.dot(enemy.aim) < -0.3 && me.sees(enemy) {
        me.stop();
        if me.start_move("burst") { me.bursts = (me.bursts ?? 0) + 1; }
    } else {
        let across = vec(0, 0, 1).cross(away);
        if across.dot(enemy.aim) > 0 { across = -across; }
        me.walk_to(enemy.position + (away + across).unit() * CIRCLE);
    }
    // The row's own decisions are skipped.
    false
}

fn on_damage(me, amount, by) {
    if me.health - amount < FULL_HEALTH / 3 { me.mending = true; }
}
