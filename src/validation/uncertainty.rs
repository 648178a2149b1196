//! One-sigma uncertainties from a set's members, as LHAPDF's `PDFSet::uncertainty` gives them.

use std::f64::consts::PI;

use crate::base::text::short;
use crate::numerics::laplace::gauss_rule;
use crate::numerics::roots::bisect;
use crate::plan::{error_type_misfit, split_error_type};
use crate::sets::PdfSet;

/// What a member after the central one adds to the uncertainty.
#[derive(Clone, Copy)]
enum Role {
    /// The `number`th of a sample of `size`, counting from 1.
    Replica { number: usize, size: usize },
    /// One of a group, such as a Hessian pair, whose envelope adds in quadrature. A mirrored
    /// member counts on both sides.
    Shift { is_mirrored: bool, ends_group: bool },
}

/// A set's `ErrorType` and `ErrorConfLevel`.
pub(super) struct ErrorModel {
    roles: Vec<Role>,
    /// The standard deviations that a shift stands for.
    sigmas: f64,
    /// What the band is, for its reader.
    pub description: String,
}

impl ErrorModel {
    /// The model, or why the set has none.
    pub fn of(set: &PdfSet) -> Result<Self, String> {
        if set.members() == 1 {
            return Err("there is only one member".into());
        }
        let stated = set.info().text("ErrorType").ok_or("the set has no ErrorType")?.to_lowercase();
        let parts: Vec<_> = stated.split('+').filter(|part| !part.is_empty()).collect();
        let error_type = parts.join("+");
        if let Some(misfit) = error_type_misfit(&error_type, set.members()) {
            return Err(format!("the ErrorType {misfit}"));
        }
        let (core, trailing) = split_error_type(&error_type);
        let size = set.members() - 1 - trailing;
        let mut model = Self::of_core(core, size)?;
        for part in &parts[1..] {
            model.add_variation(part);
        }
        if trailing > 0 {
            model.description += &format!(", with `+{}` added in quadrature", parts[1..].join("+"));
        }
        let level = set.info().number("ErrorConfLevel").map_err(|_| "ErrorConfLevel is no number");
        if core != "replicas"
            && let Some(level) = level?
        {
            model.rescale(level)?;
        }
        Ok(model)
    }

    fn of_core(core: &str, size: usize) -> Result<Self, String> {
        let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (description, least, role): (_, _, &dyn Fn(usize) -> Role) = match core {
            "replicas" => (
                format!("the standard deviation of {size} replicas around their mean"),
                2,
                &|number| Role::Replica { number, size },
            ),
            "hessian" => (
                format!("the asymmetric error from {}", counted(size / 2, "Hessian pair")),
                2,
                &|number| Role::Shift { is_mirrored: false, ends_group: number % 2 == 0 },
            ),
            "symmhessian" => (
                format!("the symmetric error from {}", counted(size, "Hessian eigenvector")),
                1,
                &|_| Role::Shift { is_mirrored: true, ends_group: true },
            ),
            _ => {
                return Err(format!(
                    "the ErrorType `{core}` is none of replicas, hessian and symmhessian"
                ));
            }
        };
        if size < least {
            return Err(format!("`{core}` needs more than {}", counted(size, "error member")));
        }
        Ok(Self { roles: (1..=size).map(role).collect(), sigmas: 1.0, description })
    }

    /// `a*b` is the envelope of two variations. Each has a pair of members, but `#a` has one and
    /// `$a` a mirrored one.
    fn add_variation(&mut self, part: &str) {
        let members = |name: &str| {
            let count = if name.starts_with(['#', '$']) { 1 } else { 2 };
            vec![name.starts_with('$'); count]
        };
        let mirrored: Vec<_> = part.split('*').flat_map(members).collect();
        self.roles.extend(mirrored.iter().enumerate().map(|(place, &is_mirrored)| Role::Shift {
            is_mirrored,
            ends_group: place + 1 == mirrored.len(),
        }));
    }

    /// Takes the shifts to be those of a Gaussian at this confidence `level`, in percent.
    fn rescale(&mut self, level: f64) -> Result<(), String> {
        if level <= 0.0 || level >= 100.0 {
            return Err(format!("ErrorConfLevel is {}, not between 0 and 100", short(level)));
        }
        // This rule integrates the bell to rounding error out to 8 sigma.
        let rule = gauss_rule(48);
        let within = |sigmas: f64| {
            let bell =
                |(node, weight): &(f64, f64)| weight * (-0.5 * (sigmas * node).powi(2)).exp();
            100.0 * sigmas * rule.iter().map(bell).sum::<f64>() / (2.0 * PI).sqrt()
        };
        self.sigmas = bisect(0.0, 8.0, |sigmas| within(sigmas) < level);
        if (self.sigmas - 1.0).abs() > 1e-3 {
            self.description += &format!(", rescaled from the set's {} % level", short(level));
        }
        Ok(())
    }
}

/// The uncertainties of some numbers. Members are added in their order, and none is kept.
pub(super) struct Uncertainties {
    pub model: ErrorModel,
    /// The central one included.
    members: usize,
    sums: Vec<Sum>,
}

#[derive(Clone, Copy, Default)]
struct Sum {
    /// The central member's value, or the replicas' mean. NaN once a member has no value.
    centre: f64,
    /// The squared errors, downward and upward.
    squares: [f64; 2],
    /// How far the present group of shifts reaches, likewise.
    reach: [f64; 2],
}

impl Uncertainties {
    pub fn new(model: ErrorModel, central: &[f64]) -> Self {
        let sums = central.iter().map(|&centre| Sum { centre, ..Sum::default() }).collect();
        Self { model, members: 1, sums }
    }

    /// The member that [`add`](Self::add) expects.
    pub fn next_member(&self) -> usize {
        self.members
    }

    pub fn add(&mut self, values: &[f64]) {
        let role = self.model.roles[self.members - 1];
        self.sums.iter_mut().zip(values).for_each(|(sum, &value)| sum.add(role, value));
        self.members += 1;
    }

    /// The lower and upper end of each number's band.
    pub fn bands(&self) -> impl Iterator<Item = [f64; 2]> {
        self.sums.iter().map(|sum| {
            let [down, up] = sum.squares.map(|square| square.sqrt() / self.model.sigmas);
            [sum.centre - down, sum.centre + up]
        })
    }
}

impl Sum {
    fn add(&mut self, role: Role, value: f64) {
        let shift = value - self.centre;
        if shift.is_nan() {
            self.centre = f64::NAN;
        }
        match role {
            // Welford's update, which does not cancel where the replicas agree.
            Role::Replica { number, size } => {
                self.centre += shift / number as f64;
                let term = shift * shift * (1.0 - 1.0 / number as f64) / (size - 1) as f64;
                self.squares = self.squares.map(|square| square + term);
            }
            Role::Shift { is_mirrored, ends_group } => {
                let sides = if is_mirrored { [shift.abs(); 2] } else { [-shift, shift] };
                self.reach = [0, 1].map(|side| self.reach[side].max(sides[side]));
                if ends_group {
                    self.squares = [0, 1].map(|side| self.squares[side] + self.reach[side].powi(2));
                    self.reach = [0.0; 2];
                }
            }
        }
    }
}
