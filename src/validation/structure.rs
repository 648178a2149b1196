//! Whether a set's files and keys are what LHAPDF and the generators need.

use crate::base::error::Result;
use crate::base::members::{self, Progress};
use crate::numerics::interpolation::MIN_KNOTS;
use crate::plan::error_type_misfit;
use crate::report::{Check, Status};
use crate::sets::{Member, PdfSet, Reader, Source};

const MAX_LISTED: usize = 10;

#[derive(Default)]
pub(super) struct Structure {
    faults: Vec<String>,
    warnings: Vec<String>,
    /// Whether a member does not parse, so that no value can be checked.
    pub unreadable: bool,
    /// Whether LHAPDF would refuse, misread or crash on the set.
    pub unfit_for_lhapdf: bool,
}

impl Structure {
    /// Inspects a set and hands it to `reader`, or to the built-in one if LHAPDF cannot have it.
    pub fn open<'a>(
        set: &'a PdfSet,
        reader: &Reader,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<(Self, Source<'a>)> {
        let mut structure = Self::inspect(set, progress)?;
        if !structure.unfit_for_lhapdf {
            let source = reader.open(set, true)?;
            match source.load(0) {
                Ok(_) => return Ok((structure, source)),
                Err(refusal) => structure.add_fault(refusal.to_string()),
            }
            structure.unfit_for_lhapdf = true;
        }
        Ok((structure, reader.open(set, false)?))
    }

    fn inspect(set: &PdfSet, progress: &(dyn Fn(Progress) + Sync)) -> Result<Self> {
        let mut all = Self::default();
        all.inspect_set(set);
        let members = members::map(set.members(), "reading", progress, |index| {
            let mut own = Self::default();
            if let Err(error) =
                set.member(index).and_then(|member| own.inspect_member(set, index, &member))
            {
                own.faults.push(error.to_string());
                (own.unreadable, own.unfit_for_lhapdf) = (true, true);
            }
            Ok(own)
        })?;
        for own in members {
            all.faults.extend(own.faults);
            all.warnings.extend(own.warnings);
            all.unreadable |= own.unreadable;
            all.unfit_for_lhapdf |= own.unfit_for_lhapdf;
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
        let check = match listed(&self.faults).split_first() {
            Some((first, rest)) => {
                Check::new("structure", Status::Fail, first).with_details(rest.to_vec())
            }
            None => Check::new(
                "structure",
                Status::Pass,
                format!("{members} member{} read", if members == 1 { "" } else { "s" }),
            ),
        };
        check.with_warnings(listed(&self.warnings))
    }

    /// The first fault of a set that LHAPDF cannot be given.
    pub fn obstacle(&self) -> Option<&str> {
        self.faults.first().filter(|_| self.unfit_for_lhapdf).map(String::as_str)
    }

    pub fn add_fault(&mut self, fault: String) {
        self.faults.push(fault);
    }

    pub fn note(&mut self, is_fault: bool, finding: String) {
        if is_fault { &mut self.faults } else { &mut self.warnings }.push(finding);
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
        if set.has_uncounted_members() {
            self.add_fault(format!(
                "{at}: NumMembers is {}, but there are more member files",
                set.members()
            ));
        }
        if let Some(key) = info.repeated_key() {
            self.note(
                info.is_generated(),
                format!("{at}: {key} is given twice, which NeoPDF refuses"),
            );
        }
        if let Some(problem) =
            info.text("ErrorType").and_then(|kind| error_type_misfit(&kind, set.members()))
        {
            self.add_fault(format!("{at}: ErrorType {problem}"));
        }
        for key in ["Flavors", "AlphaS_Qs", "AlphaS_Vals"]
            .into_iter()
            .filter(|key| info.has_block_list(key))
        {
            self.add_fault(format!("{at}: LHAPDF reads {key} only in the form [a, b, c]"));
            self.unfit_for_lhapdf = true;
        }
    }

    fn inspect_member(&mut self, set: &PdfSet, index: usize, member: &Member) -> Result<()> {
        let (path, metadata) = (set.member_path(index), &member.metadata);
        let (at, is_set, is_ours) =
            (path.display(), set.has_lhapdf_layout(), metadata.is_generated());
        for quirk in &member.quirks {
            let consequence =
                if quirk.breaks_lhapdf() { ", so LHAPDF refuses or misreads it" } else { "" };
            self.note(
                is_set && quirk.breaks_lhapdf(),
                format!("{at} {}{consequence}", quirk.describe()),
            );
            self.unfit_for_lhapdf |= quirk.breaks_lhapdf();
        }
        let mesh = &member.grid.mesh;
        if member.grid.x.max() < 1.0 {
            self.note(
                is_ours,
                format!(
                    "{at}: the x knots end at {}, and LHAPDF throws above that",
                    member.grid.x.max()
                ),
            );
        }
        if mesh.subgrids.iter().any(|qs| qs.len() < MIN_KNOTS) {
            self.note(
                is_ours,
                format!(
                    "{at}: a subgrid has fewer than {MIN_KNOTS} Q knots, which some readers refuse"
                ),
            );
        }
        if let Some(pair) = mesh.subgrids.windows(2).find(|pair| pair[0].last() != pair[1].first())
        {
            self.add_fault(format!(
                "{at}: the subgrid from Q = {} does not start where the one before ends",
                pair[1][0]
            ));
        }
        if !is_set {
            return Ok(());
        }
        for key in ["Format", "PdfType"].into_iter().filter(|key| metadata.own(key).is_none()) {
            self.note(key == "Format" || is_ours, format!("{at}: the header lacks {key}"));
            self.unfit_for_lhapdf |= key == "Format";
        }
        self.inspect_keys(&set.info().path().display().to_string(), member)
    }
}
