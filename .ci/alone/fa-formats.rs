//! features:

use fa_formats::{Format, ReadOptions, WriteOptions, read, write};

fn main() -> Result<(), fa_formats::Error> {
    let (file, mut xml) = (read("start: p\np a p\n".as_bytes(), &ReadOptions::new())?, Vec::new());
    write(&mut xml, &file.machine, &file.names, Format::Jflap, &WriteOptions::new())?;
    assert!(read(&*xml, &ReadOptions::new())?.names.has_positions());
    Ok(())
}
