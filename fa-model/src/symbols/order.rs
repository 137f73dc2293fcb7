//! The order of symbols and state names.

use std::cmp::Ordering;

/// Compares by code point, but runs of digits by their value.
///
/// ```
/// let mut names = ["q10", "10", "q2", "2"];
/// names.sort_by(|a, b| fa_model::natural_cmp(a, b));
/// assert_eq!(names, ["2", "10", "q2", "q10"]);
/// ```
pub fn natural_cmp(left: &str, right: &str) -> Ordering {
    let (mut a, mut b) = (left.as_bytes(), right.as_bytes());
    while let (Some(x), Some(y)) = (a.first(), b.first()) {
        let order = if x.is_ascii_digit() && y.is_ascii_digit() {
            let (m, n) = (take_number(&mut a), take_number(&mut b));
            m.len().cmp(&n.len()).then_with(|| m.cmp(n))
        } else {
            (a, b) = (&a[1..], &b[1..]);
            x.cmp(y)
        };
        if order.is_ne() {
            return order;
        }
    }
    // `01` and `1` have one value but are different symbols.
    a.len().cmp(&b.len()).then_with(|| left.cmp(right))
}

/// Removes the leading digits, and returns them without leading zeros.
fn take_number<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let (digits, rest) = text.split_at(text.iter().take_while(|c| c.is_ascii_digit()).count());
    *text = rest;
    &digits[digits.iter().take_while(|&&c| c == b'0').count()..]
}
