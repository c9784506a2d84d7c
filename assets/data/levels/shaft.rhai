// The Lift Shaft: one great well, red at the bottom and white at the top, with its cage stuck at the surface.
//
// The way winds up round the well and keeps coming back to it: the sump, the pump room, the ducts, the lamp room, the
// first gallery, the fan house (silver key), the ore hall, the second gallery and the winding house. There the brake
// lets the cage down, so the player dives to the sump and rides the whole height to the headframe.

import "kit" as kit;
import "shaft/well" as well;
import "shaft/workings" as workings;

kit::setting("The Lift Shaft", "storm");
world(#{
    par: 200, music: "undertow",
    // The sun stands almost overhead, so that it reaches the sump.
    _sunlight: 250, _sunlight_mangle: [70, -80, 0], _sunlight_color: [225, 240, 255], _sunlight_penumbra: 0,
    _sunlight2: 0, _minlight: 70, _minlight_color: [170, 180, 235],
});

well::lining();
well::sump();
well::galleries();
well::guides();
well::cage();
well::bank();
well::headframe();

workings::adit();
workings::pump_room();
workings::ducts();
workings::lamp_room();
workings::fan_house();
workings::ore_hall();
workings::winding_house();
