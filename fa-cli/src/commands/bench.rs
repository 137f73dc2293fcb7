//! `bench`.

use std::time::Duration;

use fa_io::explain::{Bar, Chart, chart_page};
use fa_minimize::{Error, Finish, race, race_nfa};
use serde_json::{Value, json};

use crate::allocator;
use crate::arguments::source::Source;
use crate::failure::{Failure, Outcome};
use crate::job::{Job, save};
use crate::memory::show_size;
use crate::minimizing::for_each_kind;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

struct Lap {
    name: &'static str,
    finish: Result<Finish, Error>,
}

pub fn bench(job: &mut Job<'_>, sources: &[&Source]) -> Outcome<bool> {
    let timeout = job.options.timeout.unwrap_or(DEFAULT_TIMEOUT);
    let (mut charts, mut all_agree) = (Vec::new(), true);
    for source in sources {
        let operand = job.one_way(source)?;
        let (limits, probe) = (&job.limits, allocator::peak_probe());
        let laps: Vec<Lap> = if operand.graph().is_deterministic() {
            let named =
                |lap: fa_minimize::Lap| Lap { name: lap.algorithm.name(), finish: lap.finish };
            for_each_kind!(operand, |machine| race(machine, limits, timeout, probe)
                .map(named)
                .collect())
        } else {
            let laps = race_nfa(operand.graph(), limits, timeout, probe);
            laps.map(|lap| Lap { name: lap.name(), finish: lap.finish }).collect()
        };
        all_agree &=
            laps.iter().all(|lap| lap.finish.as_ref().map_or(true, |finish| finish.agrees));

        let title = format!("{}: {} states", operand.argument, operand.graph().state_count());
        let lines = laps.iter().map(|lap| format!("\n  {:<12}{}", lap.name, describe(lap)));
        let fields = || json!({"machine": &*operand.argument, "states": operand.graph().state_count(), "algorithms": laps.iter().map(fields).collect::<Vec<_>>()});
        match job.output.item(|| title.clone() + &lines.collect::<String>(), fields) {
            Err(failure) if failure.is_closed_pipe() && !all_agree => break,
            other => other?,
        }
        let bar = |lap: &Lap| match &lap.finish {
            Ok(finish) => Bar::new(
                lap.name,
                Some(finish.time.as_secs_f64()),
                format!("{:.3?}, {}", finish.time, show_size(finish.peak_bytes)),
            ),
            Err(_) => Bar::new(lap.name, None, status(lap).replace("limit", "over its limit")),
        };
        charts.push(Chart::new(title, laps.iter().map(bar)));
    }
    if let Some(path) = &job.options.report {
        save(path, &chart_page("The minimizers, by time", &charts))?;
    }
    Ok(all_agree)
}

fn status(lap: &Lap) -> &'static str {
    match lap.finish {
        Ok(_) => "ok",
        Err(Error::Limit(_)) => "limit",
        Err(_) => "not applicable",
    }
}

fn describe(lap: &Lap) -> String {
    match &lap.finish {
        Ok(finish) => {
            let agreement = if finish.agrees { "agrees" } else { "DISAGREES" };
            format!(
                "{:>10.3} ms{:>12}{:>10} states  {agreement}",
                finish.time.as_secs_f64() * 1e3,
                show_size(finish.peak_bytes),
                finish.states
            )
        }
        Err(Error::Limit(limit)) => format!("over its limit: {limit}"),
        Err(other) => format!("not applicable: {other}"),
    }
}

fn fields(lap: &Lap) -> Value {
    let (algorithm, status) = (lap.name, status(lap));
    match lap.finish {
        Ok(finish) => json!({
            "algorithm": algorithm, "status": status, "time_s": finish.time.as_secs_f64(),
            "peak_bytes": finish.peak_bytes, "states": finish.states, "agrees": finish.agrees,
        }),
        Err(error) => {
            json!({"algorithm": algorithm, "status": status, "error": Failure::from(error).to_string()})
        }
    }
}
