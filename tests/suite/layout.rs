//! The imports run as docs/architecture.md says.

use std::collections::{BTreeMap, BTreeSet};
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

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The names that follow `prefix` in any path: `a` in `prefix::a::b`, and both in `prefix::{a, c::d}`.
fn names_after<'a>(prefix: &str, code: &'a str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (start, _) in code.match_indices(prefix).filter(|(start, _)| !code[..*start].ends_with(':'))
    {
        let (rest, mut depth) = (&code[start + prefix.len()..], 0);
        if !rest.starts_with('{') {
            names.extend(words(rest).next());
            continue;
        }
        for (i, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            if depth == 0 {
                break;
            } else if depth == 1 && "{,".contains(c) && !rest[i + 1..].trim_start().starts_with('}')
            {
                names.extend(words(&rest[i..]).next());
            }
        }
    }
    names
}

/// By file or subfolder of `folder`, the others that it names outside its tests. `mod` stands for
/// what `mod.rs` itself defines.
fn imports(folder: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let stem = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let product =
        |path: &Path| code(path).split("#[cfg(test)]\nmod tests").next().unwrap().to_owned();
    let parts = fs::read_dir(folder).unwrap().map(|entry| stem(&entry.unwrap().path()));
    let mut imports: BTreeMap<_, _> = parts.map(|part| (part, BTreeSet::new())).collect();

    let (root, mut homes) = (product(&folder.join("mod.rs")), BTreeMap::new());
    for statement in root.split(';') {
        let mut named = words(statement).filter(|word| !["pub", "crate", "super"].contains(word));
        let is_export = statement.trim_start().starts_with("pub") && named.next() == Some("use");
        let parts =
            imports.keys().filter(|part| !names_after(&format!("{part}::"), statement).is_empty());
        for part in Vec::from_iter(parts.cloned()) {
            if is_export {
                homes.extend(named.by_ref().map(|name| (name, part.clone())));
            } else {
                imports.get_mut("mod").unwrap().insert(part);
            }
        }
    }
    let module = folder.strip_prefix(project("src")).unwrap().to_str().unwrap().replace('/', "::");
    for path in sources(folder).iter().filter(|path| stem(path) != "tests") {
        let inside = path.strip_prefix(folder).unwrap();
        let (own, code) = (stem(inside.iter().next().unwrap().as_ref()), product(path));
        let depth = inside.iter().count() - usize::from(stem(path) == "mod");
        let prefixes = [format!("crate::{module}::"), "super::".repeat(depth)];
        let names =
            prefixes.iter().filter(|_| depth > 0).flat_map(|prefix| names_after(prefix, &code));
        let home = |name: &str| match homes.get(name) {
            _ if imports.contains_key(name) => name.to_owned(),
            Some(home) => home.clone(),
            None => "mod".to_owned(),
        };
        let used: Vec<_> =
            names.filter(|&name| name != "super").map(home).filter(|other| *other != own).collect();
        imports.get_mut(&own).unwrap().extend(used);
    }
    imports
}

/// What remains when the files that import no other, or that none imports, are taken away in turn.
fn circles(mut imports: BTreeMap<String, BTreeSet<String>>) -> BTreeMap<String, BTreeSet<String>> {
    loop {
        let before = imports.clone();
        imports.retain(|own, used| {
            used.retain(|other| before.contains_key(other));
            !used.is_empty() && before.values().any(|by_other| by_other.contains(own))
        });
        if imports == before {
            return imports;
        }
    }
}

#[test]
fn the_files_of_a_folder_import_each_other_in_no_circle() {
    let roots = sources(&project("src")).into_iter().filter(|path| path.ends_with("mod.rs"));
    let found = roots.map(|root| (circles(imports(root.parent().unwrap())), root));
    let found: Vec<_> = found.filter(|(circles, _)| !circles.is_empty()).collect();
    assert!(found.is_empty(), "{found:?}");
    // One import the wrong way is found.
    let mut imports = imports(&project("src/evolution"));
    imports.get_mut("span").unwrap().insert("solution".into());
    assert!(circles(imports).contains_key("span"));
}

/// A comparison would let a new kind pass in silence, where a match or a property asks for a decision.
#[test]
fn no_code_compares_a_kind_with_one_by_name() {
    let paths = ["src", "python/src"].map(|root| sources(&project(root))).concat();
    for path in paths.iter().filter(|path| !path.ends_with("tests.rs")) {
        let code = code(path).replace("Some(", "");
        for name in ["Kind", "Content"] {
            for (start, found) in code.match_indices(&format!("= {name}::")) {
                let is_named = code[start + found.len()..].starts_with(char::is_uppercase);
                let is_variant = !code[start + found.len()..].starts_with("Evolved(theory.kind)");
                let is_compared = code[..start].ends_with(['=', '!']);
                assert!(!(is_compared && is_named && is_variant), "{}", path.display());
            }
        }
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
