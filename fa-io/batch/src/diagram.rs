//! A file's picture for its record.

use fa_model::{Machine, StateNames};
use fa_show::draw::{DrawOptions, Engine, Picture, draw};

/// A diagram for [`Record::svg`](crate::Record::svg) or [`mermaid`](crate::Record::mermaid), unless
/// the machine is too large to draw. The layout is the built-in one, since starting `dot` for each
/// file would be slow.
///
/// ```
/// use fa_batch::fa_formats::{ReadOptions, read};
/// use fa_batch::{diagram, fa_show::draw::Picture};
///
/// let file = read("start: p\np a p\n".as_bytes(), &ReadOptions::new())?;
/// assert!(diagram(&file.machine, &file.names, Picture::Svg).unwrap().starts_with("<svg"));
/// # Ok::<(), fa_batch::Error>(())
/// ```
pub fn diagram(machine: &Machine, names: &StateNames, picture: Picture) -> Option<String> {
    draw(machine, names, picture, &DrawOptions::new().engine(Engine::Builtin)).ok()
}
