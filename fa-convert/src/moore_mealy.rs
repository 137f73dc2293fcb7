//! Moore machines to Mealy machines and back.

use fa_model::engine::{Meter, TableBuilder, bits_where};
use fa_model::{Dfa, LimitError, Limits, Mealy, Moore, Stage, StateId};
use hashbrown::HashMap;

/// The Mealy machine on the same states whose moves print what their targets did. The start
/// state's first output is lost. O(m). See [`to_moore`] for an example.
pub fn to_mealy(moore: &Moore) -> Mealy {
    let outputs = moore.domain().table().targets().iter().map(|to| moore.output_ids()[to.index()]);
    Mealy::from_parts(moore.domain().clone(), moore.output_texts().clone(), outputs.collect())
}

/// The Moore machine whose states are the reachable pairs of a state and what was printed on the
/// way into it, and the Mealy state of each. Its start prints nothing. O(k) for each pair.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_convert::{Limits, Mealy, to_mealy, to_moore};
///
/// let mut builder = Mealy::builder();
/// let state = builder.add_state();
/// builder.start(state).add_move(state, '0', "1", state).add_move(state, '1', "0", state);
/// let (moore, origins) = to_moore(&builder.build()?, &Limits::none())?;
/// assert_eq!(origins, [state; 3]);
/// assert_eq!(to_mealy(&moore).run("001").output.to_string(), "110");
/// # Ok::<(), fa_convert::fa_model::BuildError>(())
/// ```
pub fn to_moore(mealy: &Mealy, limits: &Limits) -> Result<(Moore, Vec<StateId>), LimitError> {
    let mut meter = Meter::new(limits, Stage::Building);
    let dfa = mealy.domain();
    let mut texts = mealy.output_texts().to_vec();
    let silence = texts.iter().position(String::is_empty).unwrap_or_else(|| {
        texts.push(String::new());
        texts.len() - 1
    });
    let mut pairs = vec![(dfa.start(), silence as u32)];
    let mut ids: HashMap<_, _> = pairs.iter().map(|&pair| (pair, StateId::new(0))).collect();
    let mut rows = TableBuilder::new(dfa.alphabet().class_count());
    while let Some(&(state, _)) = pairs.get(rows.state_count()) {
        let (moves, outputs) =
            (dfa.moves(state), &mealy.output_ids()[dfa.table().span(state.index())]);
        let number = |(&target, &output)| {
            *ids.entry((target, output)).or_insert_with(|| {
                pairs.push((target, output));
                StateId::new(pairs.len() - 1)
            })
        };
        rows.push_row(moves.classes(), moves.targets().iter().zip(outputs).map(number));
        meter.grown(pairs.len(), rows.bytes() + 40 * pairs.len(), 8 * moves.len())?;
    }
    let graph = Dfa::from_table(
        dfa.alphabet().clone(),
        rows.finish(),
        StateId::new(0),
        bits_where(pairs.len(), |_| true),
    );
    let (origins, outputs) = pairs.into_iter().unzip();
    Ok((Moore::from_parts(graph, texts.into(), outputs), origins))
}
