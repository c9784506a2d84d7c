// The Sluice: a deathmatch arena for 4 to 16. A canal runs between two dams, with a great gate in the middle.
//
// Two rings, one on the quays and one on the galleries, join the court to four halls, and curved culverts join the
// halls. The overdrive is on top of the gate, in everyone's sight; the heavy armour is under it, in the water.
// The layout has 180-degree symmetry, but each hall has its own colour, so that a player knows where they are.

import "kit" as kit;
import "sluice/court" as court;
import "sluice/halls" as halls;

kit::setting("The Sluice", "dusk");
world(#{ music: "undertow", _sunlight: 300, _sunlight_mangle: [155, -50, 0], _minlight: 84 });
// Emissive surfaces have explicit lights. With that and a sharp sun, the level is lit a fifth sooner.
world(#{ _glowscale: 0, _sunlight_penumbra: 0 });

court::canal();
court::gate();
for turn in [0, 180] {
    place([0, 0, 0], turn, || {
        court::quay();
        court::dam();
        halls::side_hall(turn == 0);
        halls::end_house(turn == 0);
        halls::culvert(false);
        halls::culvert(true);
    });
}
kit::start([736, -250, 224], 160);
entity("info_intermission", [600, -330, 380], #{ mangle: [10, 150, 0] });
