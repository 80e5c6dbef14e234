//! Stored graphs and goldens give the same bits.

use texgraph::declare::Catalogue;
use texgraph::golden::Suite;

use super::frozen::{Fallible, each_line, hash_graph, hash_tree, path};

fn same(expected: &str, found: &str) -> Fallible {
    if found == expected { Ok(()) } else { Err(format!("gives {found}, not {expected}").into()) }
}

fn graph_line(line: &str) -> Fallible {
    let columns: Vec<&str> = line.splitn(3, '|').map(str::trim).collect();
    same(columns[0], &hash_graph(columns[1], columns[2])?)
}

#[test]
fn the_gallery_keeps_its_bits() {
    each_line("gallery.txt", 46, graph_line);
}

#[test]
fn the_library_keeps_its_bits() {
    each_line("library.txt", 98, graph_line);
}

#[test]
fn the_language_keeps_its_meaning() {
    each_line("language.txt", 208, graph_line);
}

#[test]
fn larger_pictures_keep_their_bits() {
    each_line("large.txt", 106, graph_line);
}

#[test]
fn every_node_keeps_its_bits() {
    each_line("nodes.txt", 1507, |line| {
        let columns: Vec<&str> = line.splitn(4, ' ').collect();
        ["Both", "None", "X"].into_iter().zip(&columns).try_for_each(|(wrap, hash)| {
            let result = hash_tree(wrap, columns[3]).and_then(|found| same(hash, &found));
            result.map_err(|error| format!("with `wrap: {wrap}`: {error}").into())
        })
    });
}

#[test]
fn every_field_still_takes_what_it_took() {
    each_line("fields.txt", 408, |line| {
        let columns: Vec<&str> = line.split(" | ").collect();
        let (node, name) = columns[0].split_once('.').ok_or("no field is named")?;
        let node = Catalogue::built_in().get(node).ok_or("the node is gone")?;
        let field = node.fields.iter().find(|field| field.name == name).ok_or("it is gone")?;
        if field.is_required() && columns[1] == "optional" {
            return Err("it is now required".into());
        }
        for end in columns[2..].iter().flat_map(|range| range.split(' ')) {
            if !field.range.contains(&end.parse()?) {
                return Err(format!("its range is now {:?}", field.range).into());
            }
        }
        Ok(())
    });
}

#[test]
fn stored_goldens_pass() {
    let report = Suite::default().run([path("golden_set")]);
    assert!(report.passed() && report.orphans.is_empty(), "{report}");
    assert_eq!(report.tests.len(), 6);
}
