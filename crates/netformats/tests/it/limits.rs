use std::io::{Read, repeat};

use netformats::ErrorKind;

use crate::*;

fn limited(change: fn(&mut Limits)) -> Reader {
    let mut limits = Limits::default();
    change(&mut limits);
    to_gw().limits(limits)
}

#[test]
fn endless_input_is_refused() {
    let error = limited(|limits| limits.bytes = 10_000)
        .read(repeat(b'a'))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_says(to_gw().read(repeat(0)).unwrap_err(), &["binary"]);
}

#[test]
fn a_small_file_cannot_demand_much_memory() {
    let mut blank = Vec::new();
    repeat(b'\n').take(1 << 20).read_to_end(&mut blank).unwrap();
    let files = [
        gzip(&blank).repeat(64),
        b"p min 9000000 0\n".to_vec(),
        b"{\"node_count\": 9000000}\nsrc,dst,pdr\n0,1,1\n".to_vec(),
        "[".repeat(100_000).into(),
        format!("<graphml>{}", "<a>".repeat(100_000)).into(),
        format!(
            "<graphml><key id='k'><default>{}</default></key></graphml>",
            "1".repeat(5000)
        )
        .into(),
    ];
    for file in files {
        assert_eq!(refusal(file).kind(), ErrorKind::Limit);
    }
    assert_says(
        refusal("<!DOCTYPE graphml [<!ENTITY a 'aaaa'>]><graphml>&a;</graphml>"),
        &["entities"],
    );
}

#[test]
fn node_and_link_counts_are_bounded() {
    let file = &b"from,to\na,gw\nb,gw\n"[..];
    assert_says(
        limited(|limits| limits.nodes = 2).read(file).unwrap_err(),
        &["line 3", "nodes", "2"],
    );
    assert_says(
        limited(|limits| limits.links = 1).read(file).unwrap_err(),
        &["line 3", "links", "1"],
    );
}

#[test]
fn files_that_are_cut_short_say_so() {
    for file in [
        &gzip(tables::CLEAN.as_bytes())[..],
        graphs::NETJSON.as_bytes(),
        b"<graphml><graph>        ",
    ] {
        assert_says(refusal(&file[..file.len() - 5]), &["cut short"]);
    }
}
