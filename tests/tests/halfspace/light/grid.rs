//! The light grid, whose probes light models.

use halfspace_engine::level::parts::AmbientCube;

use super::*;

fn cube(level: &Level, point: Point) -> AmbientCube {
    let in_sight = |probe| collision::ray(level, point.into(), probe).is_none();
    level.light().grid.cube_at(point.into(), |_| 1.0, in_sight).unwrap()
}

#[test]
fn a_probe_takes_each_colour_from_its_own_side() {
    let map = room([512.0; 3], ["grey"; 6])
        .entity("light", &[("origin", "32 256 256"), ("_color", "1 0 0"), ("delay", "3"), ("light", "256")], vec![])
        .entity("light", &[("origin", "256 256 480"), ("_color", "0 0 1"), ("delay", "3"), ("light", "256")], vec![]);
    let cube = cube(&direct(&map), [256.0; 3]);
    assert!(cube.facing(Vec3::NEG_X).x > 0.95, "{cube:?}");
    assert_eq!(cube.facing(Vec3::X).x, 0.0, "{cube:?}");
    assert!(cube.facing(Vec3::Z).z > 0.95, "{cube:?}");
    assert_eq!(cube.facing(Vec3::NEG_Z).z, 0.0, "{cube:?}");
}

#[test]
fn a_probe_in_an_emissive_room_is_fullbright() {
    for side in cube(&direct(&room([256.0; 3], ["lamp"; 6])), [128.0; 3]).0 {
        assert_near(side.x, 1.0, 0.05);
    }
}

#[test]
fn a_red_floor_tints_the_underside_of_what_stands_on_it() {
    let map = room([256.0; 3], ["grey", "grey", "grey", "grey", "red", "grey"]);
    let level = bounced(&map.entity("light", &[("origin", "128 128 200"), ("light", "400")], vec![]));
    let underside = cube(&level, [128.0, 128.0, 40.0]).facing(Vec3::NEG_Z);
    assert!(underside.x > 0.4, "{underside}");
    assert!(underside.x > 2.0 * underside.y, "{underside}");
}

#[test]
fn no_light_comes_from_behind_a_wall() {
    let map = room([512.0, 256.0, 256.0], ["grey"; 6])
        .entity("func_detail", &[], vec![Brush::block([230.0, 0.0, 0.0], [232.0, 256.0, 256.0], "grey")])
        .entity("light", &[("origin", "128 128 128")], vec![]);
    let level = bounced(&map);
    assert!(cube(&level, [228.0, 128.0, 128.0]).facing(Vec3::NEG_X).x > 0.5);
    assert_eq!(cube(&level, [234.0, 128.0, 128.0]), AmbientCube([Vec3::ZERO; 6]));
}
