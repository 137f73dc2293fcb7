//! The JSON fields that describe a machine.

use fa_model::Summary;
use serde_json::{Value, json};

pub const SUMMARY_FIELDS: [&str; 7] =
    ["kind", "states", "accepting", "symbols", "transitions", "deterministic", "complete"];

pub fn fields(summary: &Summary) -> Value {
    let Summary { kind, states, accepting, symbols, transitions, deterministic, complete, .. } =
        *summary;
    let values = [
        json!(kind.name()),
        json!(states),
        json!(accepting),
        json!(symbols),
        json!(transitions),
        json!(deterministic),
        json!(complete),
    ];
    SUMMARY_FIELDS.into_iter().zip(values).collect()
}
