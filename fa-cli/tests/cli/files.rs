//! No file is lost, whatever is typed and whenever the command is stopped.
#![cfg(unix)]

use std::fs;

use crate::common::Sandbox;

#[test]
#[cfg(target_os = "linux")]
fn a_file_s_name_need_not_be_utf8() {
    let fa = Sandbox::new();
    fa.shell(
        r"f=$(printf 'caf\351'); cp no-aa.fa $f.fa; echo ab > $f.txt
        fa run $f.fa --words $f.txt && fa subset words:$f.txt $f.fa && fa search -k a $f.txt &&
        fa batch $f.fa -- equiv {} $f.fa && fa minimize $f.fa -o $f.att",
    )
    .exits(0);
    fa.shell(r"fa info re:$(printf '\351')").exits(2).says("not UTF-8");
}
