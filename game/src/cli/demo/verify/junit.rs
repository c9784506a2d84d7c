//! The JUnit XML report that CI services display: one suite, with a test case for each file.

use std::io;

use halfspace_engine::text::escape_controls;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::FileResult;

const SUITE: &str = "halfspace demo verify";

pub(super) fn report(results: &[FileResult]) -> io::Result<Vec<u8>> {
    let failures = results.iter().filter(|result| !result.ok).count().to_string();
    let tests = results.len().to_string();
    let time = seconds(results.iter().map(|result| result.seconds).sum());
    let totals = [("name", SUITE), ("tests", &tests), ("failures", &failures), ("errors", "0"), ("time", &time)];
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites").with_attributes(totals).write_inner_content(|xml| {
        let cases = |xml: &mut Writer<_>| results.iter().try_for_each(|result| case(result, xml));
        xml.create_element("testsuite").with_attributes(totals).write_inner_content(cases).map(drop)
    })?;
    Ok(xml.into_inner())
}

fn case(result: &FileResult, xml: &mut Writer<Vec<u8>>) -> io::Result<()> {
    let details = result.details();
    // XML cannot encode most control characters.
    let file = &*escape_controls(&result.file);
    let time = seconds(result.seconds);
    let case = xml.create_element("testcase");
    let case = case.with_attributes([("classname", "demo"), ("name", file), ("file", file), ("time", &time)]);
    if details.is_empty() {
        return case.write_empty().map(drop);
    }
    case.write_inner_content(|xml| {
        let element = match details.lines().next() {
            Some(first) if !result.ok => xml.create_element("failure").with_attribute(("message", first)),
            _ => xml.create_element("system-out"),
        };
        element.write_text_content(BytesText::new(&details)).map(drop)
    })
    .map(drop)
}

fn seconds(seconds: f64) -> String {
    format!("{seconds:.3}")
}
