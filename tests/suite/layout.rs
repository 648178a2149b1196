//! The imports run as docs/architecture.md says.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::project;

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => {
            Vec::from_iter(path.extension().is_some_and(|end| end == "rs").then(|| path.into()))
        }
    }
}

/// A file without its comments.
fn code(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The words in backticks, without a final slash.
fn quoted(cell: &str) -> Vec<&str> {
    cell.split('`').skip(1).step_by(2).map(|word| word.trim_end_matches('/')).collect()
}

#[test]
fn each_folder_uses_what_the_table_says_and_only_folders_below_it() {
    let manual = fs::read_to_string(project("docs/architecture.md")).unwrap();
    let table = manual.lines().skip_while(|line| !line.contains("| Uses |")).skip(2);
    let rows: Vec<Vec<_>> =
        table.take_while(|line| !line.is_empty()).map(|line| line.split('|').collect()).collect();
    let folders: Vec<_> = rows.iter().map(|cells| quoted(cells[1])[0]).collect();

    for path in sources(&project("src")) {
        let name = path.strip_prefix(project("src")).unwrap().iter().next().unwrap();
        let name = Path::new(name).file_stem().unwrap().to_str().unwrap();
        assert!(
            folders.contains(&name) || ["lib", "main"].contains(&name),
            "{name} is not in the table"
        );
    }
    // The command is a crate of its own, which sees only the public interface.
    for (place, (folder, cells)) in folders.iter().zip(&rows).enumerate().skip(1) {
        let mut files = sources(&project(&format!("src/{folder}")));
        files.extend(Some(project(&format!("src/{folder}.rs"))).filter(|path| path.exists()));
        let code: String = files.iter().map(|path| code(path)).collect();
        let first_word =
            |path: &str| path.split(|c: char| !c.is_alphanumeric()).next().unwrap().to_owned();
        let mut used: Vec<_> =
            code.split("crate::").skip(1).map(first_word).filter(|own| own != folder).collect();
        used.sort_by_key(|own| folders.iter().position(|folder| folder == own));
        used.dedup();
        assert_eq!(used, quoted(cells[3]), "{folder}");
        assert!(used.iter().all(|own| folders[place..].contains(&own.as_str())), "{folder}");
    }
}

#[test]
fn physics_names_no_key_and_the_library_no_flag() {
    for path in sources(&project("src")).iter().filter(|path| !path.starts_with(project("src/cli")))
    {
        let is_physics = ["evolution", "qcd", "numerics"]
            .iter()
            .any(|own| path.starts_with(project("src").join(own)));
        let code = code(path);
        for text in code.split('"').skip(1).step_by(2) {
            let has = |parts: &[&str]| parts.iter().any(|part| text.contains(part));
            assert!(
                !has(&["--force", "--to ", "--json", "--x ", "--q "]),
                "{}: {text}",
                path.display()
            );
            assert!(
                !(is_physics && has(&["theory.", "input.", "mesh."])),
                "{}: {text}",
                path.display()
            );
        }
    }
}
