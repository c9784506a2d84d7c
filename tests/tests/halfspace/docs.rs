//! The manual names only source files that exist.

use std::fs;
use std::path::Path;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn code_spans(line: &str) -> impl Iterator<Item = &str> {
    line.split('`').skip(1).step_by(2)
}

#[test]
fn every_file_in_the_architecture_index_exists() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let mut checked = 0;
    for section in page.split("\n### ").skip(1) {
        let folder = code_spans(section).next().expect("each heading names a folder");
        for row in section.lines().filter(|line| line.starts_with('|')) {
            for path in code_spans(row.split('|').nth(2).unwrap()) {
                assert!(Path::new(ROOT).join(folder).join(path).exists(), "{folder}/{path}");
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "only {checked} paths were found in the page");
}

#[test]
fn every_source_file_that_a_page_names_by_its_full_path_exists() {
    for page in fs::read_dir(Path::new(ROOT).join("docs")).unwrap() {
        let page = page.unwrap().path();
        if page.extension().is_none_or(|extension| extension != "md") {
            continue;
        }
        for path in fs::read_to_string(&page).unwrap().lines().flat_map(code_spans) {
            let is_source = path.ends_with(".rs") || path.contains("/src/");
            if is_source
                && ["engine/", "tools/", "game/", "tests/", "assets/generator/"].iter().any(|top| path.starts_with(top))
            {
                assert!(Path::new(ROOT).join(path).exists(), "{}: {path}", page.display());
            }
        }
    }
}
