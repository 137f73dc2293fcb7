//! Which of the common flags do something for a command. The others are still taken, since scripts
//! may pass them.

use super::command::Command;

/// `flag` is the name of a field of [`Options`](super::options::Options).
pub fn applies(flag: &str, command: &Command) -> bool {
    use Command::*;
    let reads_machines = !command.operands().is_empty();
    match (flag, command) {
        ("output", _) => true,
        (_, Completions { .. } | Man { .. })
        | ("explain" | "stats", Batch(_) | Grade(_))
        | ("minimize", Minimize { .. }) => false,
        (_, Batch(_))
        | ("symbols", Generate { .. })
        | ("keep_blanks", Search { .. })
        | ("to" | "layout", Draw { .. })
        | ("names", Classes(_) | Pump { .. })
        | ("complete" | "partial", Pump { .. })
        | ("report" | "layout", Grade(_))
        | ("report", Bench { .. }) => true,
        (
            "from" | "alphabet" | "symbols" | "comma_lists" | "literal_labels" | "start" | "accept"
            | "search" | "keep_blanks",
            _,
        ) => reads_machines,
        ("to" | "names" | "complete" | "partial" | "minimize" | "left_linear", _) => {
            command.makes_machine()
        }
        ("explain" | "report", _) => command.has_steps(),
        ("layout", _) => command.has_steps() || command.makes_machine(),
        ("json", Draw { .. }) => false,
        _ => true,
    }
}

/// A warning for each flag that does nothing for the command called `name`.
pub fn warnings<'f>(
    flags: impl IntoIterator<Item = &'f String>,
    name: &str,
    command: &Command,
) -> Vec<String> {
    // Steps that a command lacks are an error of their own, and silence is never in vain.
    let is_idle = |flag: &&String| {
        !["explain", "report", "quiet"].contains(&flag.as_str()) && !applies(flag, command)
    };
    let warning = |flag: &String| {
        let advice = match flag.as_str() {
            "minimize" | "complete" | "partial"
                if !command.operands().is_empty() && !command.makes_machine() =>
            {
                format!("; it shapes a resulting machine, so pipe one from `fa convert --{flag}`")
            }
            _ => String::new(),
        };
        format!("--{} does nothing for `{name}`{advice}", flag.replace('_', "-"))
    };
    flags.into_iter().filter(is_idle).map(warning).collect()
}
