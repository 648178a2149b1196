//! A scratch directory to run the command in, and small helpers.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use partongrid::{Config, Evolution, Flavour, Partons};
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_partongrid");

/// A command without LHAPDF, which [`Sandbox::run`] then runs in place of [`BINARY`].
fn plain_binary() -> Option<String> {
    std::env::var("PARTONGRID_PLAIN").ok()
}

/// Whether the command of [`Sandbox::run`] has LHAPDF.
pub fn has_lhapdf() -> bool {
    cfg!(feature = "lhapdf") && plain_binary().is_none()
}

/// A proton that is quick to generate. Tests change it with `replace` and by appending.
pub const TOY: &str = "\
name: Toy
theory:
  order: lo
  alphas: {value: 0.35, q: 1.3}
  masses: {charm: 1.5, bottom: 4.5}
mesh: {x: {min: 1.0e-6}, q: {max: 1000}}
input:
  q: 1.3
  formulas:
    g: 1.7 * x^-0.1 * (1-x)^5
    dbar: 0.1939875 * x^-0.1 * (1-x)^6
    ubar: (1-x) * dbar
    u: 5.1072 * x^0.8 * (1-x)^3 + ubar
    d: 3.06432 * x^0.8 * (1-x)^4 + dbar
    s: 0.2 * (ubar + dbar)
    sbar: s
";
pub const TOY_MESH: &str = "mesh: {x: {min: 1.0e-6}, q: {max: 1000}}";
pub const INFO: &str = "grids/Toy/Toy.info";
pub const MEMBER: &str = "grids/Toy/Toy_0000.dat";

/// As `str::replace`, but the text has to be there.
#[track_caller]
pub fn with(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "`{old}` is not in the text");
    text.replace(old, new)
}

/// The toy with `count` members, on a coarse mesh.
pub fn toy_members(count: usize) -> String {
    let variations: Vec<_> =
        (1..count).map(|member| format!("{{n: {}}}", 5.0 + 0.01 * member as f64)).collect();
    let coarse = with(TOY, TOY_MESH, "mesh: {x: {min: 1.0e-6}, q: {max: 1000}, tolerance: 0.02}");
    with(&coarse, "(1-x)^5", "(1-x)^n")
        + &format!("  parameters: {{n: 5}}\n  variations: [{}]\n", variations.join(", "))
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn evolution(yaml: &str) -> Evolution {
    Config::from_yaml(yaml, "test.yaml").unwrap().evolution(0).unwrap()
}

/// Why a config is refused.
#[track_caller]
pub fn refusal(yaml: &str) -> String {
    Config::from_yaml(yaml, "test.yaml").unwrap_err().to_string()
}

pub fn all_flavours() -> impl Iterator<Item = Flavour> {
    (-6..=6).filter_map(Flavour::from_pdg)
}

/// The project's measure of error, written out again so that the tests do not share it.
pub fn error(found: &Partons, truth: &Partons) -> f64 {
    let floor = 1e-3 * truth.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
    let errors = truth.iter().map(|(f, value)| (found[f] - value).abs() / value.abs().max(floor));
    errors.max_by(f64::total_cmp).unwrap()
}

/// Fails unless the worst of `errors` keeps the manual's `promise` with a margin of two. Run with
/// `--nocapture` to see it.
#[track_caller]
pub fn assert_keeps(promise: f64, errors: impl IntoIterator<Item = f64>, what: impl Display) {
    let worst = errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap();
    println!("{what}: {worst:.1e}, where {promise:e} is promised");
    assert!(2.0 * worst <= promise, "{what}: {worst:e} leaves no margin of two to {promise:e}");
}

/// The column names and rows of a CSV file of numbers.
pub fn csv(text: &str) -> (Vec<&str>, Vec<Vec<f64>>) {
    let mut lines = text.lines().filter(|line| !line.starts_with('#'));
    let header = lines.next().unwrap().split(',').collect();
    (
        header,
        lines.map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect(),
    )
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `toy.yaml` holding `yaml`, and its set generated.
    #[track_caller]
    pub fn generated(yaml: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("toy.yaml", yaml);
        sandbox.run("generate toy.yaml").expect(0);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        self.write(name, with(&self.read(name), old, new));
    }

    /// Rewrites every value of a member; `change` gets its x knot, Q knot, PDG code and value.
    pub fn change_values(&self, name: &str, change: impl Fn(f64, f64, i32, f64) -> f64) {
        let numbers =
            |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>();
        let text = self.read(name);
        let mut blocks: Vec<_> = text.split_terminator("---\n").map(String::from).collect();
        for block in &mut blocks[1..] {
            let mut lines: Vec<_> = block.lines().map(String::from).collect();
            let [xs, qs, codes] = [0, 1, 2].map(|line| numbers(&lines[line]));
            for (row, line) in lines[3..].iter_mut().enumerate() {
                let values = numbers(line).into_iter().zip(&codes);
                let changed = values.map(|(value, &code)| {
                    change(xs[row / qs.len()], qs[row % qs.len()], code as i32, value)
                });
                *line = changed.map(|value| format!("{value:e}")).collect::<Vec<_>>().join(" ");
            }
            *block = lines.join("\n") + "\n";
        }
        self.write(name, blocks.join("---\n") + "---\n");
    }

    /// The keys of an `.info` file or of a member's header.
    pub fn keys(&self, name: &str) -> serde_yaml::Value {
        serde_yaml::from_str(self.read(name).split("---\n").next().unwrap()).unwrap()
    }

    /// Every file under a directory, hidden ones too, with its content.
    pub fn snapshot(&self, name: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let (mut files, mut pending) = (BTreeMap::new(), vec![self.path(name)]);
        while let Some(path) = pending.pop() {
            pending.extend(
                fs::read_dir(&path).into_iter().flatten().map(|entry| entry.unwrap().path()),
            );
            files.insert(
                path.strip_prefix(self.path(name)).unwrap().into(),
                fs::read(&path).unwrap_or_default(),
            );
        }
        files
    }

    /// A program in the sandbox, where LHAPDF's search path is the directory `data` alone.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("LD_LIBRARY_PATH");
        command.env("LHAPDF_DATA_PATH", format!("{}::", self.path("data").display()));
        command
    }

    /// Runs partongrid with arguments that are separated by blanks.
    pub fn run(&self, arguments: &str) -> Output {
        let binary = plain_binary().unwrap_or_else(|| BINARY.into());
        Output::of(self.command(&binary).args(arguments.split(' ')))
    }
}

#[derive(Debug)]
pub struct Output {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Checks that each phrase is on one of the two streams.
    #[track_caller]
    pub fn says(self, phrases: &[&str]) -> Self {
        let all = format!("{}{}", self.stdout, self.stderr);
        phrases
            .iter()
            .for_each(|phrase| assert!(all.contains(phrase), "`{phrase}` is not in\n{all}"));
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// One check of a `--json` report.
    #[track_caller]
    pub fn check(&self, name: &str) -> Value {
        self.json()["checks"]
            .as_array()
            .unwrap()
            .iter()
            .find(|check| check["name"] == name)
            .unwrap()
            .clone()
    }

    /// The messages of a `--json` report's warnings, but for those of negative values.
    pub fn warnings(&self) -> Vec<String> {
        let warnings = self.json()["warnings"].as_array().unwrap().clone();
        let others = warnings.iter().filter(|warning| warning["check"] != "negative");
        others.map(|warning| warning["message"].as_str().unwrap().into()).collect()
    }

    /// Checks that a `--json` report has a warning with this phrase under that check.
    #[track_caller]
    pub fn warns(self, check: &str, phrase: &str) -> Self {
        let warnings = self.json()["warnings"].as_array().unwrap().clone();
        let is_it = |own: &Value| {
            own["check"] == check && own["message"].as_str().unwrap().contains(phrase)
        };
        assert!(warnings.iter().any(is_it), "`{phrase}` is not under {check} in {warnings:#?}");
        self
    }

    /// The names of the failed checks of a `--json` report.
    pub fn failed(&self) -> Vec<String> {
        let checks = self.json()["checks"].as_array().unwrap().clone();
        checks
            .iter()
            .filter(|check| check["status"] == "fail")
            .map(|check| check["name"].as_str().unwrap().into())
            .collect()
    }
}
