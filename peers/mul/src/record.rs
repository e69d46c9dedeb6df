//! One result, and its line of CSV.

use crate::library::Library;
use crate::suite::{Shape, Suite};
use anyhow::{Error, Result, bail};
use clap::ValueEnum;
use std::{fmt, str::FromStr};

pub struct Record {
    /// The back end that nikhilam used in this process.
    pub heat: String,
    pub suite: Suite,
    pub shape: Shape,
    pub library: String,
    pub nanoseconds: f64,
    /// As a multiple of GMP's in the same rounds.
    pub speed: f64,
}

impl Record {
    pub const HEADER: &str = "heat,suite,a_limbs,b_limbs,library,nanoseconds,speed_against_gmp";

    pub fn is(&self, library: Library) -> bool {
        self.library == library.name()
    }

    /// The name of its column or its curve.
    pub fn series(&self) -> String {
        if self.is(Library::Nikhilam) { format!("{} {}", self.library, self.heat) } else { self.library.clone() }
    }
}

/// The records of each series but GMP's, which is the unit: ours first, then the peers'.
pub fn by_series<'a>(records: &[&'a Record]) -> Vec<Vec<&'a Record>> {
    let mut all: Vec<Vec<&Record>> = Vec::new();
    for &record in records.iter().filter(|record| !record.is(Library::Gmp)) {
        match all.iter_mut().find(|series| series[0].series() == record.series()) {
            Some(series) => series.push(record),
            None => all.push(vec![record]),
        }
    }
    all.sort_by_key(|series| !series[0].is(Library::Nikhilam));
    all
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { heat, suite, shape: (n, m), library, nanoseconds, speed } = self;
        write!(f, "{heat},{suite},{n},{m},{library},{nanoseconds:.2},{speed:.4}")
    }
}

impl FromStr for Record {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        let [heat, suite, n, m, library, nanoseconds, speed] = line.split(',').collect::<Vec<_>>()[..] else {
            bail!("this is not a record: {line}");
        };
        Ok(Self {
            heat: heat.into(),
            suite: Suite::from_str(suite, false).map_err(Error::msg)?,
            shape: (n.parse()?, m.parse()?),
            library: library.into(),
            nanoseconds: nanoseconds.parse()?,
            speed: speed.parse()?,
        })
    }
}
