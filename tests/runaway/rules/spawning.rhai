fn on_tick(me) { loop { create("item_shells", vec(random(8, 248), random(8, 248), 64)); } }
