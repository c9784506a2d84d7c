//! Verdicts as the JUnit XML that CI services show: one suite, with a case for each file.

use std::io;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::Verdict;

const SUITE: &str = "halfspace demo verify";

pub(super) fn report(verdicts: &[Verdict]) -> io::Result<Vec<u8>> {
    let failures = verdicts.iter().filter(|verdict| !verdict.ok).count().to_string();
    let (tests, time) = (verdicts.len().to_string(), seconds(verdicts.iter().map(|verdict| verdict.seconds).sum()));
    let totals = [("name", SUITE), ("tests", &tests), ("failures", &failures), ("errors", "0"), ("time", &time)];
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites").with_attributes(totals).write_inner_content(|xml| {
        let cases = |xml: &mut Writer<_>| verdicts.iter().try_for_each(|verdict| case(verdict, xml));
        xml.create_element("testsuite").with_attributes(totals).write_inner_content(cases).map(drop)
    })?;
    Ok(xml.into_inner())
}

fn case(verdict: &Verdict, xml: &mut Writer<Vec<u8>>) -> io::Result<()> {
    // XML has no way to spell most control characters.
    let account = verdict.account().replace(|letter: char| letter.is_control() && letter != '\n', "?");
    let (file, time) = (verdict.file.as_str(), seconds(verdict.seconds));
    let case = xml.create_element("testcase");
    let case = case.with_attributes([("classname", "demo"), ("name", file), ("file", file), ("time", &time)]);
    if account.is_empty() {
        return case.write_empty().map(drop);
    }
    case.write_inner_content(|xml| {
        let said = match account.lines().next() {
            Some(first) if !verdict.ok => xml.create_element("failure").with_attribute(("message", first)),
            _ => xml.create_element("system-out"),
        };
        said.write_text_content(BytesText::new(&account)).map(drop)
    })
    .map(drop)
}

fn seconds(seconds: f64) -> String {
    format!("{seconds:.3}")
}
