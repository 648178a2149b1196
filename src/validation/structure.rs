//! Whether a set's files and keys are what LHAPDF and the generators need.

use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::numerics::interpolation::MIN_KNOTS;
use crate::report::{Check, Status};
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
            let mut own = Self::default();
            match set.member(index) {
                Ok(member) => own.inspect_member(set, index, &member),
                Err(error) => (own.obstacles, own.unreadable) = (vec![error.to_string()], true),
            }
            Ok(own)
        })?;
        for own in members {
            all.obstacles.extend(own.obstacles);
            all.mislabelled.extend(own.mislabelled);
            all.faults.extend(own.faults);
            all.warnings.extend(own.warnings);
            all.unreadable |= own.unreadable;
        }
        Ok(all)
    }

    pub fn check(&self, members: usize) -> Check {
        let listed = |findings: &[String]| -> Vec<String> {
            let mut seen = std::collections::HashSet::new();
            let findings: Vec<_> =
                findings.iter().filter(|finding| seen.insert(*finding)).cloned().collect();
            let more = findings
                .len()
                .checked_sub(MAX_LISTED + 1)
                .map(|more| format!("and {} more", more + 1));
            findings.into_iter().take(MAX_LISTED).chain(more).collect()
        };
        let check = match listed(&[&self.obstacles[..], &self.faults].concat()).split_first() {
            Some((first, rest)) => {
                Check::new("structure", Status::Fail, first).with_details(rest.to_vec())
            }
            None => Check::new(
                "structure",
                Status::Pass,
                format!("{members} member{} read", if members == 1 { "" } else { "s" }),
            ),
        };
        check.with_warnings(listed(&[&self.mislabelled[..], &self.warnings].concat()))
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
            self.note(
                info,
                format!("{at}: NumMembers is {members}, but there are more member files"),
            );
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
            let bound = end.min(1.0);
            self.note(
                keys,
                format!("{at}: the x knots end at {end}, and LHAPDF throws above {bound}"),
            );
        }
        let subgrids = &grid.mesh.subgrids;
        if subgrids.iter().any(|qs| qs.len() < MIN_KNOTS) {
            self.note(
                keys,
                format!(
                    "{at}: a subgrid has fewer than {MIN_KNOTS} Q knots, which some readers refuse"
                ),
            );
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
