//! Time, memory and disk grow in proportion to the input, or it is refused at once.

use std::sync::Mutex;

use partongrid::{Config, GenerateOptions, Progress, generate};

use crate::support::{
    BINARY, INFO, MEMBER, Output, Sandbox, TOY, TOY_MESH, evolution, toy_members, with,
};

/// Runs with at most 1 GB of memory, a minute of processor time and 50 MB in a file.
fn capped(sandbox: &Sandbox, arguments: &str) -> Output {
    // macOS cannot limit memory.
    let caps = "ulimit -v 1000000 2>/dev/null; ulimit -t 60; ulimit -f 100000";
    let script = format!("{caps}; exec \"$0\" {arguments} --threads 2");
    Output::of(sandbox.command("sh").args(["-c", &script, BINARY]))
}

/// The toy with `count` other charm masses, some of them below the mesh.
fn charm_scan(count: usize) -> String {
    let mass =
        |place| format!("{{masses: {{charm: {}}}}}", 1.2 + 0.5 * place as f64 / count as f64);
    format!("{TOY}  variations: [{}]\n", Vec::from_iter((0..count).map(mass)).join(", "))
}

#[test]
fn many_masses_take_no_more_room_each_than_one() {
    let sandbox = Sandbox::generated(TOY);
    let alone = sandbox.read(MEMBER).len();
    sandbox.write("toy.yaml", charm_scan(100));
    capped(&sandbox, "generate toy.yaml").expect(0).says(&["101 members"]);
    let largest = sandbox.snapshot("grids").values().map(Vec::len).max().unwrap();
    assert!(largest < 2 * alone, "{largest} bytes against {alone}");
}

#[test]
fn members_on_meshes_of_their_own_pass_every_check() {
    let sandbox = Sandbox::new();
    sandbox.write("toy.yaml", with(&charm_scan(18), "order: lo", "order: nnlo"));
    let output = sandbox.run("run toy.yaml --json").expect(0);
    for check in ["structure", "knots", "between_knots", "alphas"] {
        assert_eq!(output.check(check)["status"], "pass", "{check}");
    }
    assert_eq!(sandbox.read("grids/Toy/Toy_0018.dat").matches("---\n").count(), 4);
}

fn repeated(item: &str, count: usize) -> String {
    format!("[{}]", vec![item; count].join(","))
}

/// Keys whose aliases stand for a gigabyte or more.
fn alias_floods() -> [String; 3] {
    let level = |n: usize| format!("k{n}: &k{n} {}\n", repeated(&format!("*k{}", n - 1), 9));
    [
        format!("a: &a {}\nb: {}\n", repeated("1", 25_000), repeated("*a", 20_000)),
        format!("a: &a {}\nb: {}\n", "x".repeat(50_000), repeated("*a", 20_000)),
        format!("k0: &k0 1\n{}", String::from_iter((1..12).map(level))),
    ]
}

#[test]
fn aliases_that_repeat_too_much_are_refused_in_every_file() {
    let sandbox = Sandbox::generated(TOY);
    let (info, member) = (sandbox.read(INFO), sandbox.read(MEMBER));
    for keys in alias_floods() {
        sandbox.write("flood.yaml", format!("{keys}{TOY}"));
        capped(&sandbox, "generate flood.yaml").expect(2).says(&["flood.yaml:", "aliases"]);
        for (file, text) in [(INFO, &info), (MEMBER, &member)] {
            sandbox.write(file, format!("{keys}{text}"));
            capped(&sandbox, "eval grids/Toy --x 0.1 --q 10").expect(2).says(&[file, "aliases"]);
            sandbox.write(file, text);
        }
    }
}

#[test]
fn aliases_may_not_nest_without_end() {
    let sandbox = Sandbox::new();
    let level = |n: usize| format!("k{n}: &k{n} [*k{}]\n", n - 1);
    sandbox.write("deep.yaml", format!("k0: &k0 1\n{}", String::from_iter((1..50_000).map(level))));
    capped(&sandbox, "generate deep.yaml").expect(2).says(&["nested past the limit"]);
    sandbox.write("circle.yaml", "input: &a {members: *a}");
    capped(&sandbox, "generate circle.yaml").expect(2).says(&["`*a` has no `&a` before it"]);
}

#[test]
fn lists_that_would_multiply_the_work_are_refused() {
    let sandbox = Sandbox::new();
    let regions =
        |list: String| format!("validation: {{reference: mstw2008lo, tolerances: {list}}}");
    let parts = Vec::from_iter((0..100_000).map(|part| format!("p{part}: 1"))).join(",");
    for (keys, phrase) in [
        (regions(repeated("{tolerance: 1}", 100_000)), "1000 regions"),
        (regions(format!("[{{tolerance: 1, flavours: {}}}]", repeated("g", 100_000))), "100 names"),
        (format!("  variations:\n  - ? {}\n    : {{{parts}}}", "a".repeat(200_000)), "20 names"),
    ] {
        sandbox.write("toy.yaml", format!("{TOY}{keys}\n"));
        capped(&sandbox, "run toy.yaml").expect(2).says(&[phrase]);
    }
}

#[test]
fn ordinary_aliases_and_brackets_in_text_are_read() {
    let aliased = with(&with(TOY, "q: 1.3}", "q: &start 1.3}"), "  q: 1.3\n", "  q: *start\n");
    let aliased = format!("{aliased}description: '{}'\n", "[".repeat(2000));
    assert_eq!(evolution(&aliased).at(0.1, 10.0).unwrap(), evolution(TOY).at(0.1, 10.0).unwrap());
}

#[test]
fn a_set_that_the_disk_cannot_hold_is_refused_at_once() {
    let sandbox = Sandbox::new();
    let disk = rustix::fs::statvfs(sandbox.path("")).unwrap();
    if disk.f_bavail * disk.f_frsize > 1_500_000_000_000 {
        return eprintln!("skipped: this disk holds the largest set");
    }
    let mesh = "x: {points: 2000}, q: {points: 990}";
    sandbox.write("toy.yaml", with(&toy_members(10_000), "x: {min: 1.0e-6}, q: {max: 1000}", mesh));
    capped(&sandbox, "generate toy.yaml").expect(2).says(&["takes about 2.", "TB", "are free"]);
    assert!(!sandbox.path("grids").exists());
}

#[test]
fn the_longest_config_gives_a_set_that_can_be_read() {
    let comments = "# \"\n".repeat(((4 << 20) - TOY.len()) / 4);
    Sandbox::generated(&format!("{TOY}{comments}")).run("validate grids/Toy").expect(0);
}

#[test]
fn a_large_set_says_its_size_before_the_members_are_worked_on() {
    let fine = "mesh: {x: {min: 1.0e-6}, q: {max: 1000}, tolerance: 1e-4}";
    let alone = Sandbox::generated(&with(TOY, TOY_MESH, fine)).read(MEMBER).len() as f64;
    let config =
        Config::from_yaml(&with(&toy_members(4000), "0.02}", "1e-4}"), "toy.yaml").unwrap();
    let (sandbox, said) = (Sandbox::new(), Mutex::new(String::new()));
    let notice = |text: &str| *said.lock().unwrap() = text.into();
    let stop = |progress: Progress| {
        if progress.done > 0 {
            std::panic::resume_unwind(Box::new(()));
        }
    };
    let mut options = GenerateOptions::default();
    options.notice = Some(&notice);
    options.progress = Some(&stop);
    let job = std::panic::AssertUnwindSafe(|| generate(&config, sandbox.path("grids"), &options));
    let stopped = std::panic::catch_unwind(job).map(|result| result.map(drop));
    assert!(stopped.is_err(), "{stopped:?}");

    let said = said.into_inner().unwrap();
    let size = said.strip_prefix("Toy will take about ").and_then(|rest| rest.strip_suffix(" GB"));
    let gigabytes: f64 = size.expect(&said).parse().unwrap();
    assert!((gigabytes / (4000.0 * alone / 1e9) - 1.0).abs() < 0.2, "{said}; {alone} a member");
}
