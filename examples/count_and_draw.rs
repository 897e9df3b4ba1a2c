//! From a grammar's text to a count and its trees: `cargo run --example count_and_draw`.

use cykforest::{Error, Format, Grammar, Parser, Renderer};

fn main() -> Result<(), Error> {
    let grammar: Grammar = "E -> E + E | E * E | ( E ) | id".parse()?;
    let forest = Parser::new(&grammar).parse("id + id * id")?;
    println!("{} trees", forest.count()?);
    for tree in forest.trees() {
        println!("\n{}", Renderer::new(Format::Unicode).tree(&tree?)?);
    }
    Ok(())
}
