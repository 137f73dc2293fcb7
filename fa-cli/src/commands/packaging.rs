//! `completions` and `man`.

use std::path::Path;

use crate::arguments::help;
use crate::failure::Outcome;
use crate::job::Job;

pub fn completions(job: &mut Job<'_>, shell: clap_complete::Shell) -> Outcome<bool> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut help::command(), "fa", &mut script);
    job.output.text(&String::from_utf8_lossy(&script))?;
    Ok(true)
}

pub fn man(job: &mut Job<'_>, folder: Option<&Path>) -> Outcome<bool> {
    if let Some(folder) = folder {
        let written = std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(help::command(), folder));
        written.map_err(|cause| fa_io::Error::from(cause).in_file(folder))?;
    } else {
        let mut page = Vec::new();
        clap_mangen::Man::new(help::command()).render(&mut page)?;
        job.output.text(&String::from_utf8_lossy(&page))?;
    }
    Ok(true)
}
