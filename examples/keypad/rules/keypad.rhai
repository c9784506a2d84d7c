// `source` is the button that was pressed, and `by` is who pressed it.
fn on_use(me, by, source) {
    let code = me.key("code");
    me.typed = (me.typed ?? "") + source.name.sub_string(-1);
    game().show("keypad", #{ text: me.typed, icon: "icon_key_named", bar: me.typed.len() / code.len().to_float() });
    me.after(5, "clear");
    if me.typed.len() < code.len() { return; }

    if me.typed == code {
        sound("world/unlock", me.position);
        me.fire_targets(by);
    } else {
        sound("world/locked", me.position);
        game().say("Wrong code");
    }
    me.typed = ();
    me.after(1, "clear");
}

fn on_timer(me, name) {
    me.typed = ();
    game().hide("keypad");
}
