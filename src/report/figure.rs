//! What the HTML report draws, as plain data.

/// Figures on one topic.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub title: &'static str,
    pub caption: String,
    pub figures: Vec<Figure>,
}

#[derive(Clone, Debug)]
pub(crate) enum Figure {
    Chart(Chart),
    Map(ErrorMap),
}

/// Curves over a logarithmic horizontal axis.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub title: String,
    pub x_label: &'static str,
    pub y_label: &'static str,
    pub log_y: bool,
    /// Entries of the legend, each in a colour of its own.
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Series {
    pub label: String,
    pub line: Vec<(f64, f64)>,
    pub dots: Vec<(f64, f64)>,
}

impl Series {
    pub fn line(label: impl ToString, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { label: label.to_string(), line: points.into_iter().collect(), dots: Vec::new() }
    }
}

/// The largest error in bins of x and Q.
#[derive(Clone, Debug)]
pub(crate) struct ErrorMap {
    pub title: String,
    /// Whether the bins are even in x, and not in ln x.
    pub linear_x: bool,
    pub x_range: (f64, f64),
    pub q_range: (f64, f64),
    /// The error that the colour scale is centred on.
    pub limit: f64,
    /// By x bin, then Q bin; none where no point fell.
    pub bins: Vec<Vec<Option<f64>>>,
}

impl ErrorMap {
    pub fn new(
        title: &str,
        linear_x: bool,
        x_range: (f64, f64),
        q_range: (f64, f64),
        limit: f64,
        bins: (usize, usize),
    ) -> Self {
        Self {
            title: title.into(),
            linear_x,
            x_range,
            q_range,
            limit,
            bins: vec![vec![None; bins.1]; bins.0],
        }
    }

    /// The coordinate in which x bins are even.
    pub fn x_coordinate(&self, x: f64) -> f64 {
        if self.linear_x { x } else { x.log10() }
    }

    pub fn record(&mut self, x: f64, q: f64, error: f64) {
        if !(self.x_range.0..=self.x_range.1).contains(&x) {
            return;
        }
        let bin = |[value, low, high]: [f64; 3], bins: usize| {
            (((value - low) / (high - low) * bins as f64) as usize).min(bins - 1)
        };
        let i =
            bin([x, self.x_range.0, self.x_range.1].map(|x| self.x_coordinate(x)), self.bins.len());
        let j = bin([q, self.q_range.0, self.q_range.1].map(f64::log10), self.bins[i].len());
        self.bins[i][j] = Some(self.bins[i][j].map_or(error, |known| known.max(error)));
    }
}
