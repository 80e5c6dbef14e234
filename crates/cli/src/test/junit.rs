//! Results as the XML that CI services read.

use std::path::Path;

use texgraph::golden::{Outcome, Report};

use super::markup::escape;

pub fn render(report: &Report) -> String {
    let tests = report.tests.iter().map(|test| match &test.outcome {
        Outcome::Failed(failure) => {
            case(&test.graph, &test.name, &problem("failure", &failure.to_string()))
        }
        _ => case(&test.graph, &test.name, ""),
    });
    let errors =
        report.errors.iter().map(|(path, message)| case(path, "load", &problem("error", message)));
    let counts = format!(
        r#"tests="{}" failures="{}" errors="{}""#,
        report.tests.len() + report.errors.len(),
        report.failures().count(),
        report.errors.len()
    );
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite name=\"texgraph\" {counts}>\n{}  </testsuite>\n</testsuites>\n",
        tests.chain(errors).collect::<String>()
    )
}

fn case(graph: &Path, name: &str, body: &str) -> String {
    format!(
        "    <testcase classname=\"{}\" name=\"{}\">{body}</testcase>\n",
        escape(graph.display()),
        escape(name)
    )
}

fn problem(tag: &str, text: &str) -> String {
    format!(
        "<{tag} message=\"{}\">{}</{tag}>",
        escape(text.lines().next().unwrap_or_default()),
        escape(text)
    )
}
