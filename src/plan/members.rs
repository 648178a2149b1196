//! The members of a plan: how each is made, and the kernels that they share.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::input_set::InputSet;
use super::labels::Labels;
use super::note::Note;
use crate::base::error::Result;
use crate::evolution::{Evolution, Input};
use crate::qcd::{Coupling, Partons, Theory};

/// The x knots, over all members, of the tables that are kept once they are read: 3 MB, or about a
/// hundred members. Formulas take next to no room, and are all kept.
const KEPT_KNOTS: usize = 20_000;

/// One member. Its input is made only when needed, so that memory does not grow with the members.
#[derive(Clone)]
pub(super) struct Recipe {
    pub theory: Theory,
    /// The `PdfType` that it had in its set.
    pub own_type: Option<String>,
    input: Arc<dyn Fn() -> Result<Input> + Send + Sync>,
}

impl Recipe {
    pub fn new(theory: Theory, input: impl Fn() -> Result<Input> + Send + Sync + 'static) -> Self {
        Self { theory, own_type: None, input: Arc::new(input) }
    }

    pub fn input(&self) -> Result<Input> {
        (self.input)()
    }

    /// Changes the input's values at each x.
    pub fn edit(&mut self, change: impl Fn(Partons) -> Partons + Copy + Send + Sync + 'static) {
        self.then(move |input| Ok(input.map(change)));
    }

    /// Makes another input of this one.
    pub fn then(&mut self, step: impl Fn(Input) -> Result<Input> + Send + Sync + 'static) {
        let input = Arc::clone(&self.input);
        self.input = Arc::new(move || step(input()?));
    }
}

/// What a source makes of a request.
#[derive(Default)]
pub(super) struct Draft {
    /// At least one; the central member comes first.
    pub recipes: Vec<Recipe>,
    /// What the source says of the set, for where the request says nothing.
    pub labels: Labels,
    pub notes: Vec<Note>,
    /// The set that the members come from.
    pub input_set: Option<InputSet>,
}

#[derive(Clone)]
pub(super) struct PlannedMembers {
    recipes: Arc<[Recipe]>,
    /// The inputs that have been made, as far as there is room for them.
    inputs: Arc<[OnceLock<Input>]>,
    central: Evolution,
    /// The latest member with a theory of its own. Such members come in runs, which share kernels.
    other: Arc<Mutex<Option<Evolution>>>,
}

impl PlannedMembers {
    pub fn new(recipes: Vec<Recipe>) -> Result<Self> {
        let central = Evolution::new(&recipes[0].theory, recipes[0].input()?)?;
        let inputs = recipes.iter().map(|_| OnceLock::new()).collect();
        Ok(Self { recipes: recipes.into(), inputs, central, other: Arc::default() })
    }

    pub fn recipes(&self) -> &[Recipe] {
        &self.recipes
    }

    pub fn central(&self) -> &Evolution {
        &self.central
    }

    /// Those of all members, ascending.
    pub fn thresholds(&self) -> Vec<f64> {
        let all = self.recipes.iter().flat_map(|recipe| recipe.theory.scheme.thresholds());
        let mut thresholds: Vec<_> = all.collect();
        thresholds.sort_by(f64::total_cmp);
        thresholds.dedup();
        thresholds
    }

    /// The theory of each member that has another than the member before it.
    pub fn theories(&self) -> Vec<(usize, &Theory)> {
        let mut theories: Vec<_> =
            self.recipes.iter().map(|recipe| &recipe.theory).enumerate().collect();
        theories.dedup_by_key(|(_, theory)| *theory);
        theories
    }

    /// Refuses a member whose coupling does not exist at the lowest scale of the mesh.
    pub fn check_reach(&self, min_q: f64) -> Result<()> {
        for (index, theory) in self.theories() {
            let coupling = Coupling::new(theory).map_err(|error| error.in_member(index))?;
            let lowest = coupling.a_at_mur(theory.scheme.above(min_q)).and(coupling.alphas(min_q));
            lowest.map_err(|error| error.for_key("mesh.q.min").in_member(index))?;
        }
        Ok(())
    }

    /// A job passes over the members several times, and so would read or solve for each as often.
    pub fn input(&self, member: usize) -> Result<Input> {
        if let Some(known) = self.inputs[member].get() {
            return Ok(known.clone());
        }
        let input = self.recipes[member].input()?;
        if member * input.knots.len() <= KEPT_KNOTS {
            self.inputs[member].get_or_init(|| input.clone());
        }
        Ok(input)
    }

    pub fn evolution(&self, member: usize) -> Result<Evolution> {
        if member == 0 {
            return Ok(self.central.clone());
        }
        let (theory, input) = (&self.recipes[member].theory, self.input(member)?);
        let other = || self.other.lock().unwrap_or_else(PoisonError::into_inner);
        let known = [Some(self.central.clone()), other().clone()];
        match known.into_iter().flatten().find(|known| known.theory() == theory) {
            Some(known) => known.with_input(input),
            None => Evolution::new(theory, input).inspect(|new| *other() = Some(new.clone())),
        }
    }
}
