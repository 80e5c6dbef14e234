//! What a file that is written may take the place of.

use std::fs;

use texgraph::internal::windows_objection;
use texgraph::save;

use super::*;

#[test]
fn a_read_only_file_is_refused_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    fs::write(&path, "precious").unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let error = save(&speckled(Format::Gray, 2, 2), &path).unwrap_err();
    assert!(error.to_string().contains("read-only"), "{error}");
    assert_eq!(fs::read(&path).unwrap(), b"precious");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_dangling_link_stays_a_link() {
    use std::os::unix::fs::symlink;
    let (folder, picture) = (tempfile::tempdir().unwrap(), speckled(Format::Gray, 2, 2));
    let path = |name| folder.path().join(name);
    fs::create_dir(path("links")).unwrap();
    symlink("links/b.png", path("a.png")).unwrap();
    symlink("../store/c.png", path("links/b.png")).unwrap();
    save(&picture, path("a.png")).unwrap();
    assert!(path("a.png").is_symlink() && path("links/b.png").is_symlink());
    assert_eq!(load_image(path("store/c.png"), false).unwrap().texture(), &picture);

    symlink("circle.png", path("circle.png")).unwrap();
    assert!(save(&picture, path("circle.png")).unwrap_err().to_string().contains("in a circle"));
    assert!(path("circle.png").is_symlink());
}

#[test]
fn names_that_windows_cannot_hold_are_known() {
    for name in ["a?.png", "a:b.png", "a\tb", "NUL", "aux.png", "Com1 .tar.gz", "lpt²", "a.", "a "]
    {
        assert!(windows_objection(name).is_some(), "{name}");
    }
    for name in ["wall_aux.png", "console.png", "com10.png", "com.png", ".a", "a wall #é.png"] {
        assert_eq!(windows_objection(name), None);
    }
}
