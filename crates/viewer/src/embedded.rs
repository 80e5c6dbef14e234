//! The files that are built into the binary, each with its path.

pub const PAGE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/page.rs"));

/// Copies of `graphs/*.ron`, since a packaged crate cannot reach outside its own folder.
pub const GALLERY: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/gallery.rs"));

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::fs;
    use std::path::Path;

    fn graphs(folder: &Path) -> BTreeMap<String, Vec<u8>> {
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        (paths.filter(|path| path.extension().is_some_and(|extension| extension == "ron")))
            .map(|path| (path.file_name().unwrap().display().to_string(), fs::read(path).unwrap()))
            .collect()
    }

    #[test]
    fn the_gallery_copies_are_current() {
        let own = Path::new(env!("CARGO_MANIFEST_DIR"));
        let (copies, originals) = (own.join("gallery"), own.join("../../graphs"));
        // A packaged crate has nothing to compare with.
        if !originals.is_dir() {
            return;
        }
        let originals = graphs(&originals);
        if std::env::var_os("UPDATE_GALLERY").is_some() {
            graphs(&copies).keys().for_each(|name| fs::remove_file(copies.join(name)).unwrap());
            originals.iter().for_each(|(name, text)| fs::write(copies.join(name), text).unwrap());
        }
        assert!(
            graphs(&copies) == originals,
            "crates/viewer/gallery differs from graphs/: run \
             `UPDATE_GALLERY=1 cargo test --workspace --lib gallery_copies`"
        );
    }
}
