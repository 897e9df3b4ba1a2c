//! The user's text in LaTeX.

use crate::base::words::visible;

/// `text` for text mode, with no package needed. Put it in braces where brackets or commas have a
/// meaning.
pub(super) fn escaped(text: &str) -> String {
    visible(text).chars().map(escaped_char).collect()
}

pub(super) fn terminal(name: &str) -> String {
    format!("\\texttt{{{}}}", escaped(name))
}

/// A spelling that only stands for a Greek letter becomes that letter.
pub(super) fn empty_mark(mark: &str) -> &'static str {
    match mark {
        "Λ" => "$\\Lambda$",
        _ if ["λ", "𝜆", "lambda"].contains(&&*mark.to_lowercase()) => "$\\lambda$",
        _ => "$\\varepsilon$",
    }
}

fn escaped_char(c: char) -> String {
    match c {
        '#' | '%' | '&' | '_' => format!("\\{c}"),
        // The typewriter font has all of ASCII in its usual places; the text font does not.
        '\\' | '{' | '}' | '$' | '^' | '~' | '"' | '`' => {
            format!("\\texttt{{\\char{}}}", u32::from(c))
        }
        '<' | '>' | '|' | '\'' => format!("${{{c}}}$"),
        // Braces break the ligature `--`.
        '-' => "{-}".to_owned(),
        ' ' => "\\ ".to_owned(),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - u32::from('₀')),
        _ if c.is_ascii() || is_in_default_font(c) => c.to_string(),
        _ => match MATH_SYMBOLS.iter().find(|&&(letter, _)| letter == c) {
            Some((_, command)) => format!("$\\{command}$"),
            // pdfLaTeX stops at a character that it has no glyph for; XeLaTeX and LuaLaTeX take
            // them all.
            None => format!(
                "{{\\ifdefined\\Umathchar {c}\\else\\texttt{{U+{:04X}}}\\fi}}",
                u32::from(c)
            ),
        },
    }
}

/// The accented letters of Latin-1 that LaTeX can set with no package.
fn is_in_default_font(c: char) -> bool {
    ('À'..='ÿ').contains(&c) && !"ÐðÞþ×÷".contains(c)
}

/// Characters that have a command in math mode.
const MATH_SYMBOLS: [(char, &str); 35] = [
    ('•', "bullet"),
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "varepsilon"),
    ('ϵ', "epsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('φ', "varphi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Λ', "Lambda"),
    ('Σ', "Sigma"),
    ('Ω', "Omega"),
    ('→', "rightarrow"),
    ('¬', "neg"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('×', "times"),
    ('∅', "emptyset"),
];
