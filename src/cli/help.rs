//! The list of commands in `--help`, grouped by what the user wants to do. Clap has only one group.

use std::fmt::Write;

use clap::Command;

pub(super) const GROUPS: [(&str, &[&str]); 5] = [
    (
        "Parse a sentence",
        &["check", "count", "tree", "derive", "forest", "probability"],
    ),
    (
        "Watch a parser work",
        &["table", "explore", "parser", "trace"],
    ),
    (
        "Study a grammar",
        &["info", "ambiguity", "generate", "compare"],
    ),
    ("Rewrite a grammar", &["convert"]),
    ("Set up a shell", &["completions", "man"]),
];
const TEMPLATE: &str = "{about}\n\n{usage-heading} {usage}\n\n{before-help}{all-args}{after-help}";
const NAME_WIDTH: usize = 13;

pub(super) fn with_groups(definition: Command) -> Command {
    let styles = definition.get_styles();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let mut list = String::new();
    for (title, names) in GROUPS {
        // Writing to a string cannot fail.
        let _ = writeln!(list, "\n{header}{title}:{header:#}");
        for command in names
            .iter()
            .filter_map(|name| definition.find_subcommand(name))
        {
            let about = command
                .get_about()
                .map(ToString::to_string)
                .unwrap_or_default();
            let _ = writeln!(
                list,
                "  {literal}{:NAME_WIDTH$}{literal:#}{about}",
                command.get_name()
            );
        }
    }
    definition
        .override_usage("cykforest [OPTIONS] <COMMAND>")
        .help_template(TEMPLATE)
        .before_help(list.trim().to_owned())
        .mut_subcommands(|command| command.hide(true))
}
