//! The graphs in `graphs/` against their golden images. `UPDATE_GOLDENS=1` writes them anew.

use std::fs;

use texgraph::{Depth, Encoding, Evaluator, FileFormat, Options, Request};

use crate::support::root;

fn decode(bytes: &[u8]) -> (png::OutputInfo, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut samples).unwrap(), samples)
}

#[test]
fn every_output_matches_its_golden() {
    let folder = root().join("graphs");
    let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let graphs: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "ron")).collect();
    assert!(graphs.len() > 4);
    for path in graphs {
        let program =
            texgraph::load(&path).unwrap().compile(&Options::default().size(64, 64)).unwrap();
        for (output, texture) in
            Evaluator::default().render(&program, &Request::default()).unwrap().textures
        {
            let golden =
                folder.join(format!("golden/{}.{output}.png", path.file_stem().unwrap().display()));
            let encoding = Encoding::new(FileFormat::Png).depth(Depth::Sixteen).unwrap();
            if std::env::var_os("UPDATE_GOLDENS").is_some() {
                encoding.compression(texgraph::Compression::Small).save(&texture, &golden).unwrap();
            }
            let mut actual = Vec::new();
            encoding.write(&texture, &mut actual).unwrap();
            assert!(
                decode(&actual) == decode(&fs::read(&golden).unwrap()),
                "{} differs",
                golden.display()
            );
        }
    }
}
