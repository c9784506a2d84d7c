// The cellar of a hub: a lock for the hall's key, which sets a flag, and the way back up.
world(#{ hub: "works" });
carve(box([-512, -512, 0], [512, 512, 256]));
entity("info_player_start", [-448, 0, 24]);
entity("trigger_usekey", box([0, 0, 0], [32, 32, 32]), #{ keyname: "cellar key", target: "start" });
entity("target_setflag", [0, 0, 64], #{ targetname: "start", flag: "pump", style: 1 });
entity("trigger_changelevel", box([400, 0, 0], [432, 32, 32]), #{ map: "hub-hall", entry: "stairs" });
