//! Checks a whole bake against its scalar fallback.

use std::ops::ControlFlow;

use fearless_simd::Level as SimdLevel;

use super::*;
use crate::tests::blueprint_geometry;

/// A light of each falloff, and a spotlight, a soft light, a negative one and a flickering one; with
/// relief, a switchable shadow and tinted glass.
const ROOM: &str = r#"
    carve(box([0, 0, 0], [320, 256, 128]));
    detail(box([130, 100, 0], [170, 140, 90]));
    for delay in 0..6 {
        entity("light", [30 + delay * 50, 40, 64], #{ light: 20, delay: delay });
    }
    entity("light", [60, 200, 100], #{ mangle: [-30, -45, 0], angle: 60 });
    entity("light", [260, 200, 100], #{ _deviance: 8, _samples: 4, light: 60 });
    entity("light", [260, 120, 30], #{ light: -80 });
    entity("light", [60, 120, 30], #{ light: 200, style: 2 });
    world(#{ _effects: "relief", _light_alpha: 1 });
    entity("func_door", box([200, 90, 0], [212, 150, 90]), #{ _switchableshadow: 1 });
    detail(box([90, 60, 0], [92, 110, 90]).paint("glass"));
"#;

#[test]
fn simd_and_scalar_bakes_give_the_same_light() {
    let level = blueprint_geometry(ROOM);
    let no_brushes = ShadowBrushes::default();
    let scene = LightScene::new(&level, &no_brushes);
    let casters = ShadowCasters::new(&scene, &mut Vec::new());
    let quality = Quality::of(&level, false);
    let progress = || ProgressRange::new(&|_| ControlFlow::Continue(()));
    let [tuned, plain] = [SimdLevel::new(), SimdLevel::fallback()].map(|simd| {
        let mut tracer = casters.tracer();
        tracer.simd = simd;
        let sources = sources::read(&scene, &tracer, quality, &mut Vec::new());
        let mut bake = Bake::direct(&scene, &tracer, sources, quality, progress(), &mut Vec::new()).unwrap();
        bake.trace_transfers(progress()).unwrap();
        bake.bounce();
        bake.light()
    });
    assert!(tuned == plain);
    let mut with_directions = tuned.lightmaps.iter().flatten().filter(|lightmap| !lightmap.directions.is_empty());
    assert!(with_directions.any(|lightmap| lightmap.styles == [0, 2, 32]));
}
