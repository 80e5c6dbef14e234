use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use texgraph::{Disk, Loader, Options, Resolver, SourceFile, save};

use super::*;

#[test]
fn an_image_is_decoded_once_until_it_changes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, disk) = (folder.path().join("a.tga"), Disk::default());
    let an_hour_ago = SystemTime::now() - Duration::from_secs(3600);
    let mut lengths = Vec::new();
    for value in [0.0, 1.0] {
        save(&texture(Format::Gray, 4, 4, |_, _, _| value), &path).unwrap();
        File::options().write(true).open(&path).unwrap().set_modified(an_hour_ago).unwrap();
        lengths.push(fs::metadata(&path).unwrap().len());
        let [first, again] = [&disk, &disk.clone()].map(|disk| disk.image(&path, true).unwrap());
        assert!(std::ptr::eq(first.texture().samples(), again.texture().samples()));
        // Only Unix tells a file from one of the same length and date.
        assert!(first.texture().samples()[0] == value || cfg!(not(unix)));
    }
    assert_eq!(lengths[0], lengths[1]);
}

fn compile_in(folder: &Path, disk: &Disk, text: &str) -> Result<(), String> {
    let graph =
        Loader::default().resolver(disk.clone()).parse(SourceFile::new(folder.join("g.ron"), text));
    graph
        .unwrap()
        .compile(&Options::default().size(4, 4))
        .map(drop)
        .map_err(|error| error.to_string())
}

#[cfg(unix)]
#[test]
fn a_root_confines_images_and_graphs() {
    use std::os::unix::fs::symlink;
    let top = tempfile::tempdir().unwrap();
    let (root, other) = (top.path().join("root"), top.path().join("root-too"));
    for folder in [&root, &other] {
        save(&speckled(Format::Gray, 2, 2), folder.join("a.png")).unwrap();
        fs::write(folder.join("a.ron"), "Perlin").unwrap();
    }
    symlink(&other, root.join("away")).unwrap();
    symlink(&root, root.join("here")).unwrap();
    let disk = Disk::within(root.join("here")).unwrap();
    for (node, extension) in [("Image", "png"), ("Use", "ron")] {
        symlink(other.join(format!("a.{extension}")), root.join(format!("link.{extension}")))
            .unwrap();
        let text = |path: &str| format!("{node}(path: \"{path}.{extension}\")");
        for path in ["a", "here/a", "../root/a"] {
            compile_in(&root, &disk, &text(path)).unwrap();
        }
        for path in ["../root-too/a", "away/a", "link", other.join("a").to_str().unwrap()] {
            compile_in(&root, &Disk::default(), &text(path)).unwrap();
            assert!(
                compile_in(&root, &disk, &text(path)).unwrap_err().contains("outside the root")
            );
        }
        let error = |path| compile_in(&root, &disk, &text(path)).unwrap_err();
        assert!(
            error("../missing").contains("outside the root")
                && !error("missing").contains("outside")
        );
    }
    assert!(Loader::default().resolver(disk).load(other.join("a.ron")).is_ok());
    assert!(Disk::within(root.join("a.ron")).is_err() && Disk::within(root.join("none")).is_err());
}

/// Stores such as git-annex keep a file under its hash, and link to it.
#[cfg(unix)]
#[test]
fn a_tga_is_known_by_the_name_of_its_link() {
    let (folder, original) = (tempfile::tempdir().unwrap(), speckled(Format::Gray, 2, 2));
    let [stored, link] = ["3f9a", "a.tga"].map(|name| folder.path().join(name));
    Encoding::new(texgraph::FileFormat::Tga).save(&original, &stored).unwrap();
    std::os::unix::fs::symlink(stored, &link).unwrap();
    assert_eq!(load_image(link, false).unwrap().texture(), &original);
}

#[cfg(unix)]
#[test]
fn a_pipe_named_by_a_graph_is_refused_unopened() {
    let folder = tempfile::tempdir().unwrap();
    let made = std::process::Command::new("mkfifo").arg(folder.path().join("pipe")).status();
    assert!(made.unwrap().success());
    for text in [r#"Image(path: "pipe")"#, r#"Use(path: "pipe")"#] {
        assert!(compile_in(folder.path(), &Disk::default(), text).unwrap_err().contains("a pipe"));
    }
}
