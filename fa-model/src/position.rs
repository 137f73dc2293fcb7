//! Where a state stands in a picture.

/// The middle of a state in a picture. The units are JFLAP's, in which a state is 40 wide and y
/// points down. See [`StateNames::with_positions`](crate::StateNames::with_positions) for an example.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    /// The distance from the left.
    pub x: f64,
    /// The distance from the top.
    pub y: f64,
}

impl Position {
    /// The position with these coordinates.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }
}
