//! Diagrams of machines: SVG, TikZ, Mermaid and DOT.
//!
//! ```
//! use fa_show::draw::{DrawOptions, Picture, draw};
//! use fa_formats::{ReadOptions, read};
//!
//! let loaded = read("start: p\naccept: q\np [0-9] q\n".as_bytes(), &ReadOptions::new())?;
//! let svg = draw(&loaded.machine, &loaded.names, Picture::Svg, &DrawOptions::new())?;
//! assert!(svg.starts_with("<svg") && svg.contains(">0-9<"));
//! # Ok::<(), fa_formats::Error>(())
//! ```

mod builtin;
mod diagram;
mod geometry;
mod given;
mod graphviz;
mod mermaid;
mod placed;
mod run;
mod svg;
mod tikz;

use std::path::Path;

#[cfg(feature = "explain")]
pub(crate) use diagram::{show_set, show_symbols, show_text};
use fa_formats::Error;
use fa_formats::internal::{Highlights, highlighted_dot};
use fa_model::engine::Meter;
use fa_model::{Limits, Machine, Position, Stage, StateNames, Word};

use diagram::Diagram;
use geometry::Point;
use placed::Layout;

/// A kind of picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Picture {
    /// An SVG image.
    #[default]
    Svg,
    /// Graphviz source. This one takes machines of any size.
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
    /// A `tikzpicture` with positions, for TikZ's `automata` library.
    Tikz,
    /// That picture as a whole LaTeX document.
    Latex,
}

impl Picture {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Svg, Self::Dot, Self::Mermaid, Self::Tikz, Self::Latex];

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        ["svg", "dot", "mermaid", "tikz", "latex"][self as usize]
    }

    /// The usual file ending, without its dot.
    pub fn extension(self) -> &'static str {
        ["svg", "dot", "mmd", "tikz", "tex"][self as usize]
    }

    /// The kind that a path's ending stands for, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let ending = path.as_ref().extension()?.to_ascii_lowercase();
        let ending = if ending == "gv" { "dot".into() } else { ending };
        Self::ALL
            .iter()
            .copied()
            .find(|picture| ending == picture.extension() || ending == picture.name())
    }
}

fa_model::by_name!(Picture);

/// What places the states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The [positions](StateNames::position) of the states, if all have one and none lies on another.
    /// Else as [`Graphviz`](Self::Graphviz).
    #[default]
    Auto,
    /// Our own, which needs nothing installed and always gives the same picture.
    Builtin,
    /// Graphviz's `dot` if it is on the PATH and works, else the built-in one.
    Graphviz,
    /// The positions as for [`Auto`](Self::Auto), else [`Builtin`](Self::Builtin) with fewer tries. It is
    /// for many pictures, and starts no process.
    Positions,
}

/// The choices for [`draw`].
#[derive(Clone, Debug, Default)]
pub struct DrawOptions {
    pub(crate) engine: Engine,
    word: Option<Word>,
    pub(crate) limits: Limits,
}

impl DrawOptions {
    /// [`Engine::Auto`], no word and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the layout engine.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Highlights the run on a word: the accepting runs if there are any, else all.
    #[must_use]
    pub fn word(self, word: impl Into<Option<Word>>) -> Self {
        Self { word: word.into(), ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }
}

/// Draws a machine of up to 150 states and 500 arrows. Parallel moves share one arrow.
///
/// # Errors
///
/// [`Error::Limit`] for a larger machine or at a limit, and for DOT as when writing that format.
pub fn draw(
    machine: &Machine,
    names: &StateNames,
    picture: Picture,
    options: &DrawOptions,
) -> Result<String, Error> {
    let mut meter = Meter::new(&options.limits, Stage::Drawing);
    let names = &*names.covering(machine.graph().state_count());
    let highlights = options
        .word
        .as_ref()
        .map(|word| run::highlights(machine, word, &mut meter))
        .transpose()?
        .unwrap_or_default();
    if picture == Picture::Dot {
        return highlighted_dot(machine, names, &highlights, &options.limits);
    }
    let diagram = Diagram::new(machine, names, &highlights, &meter)?;
    if picture == Picture::Mermaid {
        return Ok(mermaid::render(&diagram));
    }
    let layout = lay_out(&diagram, options.engine, &meter)?;
    Ok(if picture == Picture::Svg {
        svg::render(&diagram, &layout)
    } else {
        tikz::render(&diagram, &layout, picture == Picture::Latex)
    })
}

fn lay_out(diagram: &Diagram, engine: Engine, meter: &Meter<'_>) -> Result<Layout, Error> {
    let keeps_positions = matches!(engine, Engine::Auto | Engine::Positions);
    let mut layout = if keeps_positions { given::lay_out(diagram, meter)? } else { None };
    if layout.is_none() && matches!(engine, Engine::Auto | Engine::Graphviz) {
        layout = graphviz::lay_out(diagram, meter)?;
    }
    let effort =
        if engine == Engine::Positions { builtin::QUICK_EFFORT } else { builtin::FULL_EFFORT };
    let layout = layout.map_or_else(|| builtin::lay_out(diagram, effort, meter), Ok)?;
    meter.poll()?;
    Ok(layout.framed(diagram))
}

/// The names with a position for each state, for a format that stores them.
///
/// [`Engine::Auto`] keeps the positions that they have. If they have none it takes the built-in layout,
/// so that a file is the same wherever it is written. A machine too large to draw is left as it is.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_show::draw::{DrawOptions, place};
/// use fa_formats::{ReadOptions, fa_model::StateId, read};
///
/// let loaded = read("start: p\np a q\n".as_bytes(), &ReadOptions::new())?;
/// let names = place(&loaded.machine, &loaded.names, &DrawOptions::new())?;
/// let [p, q] = [0, 1].map(|state| names.position(StateId::new(state)).unwrap());
/// assert!(p.x < q.x && p.y == q.y);
/// # Ok::<(), fa_formats::Error>(())
/// ```
pub fn place(
    machine: &Machine,
    names: &StateNames,
    options: &DrawOptions,
) -> Result<StateNames, Error> {
    /// JFLAP draws a start's triangle and a loop's label outside of our frame.
    const MARGIN: Point = Point::new(20.0, 50.0);
    let engine = match options.engine {
        Engine::Auto | Engine::Positions if names.has_positions() => return Ok(names.clone()),
        Engine::Auto | Engine::Positions => Engine::Builtin,
        chosen => chosen,
    };
    let meter = Meter::new(&options.limits, Stage::Drawing);
    let all = names.covering(machine.graph().state_count());
    let Ok(diagram) = Diagram::new(machine, &all, &Highlights::default(), &meter) else {
        return Ok(names.clone());
    };
    let centres = lay_out(&diagram, engine, &meter)?.centres;
    let positions = centres.into_iter().map(|centre| centre + MARGIN);
    Ok(names.clone().with_positions(positions.map(|Point { x, y }| Some(Position::new(x, y)))))
}
