//! Classes such as `[^a-z_]`, and the escapes that they share with literals.

use super::Remark;
use super::tokens::Cursor;
use crate::base::characters::CharSet;

/// Reads a class from its `[` on. `member` reads one character of it, or an escape for several.
pub(super) fn class(
    cursor: &mut Cursor<'_>,
    mut member: impl FnMut(&mut Cursor<'_>) -> Result<CharSet, Remark>,
) -> Result<CharSet, Remark> {
    let start = cursor.at;
    cursor.next();
    let is_negated = cursor.take("^");
    let mut ranges = Vec::new();
    while !cursor.take("]") {
        if matches!(cursor.peek(), None | Some('\n')) {
            return Err(cursor.unclosed(']', start));
        }
        let range_start = cursor.at;
        let first = member(cursor)?;
        let is_range = cursor.rest().starts_with('-') && !cursor.rest().starts_with("-]");
        let Some(first) = first.only().filter(|_| is_range) else {
            ranges.extend(first.ranges());
            continue;
        };
        cursor.next();
        match member(cursor)?.only() {
            Some(last) if first <= last => ranges.push(first..=last),
            _ => return Err(backwards(range_start..cursor.at)),
        }
    }
    let set = CharSet::from_iter(ranges);
    Ok(if is_negated { set.negated() } else { set })
}

pub(super) fn backwards(span: std::ops::Range<usize>) -> Remark {
    let cure = "put the lower end first; in a class, put a `-` that is meant itself last";
    Remark::error(span, "this range ends before it starts", cure)
}

/// Reads `\t`, `\r`, `\n`, `\xHH`, `\uHHHH` or `\UHHHHHHHH`, or a backslash and one of `marks`. If
/// none of these comes next, the cursor stays.
pub(super) fn escape(cursor: &mut Cursor<'_>, marks: &str) -> Option<char> {
    let mut ahead = *cursor;
    let hexadecimal = |ahead: &mut Cursor<'_>, length: usize| {
        let digits = ahead.rest().get(..length)?;
        let is_number = digits.chars().all(|c| c.is_ascii_hexdigit());
        ahead.take(digits);
        char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_number)?)
    };
    ahead.take("\\").then_some(())?;
    let meant = match ahead.next()? {
        't' => '\t',
        'r' => '\r',
        'n' => '\n',
        'x' => hexadecimal(&mut ahead, 2)?,
        'u' => hexadecimal(&mut ahead, 4)?,
        'U' => hexadecimal(&mut ahead, 8)?,
        mark if marks.contains(mark) => mark,
        _ => return None,
    };
    *cursor = ahead;
    Some(meant)
}
