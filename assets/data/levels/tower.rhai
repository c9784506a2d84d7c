// The Control Tower. It stands in the flood, in a storm, and a column of green light runs up its middle.
//
// Cross the causeway to the atrium. Beyond the washroom, a screen shows which shutter the monitor room's lever lifts.
// Climb the relay hall to the atrium's gallery, win the silver key among the batteries, and go out over the roof to
// the glazed crown. The lift in its core leads down to the Overseer.

import "kit" as kit;
import "tower/outside" as outside;
import "tower/ground_floor" as ground_floor;
import "tower/upper_floor" as upper_floor;
import "tower/summit" as summit;

kit::setting("The Control Tower", "storm");
world(#{
    par: 175, music: "undertow", fog: "0.012 0.16 0.3 0.29", _wateralpha: 0.85,
    _sunlight: 220, _sunlight_mangle: [55, -40, 0], _sunlight2: 230, _sunlight2_color: [130, 215, 205],
    _sun2: 210, _sun2_color: [190, 235, 230], _sun2_mangle: [250, -38, 0],
    _minlight: 88, _minlight_color: [130, 215, 200],
});

outside::storm();
outside::facade();
outside::causeway();

ground_floor::lobby();
ground_floor::atrium();
ground_floor::washroom();
ground_floor::monitor_room();

upper_floor::relay_hall();
upper_floor::battery_room();

summit::roof();
summit::crown();
