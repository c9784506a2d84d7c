carve(box([0, 0, 0], [256, 256, 128]));
entity("info_player_start", [128, 128, 24]);
