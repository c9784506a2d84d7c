// The Slag Yard. A river of slag parts the yard under a burning sky, and a gantry crane holds the only bridge aloft.
//
// From the head of the shaft, cross the sidings to the cutting shed and its beam. Climb through the crusher to the
// crane, lower the bridge, and come down through the quench house to the east bank. The heavy in the breaking pit
// guards the gold key, which opens the gate under the control tower, back across the bridge.

import "kit" as kit;
import "yard/open_air" as open_air;
import "yard/crane" as crane;
import "yard/west_bank" as west_bank;
import "yard/east_bank" as east_bank;

kit::setting("The Slag Yard", "fire");
// A low sun from the south-west, and cool shadows to set off the slag.
world(#{
    par: 150, music: "crucible", fog: "0.011 0.62 0.27 0.12",
    _sunlight: 290, _sunlight_color: [255, 184, 120], _sunlight_mangle: [62, -42, 0],
    _sun2: 130, _sun2_color: [150, 195, 255], _sun2_mangle: [285, -40, 0],
    _sunlight2: 230, _sunlight2_color: [190, 190, 225], _minlight: 84, _minlight_color: [140, 185, 235],
});

open_air::grounds();
open_air::slag_river();
open_air::skyline();

crane::gantry();

west_bank::shaft_head();
west_bank::sidings();
west_bank::cutting_shed();
west_bank::crusher();

east_bank::quench_house();
east_bank::slag_heaps();
east_bank::breaking_pit();

west_bank::tower_gate();
