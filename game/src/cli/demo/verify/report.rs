//! `--report`: a static page with each failure's message and pictures, the coverage, and a line for every file. All
//! that comes from a file is escaped, and the page runs no script.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::fs;
use std::path::Path;

use halfspace_engine::text::decode_text;
use halfspace_tools::{folder_entries, read_file};

use super::coverage::{CoverageSummary, LevelCoverage, Tally};
use super::file_result::FileResult;
use crate::cli::{Outcome, terminal};
use crate::html::escape_html;

const STYLE: &str = include_str!("report.css");
/// By this a later run knows the page as its own.
const GENERATOR: &str = "<meta name=\"generator\" content=\"halfspace demo verify\">";
const POLICY: &str = "default-src 'none'; img-src 'self' file:; style-src 'unsafe-inline'";
const PICTURE_PREFIX: &str = "failure-";

pub(super) fn write(folder: &Path, results: &[FileResult], coverage: Option<&CoverageSummary>) -> Outcome {
    let page = folder.join("index.html");
    clear(folder, &page)?;
    let mut body = header(results);
    for (number, result) in (1..).zip(results).filter(|(_, result)| !result.ok) {
        body += &failure(number, result, folder)?;
    }
    body.extend(coverage.map(coverage_sections));
    body += &file_list(results);
    let html = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n{GENERATOR}\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Playback tests</title>\n<style>\n{STYLE}</style>\n{body}</html>\n"
    );
    terminal::write_output(&page, html.as_bytes(), &[])?;
    terminal::note(format_args!("Wrote {}", page.display()));
    Ok(())
}

/// Makes the folder, or removes the pictures of the report that is in it. Any other page is refused.
fn clear(folder: &Path, page: &Path) -> Outcome {
    fs::create_dir_all(folder).map_err(|cause| format!("{}: {cause}", folder.display()))?;
    let Ok(old) = read_file(page).map(|old| decode_text(&old)) else { return Ok(()) };
    if !old.contains(GENERATOR) {
        return Err(format!("{}: this is not a report, so it is not replaced", page.display()).into());
    }
    let is_old_picture = |name: &str| name.starts_with(PICTURE_PREFIX) && old.contains(&format!("src=\"{name}\""));
    for (_, path) in folder_entries(folder).into_iter().filter(|(name, _)| is_old_picture(name)) {
        fs::remove_file(&path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    }
    Ok(())
}

fn header(results: &[FileResult]) -> String {
    let total = results.len();
    let verdict = match results.iter().filter(|result| !result.ok).count() {
        0 => format!("<h1 class=\"passed\">{total} of {total} passed</h1>"),
        failed => format!("<h1 class=\"failed\">{failed} of {total} failed</h1>"),
    };
    format!("<header>{verdict}<p>Playback tests, by Halfspace {}</p></header>\n", env!("CARGO_PKG_VERSION"))
}

/// Writes its pictures too.
fn failure(number: usize, result: &FileResult, folder: &Path) -> Outcome<String> {
    let [file, details] = [&result.file, &result.details()].map(|text| escape_html(text));
    let mut html = format!("<section class=\"failure\" id=\"file-{number}\"><h2>{file}</h2>\n<pre>{details}</pre>\n");
    let mut count = 0;
    for row in result.pictures.iter().filter(|row| !row.is_empty()) {
        html += "<div class=\"row\">";
        for picture in row {
            count += 1;
            let name = format!("{PICTURE_PREFIX}{number}-{count}.png");
            terminal::write_output(&folder.join(&name), &picture.png, &[])?;
            html += &figure(&name, &picture.caption);
        }
        html += "</div>\n";
    }
    Ok(html + "</section>\n")
}

fn figure(file: &str, caption: &str) -> String {
    let [file, caption] = [file, caption].map(escape_html);
    format!(
        "<figure><figcaption>{caption}</figcaption><a href=\"{file}\"><img src=\"{file}\" alt=\"{caption}\"></a></figure>"
    )
}

fn coverage_sections(coverage: &CoverageSummary) -> String {
    let mut html: String = coverage.levels.iter().map(level_section).collect();
    if coverage.hooks.total > 0 {
        let tallies = [("hooks", &coverage.hooks)];
        html += &format!("<section><h2>Coverage of scripts</h2>{}{}</section>\n", meters(&tallies), missed(&tallies));
    }
    html
}

fn level_section(level: &LevelCoverage) -> String {
    let plan = level.plan.file_name().unwrap_or_default().to_string_lossy();
    let tallies = level.tallies();
    format!(
        "<section><h2>Coverage of {}</h2>{}<div class=\"row\">{}</div>{}</section>\n",
        escape_html(&level.title()),
        meters(&tallies),
        figure(&plan, "What no test reaches"),
        missed(&tallies)
    )
}

fn meters(tallies: &[(&str, &Tally)]) -> String {
    let row = |&(name, tally): &(&str, &Tally)| {
        let Tally { reached, total, .. } = tally;
        format!("<tr><th>{name}<td><meter value=\"{reached}\" max=\"{total}\"></meter><td>{}", tally.share())
    };
    format!("<table>{}</table>\n", tallies.iter().map(row).collect::<String>())
}

fn missed(tallies: &[(&str, &Tally)]) -> String {
    let list = |&(name, tally): &(&str, &Tally)| {
        let items: String = tally.missed.iter().map(|it| format!("<li>{}", escape_html(it))).collect();
        format!("<h3>Not reached: {name}</h3><ul>{items}</ul>\n")
    };
    tallies.iter().filter(|(_, tally)| !tally.missed.is_empty()).map(list).collect()
}

fn file_list(results: &[FileResult]) -> String {
    let row = |(number, result): (usize, &FileResult)| {
        let verdict = match result {
            FileResult { ok: false, .. } => format!("<a class=\"failed\" href=\"#file-{number}\">failed</a>"),
            FileResult { updated: true, .. } => "<span class=\"passed\">updated</span>".into(),
            _ => "<span class=\"passed\">ok</span>".into(),
        };
        format!("<tr><td>{verdict}<td>{}<td><small>{} ticks</small>\n", escape_html(&result.file), result.ticks)
    };
    format!("<section><h2>Files</h2><table>\n{}</table></section>\n", (1..).zip(results).map(row).collect::<String>())
}
