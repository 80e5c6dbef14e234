//! What the page opens first.

use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;
use texgraph::Resolver;

use crate::Error;
use crate::folder::Folder;

/// What to show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// The gallery. Graphs are saved in this folder.
    Gallery(PathBuf),
    /// A graph file.
    Graph(PathBuf),
    /// An image as a terrain.
    Heightmap {
        /// The heights.
        path: PathBuf,
        /// An image to drape on them.
        texture: Option<PathBuf>,
    },
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Start {
    Gallery,
    File {
        name: String,
    },
    Terrain {
        name: String,
        text: String,
        /// The longest side of either image.
        side: usize,
        #[serde(skip)]
        heights: PathBuf,
        #[serde(skip)]
        texture: Option<PathBuf>,
    },
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::File { path: path.to_owned(), cause }
}

fn text(path: &Path) -> io::Result<&str> {
    path.to_str().ok_or_else(|| io::Error::other("its name is not Unicode"))
}

/// The real path of a file's folder, and its name there.
fn split(path: &Path) -> io::Result<(PathBuf, String)> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    let folder = std::path::absolute(path)?.parent().unwrap_or(path).canonicalize()?;
    Ok((folder, text(path.file_name().unwrap_or_default().as_ref())?.to_owned()))
}

impl Subject {
    pub(crate) fn open(&self) -> Result<(Folder, Start), Error> {
        match self {
            Self::Gallery(root) => {
                Ok((Folder::new(root, Vec::new()).map_err(unreadable(root))?, Start::Gallery))
            }
            Self::Graph(path) => graph(path).map_err(unreadable(path)),
            Self::Heightmap { path, texture } => terrain(path, texture.as_deref()),
        }
    }
}

fn graph(path: &Path) -> io::Result<(Folder, Start)> {
    let (root, name) = split(path)?;
    let folder = Folder::new(&root, vec![root.join(&name)])?;
    folder.read(&name).map_err(|failure| io::Error::other(failure.message))?;
    Ok((folder, Start::File { name }))
}

/// A graph that reads the images, so that they can be worked on like any other.
fn terrain(heights: &Path, texture: Option<&Path>) -> Result<(Folder, Start), Error> {
    let (root, name) = split(heights).map_err(unreadable(heights))?;
    let mut images = vec![("height", heights, root.join(&name))];
    if let Some(texture) = texture {
        let (folder, name) = split(texture).map_err(unreadable(texture))?;
        images.push(("albedo", texture, folder.join(name)));
    }
    let named = images.iter().map(|(.., path)| path.clone()).collect();
    let folder = Folder::new(&root, named).map_err(unreadable(heights))?;
    let (mut outputs, mut sizes) = (String::new(), Vec::new());
    for (output, given, path) in &images {
        let is_color = *output == "albedo";
        let image = folder.resolver(path).image(path, is_color).map_err(unreadable(given))?;
        sizes.push((image.texture().width(), image.texture().height()));
        let path = text(path.strip_prefix(&root).unwrap_or(path)).map_err(unreadable(given))?;
        let path = path.replace('\\', "/").replace('"', "\\\"");
        let kind = if is_color { "" } else { ", kind: Data" };
        outputs += &format!("        \"{output}\": Image(path: \"{path}\"{kind}),\n");
    }
    let size = sizes[0];
    let start = Start::Terrain {
        text: format!(
            "Graph(\n    size: {size:?},\n    wrap: None,\n    outputs: {{\n{outputs}    }},\n)\n"
        ),
        side: sizes.iter().fold(0, |side, &(width, height)| side.max(width).max(height)),
        heights: root.join(&name),
        texture: images.get(1).map(|(.., path)| path.clone()),
        name: Path::new(&name).with_extension("ron").display().to_string(),
    };
    Ok((folder, start))
}
