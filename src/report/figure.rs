//! What the HTML report draws, as plain data.

/// Figures on one topic.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub title: &'static str,
    pub caption: String,
    pub figures: Vec<Figure>,
}

impl Section {
    /// With no charts, the caption says why.
    pub fn of_charts(
        title: &'static str,
        caption: String,
        charts: impl IntoIterator<Item = Chart>,
    ) -> Self {
        Self { title, caption, figures: charts.into_iter().map(Figure::Chart).collect() }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Figure {
    Chart(Chart),
    Map(ErrorMap),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AxisScale {
    Linear,
    Log,
}

impl AxisScale {
    /// Where `value` lies along the axis. What a logarithm cannot show lies far below any frame.
    pub fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log if value <= 0.0 => -1e3,
            Self::Log => value.log10(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Chart {
    pub title: String,
    pub x_label: &'static str,
    pub y_label: String,
    pub x_scale: AxisScale,
    /// If this is logarithmic, negative stretches are drawn by their size and dashed.
    pub y_scale: AxisScale,
    /// The frame fits the values, but goes no further than this.
    pub y_limits: (f64, f64),
    /// Whether the curves lie around 1, in a frame that fills those limits.
    pub is_ratio: bool,
    /// Entries of the legend.
    pub series: Vec<Series>,
}

impl Chart {
    /// Logarithmic in x and linear in y.
    pub fn new(
        title: impl ToString,
        x_label: &'static str,
        y_label: impl Into<String>,
        series: Vec<Series>,
    ) -> Self {
        Self {
            title: title.to_string(),
            x_label,
            y_label: y_label.into(),
            x_scale: AxisScale::Log,
            y_scale: AxisScale::Linear,
            y_limits: (f64::MIN, f64::MAX),
            is_ratio: false,
            series,
        }
    }

    /// Logarithmic in y, down to `least`.
    pub fn logarithmic_from(self, least: f64) -> Self {
        Self { y_scale: AxisScale::Log, y_limits: (least, self.y_limits.1), ..self }
    }
}

/// NaN makes a gap in the line or the band.
#[derive(Clone, Debug, Default)]
pub(crate) struct Series {
    pub label: String,
    /// A place in the palette; by default that of the series in its chart.
    pub colour: Option<usize>,
    pub line: Vec<(f64, f64)>,
    /// The lower and upper end at each point of the line, or nothing.
    pub band: Vec<[f64; 2]>,
    pub dots: Vec<(f64, f64)>,
}

impl Series {
    pub fn line(label: impl ToString, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { label: label.to_string(), line: points.into_iter().collect(), ..Self::default() }
    }

    /// The size of the largest value.
    pub fn largest(&self) -> f64 {
        self.values().map(f64::abs).fold(0.0, f64::max)
    }

    /// The size of the largest value in any of `all`.
    pub fn largest_of(all: &[Self]) -> f64 {
        all.iter().map(Self::largest).fold(0.0, f64::max)
    }

    /// Whether no eye could tell the two lines apart.
    pub fn coincides_with(&self, other: &Self) -> bool {
        let slack = 1e-3 * self.largest();
        let mut pairs = self.line.iter().zip(&other.line);
        self.line.len() == other.line.len() && pairs.all(|(a, b)| (a.1 - b.1).abs() <= slack)
    }

    /// Every height that is drawn.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        let points = self.line.iter().chain(&self.dots).map(|point| point.1);
        points.chain(self.band.iter().flatten().copied())
    }
}

/// The largest error in bins of x and Q.
#[derive(Clone, Debug)]
pub(crate) struct ErrorMap {
    pub title: &'static str,
    /// The scale on which the bins are even in x. In Q it is logarithmic.
    pub x_scale: AxisScale,
    pub x_range: (f64, f64),
    pub q_range: (f64, f64),
    /// The error that the colour scale is centred on.
    pub limit: f64,
    /// By x bin, then Q bin; none where no point fell.
    pub bins: Vec<Vec<Option<f64>>>,
}

impl ErrorMap {
    pub fn record(&mut self, x: f64, q: f64, error: f64) {
        if !(self.x_range.0..=self.x_range.1).contains(&x) {
            return;
        }
        let bin = |scale: AxisScale, value: f64, (low, high): (f64, f64), bins: usize| {
            let [value, low, high] = [value, low, high].map(|value| scale.coordinate(value));
            (((value - low) / (high - low) * bins as f64) as usize).min(bins - 1)
        };
        let i = bin(self.x_scale, x, self.x_range, self.bins.len());
        let j = bin(AxisScale::Log, q, self.q_range, self.bins[i].len());
        self.bins[i][j] = Some(self.bins[i][j].map_or(error, |known| known.max(error)));
    }
}
