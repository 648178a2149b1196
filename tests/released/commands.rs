//! The released commands, flags, configs and JSON.

use std::fs;
use std::mem::discriminant;
use std::path::PathBuf;
use std::process::Command;

use partongrid::Config;
use serde_json::Value;

use crate::{FIRST, Release, SECOND};

/// All files in a directory and below it.
fn files(directory: PathBuf) -> Vec<PathBuf> {
    let entries = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(path) } else { vec![path] }).collect()
}

fn json(path: PathBuf) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// The first key of `old` that `new` lacks or has with another type. Lists may have grown, and
/// their named items are matched by name.
fn loss(old: &Value, new: &Value) -> Option<String> {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(key, old)| {
            let lost = new.get(key).map_or(Some(" is gone".into()), |new| loss(old, new));
            lost.map(|lost| format!(".{key}{lost}"))
        }),
        // Which details there are is no promise, but that they are text is.
        (Value::Array(old), Value::Array(new)) if old.iter().all(Value::is_string) => {
            new.iter().find_map(|new| loss(old.first()?, new))
        }
        (Value::Array(old), Value::Array(new)) => old.iter().find_map(|old| {
            let namesakes = new.iter().filter(|new| new["name"] == old["name"]);
            let closest = namesakes.map(|new| loss(old, new)).min();
            closest
                .unwrap_or(Some(" is gone".into()))
                .map(|lost| format!("[{}]{lost}", old["name"]))
        }),
        _ => (discriminant(old) != discriminant(new) || (old.is_u64() && !new.is_u64()))
            .then(|| format!(" was {old} and is {new}")),
    }
}

fn check_commands_and_json(release: Release) {
    let scratch = tempfile::tempdir().unwrap();
    let copy_of =
        |file: &PathBuf| scratch.path().join(file.strip_prefix(release.path("")).unwrap());
    fs::create_dir(scratch.path().join("data")).unwrap();
    for file in [files(release.path("configs")), files(release.path("sets"))].concat() {
        fs::create_dir_all(copy_of(&file).parent().unwrap()).unwrap();
        fs::copy(&file, copy_of(&file)).unwrap();
    }
    let commands = fs::read_to_string(release.path("commands.txt")).unwrap();
    for line in commands.lines().filter(|line| !line.starts_with('#')) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_partongrid"));
        command.current_dir(&scratch).env("LHAPDF_DATA_PATH", "data::").args(line.split(' '));
        let output = command.output().unwrap();
        let said = [output.stdout, output.stderr].concat();
        assert!(output.status.success(), "{line}\n{}", String::from_utf8_lossy(&said));
    }
    for file in files(release.path("json")) {
        assert_eq!(loss(&json(file.clone()), &json(copy_of(&file))), None, "{}", file.display());
    }
}

#[test]
fn first_commands_succeed_and_their_json_keeps_every_key() {
    check_commands_and_json(FIRST);
}

#[test]
fn second_commands_succeed_and_their_json_keeps_every_key() {
    check_commands_and_json(SECOND);
}

#[test]
fn a_lost_key_and_a_changed_type_would_show() {
    let old = json(FIRST.path("json/run.json"));
    let (mut without, mut retyped) = (old.clone(), old.clone());
    without["checks"][1].as_object_mut().unwrap().remove("status");
    retyped["sets"][0]["members"] = "3".into();
    assert_eq!(loss(&old, &without).unwrap(), r#".checks["knots"].status is gone"#);
    assert!(loss(&old, &retyped).unwrap().contains("members was 3"));
}

#[test]
fn configs_open() {
    let mut configs = [FIRST, SECOND].map(|release| files(release.path("configs"))).concat();
    configs.retain(|path| path.extension().unwrap() == "yaml");
    assert_eq!(configs.len(), 31);
    for path in configs {
        let config = Config::load(&path).unwrap_or_else(|error| panic!("{error}"));
        config.evolution(config.members() - 1).unwrap();
    }
}
