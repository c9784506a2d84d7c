fn on_tick(me) { loop { me.turns = (me.turns ?? 0) + 1; } }
