//! A set may be named as `SET/MEMBER` or by its archive, wherever one is named.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use partongrid::PdfSet;
use tar::{EntryType, Header};

use crate::support::{BINARY, INFO, MEMBER, Output, Sandbox, TOY, toy_members};

/// Names are written as they are, since the `tar` crate refuses those that lead outside.
fn header(name: &str, kind: EntryType, size: u64) -> Header {
    let mut header = Header::new_gnu();
    header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
    header.set_entry_type(kind);
    header.set_size(size);
    header.set_link_name("../..").unwrap();
    header.set_cksum();
    header
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// An empty text stands for a link.
fn tar(files: &[(&str, &str)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, text) in files {
        let kind = if text.is_empty() { EntryType::Symlink } else { EntryType::Regular };
        builder.append(&header(name, kind, text.len() as u64), text.as_bytes()).unwrap();
    }
    builder.into_inner().unwrap()
}

fn archive(files: &[(&str, &str)]) -> Vec<u8> {
    gzip(&tar(files))
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in files {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// With temporary files in `a/b/tmp`, which must be left empty and unmentioned.
fn run(sandbox: &Sandbox, arguments: &str) -> Output {
    let temporary = sandbox.path("a/b/tmp");
    std::fs::create_dir_all(&temporary).unwrap();
    let output =
        Output::of(sandbox.command(BINARY).env("TMPDIR", temporary).args(arguments.split(' ')));
    assert_eq!(sandbox.snapshot("a").len(), 3);
    assert!(!format!("{output:?}").contains("b/tmp"), "{output:?}");
    output
}

#[test]
fn a_member_or_an_archive_serves_wherever_a_set_does() {
    let sandbox = Sandbox::generated(&toy_members(3));
    let mut builder = tar::Builder::new(Vec::new());
    builder.append_dir_all("a-long-directory".repeat(10), sandbox.path("grids/Toy")).unwrap();
    sandbox.write("v2.tar.gz", gzip(&builder.into_inner().unwrap()));

    run(&sandbox, "install v2.tar.gz --to data").expect(0);
    assert!(sandbox.snapshot("data/Toy") == sandbox.snapshot("grids/Toy"));
    let whole = run(&sandbox, "validate v2.tar.gz --json").expect(0).json();
    assert_eq!(
        (&whole["sets"][0]["path"], &whole["sets"][0]["members"]),
        (&"v2.tar.gz".into(), &3.into())
    );

    for set in ["Toy/2", "grids/Toy/2", "v2.tar.gz/2"] {
        let report =
            run(&sandbox, &format!("validate {set} --config toy.yaml --json")).expect(0).json();
        assert_eq!(report["sets"][0]["reader"] == "lhapdf", cfg!(feature = "lhapdf"));
        run(&sandbox, &format!("compare {set} grids/Toy/Toy_0002.dat --tolerance 1e-9")).expect(0);
    }
    run(&sandbox, "compare Toy/2 Toy/1 --tolerance 1e-9").expect(1);
    run(&sandbox, "validate Toy/1 --reference v2.tar.gz/1").expect(0);
    run(&sandbox, "validate Toy/3").expect(2).says(&["members 0 to 2, so there is no 3"]);
    run(&sandbox, "validate Other/0").expect(2).says(&["no set of this name"]);
    sandbox.write("data/Bare/Bare_0000.dat", sandbox.read("grids/Toy/Toy_0000.dat"));
    run(&sandbox, "validate Bare").expect(2).says(&["has no Bare.info"]);
    run(&sandbox, "install Toy/1").expect(2).says(&["only a whole set"]);
    assert_eq!(PdfSet::open("mstw2008lo/0").unwrap().members(), 1);

    sandbox.write(
        "one.yaml",
        "name: One\ninput: {set: v2.tar.gz/2}\nvalidation: {reference: Toy/2}\n",
    );
    sandbox.write("all.yaml", "name: All\ninput: {set: Toy}\n");
    let eval = |what| run(&sandbox, &format!("eval {what} --x 0.1 --q 10")).expect(0).stdout;
    assert_eq!(eval("one.yaml"), eval("all.yaml --member 2"));
}

#[test]
fn archives_as_people_get_them_hold_the_same_set() {
    let sandbox = Sandbox::generated(TOY);
    let (info, member) = (sandbox.read(INFO), sandbox.read(MEMBER));
    let files = [("Toy/Toy.info", info.as_str()), ("Toy/Toy_0000.dat", &member)];
    let (plain, padding) = (tar(&files), vec![0; 2 << 20]);
    let with_copy = |copy| archive(&[(copy, "an earlier version"), files[0], files[1]]);
    for (name, bytes) in [
        ("Toy.tar", plain.clone()),
        ("Toy.zip", zip(&files)),
        ("windows.zip", zip(&[("Toy\\Toy.info", &info), ("Toy\\Toy_0000.dat", &member)])),
        ("mac.zip", zip(&[files[0], files[1], ("__MACOSX/Toy/._Toy.info", "resources")])),
        ("decompressed.tar.gz", plain.clone()),
        ("compressed.tar", gzip(&plain)),
        ("twice.tar.gz", gzip(&gzip(&plain))),
        ("in-parts.tar.gz", [gzip(&plain[..700]), gzip(&plain[700..])].concat()),
        ("padded.tar.gz", [gzip(&plain), padding.clone()].concat()),
        ("padded-inside.tar.gz", gzip(&[plain.clone(), padding].concat())),
        ("jupyter.tar.gz", with_copy("Toy/.ipynb_checkpoints/Toy-checkpoint.info")),
        ("history.tar.gz", with_copy(".history/Toy.info")),
        ("backup.tar.gz", with_copy("Toy/old/Toy_0000.dat")),
        ("copy.tar.gz", with_copy("Toy/Toy copy.info")),
        ("home.tar.gz", archive(&[(".local/Toy.info", &info), (".local/Toy_0000.dat", &member)])),
    ] {
        sandbox.write(name, bytes);
        run(&sandbox, &format!("install {name} --to from-{name}")).expect(0);
        assert!(sandbox.snapshot(&format!("from-{name}/Toy")) == sandbox.snapshot("grids/Toy"));
    }
    let eval = |set| run(&sandbox, &format!("eval {set} --x 0.1 --q 10")).expect(0).stdout;
    assert_eq!([eval("Toy.zip"), eval("Toy.tar")], [eval("grids/Toy"), eval("grids/Toy")]);
    sandbox.write("Toy.tar.gz.1", gzip(&plain));
    run(&sandbox, "compare Toy.tar.gz.1 grids/Toy --tolerance 0").expect(0);
}

#[test]
fn an_archive_writes_nothing_outside_its_folder() {
    let sandbox = Sandbox::generated(TOY);
    let absolute = sandbox.path("a/Toy_0000.dat");
    sandbox.write(
        "Toy.tar.gz",
        archive(&[
            ("up", ""),
            ("up/Toy.info", &sandbox.read(INFO)),
            ("../../other.dat", "text"),
            ("Toy/._Toy.info", "from macOS"),
            (absolute.to_str().unwrap(), &sandbox.read(MEMBER)),
        ]),
    );
    run(&sandbox, "compare Toy.tar.gz grids/Toy --tolerance 0").expect(0);
}

#[test]
fn a_bad_archive_is_refused_by_its_own_name() {
    let sandbox = Sandbox::generated(TOY);
    let (info, member) = (sandbox.read(INFO), sandbox.read(MEMBER));
    let with_member = |text| archive(&[("Toy/Toy.info", &info), ("Toy/Toy_0000.dat", text)]);
    let good = with_member(&member);
    let mut bad_checksum = good.clone();
    bad_checksum[good.len() - 6] ^= 1;
    let zipped = zip(&[("Toy/Toy.info", &info), ("Toy/Toy_0000.dat", &member)]);
    let mut bad_zip = zipped.clone();
    bad_zip[zipped.len() / 2] ^= 1;
    let long_name = header("long", EntryType::GNULongName, 1 << 30);
    for (bytes, phrase) in [
        (gzip(header("big.dat", EntryType::Regular, 5 << 30).as_bytes()), "limit of 4 GiB"),
        (gzip(&[&long_name.as_bytes()[..], &[b'a'; 2 << 20]].concat()), "part of no file"),
        (good[..good.len() / 2].to_vec(), "cannot be unpacked"),
        (bad_checksum, "checksum"),
        (b"<html>Not found</html>".to_vec(), "it is a web page"),
        (b"\xfd7zXZ\0".to_vec(), "compressed with xz"),
        (zipped[..zipped.len() / 2].to_vec(), "cannot be unpacked"),
        (bad_zip, "cannot be unpacked"),
        (tar(&[("Toy.info", &info), ("Toy_0000.dat", &member)])[..20_000].to_vec(), "truncated"),
        (archive(&[("Toy/Toy.info", &info), ("Toy/.old/Toy_0000.dat", &member)]), "is missing"),
        (with_member(""), "Toy_0000.dat is a link"),
        (with_member(&member[..member.len() / 2]), "Toy.tar.gz/Toy_0000.dat:"),
        (archive(&[("Toy/Toy.info", &info)]), "Toy.tar.gz/Toy_0000.dat: this member is missing"),
        (archive(&[("a/Toy.info", &info), ("b/Toy.info", &info)]), "twice"),
        (archive(&[("A.info", &info), ("B.info", &info)]), "2 .info files"),
    ] {
        sandbox.write("Toy.tar.gz", bytes);
        run(&sandbox, "install Toy.tar.gz --to data").expect(2).says(&["Toy.tar.gz", phrase]);
        run(&sandbox, "validate Toy.tar.gz").expect(1).says(&[phrase]);
    }
}
