//! Whether a set's files and keys are what LHAPDF and the generators need.

use std::collections::HashSet;

use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::base::text::counted;
use crate::numerics::interpolation::MIN_KNOTS;
use crate::report::Check;
use crate::sets::{Member, Metadata, OpenSet, PdfSet, Reader, error_type_misfit};

const MAX_LISTED: usize = 10;

#[derive(Default)]
pub(crate) struct Structure {
    /// Why LHAPDF would refuse, misread or crash on the set.
    obstacles: Vec<String>,
    faults: Vec<String>,
    warnings: Vec<String>,
    /// Labels of a generated set that are not as they were written. LHAPDF still reads it
    /// rightly, so they are faults only when the set is held to a config.
    pub mislabelled: Vec<String>,
    /// Whether a member does not parse, so that no value can be checked.
    pub unreadable: bool,
}

impl Structure {
    /// Inspects a set and hands it to `reader`, or to the built-in one if LHAPDF cannot have it.
    pub fn open<'a>(
        set: &'a PdfSet,
        reader: &Reader,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<(Self, OpenSet<'a>)> {
        let mut structure = Self::inspect(set, progress)?;
        if structure.obstacles.is_empty() {
            let source = reader.open(set, true)?;
            match source.load(0) {
                Ok(_) => return Ok((structure, source)),
                Err(refusal) => structure.obstacles.push(refusal.to_string()),
            }
        }
        Ok((structure, reader.open(set, false)?))
    }

    fn inspect(set: &PdfSet, progress: &(dyn Fn(Progress) + Sync)) -> Result<Self> {
        let mut all = Self::default();
        all.inspect_set(set);
        let members = members::map(set.members(), "reading", progress, |index| {
            let mut found = Self::default();
            match set.member(index) {
                Ok(member) => found.inspect_member(set, index, &member),
                Err(error) => (found.obstacles, found.unreadable) = (vec![error.to_string()], true),
            }
            Ok(found)
        })?;
        for found in members {
            all.obstacles.extend(found.obstacles);
            all.mislabelled.extend(found.mislabelled);
            all.faults.extend(found.faults);
            all.warnings.extend(found.warnings);
            all.unreadable |= found.unreadable;
        }
        Ok(all)
    }

    pub fn check(&self, members: usize) -> Check {
        Check::of_faults("structure", &listed([&self.obstacles, &self.faults]))
            .unwrap_or_else(|| Check::pass("structure", counted(members, "member") + " read"))
            .with_warnings(listed([&self.mislabelled, &self.warnings]))
    }

    /// The first fault of a set that LHAPDF cannot be given.
    pub fn obstacle(&self) -> Option<&str> {
        self.obstacles.first().map(String::as_str)
    }

    pub fn add_fault(&mut self, fault: String) {
        self.faults.push(fault);
    }

    pub fn warn(&mut self, finding: String) {
        self.warnings.push(finding);
    }

    /// Something that LHAPDF reads rightly, but that this program would not have written.
    pub fn note(&mut self, keys: &Metadata, finding: String) {
        if keys.is_generated() { &mut self.mislabelled } else { &mut self.warnings }.push(finding);
    }

    fn inspect_set(&mut self, set: &PdfSet) {
        let Some(directory) = set.directory() else { return };
        let (info, name) = (set.info(), set.name());
        let at = info.path().display();
        self.warnings.extend(info.shortfall());
        if !set.is_archive()
            && directory.canonicalize().is_ok_and(|real| !real.ends_with(name))
            && !directory.ends_with(name)
        {
            self.add_fault(format!("{at}: LHAPDF finds the set only in a directory named {name}"));
        }
        let members = set.members();
        if set.has_uncounted_members() {
            let finding = format!("{at}: NumMembers is {members}, but there are more member files");
            self.note(info, finding);
        }
        if let Some(key) = info.repeated_key() {
            self.note(info, format!("{at}: {key} is given twice, which NeoPDF refuses"));
        }
        if let Some(problem) =
            info.text("ErrorType").and_then(|kind| error_type_misfit(&kind, members))
        {
            self.note(info, format!("{at}: ErrorType {problem}"));
        }
    }

    fn inspect_member(&mut self, set: &PdfSet, index: usize, member: &Member) {
        let (path, keys, grid) = (set.member_path(index), &member.metadata, &member.grid);
        let (at, is_set) = (path.display(), set.has_lhapdf_layout());
        // LHAPDF never sees a lone file.
        for quirk in member.quirks.iter().filter(|quirk| !is_set || !quirk.breaks_lhapdf()) {
            self.warn(quirk.in_file(&path));
        }
        let end = grid.x.max();
        if end != 1.0 {
            let problem =
                format!("the x knots end at {end}, and LHAPDF throws above {}", end.min(1.0));
            self.note(keys, format!("{at}: {problem}"));
        }
        let subgrids = &grid.mesh.subgrids;
        if subgrids.iter().any(|qs| qs.len() < MIN_KNOTS) {
            let problem = format!("a subgrid has fewer than {MIN_KNOTS} Q knots");
            self.note(keys, format!("{at}: {problem}, which some readers refuse"));
        }
        if let Some(pair) = subgrids.windows(2).find(|pair| pair[0].last() != pair[1].first()) {
            self.add_fault(format!(
                "{at}: the subgrid from Q = {} does not start where the one before ends",
                pair[1][0]
            ));
        }
        if is_set {
            self.obstacles.extend(member.obstacles());
            if keys.own("PdfType").is_none() {
                self.note(keys, format!("{at}: the header lacks PdfType"));
            }
            self.inspect_labels(&set.info().path().display().to_string(), member);
        }
    }
}

/// The first few of the different `findings`, and how many more there are.
fn listed(findings: [&[String]; 2]) -> Vec<String> {
    let (mut findings, mut seen) = (findings.concat(), HashSet::new());
    findings.retain(|finding| seen.insert(finding.clone()));
    if findings.len() > MAX_LISTED {
        findings.splice(MAX_LISTED.., [format!("and {} more", findings.len() - MAX_LISTED)]);
    }
    findings
}
