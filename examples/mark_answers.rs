//! Marks students' grammars against a key: `cargo run --example mark_answers`.

use cykforest::{Comparison, Error, Grammar, Search, Verdict};

const ANSWERS: [&str; 3] = ["S -> aSbS | ~", "S -> SS | aSb | ~", "S -> aSb | ~"];

fn main() -> Result<(), Error> {
    let key: Grammar = "S -> S a S b | ~".parse()?;
    let search = Search::default().max_length(14);
    for text in ANSWERS {
        let answer: Grammar = text.parse()?;
        let mark = match (key.compare(&answer, &search)?, answer.ambiguity(&search)?) {
            (Comparison::Different(difference), _) => {
                format!("wrong on {}", difference.terminals().collect::<String>())
            }
            (_, Verdict::Ambiguous(_)) => "no difference found, but ambiguous".to_owned(),
            _ => "no difference found".to_owned(),
        };
        println!("{text:20}{mark}");
    }
    Ok(())
}
