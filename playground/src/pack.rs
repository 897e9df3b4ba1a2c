//! `pack ENGINE.wasm PAGE.html` puts the engine, the editor and the examples into one page.

use std::io::Write;
use std::path::Path;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use base64::prelude::{BASE64_STANDARD, Engine};
use cykforest::playground::{self, Additions};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};
use wasm_bindgen_cli_support::Bindgen;

/// In bytes, compressed as a web server sends it.
const LARGEST_PAGE: usize = 1_500_000;
/// In the order in which they need one another.
const SCRIPTS: [&str; 6] = [
    include_str!("../page/engine.js"),
    include_str!("../page/editor.js"),
    include_str!("../page/state.js"),
    include_str!("../page/report.js"),
    include_str!("../page/answers.js"),
    include_str!("../page/main.js"),
];

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [engine, page] = &arguments[..] else {
        bail!("usage: pack ENGINE.wasm PAGE.html");
    };
    let mut bound = Bindgen::new()
        .input_path(engine)
        .no_modules(true)?
        .remove_name_section(true)
        .generate_output()?;
    let data = json!({
        "engine": BASE64_STANDARD.encode(compressed(&bound.wasm_mut().emit_wasm())?),
        "worker": bound.js().to_owned() + include_str!("../page/worker.js"),
        "examples": examples()?,
        "largestFile": playground::LARGEST_FILE,
    });
    let html = playground::page(&Additions {
        title: "cykforest playground",
        policy: " 'wasm-unsafe-eval'; worker-src blob:",
        style: include_str!("../page/style.css"),
        aside: include_str!("../page/editor.html"),
        sections: include_str!("../page/reports.html"),
        data: &data.to_string(),
        script: &SCRIPTS.concat(),
    })?;
    let size = compressed(html.as_bytes())?.len();
    if size > LARGEST_PAGE {
        bail!("compressed, the page has {size} bytes, and it may have {LARGEST_PAGE}");
    }
    fs::write(page, &html).with_context(|| format!("cannot write {}", page.display()))?;
    println!(
        "{}: {} bytes, {size} compressed",
        page.display(),
        html.len()
    );
    Ok(())
}

fn compressed(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes)?;
    Ok(encoder.finish()?)
}

/// `examples.json`, with the text of each example that names a file in `grammars/`.
fn examples() -> Result<Vec<Value>> {
    let mut examples: Vec<Value> = serde_json::from_str(include_str!("../examples.json"))?;
    let grammars = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars");
    for example in &mut examples {
        let Some(name) = example["source"].as_str() else {
            continue;
        };
        let text = fs::read_to_string(grammars.join(name))
            .with_context(|| format!("cannot read {name}"))?;
        // The comments at the top are too long for the editor's width.
        let is_comment = |line: &&str| {
            ["//", "#", ";", "(*"]
                .iter()
                .any(|mark| line.starts_with(mark))
        };
        let rules: String = text.split_inclusive('\n').skip_while(is_comment).collect();
        example["state"]["grammar"] = rules.into();
    }
    Ok(examples)
}
