//! Lists the files of `page/`, so that they are embedded by being there.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files(&path, found)?;
        } else if path.extension().is_some_and(|extension| {
            ["css", "html", "js", "svg"].iter().any(|known| extension == *known)
        }) {
            found.push(path);
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=page");
    let (folder, mut found) = (env::current_dir()?.join("page"), Vec::new());
    files(&folder, &mut found)?;
    found.sort();
    let mut list = String::new();
    for path in &found {
        let key = path.strip_prefix(&folder)?.to_string_lossy().replace('\\', "/");
        list += &format!("({key:?}, include_str!({path:?})),");
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("page.rs"), format!("&[{list}]"))?)
}
