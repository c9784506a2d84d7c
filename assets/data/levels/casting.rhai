// The Casting Hall. A great converter pours a river of metal down the hall, and ladle trains run above it.
//
// The route is a figure of eight that crosses the hall three times. South: the forge, the quench house (mortar), the
// slag tunnel (first lobber) and the arc furnace (silver key). North: the silver door, the rolling mill, a ride on the
// ladle train, and the ore yard at the foot of the lift shaft.

import "kit" as kit;
import "casting/hall" as hall;
import "casting/south_wing" as south_wing;
import "casting/north_wing" as north_wing;

kit::setting("The Casting Hall", "dusk");
world(#{ par: 195, music: "crucible", _sunlight: 300, _sunlight_mangle: [65, -55, 0] });
// Emissive surfaces have explicit lights. With that and a sharp sun, the level is lit a fifth sooner.
world(#{ _glowscale: 0, _sunlight_penumbra: 0 });

hall::river();
hall::converter();
hall::ladle_trains();
hall::fights();

south_wing::forge();
south_wing::quench_house();
south_wing::slag_tunnel();
south_wing::arc_furnace();

north_wing::rolling_mill();
north_wing::ore_yard();
