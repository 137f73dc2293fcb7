//! A whole command line.

use clap::Parser;

use super::command::Command;
use super::options::Options;

/// Run, convert, minimize, compare, draw, explain and grade finite automata
#[derive(Debug, Parser)]
#[command(name = "fa", version, arg_required_else_help = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
    /// The command's name.
    #[arg(skip)]
    pub name: String,
    /// The common flags that were given.
    #[arg(skip)]
    pub flags: Vec<String>,
}
