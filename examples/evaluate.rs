//! Walks trees to find every value that an ambiguous sum can have: `cargo run --example evaluate`.

use cykforest::{Error, Node, Parser};

fn value(node: Node<'_>) -> i64 {
    match node.children().collect::<Vec<_>>()[..] {
        [left, _minus, right] => value(left) - value(right),
        [digit] => value(digit),
        _ => node.symbol().name().parse().unwrap_or_default(),
    }
}

fn main() -> Result<(), Error> {
    let parser = Parser::new(&"E -> E - E | 1 | 2 | 4 | 8".parse()?);
    for tree in parser.parse("8 - 4 - 2 - 1")?.trees() {
        let tree = tree?;
        println!("{:>2}  {tree}", value(tree.root()));
    }
    Ok(())
}
