use glam::{DVec2, DVec3};
use halfspace_engine::text::decode_text;

use super::*;

const FLOOR: &str = "( 0 0 0 ) ( 0 128 0 ) ( 128 0 0 )";

fn world(body: &str) -> Result<Map, Remark> {
    Map::parse(&format!("{{\n\"classname\" \"worldspawn\"\n{body}\n}}"), &mut Vec::new())
}

fn texel(face: &str, point: DVec3) -> DVec2 {
    let map = world(&format!("{{\n{FLOOR} {face}\n}}")).unwrap();
    let (axes, offset) = map.faces().next().unwrap().projection.on_face(DVec3::Z);
    DVec2::new(axes[0].dot(point), axes[1].dot(point)) + offset
}

#[test]
fn every_encoding_and_line_end_gives_the_same_text() {
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let saved = [
        "\u{feff}{\r\né".into(),
        b"{\r\xe9\x1a".to_vec(),
        utf_16("\u{feff}{\r\né", u16::to_le_bytes),
        utf_16("{\né", u16::to_be_bytes),
        "\u{feff}{\né".chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
    ];
    for bytes in saved {
        assert_eq!(decode_text(&bytes), "{\né", "{bytes:?}");
    }
}

#[test]
fn a_value_may_hold_quotes_backslashes_and_line_ends() {
    let values = [
        (r#""a \"b\" c""#, r#"a "b" c"#),
        (r#""c:\maps\""#, r"c:\maps\"),
        ("\"a \\\"b\\\"\nc // d\"", "a \"b\"\nc // d"),
        (r#""the "old" mill""#, r#"the "old" mill"#),
        (r#""the "mill"""#, r#"the "mill""#),
        (r#""a" // "note""#, "a"),
    ];
    for (written, meant) in values {
        let map = world(&format!("\"Message\" {written}\n\"next\" \"1\"")).unwrap();
        assert_eq!(map.world().get("message"), Some(meant));
        assert_eq!(map.world().get("next"), Some("1"));
    }
}

#[test]
fn each_form_of_projection_places_the_texture() {
    let point = DVec3::new(16.0, 8.0, 0.0);
    assert_eq!(texel("a 1 2 0 2 0", point), DVec2::new(9.0, -6.0));
    assert_eq!(texel("a 0 0 90 1 1 0 -1 0", point), DVec2::new(8.0, 16.0));
    assert_eq!(texel("{a [ 0 1 0 3 ] [ 1 0 0 4 ] 45 0.5 1", point), DVec2::new(19.0, 20.0));
    assert_eq!(texel("a 9 9 9 9 9 //TX1", point), DVec2::new(16.0, -8.0));
    assert_eq!(texel("\"a b\" 9 9 9 9 9 //TX2", point), DVec2::new(8.0, -16.0));
}

#[test]
fn an_error_is_reported_at_its_own_line() {
    let errors = [
        ("\"light\" \"300\n\"angle\" \"90\"".to_owned(), 3, "never closed"),
        ("\"light\"\n".to_owned(), 3, "value"),
        (format!("{{\n{FLOOR} a 0 0 0 1\n{FLOOR} a 0 0 0 1 1\n}}"), 4, "line ends"),
        (format!("{{\n{FLOOR} a 0 0 0 0,5 1\n}}"), 4, "`0,5`"),
        ("{\n( 0 0 inf )".to_owned(), 4, "finite"),
        ("{\n( 0 0 1e9 )".to_owned(), 4, "limit"),
        ("{\nbrushDef".to_owned(), 4, "Valve 220"),
        (format!("{{\n{}", format!("{FLOOR} a 0 0 0 1 1\n").repeat(1025)), 1028, "1024 faces"),
    ];
    for (body, line, cause) in errors {
        let error = world(&body).unwrap_err();
        assert_eq!(error.line, line, "{error:?}");
        assert!(error.cause.contains(cause), "{error:?} is not {cause}");
    }
}

#[test]
fn an_omitted_layer_takes_its_groups_and_their_entities() {
    let text = r#"
        { "classname" "light" "_tb_group" "2" }
        { "classname" "worldspawn" }
        { "classname" "func_group" "_tb_type" "_tb_layer" "_tb_id" "1" "_tb_layer_omit_from_export" "1" }
        { "classname" "func_group" "_tb_type" "_tb_group" "_tb_id" "2" "_tb_layer" "1" }
        { "classname" "kept" "_tb_id" "3" "_tb_group" "3" }"#;
    let map = Map::parse(text, &mut Vec::new()).unwrap();
    assert_eq!(map.entities.iter().map(|entity| entity.keys.class()).collect::<Vec<_>>(), ["worldspawn", "kept"]);
}

#[test]
fn one_past_each_count_is_refused_at_its_line() {
    let keys: String = (0..1024).map(|key| format!("\"{key}\" \"\"\n")).collect();
    let entities = "}\n{".repeat(250_000);
    for (body, line, cause) in [(keys, 1026, "1024 keys"), (entities, 250_003, "250000 entities")] {
        let error = world(&body).unwrap_err();
        assert_eq!(error.line, line, "{error:?}");
        assert!(error.cause.contains(cause), "{error:?} is not {cause}");
    }
    assert_eq!(world(&"{}".repeat(500_001)), Err(Remark::new(3, "the limit is 500000 brushes in a map")));
}

#[test]
fn a_long_map_may_be_one_line() {
    let brushes = format!("{{ {FLOOR} a 0 0 0 1 1 }} ").repeat(50_000);
    assert_eq!(world(&brushes).unwrap().faces().count(), 50_000);
}
