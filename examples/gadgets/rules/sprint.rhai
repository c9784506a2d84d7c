// A power's script starts and ends with the power.
fn on_spawn(me) { me.speed = 1.5; }

fn on_end(me) { me.speed = 1; }
