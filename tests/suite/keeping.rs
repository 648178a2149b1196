//! Only what partongrid wrote is removed or replaced, and an error or a signal leaves nothing behind.

use std::fs;
use std::os::unix::fs::{PermissionsExt, lchown, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Stdio};
use std::time::Duration;

use partongrid::{Config, ConfigBuilder, GenerateOptions, Progress, generate};
use rustix::process::{Pid, Signal, geteuid, kill_process};

use crate::support::{BINARY, INFO, Output, Sandbox, TOY, toy_members, with};

const NOBODY: u32 = 65534;

/// Expects exit status 2, and that no file has changed.
#[track_caller]
fn refused(sandbox: &Sandbox, run: impl FnOnce() -> Output, phrase: &str) {
    let before = sandbox.snapshot("");
    run().expect(2).says(&[phrase]);
    assert!(sandbox.snapshot("") == before);
}

fn shell(sandbox: &Sandbox, script: &str) -> Output {
    Output::of(sandbox.command("sh").args(["-c", script]).env("PARTONGRID", BINARY))
}

#[test]
fn a_file_that_is_no_report_of_ours_stays() {
    let sandbox = Sandbox::generated(TOY);
    let report = sandbox.run("validate grids/Toy --json").expect(0).stdout;
    for (name, text) in [
        ("notes.txt", "mine".into()),
        ("other.json", "{\n  \"program\": \"other\"\n}\n".into()),
        ("index.html", "<!DOCTYPE html>\n<html>made with partongrid\n</html>\n".into()),
        ("annotated.json", format!("{report}my remarks\n")),
        ("history.json", report.repeat(2)),
    ] {
        sandbox.write(name, text);
        refused(
            &sandbox,
            || sandbox.run(&format!("run missing.yaml --json {name}")),
            "missing.yaml",
        );
        for command in [
            "run toy.yaml --force --junit",
            "validate grids/Toy --report",
            "compare grids/Toy grids/Toy --json",
            "inspect grids/Toy --json",
        ] {
            refused(&sandbox, || sandbox.run(&format!("{command} {name}")), "not a report");
        }
    }
}

#[test]
fn reports_of_every_kind_and_empty_files_are_replaced() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.write("a", "");
    symlink("behind", sandbox.path("b")).unwrap();
    for command in [
        "run toy.yaml --json a --junit b --report c",
        "compare grids/Toy grids/Toy --json b --junit c --report a",
        "inspect grids/Toy --json c --report b",
        "validate grids/Toy --json b --junit c",
    ] {
        sandbox.run(command).expect(0);
    }
    assert!(sandbox.path("b").is_symlink() && sandbox.read("behind").contains("\"validate\""));

    let copy = sandbox.read("c");
    fs::hard_link(sandbox.path("c"), sandbox.path("copy")).unwrap();
    sandbox.run("validate grids/Toy --json c").expect(0);
    assert_eq!(sandbox.read("copy"), copy);
}

#[test]
fn a_report_joins_the_log_that_output_goes_to() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.write("log", "earlier\n");
    shell(
        &sandbox,
        "\"$PARTONGRID\" validate grids/Toy --quiet --json /dev/stdout --junit /dev/null >> log",
    )
    .expect(0);
    assert!(sandbox.read("log").starts_with("earlier\n{\n"));
}

#[test]
fn a_report_may_not_be_an_input_however_the_config_spells_it() {
    let sandbox = Sandbox::new();
    // Empty files could be replaced, were they no inputs.
    sandbox.write("fits/fit.csv", "");
    sandbox.write("rows.json", "");
    let start = TOY.split_once("  formulas:").unwrap().0;
    for table in ["table:\n    fit.csv", "table: \"fi\\x74.csv\"", "table: >-\n    ../fits/fit.csv"]
    {
        sandbox.write("fits/a.yaml", format!("{start}  {table}\n  variations: ../rows.json\n"));
        for report in ["fits/fit.csv", "rows.json", "new/../rows.json"] {
            refused(
                &sandbox,
                || sandbox.run(&format!("run fits/a.yaml --report {report}")),
                "this job uses",
            );
        }
    }
}

#[test]
fn a_report_may_not_lie_in_a_set() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.run("install grids/Toy --to data").expect(0);
    sandbox.write("again.yaml", "name: Again\ninput: {set: Toy}\n");
    symlink("out/Toy", sandbox.path("link")).unwrap();
    for arguments in [
        "run toy.yaml -o out --json out/Toy/Toy.info",
        "run toy.yaml -o out --json out/x/../Toy/r.json",
        "run toy.yaml -o out --json link/Toy.info",
        "run toy.yaml -o out --json out",
        "run toy.yaml --force --json grids/Toy/Toy.info",
        "run again.yaml --json data/Toy/Toy_0001.dat",
        "validate Toy/0 --json data/Toy/Toy_0001.dat",
    ] {
        refused(&sandbox, || sandbox.run(arguments), "this job uses");
    }
}

#[test]
fn a_config_tells_its_files_without_opening_them_and_is_read_once() {
    let sandbox = Sandbox::generated(TOY);
    sandbox.write("broken/broken.info", "[");
    let yaml = "name: A\ninput: {table: absent.csv, variations: rows.csv}\nvalidation: {reference: broken}";
    sandbox.write("a.yaml", yaml);
    let config = ConfigBuilder::load(sandbox.path("a.yaml")).unwrap();
    let files = ["a.yaml", "absent.csv", "rows.csv", "broken"].map(|name| sandbox.path(name));
    assert_eq!((config.name().unwrap(), config.files().unwrap()), ("A".into(), files.into()));
    shell(&sandbox, "cat toy.yaml | \"$PARTONGRID\" run /dev/stdin --json r.json").expect(0);
}

/// Root may write anywhere, so in its place this runs a copy of the command as `nobody`.
fn as_user(sandbox: &Sandbox, arguments: &str) -> Output {
    if !geteuid().is_root() {
        return sandbox.run(arguments);
    }
    let mut command = sandbox.command(sandbox.path("partongrid").to_str().unwrap());
    Output::of(command.args(arguments.split(' ')).uid(NOBODY).gid(NOBODY))
}

/// The user's own `grids/Toy` and `data/Toy`, with a config that would change them. None, with a
/// remark, if `nobody` cannot run the command.
fn users_sets() -> Option<Sandbox> {
    let sandbox = Sandbox::generated(&format!("{TOY}set_index: 5000\n"));
    sandbox.run("install grids/Toy --to data").expect(0);
    sandbox.replace("toy.yaml", "5000", "6000");
    sandbox.run("generate toy.yaml -o new").expect(0);
    if geteuid().is_root() {
        // Another process copies it, since a file that any thread has open for writing cannot be run.
        shell(&sandbox, "cp \"$PARTONGRID\" partongrid").expect(0);
        for path in sandbox.snapshot("").keys() {
            lchown(sandbox.path("").join(path), Some(NOBODY), Some(NOBODY)).unwrap();
        }
    }
    let can_run = as_user(&sandbox, "--version").status == Some(0);
    if !can_run {
        eprintln!("skipped: only root can read the libraries of this build");
    }
    can_run.then_some(sandbox)
}

fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
    fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(mode)).unwrap();
}

#[test]
fn what_is_write_protected_stays() {
    let Some(sandbox) = users_sets() else { return };
    fs::create_dir_all(sandbox.path("forced/Toy/kept")).unwrap();
    as_user(&sandbox, "validate new/Toy --reader built-in --json r.json").expect(0);
    for (name, arguments) in [
        ("grids/Toy", "generate toy.yaml"),
        ("grids/Toy", "generate toy.yaml --force"),
        (INFO, "generate toy.yaml"),
        ("forced/Toy/kept", "generate toy.yaml -o forced --force"),
        ("data/Toy", "install new/Toy --force"),
        ("data/pdfsets.index", "install new/Toy"),
    ] {
        set_mode(&sandbox, name, 0o555);
        refused(&sandbox, || as_user(&sandbox, arguments), "write-protected");
        set_mode(&sandbox, name, 0o755);
    }
    set_mode(&sandbox, "r.json", 0o444);
    refused(
        &sandbox,
        || as_user(&sandbox, "validate new/Toy --json r.json"),
        "cannot write r.json",
    );
    as_user(&sandbox, "install new/Toy").expect(0).says(&["with ID 6000"]);
}

#[test]
fn another_users_set_stays() {
    if !geteuid().is_root() {
        return eprintln!("skipped: only root can make another user's files");
    }
    let Some(sandbox) = users_sets() else { return };
    for name in ["grids", "grids/Toy", "data", "data/Toy"] {
        lchown(sandbox.path(name), Some(0), Some(0)).unwrap();
    }
    // A shared directory, and one like /tmp with a set that anyone may write to.
    for (shared, set) in [(0o777, 0o755), (0o1777, 0o777)] {
        for (directory, arguments) in
            [("grids", "generate toy.yaml --force"), ("data", "install new/Toy --force")]
        {
            set_mode(&sandbox, directory, shared);
            set_mode(&sandbox, &format!("{directory}/Toy"), set);
            refused(&sandbox, || as_user(&sandbox, arguments), "another user's");
        }
    }
}

/// Generates the toy, and writes `name` just before the set is put in place.
fn generate_and_add(sandbox: &Sandbox, name: &str, force: bool) -> partongrid::Result<()> {
    let add = |progress: Progress| {
        if progress.stage == "finishing" {
            sandbox.write(name, "mine");
        }
    };
    let mut options = GenerateOptions::default();
    options.force = force;
    options.progress = Some(&add);
    let config = Config::from_yaml(&format!("{TOY}authors: me\n"), "toy.yaml")?;
    generate(&config, sandbox.path("grids"), &options).map(drop)
}

#[test]
fn a_file_that_is_added_while_a_job_runs_is_kept() {
    for force in [false, true] {
        for name in ["grids/Toy/notes.txt", "grids/Toy/plots/gluon.pdf"] {
            for sandbox in [Sandbox::new(), Sandbox::generated(TOY)] {
                generate_and_add(&sandbox, name, force).unwrap();
                assert_eq!(sandbox.read(name), "mine");
                assert_eq!(sandbox.keys(INFO)["Authors"], "me");
                assert_eq!(fs::read_dir(sandbox.path("grids")).unwrap().count(), 1);
            }
        }
        for name in ["grids/Toy", INFO] {
            let sandbox = Sandbox::new();
            let error = generate_and_add(&sandbox, name, force).unwrap_err();
            assert!(error.to_string().contains("while the job ran"), "{error}");
            assert_eq!(sandbox.read(name), "mine");
        }
    }
}

fn wait_for_draft(job: &mut Child, sandbox: &Sandbox, directory: &str) {
    let has_draft = || {
        let entries = fs::read_dir(sandbox.path(directory)).into_iter().flatten().flatten();
        entries.into_iter().any(|entry| entry.path().join("Toy/Toy_0001.dat").exists())
    };
    while !has_draft() {
        assert!(job.try_wait().unwrap().is_none(), "the job ended before the signal");
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn a_signal_leaves_no_draft_and_no_unpacked_archive() {
    let sandbox = Sandbox::generated(TOY);
    shell(&sandbox, "mkdir tmp && tar czf Toy.tar.gz -C grids Toy").expect(0);
    let many = with(&toy_members(5000), "{min: 1.0e-6}", "{points: 60}");
    let many = with(&many, "{max: 1000}", "{points: 20}");
    sandbox.write("many.yaml", many + "validation: {reference: Toy.tar.gz}\n");
    let before = sandbox.snapshot("");
    for (signal, directory) in
        [(Signal::INT, "grids"), (Signal::TERM, "new/grids"), (Signal::HUP, "grids")]
    {
        let mut command = sandbox.command(BINARY);
        command.args(["run", "many.yaml", "-o", directory, "--json", "r.json", "--quiet"]);
        #[expect(unsafe_code, reason = "tests that run in the background inherit ignored signals")]
        // SAFETY: `signal` may be called between fork and exec.
        unsafe {
            command.pre_exec(move || {
                libc::signal(signal.as_raw(), libc::SIG_DFL);
                Ok(())
            })
        };
        let mut job =
            command.env("TMPDIR", sandbox.path("tmp")).stderr(Stdio::piped()).spawn().unwrap();
        wait_for_draft(&mut job, &sandbox, directory);
        assert!(sandbox.snapshot("tmp").keys().any(|path| path.ends_with("Toy.info")));
        kill_process(Pid::from_child(&job), signal).unwrap();
        let ended = job.wait_with_output().unwrap();
        assert_eq!((ended.status.signal(), &*ended.stderr), (Some(signal.as_raw()), &[][..]));
        assert!(sandbox.snapshot("") == before);
    }
}

#[test]
fn an_error_leaves_no_new_directory() {
    let sandbox = Sandbox::generated(&(toy_members(3) + "set_index: 5000\n"));
    sandbox.replace("toy.yaml", "5.02", "-2");
    refused(&sandbox, || sandbox.run("run toy.yaml -o a/b --json c/r.json"), "member 2");
    sandbox.replace("grids/Toy/Toy_0002.dat", "\n0 0 ", "\n0 ");
    refused(&sandbox, || sandbox.run("install grids/Toy --to a/b"), "Toy_0002.dat");
}
