fn on_tick(me) {
    me.depth = (me.depth ?? 0) + 1;
    on_tick(me);
}
