//! `compare` with many answers.

use serde_json::{Value, json};

use crate::Desk;

fn class() -> Desk {
    Desk::new()
        .with("key.gra", "S -> '=' a | '+' x | 1 '/' 2")
        .with("right.gra", "S -> '+' x | '=' a | 1 '/' 2")
        .with("both.gra", "S -> '+' x | '+' y | 1 '/' 2")
        .with("short.gra", "S -> '+' x | '=' a")
        .with("broken.gra", "S a -> b")
}

#[test]
fn an_unreadable_answer_stops_no_other() {
    let arguments = "compare key.gra broken.gra absent.gra both.gra right.gra --format json";
    let rows: Vec<Value> = class()
        .run(arguments)
        .answers(1)
        .lines()
        .map(|line| line.parse().unwrap())
        .collect();
    let verdicts: Vec<&Value> = rows.iter().map(|row| &row["verdict"]).collect();
    assert_eq!(
        verdicts,
        ["unreadable", "unreadable", "different", "no-difference"]
    );
    assert_eq!(
        [&rows[2]["missing"], &rows[2]["extra"]],
        [&json!(["=", "a"]), &json!(["+", "y"])]
    );
    assert!(
        class()
            .run("compare key.gra right.gra right.gra")
            .answers(0)
            .contains("2   no difference")
    );
}

#[test]
fn a_spreadsheet_gets_no_formula_and_no_date() {
    let desk = class();
    desk.run("compare key.gra both.gra short.gra -o marks.csv")
        .answers(1);
    let marks = desk.read("marks.csv");
    assert!(
        marks.contains("both.gra,different,'= a,'+ y,")
            && marks.contains("short.gra,different,'1 / 2,,"),
        "{marks}"
    );
    desk.run("compare key.gra both.gra short.gra -o short.gra")
        .fails_with("is an input");
}
