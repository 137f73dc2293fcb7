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

#[test]
fn a_read_only_file_stays_and_a_dangling_link_is_written_through() {
    let fa = Sandbox::new();
    let before = fa.read("no-aa.fa");
    fa.shell("chmod a-w no-aa.fa; fa convert ends-ab.fa -o no-aa.fa").exits(2).says("read-only");
    assert_eq!(fa.read("no-aa.fa"), before);

    fa.shell("mkdir d; ln -s ../hop.fa d/link.fa; ln -s real.fa hop.fa").exits(0);
    fa.run("fa convert ends-ab.fa -o d/link.fa").exits(0);
    assert!(fa.path("d/link.fa").is_symlink() && fa.path("hop.fa").is_symlink());
    fa.run("fa equiv real.fa ends-ab.fa").exits(0);
    fa.shell("ln -s loop.fa loop.fa; fa convert ends-ab.fa -o loop.fa").exits(2).says("circle");
}
