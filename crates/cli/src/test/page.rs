//! Results as one page that needs no other file.

use std::fmt::Write;

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use texgraph::golden::{Outcome, Report};
use texgraph::{Encoding, FileFormat, Texture};

use super::markup::escape;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>texgraph test</title>
<style>
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 66rem; margin: 2rem auto; padding: 0 1rem }
section { border-left: 4px solid #d5483c; margin: 2rem 0; padding-left: 1rem }
h2 { font-size: 1.1rem; margin: 0 }
pre { overflow-x: auto }
figure { display: inline-block; margin: 0 1rem 0 0; width: min(20rem, 30%) }
img { width: 100%; image-rendering: pixelated; background: repeating-conic-gradient(#999 0 25%, #ccc 0 50%) 0 0 / 16px 16px }
</style>
"#;

pub fn render(report: &Report) -> Result<String> {
    let (failed, mut page) = (report.failures().count(), HEAD.to_owned());
    writeln!(
        page,
        "<h1>{} passed, {} failed</h1>",
        report.tests.len() - failed,
        failed + report.errors.len()
    )?;
    for (test, failure) in report.failures() {
        let (graph, name) = (escape(test.graph.display()), escape(&test.name));
        writeln!(page, "<section><h2>{graph}: {name}</h2><pre>{}</pre>", escape(failure))?;
        let difference = failure.difference.as_ref().map(|difference| &difference.map);
        for (caption, texture) in [
            ("Expected", failure.expected.as_ref()),
            ("Actual", Some(&failure.actual)),
            ("Difference, with the worst as white", difference),
        ] {
            page.extend(texture.map(|texture| figure(caption, texture)).transpose()?);
        }
        page.push_str("</section>\n");
    }
    for (path, message) in &report.errors {
        writeln!(
            page,
            "<section><h2>{}</h2><pre>{}</pre></section>",
            escape(path.display()),
            escape(message)
        )?;
    }
    let others = report.tests.iter().filter(|test| !matches!(test.outcome, Outcome::Failed(_)));
    page.push_str(&list(
        "Goldens that no graph owns",
        report.orphans.iter().map(|path| escape(path.display())),
    ));
    page.push_str(&list("Passed", others.map(|test| escape(test.golden.display()))));
    Ok(page)
}

fn figure(caption: &str, texture: &Texture) -> Result<String> {
    let mut png = Vec::new();
    Encoding::new(FileFormat::Png).write(texture, &mut png)?;
    let source = BASE64_STANDARD.encode(png);
    Ok(format!(
        "<figure><img alt=\"{caption}\" src=\"data:image/png;base64,{source}\"><figcaption>{caption}</figcaption></figure>\n"
    ))
}

fn list(heading: &str, items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| format!("<li>{item}</li>\n")).collect();
    if items.is_empty() { items } else { format!("<h2>{heading}</h2>\n<ul>\n{items}</ul>\n") }
}
