//! features:

use fa_batch::serde_json::json;
use fa_batch::{CsvWriter, Record, Status};

fn main() -> Result<(), fa_batch::Error> {
    let mut record = Record::new(Status::Ok);
    record.fields.insert("points".into(), json!(10));
    let mut csv = CsvWriter::new(Vec::new(), &["points"])?;
    csv.add(&record)?;
    assert!(String::from_utf8_lossy(&csv.into_inner()).contains(",ok,10,"));
    Ok(())
}
