//! The arguments of `batch`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;

#[derive(Args, Debug)]
pub struct Batch {
    /// Files, and folders to walk
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The command, with `{}` for the file
    #[arg(last = true, required = true, value_name = "COMMAND")]
    pub command: Vec<OsString>,
    /// Give the results as CSV, on standard output or in a file
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    pub csv: Option<PathBuf>,
    /// Write each result below this folder, keeping relative paths and formats
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
    /// Let outputs replace inputs
    #[arg(long)]
    pub overwrite: bool,
    /// How many files to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Redo only what the last run of this batch left missing, or what has changed since
    #[arg(long)]
    pub resume: bool,
    /// Where results are kept for --resume [default: in the user's cache folder]
    #[arg(long, value_name = "FILE")]
    pub journal: Option<PathBuf>,
    /// Take every Nth file, from the Kth on
    #[arg(long, value_name = "K/N", value_parser = parse_shard)]
    pub shard: Option<(usize, NonZeroUsize)>,
}

fn parse_shard(text: &str) -> Result<(usize, NonZeroUsize), &'static str> {
    let shard = text.split_once('/').and_then(|(k, n)| {
        Some((k.parse::<usize>().ok()?.checked_sub(1)?, n.parse::<NonZeroUsize>().ok()?))
    });
    shard.filter(|&(index, count)| index < count.get()).ok_or("write K/N, with K from 1 to N")
}
