//! Lists the files of `page/` and `gallery/`, so that they are embedded by being there.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn files(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files(&path, found)?;
        } else if path.extension().is_some_and(|extension| {
            ["css", "html", "js", "ron", "svg"].iter().any(|known| extension == *known)
        }) {
            found.push(path);
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for name in ["page", "gallery"] {
        println!("cargo::rerun-if-changed={name}");
        let (folder, mut found) = (env::current_dir()?.join(name), Vec::new());
        files(&folder, &mut found)?;
        found.sort();
        let mut list = String::new();
        for path in &found {
            let key = path.strip_prefix(&folder)?.to_string_lossy().replace('\\', "/");
            list += &format!("({key:?}, include_str!({path:?})),");
        }
        fs::write(
            Path::new(&env::var("OUT_DIR")?).join(format!("{name}.rs")),
            format!("&[{list}]"),
        )?;
    }
    Ok(())
}
