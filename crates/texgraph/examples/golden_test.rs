//! Keeps the graphs of a folder under test. In a project of your own, the body of `main` is that
//! of a `#[test]`, and `texgraph test FOLDER --update` writes the goldens.

fn main() -> Result<(), texgraph::golden::Report> {
    texgraph::golden::check(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/assets"))?;
    println!("every output matches its golden");
    Ok(())
}
