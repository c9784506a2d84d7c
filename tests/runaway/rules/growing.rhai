fn on_tick(me) {
    let text = "";
    loop {
        text += "more";
        me.length = text.len();
    }
}
