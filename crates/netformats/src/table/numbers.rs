//! Numbers as locales spell them: `1,5`, `1.234,5`, `1 234`, `1'234.5`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// It has neither a point nor a comma.
    Whole,
    /// It is a number only with this decimal mark.
    Clear(Mark),
    /// This mark may be decimal or part the thousands, as in `1,234`.
    Doubtful(Mark),
    /// It is no number with either mark.
    Other,
}

const SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

impl Mark {
    /// The decimal mark, and the thousands separator that goes with it.
    fn chars(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }
}

/// A quick test for a cell of digits and points.
#[inline]
pub(super) fn may_be_grouped(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b'1'..=b'9', .., b'.', _, _, _])
}

fn fits(number: &str, mark: Mark) -> bool {
    let (decimal, thousands) = mark.chars();
    let digits = |text: &str| text.bytes().all(|b| b.is_ascii_digit());
    let (whole, fraction) = number.split_once(decimal).unwrap_or((number, ""));
    let mut groups = whole.split(|c| c == thousands || SPACES.contains(&c));
    let first = groups.next().unwrap_or_default();
    let leads =
        first.len() == whole.len() || (1..=3).contains(&first.len()) && !first.starts_with('0');
    leads
        && digits(first)
        && digits(fraction)
        && groups.all(|group| group.len() == 3 && digits(group))
}

pub(super) fn spelling(cell: &str) -> Spelling {
    let unsigned = cell
        .trim_start_matches(['+', '-', '−'])
        .trim_end_matches('%')
        .trim_end();
    let exponent = unsigned.split_once(['e', 'E']);
    let number = exponent.map_or(unsigned, |(number, _)| number);
    let seen = if number.contains(',') {
        Mark::Comma
    } else {
        Mark::Point
    };
    match (fits(number, Mark::Point), fits(number, Mark::Comma)) {
        (false, false) => Spelling::Other,
        (true, false) => Spelling::Clear(Mark::Point),
        (false, true) => Spelling::Clear(Mark::Comma),
        _ if !number.contains(['.', ',']) => Spelling::Whole,
        _ if exponent.is_some() || cell.ends_with('%') => Spelling::Clear(seen),
        _ => Spelling::Doubtful(seen),
    }
}

/// The decimal mark that this cell proves.
pub(super) fn shown_mark(cell: &str) -> Option<Mark> {
    match spelling(cell) {
        Spelling::Clear(mark) => Some(mark),
        _ => None,
    }
}

/// Hands `parse` the cell with a decimal point, and allocates only for very long cells.
pub(super) fn respell<T>(cell: &str, mark: Mark, parse: impl FnOnce(&str) -> T) -> T {
    if mark == Mark::Point && cell.bytes().all(|b| b.is_ascii_digit() || b == b'.') {
        return parse(cell);
    }
    let (decimal, thousands) = mark.chars();
    let plain = cell
        .chars()
        .filter(|c| *c != thousands && !SPACES.contains(c))
        .map(|c| match c {
            '−' => '-',
            c if c == decimal => '.',
            c => c,
        });
    let mut buffer = [0; 64];
    if cell.len() > buffer.len() {
        return parse(&plain.collect::<String>());
    }
    let length = plain.fold(0, |at, c| at + c.encode_utf8(&mut buffer[at..]).len());
    parse(std::str::from_utf8(&buffer[..length]).expect("whole characters"))
}
