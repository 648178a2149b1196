//! One-sigma uncertainties and correlations from a set's members, by LHAPDF's rules.

use std::f64::consts::SQRT_2;

use super::error_type::members_of_variation;
use super::{Core, PdfSet, error_type_misfit, split_error_type};
use crate::base::error::{Error, Result};
use crate::base::text::{counted, short};
use crate::numerics::roots::bisect;

/// What a member after the central one adds to the uncertainty.
#[derive(Clone, Copy, Debug)]
enum Role {
    /// The `number`th of a sample of `size`, counting from 1.
    Replica { number: usize, size: usize },
    /// One of a group, such as a Hessian pair, whose envelope adds in quadrature. A mirrored
    /// member counts on both sides. `weight` is its part in the group's symmetric error.
    Shift { is_mirrored: bool, ends_group: bool, weight: f64 },
}

/// How a set's members give an uncertainty: its `ErrorType` and `ErrorConfLevel`.
#[derive(Clone, Debug)]
pub struct ErrorModel {
    pub(crate) core: Core,
    /// The members of the core, which follow the central one.
    pub(crate) size: usize,
    /// The rest of the `ErrorType`, such as `+as`.
    pub(crate) variations: String,
    /// The standard deviations that a shift stands for.
    pub(crate) sigmas: f64,
    /// What the band is, for its reader.
    pub(crate) description: String,
    roles: Vec<Role>,
}

/// A value and its errors at 68 %, under the names of LHAPDF's `PDFUncertainty`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Uncertainty {
    /// The mean of the replicas, or the central member of a Hessian set.
    pub central: f64,
    /// The error upward, with any variations such as `+as` added in quadrature.
    pub errplus: f64,
    /// The size of the error downward, with those variations too.
    pub errminus: f64,
    /// The mean of `errplus` and `errminus`.
    pub errsymm: f64,
    /// The standard deviation without variations. A Hessian pair adds (F+ - F-) / 2 to it.
    pub errsymm_pdf: f64,
}

impl PdfSet {
    /// The rules for this set's uncertainty. A set whose members give none is refused.
    pub fn error_model(&self) -> Result<ErrorModel> {
        ErrorModel::of(self).map_err(|why| {
            Error::setting("set", format!("{} gives no uncertainty: {why}", self.name()))
        })
    }
}

impl ErrorModel {
    /// The model, or why the set has none.
    pub(crate) fn of(set: &PdfSet) -> std::result::Result<Self, String> {
        let level = set.info().number("ErrorConfLevel").map_err(|_| "ErrorConfLevel is no number");
        Self::of_keys(set.members(), set.info().text("ErrorType").as_deref(), level)
    }

    /// The model for so many `members` with this `ErrorType` and `ErrorConfLevel`. A `level` that
    /// could not be read matters only to eigenvectors.
    pub(crate) fn of_keys(
        members: usize,
        error_type: Option<&str>,
        level: std::result::Result<Option<f64>, &str>,
    ) -> std::result::Result<Self, String> {
        if members == 1 {
            return Err("there is only one member".into());
        }
        let stated = error_type.ok_or("the set has no ErrorType")?.to_lowercase();
        let parts: Vec<_> = stated.split('+').filter(|part| !part.is_empty()).collect();
        let error_type = parts.join("+");
        if let Some(misfit) = error_type_misfit(&error_type, members) {
            return Err(format!("the ErrorType {misfit}"));
        }
        let (word, trailing) = split_error_type(&error_type);
        let core = Core::of(word).ok_or_else(|| {
            format!("the ErrorType `{word}` is none of replicas, hessian and symmhessian")
        })?;
        let size = members - 1 - trailing;
        if size < if core == Core::SymmetricHessian { 1 } else { 2 } {
            return Err(format!("`{word}` needs more than {}", counted(size, "error member")));
        }
        let mut model = Self::of_core(core, size);
        for part in &parts[1..] {
            model.add_variation(part);
        }
        if trailing > 0 {
            model.description += &format!(", with `{}` added in quadrature", model.variations);
        }
        if core != Core::Replicas
            && let Some(level) = level?
        {
            model.rescale(level)?;
        }
        Ok(model)
    }

    /// The model of a core of `size` members, at 68 % and with no variations.
    pub(crate) fn of_core(core: Core, size: usize) -> Self {
        let description = match core {
            Core::Replicas => {
                format!("the standard deviation of {size} replicas around their mean")
            }
            Core::Hessian => {
                format!("the asymmetric error from {}", counted(size / 2, "Hessian pair"))
            }
            Core::SymmetricHessian => {
                format!("the symmetric error from {}", counted(size, "Hessian eigenvector"))
            }
        };
        let role = |number: usize| match core {
            Core::Replicas => Role::Replica { number, size },
            Core::Hessian => {
                let ends_group = number.is_multiple_of(2);
                let weight = if ends_group { -0.5 } else { 0.5 };
                Role::Shift { is_mirrored: false, ends_group, weight }
            }
            Core::SymmetricHessian => {
                Role::Shift { is_mirrored: true, ends_group: true, weight: 1.0 }
            }
        };
        let roles = (1..=size).map(role).collect();
        Self { core, size, variations: String::new(), sigmas: 1.0, description, roles }
    }

    /// `part` is one variation, or the envelope of several as in `a*b`.
    fn add_variation(&mut self, part: &str) {
        let members = |name: &str| vec![name.starts_with('$'); members_of_variation(name)];
        let mirrored: Vec<_> = part.split('*').flat_map(members).collect();
        self.roles.extend(mirrored.iter().enumerate().map(|(place, &is_mirrored)| Role::Shift {
            is_mirrored,
            ends_group: place + 1 == mirrored.len(),
            weight: 0.0,
        }));
        self.variations += &format!("+{part}");
    }

    /// Takes the shifts to be those of a Gaussian at this confidence `level`, in percent.
    fn rescale(&mut self, level: f64) -> std::result::Result<(), String> {
        if level <= 0.0 || level >= 100.0 {
            return Err(format!("ErrorConfLevel is {}, not between 0 and 100", short(level)));
        }
        self.sigmas = bisect(0.0, 8.0, |sigmas| 100.0 * libm::erf(sigmas / SQRT_2) < level);
        if (self.sigmas - 1.0).abs() > 1e-3 {
            self.description += &format!(", rescaled from the set's {} % level", short(level));
        }
        Ok(())
    }

    /// The uncertainty of a number that has these `values` in all members of the set.
    pub fn uncertainty(&self, values: &[f64]) -> Result<Uncertainty> {
        self.check_length(values)?;
        let mut sum = Sum::around(values[0]);
        self.roles.iter().zip(&values[1..]).for_each(|(&role, &value)| sum.add(role, value));
        Ok(sum.finish(self.sigmas))
    }

    /// The correlation of two numbers, from their values in all members. Variations such as `+as`
    /// have no part in it. It is 0 if either number has no uncertainty.
    pub fn correlation(&self, first: &[f64], second: &[f64]) -> Result<f64> {
        self.check_length(first).and(self.check_length(second))?;
        let [a, b] = [first, second].map(|values| self.deviations(values));
        let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let lengths = product(&a, &a).sqrt() * product(&b, &b).sqrt();
        Ok(if lengths == 0.0 { 0.0 } else { product(&a, &b) / lengths })
    }

    /// The independent shifts of a number at 68 %, one for each replica or eigenvector. Their
    /// squares add up to that of `errsymm_pdf`.
    pub(crate) fn deviations(&self, values: &[f64]) -> Vec<f64> {
        let (core, size) = (&values[1..=self.size], self.size as f64);
        match self.core {
            Core::Replicas => {
                // Taken from the first replica, so that equal values give zero.
                let mean = core[0] + core.iter().map(|value| value - core[0]).sum::<f64>() / size;
                core.iter().map(|value| (value - mean) / (size - 1.0).sqrt()).collect()
            }
            Core::Hessian => {
                core.chunks(2).map(|pair| 0.5 * (pair[0] - pair[1]) / self.sigmas).collect()
            }
            Core::SymmetricHessian => {
                core.iter().map(|value| (value - values[0]) / self.sigmas).collect()
            }
        }
    }

    fn check_length(&self, values: &[f64]) -> Result<()> {
        let (given, members) = (values.len(), 1 + self.roles.len());
        if given == members {
            return Ok(());
        }
        let problem = format!("give one for each of the {members} members, not {given}");
        Err(Error::setting("values", problem))
    }
}

/// The uncertainties of some numbers. Members are added in their order, and none is kept.
pub(crate) struct Uncertainties {
    pub model: ErrorModel,
    /// The members added so far, the central one included.
    members: usize,
    sums: Vec<Sum>,
}

#[derive(Clone, Copy, Default)]
struct Sum {
    /// The central member's value, or the replicas' mean. NaN once a member has no value.
    centre: f64,
    /// The squared errors: downward, upward, and the symmetric one of the core.
    squares: [f64; 3],
    /// How far the present group of shifts reaches, in the same order.
    reach: [f64; 3],
}

impl Uncertainties {
    /// Uncertainties that have seen no member yet, not even the central one.
    pub fn empty(model: ErrorModel) -> Self {
        Self { model, members: 0, sums: Vec::new() }
    }

    /// The member that [`add`](Self::add) expects.
    pub fn next_member(&self) -> usize {
        self.members
    }

    pub fn add(&mut self, values: &[f64]) {
        if self.members == 0 {
            self.sums = values.iter().copied().map(Sum::around).collect();
        } else {
            let role = self.model.roles[self.members - 1];
            self.sums.iter_mut().zip(values).for_each(|(sum, &value)| sum.add(role, value));
        }
        self.members += 1;
    }

    /// The uncertainty of each number.
    pub fn each(&self) -> impl Iterator<Item = Uncertainty> {
        self.sums.iter().map(|sum| sum.finish(self.model.sigmas))
    }

    /// The lower and upper end of each number's band.
    pub fn bands(&self) -> impl Iterator<Item = [f64; 2]> {
        self.each().map(|value| [value.central - value.errminus, value.central + value.errplus])
    }
}

impl Sum {
    fn around(centre: f64) -> Self {
        Self { centre, ..Self::default() }
    }

    fn add(&mut self, role: Role, value: f64) {
        let shift = value - self.centre;
        if shift.is_nan() {
            (self.centre, self.squares) = (f64::NAN, [f64::NAN; 3]);
        }
        match role {
            // Welford's update, which does not cancel where the replicas agree.
            Role::Replica { number, size } => {
                self.centre += shift / number as f64;
                let term = shift * shift * (1.0 - 1.0 / number as f64) / (size - 1) as f64;
                self.squares = self.squares.map(|square| square + term);
            }
            Role::Shift { is_mirrored, ends_group, weight } => {
                let [down, up] = if is_mirrored { [shift.abs(); 2] } else { [-shift, shift] };
                let reach = self.reach;
                self.reach = [reach[0].max(down), reach[1].max(up), reach[2] + weight * shift];
                if ends_group {
                    self.squares = [0, 1, 2].map(|i| self.squares[i] + self.reach[i].powi(2));
                    self.reach = [0.0; 3];
                }
            }
        }
    }

    fn finish(&self, sigmas: f64) -> Uncertainty {
        let [errminus, errplus, errsymm_pdf] = self.squares.map(|square| square.sqrt() / sigmas);
        let errsymm = 0.5 * (errplus + errminus);
        Uncertainty { central: self.centre, errplus, errminus, errsymm, errsymm_pdf }
    }
}
