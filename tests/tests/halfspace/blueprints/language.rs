//! The blueprint language: carving, texturing, entities, and error messages.

use glam::DVec3;
use halfspace_engine::collision::contents;
use halfspace_engine::level::parts::FaceId;
use halfspace_engine::level::{Contents, Level};
use proptest::prelude::*;

use super::{compile, error_of, load};

const CELL: &str = "carve(box([0, 0, 0], [256, 256, 128]));\n";

/// The texture name and the texel coordinates at a point on a face.
fn texture_at(level: &Level, point: [f64; 3]) -> (String, [f64; 2]) {
    let geometry = level.geometry();
    let point = DVec3::from(point);
    let holds = |&face: &FaceId| {
        let plane = geometry.planes[geometry.faces[face].plane];
        plane.height(point).abs() < 0.01 && geometry.winding(face).outside_by(point, plane.normal) < 0.0
    };
    let face = geometry.faces.indices().find(holds).expect("a face is there");
    let texture = &level.source().textures[usize::from(geometry.material(face).frames[0])];
    let texel = geometry.mappings[geometry.faces[face].mapping].texel(point);
    let size = [texture.image.width(), texture.image.height()].map(f64::from);
    (texture.name.clone(), [0, 1].map(|axis| texel[axis].round().rem_euclid(size[axis])))
}

/// The script text of a random shape, tilted and moved, and a point inside it.
fn shape() -> impl Strategy<Value = (String, [f64; 3])> {
    let shapes = prop::sample::select(vec![
        "box([-60, -40, -30], [60, 40, 30])",
        "wedge([-60, -40, -20], [60, 40, 10], \"east\").move([0, 0, 10])",
        "cylinder([0, -70, 0], [0, 70, 0], 30, 7)",
        "arch([-50, -40, -30], [50, 40, 50], \"y\", 40, 5).paint(\"top\", \"sky_dusk\")",
        "(box([-50, -50, -30], [50, 50, 30]) - cylinder([30, 30, -40], [30, 30, 40], 15, 6).paint(\"brick\"))",
    ]);
    let angle = || prop_oneof![Just(0.0), Just(45.0), 0.0..360.0];
    let coordinate = || prop_oneof![(-2..=2).prop_map(|step| f64::from(step) * 40.0), -80.0..80.0];
    (shapes, angle(), angle(), [coordinate(), coordinate(), coordinate()]).prop_map(|(shape, tilt, turn, at)| {
        (format!("{shape}.turn({tilt:?}, \"x\").turn({turn:?}).move({at:.3?})"), at)
    })
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]
    #[test]
    fn whatever_is_carved_is_open_and_does_not_leak(shapes in prop::collection::vec(shape(), 1..5)) {
        let line = |(shape, at): &(String, _)| format!("carve({shape}); entity(\"info_null\", {at:.3?});\n");
        let level = compile(&shapes.iter().map(line).collect::<String>());
        for (_, at) in shapes {
            prop_assert_eq!(contents(&level, at.into()), Contents::Empty);
        }
    }
}

#[test]
fn each_wall_has_the_texture_of_the_carve_in_front_of_it_and_the_later_wins() {
    let level = compile(
        r#"carve(box([0, 0, 0], [256, 256, 128]).paint(#{ all: "brick", floor: "tread", north: "block" }));
        carve(box([260, 0, 0], [400, 256, 128]).paint("steel"));
        carve(box([200, 96, 0], [300, 160, 96]).paint("rust"));
        entity("info_null", [64, 64, 64]);"#,
    );
    let expected = [
        ([256.0, 40.0, 40.0], "brick"),
        ([260.0, 40.0, 40.0], "steel"),
        ([258.0, 96.0, 40.0], "rust"),
        ([90.0, 256.0, 40.0], "block"),
        ([190.0, 120.0, 0.0], "tread"),
        ([210.0, 120.0, 0.0], "rust"),
    ];
    for (point, texture) in expected {
        assert_eq!(texture_at(&level, point).0, texture, "at {point:?}");
    }
}

#[test]
fn a_plain_room_is_six_brushes_and_one_cell() {
    let script = format!("{CELL}entity(\"info_null\", [8, 8, 8]);");
    assert_eq!(load(&script).unwrap().entities().next().unwrap().1, 6);
    assert_eq!(compile(&script).geometry().cells.iter().filter(|cell| !cell.faces.is_empty()).count(), 1);
}

#[test]
fn a_fitted_texture_reads_forwards_after_a_turn_a_mirror_a_cut_or_a_carve() {
    let sign = r#"box([0, -32, 0], [8, 32, 16]).fit("east", "sign_pumps")"#;
    let cases = [
        (format!("detail({sign}.turn(90).move([128, 0, 64]))"), [152.0, 8.0, 76.0]),
        (format!("detail({sign}.mirror(\"x\").move([256, 128, 64]))"), [248.0, 152.0, 76.0]),
        (format!("detail(({sign} - box([0, 0, 0], [8, 32, 16])).move([0, 128, 64]))"), [8.0, 104.0, 76.0]),
        (format!("carve({sign}.move([256, 128, 64]))"), [264.0, 152.0, 76.0]),
    ];
    for (line, near_top_left) in cases {
        let level = compile(&format!("{CELL}{line}; entity(\"info_null\", [64, 64, 8]);"));
        assert_eq!(texture_at(&level, near_top_left), ("sign_pumps".into(), [16.0, 8.0]), "{line}");
    }
}

#[test]
fn place_moves_and_turns_entities_and_is_undone_afterwards() {
    let loaded = load(&format!(
        r#"{CELL}place([100, 50, 0], 90, || place([20, 0, 8], 90, || {{
            entity("a", [10, 0, 0], #{{ angle: 30, message: "say \"hi\"\nthen", gone: () }});
            entity("light", [0, 0, 0], #{{ angle: 40, mangle: [10, -90, 0], _color: [1, 0.5, 0] }});
            entity("b", [0, 0, 0], #{{ angle: -1, mangle: [10, 20, 0] }});
        }}));
        entity("c", [1, 2, 3], #{{ angle: 30 }});
        place([0, 0, 0], 90, || entity("misc_model", [0, 0, 0], #{{ angles: [10, 20, 30] }}));"#
    ));
    let loaded = loaded.unwrap();
    let keys: Vec<_> = loaded.entities().map(|(entity, _)| entity).collect();
    let of = |index: usize, names: [&str; 2]| names.map(|name| keys[index].get(name).unwrap_or("none"));
    assert_eq!(of(1, ["origin", "angle"]), ["90 70 8", "210"]);
    assert_eq!(of(1, ["message", "gone"]), ["say 'hi'\\nthen", "none"]);
    assert_eq!(of(2, ["angle", "mangle"]), ["40", "190 -90 0"]);
    assert_eq!(of(3, ["angle", "mangle"]), ["-1", "10 200 0"]);
    assert_eq!(of(4, ["origin", "angle"]), ["1 2 3", "30"]);
    assert_eq!(keys[5].get("angles"), Some("10 110 30"));
}

#[test]
fn an_error_is_reported_with_its_line_and_cause() {
    let mistakes = [
        ("let a = ;", "nexpected ';'"),
        ("box([0, 0], [1, 1, 1]);", "expected a point, as [x, y, z], but found [0, 0]"),
        ("box([0, 0, 0], [8, 8, 0]);", "flat"),
        ("box([0, 0, 0], [8, 8, 1e9]);", "past the limit"),
        ("box([0, 0, 0], [8, 8, 8]).scale(0);", "flat"),
        ("box([0, 0, 0], [8, 8, sqrt(-1)]);", "expected a number"),
        ("box([0, 0, 0], [8, 8, 8]).paint(\"nroth\", \"brick\");", "did you mean `north`?"),
        ("box([0, 0, 0], [8, 8, 8]).paint(\"two words\");", "the name of a texture"),
        ("carve(box([0, 0, 0], [8, 8, 8]).paint(\"*water\"));", "would leak"),
        ("entity(\"light\", [900, 0, 0]);", "light at 900 0 0 is in the rock"),
        ("crave(1);", "there is no function `crave(number)`"),
        ("kit::room([0, 0, 0], [256, 256, 256], \"cistren\");", "kit::room: `cistren` is not a style; did you mean"),
        ("kit::doorway([0, 0, 0], \"east\", #{ widht: 1 });", "did you mean `width`?"),
        ("kit::doorway([0, 0, 0], \"east\", 96);", "kit::doorway: options are a map"),
        ("kit::rooom([0, 0, 0], [256, 256, 256], \"cistern\");", "did you mean `kit::room`?"),
        ("kit::room([0, 0, 0], [256, 256, 256], \"steel\", #{ lamp: \"blue\" });", "`blue` is not a kind of lamp"),
        ("fn f() { nothing().low }\nf();", "the shape is empty"),
    ];
    for (mistake, cause) in mistakes {
        let output = error_of(&format!("import \"kit\" as kit;\n{CELL}{mistake}\n"));
        assert!(output.starts_with("plan.rhai:3: "), "{mistake}: {output}");
        assert!(output.contains(cause), "{mistake}: {output}");
    }
}

#[test]
fn a_script_that_would_never_end_or_would_fill_memory_is_stopped() {
    let runaways = [
        ("loop { try { loop {} } catch {} }", "steps"),
        ("fn f() { f() } f();", "nested"),
        ("let a = [0]; loop { a += a; }", "limit is 4096 items"),
        ("let a = \"a\"; loop { a += a; }", "limit is 16384 bytes of text"),
        ("let a = box([0, 0, 0], [1, 1, 1]); loop { a += a; }", "pieces"),
        ("let a = cylinder([0, 0, 0], [0, 0, 9], 9, 64); loop { a = a.move([0, 0, 0.001]); }", "faces"),
        ("sleep(1000);", "cannot sleep"),
        ("eval(\"1\");", "eval"),
        ("parse_json(\"{}\");", "cannot use JSON"),
        ("let x = 0; let f = || x; x = [f]; #{ a: x }.to_json();", "cannot use JSON"),
        ("get_fn_metadata_list();", "cannot list functions"),
        ("let f = Fn(\"min\"); loop { f = curry(f, f); }", "disabled"),
        ("let a = \"a\"; a.pad(99999, \"ab\");", "limit"),
        ("let a = \"\"; a.pad(16000, 'a'); loop { mark(unique(a), nothing()); }", "bytes"),
        (
            "let a = box([0, 0, 0], [1, 1, 1]); for i in 0..20 { a += a; } loop { a.contains([0, 0, 0]); }",
            "comparisons",
        ),
        ("let a = box([0, 0, 0], [1, 1, 1]); for i in 0..20 { a += a; } loop { a & nothing(); }", "comparisons"),
        ("loop { try { box([0, 0, 0], [1, 1, 0]); } catch {} }", "comparisons"),
    ];
    for (script, cause) in runaways {
        let output = error_of(script);
        assert!(output.starts_with("plan.rhai:1: "), "{script}: {output}");
        assert!(output.contains(cause), "{script}: {output}");
    }
}

#[test]
fn padding_with_nothing_changes_nothing() {
    let loaded = load(&format!(r#"{CELL}let a = "é"; a.pad(9, ""); a.pad(4, "xy"); a.pad(-1, "z"); print(a);"#));
    assert_eq!(loaded.unwrap().warnings()[0].cause, "éxyx");
}

#[test]
fn angles_are_in_degrees_and_debug_shows_a_value_with_its_line() {
    let loaded = load(&format!("{CELL}debug([sin(90), cos(90.0), atan(1, 1), atan(1.0, -1.0)]);")).unwrap();
    assert_eq!(&*loaded.warnings()[0].cause, "[1.0, 0.0, 45.0, 135.0]");
    assert_eq!(loaded.warnings()[0].lines[0], 2);
}
