//! Scripts written against release 0.1.0 keep working. The lists in `tests/release` are never
//! brought up to date: if a line fails, mend the command.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Finished, Folder};

fn frozen(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/release").join(name)
}

/// Holds the columns of every line to `check`, and reports all that fail.
fn each_line(list: &str, count: usize, check: impl Fn(&[&str]) -> Result<(), String>) {
    let text = fs::read_to_string(frozen(list)).unwrap();
    let lines: Vec<&str> =
        text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let failure = |line: &&str| {
        let columns: Vec<&str> = line.split('|').map(str::trim).collect();
        check(&columns).err().map(|error| format!("{list}: {line}\n  {error}"))
    };
    let failures: Vec<String> = lines.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}\n{} lines fail", failures.join("\n"), failures.len());
    assert_eq!(lines.len(), count, "lines in {list}");
}

fn inputs() -> Folder {
    let folder = Folder::with(&[]);
    for entry in fs::read_dir(frozen("command")).unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    folder
}

/// Runs commands joined by `;`, and gives the last. One may end in `< FILE`.
fn run(folder: &Folder, commands: &str) -> Finished {
    let run = |command: &str| match command.split_once(" < ") {
        Some((command, file)) => folder.pipe(command, str::from_utf8(&folder.read(file)).unwrap()),
        None => folder.pipe(command, ""),
    };
    commands.split(';').map(run).collect::<Vec<_>>().pop().unwrap()
}

/// Every file under `prefix`, but for the entries of a cache, which are not promised.
fn files(folder: &Folder, prefix: &str) -> BTreeSet<String> {
    let within = |name: String| {
        let path = format!("{prefix}{name}");
        if folder.path(&path).is_dir() { files(folder, &format!("{path}/")) } else { [path].into() }
    };
    folder.list(prefix).into_iter().filter(|name| name != "cache").flat_map(within).collect()
}

#[test]
fn commands_keep_their_flags_exit_codes_and_file_names() {
    each_line("commands.txt", 176, |columns| {
        let [code, commands, expected] = columns else { return Err("not three columns".into()) };
        if commands.starts_with("view") && !cfg!(feature = "viewer") {
            return Ok(());
        }
        let folder = inputs();
        let before = files(&folder, "");
        let finished = run(&folder, commands);
        if finished.code != code.parse().ok() {
            return Err(format!("exits with {:?}: {}", finished.code, finished.stderr));
        }
        let mut written = &files(&folder, "") - &before;
        if !finished.stdout.is_empty() && expected.split(' ').any(|name| name == "-") {
            written.insert("-".to_owned());
        }
        let same = written == expected.split_whitespace().map(str::to_owned).collect();
        if same { Ok(()) } else { Err(format!("writes {written:?}")) }
    });
}

/// Adds what holds of `value` and all within it, as `path`, `path:type` and `path=text`.
fn facts(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "bool",
        Value::Number(_) => "number",
        Value::String(text) => {
            found.insert(format!("{path}={text}"));
            "string"
        }
        Value::Array(items) => {
            items.iter().for_each(|item| facts(&format!("{path}[]"), item, found));
            "array"
        }
        Value::Object(members) => {
            members.iter().for_each(|(key, member)| facts(&format!("{path}.{key}"), member, found));
            "object"
        }
    };
    found.extend([path.to_owned(), format!("{path}:{kind}")]);
}

#[test]
fn json_keeps_its_keys_and_their_types() {
    each_line("json.txt", 6, |columns| {
        let mut found = BTreeSet::new();
        let finished = run(&inputs(), columns[0]);
        let json = serde_json::from_slice(&finished.stdout).map_err(|_| finished.stderr)?;
        facts("", &json, &mut found);
        let lost: Vec<&str> = columns[1].split(' ').filter(|fact| !found.contains(*fact)).collect();
        if lost.is_empty() { Ok(()) } else { Err(format!("lacks {lost:?}")) }
    });
}
