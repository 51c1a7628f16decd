//! The formats that networks and routes are written in.

use std::io::{self, BufWriter, Write};

use cpp_streets::{Network, Solution};

use crate::document::Syntax;
use crate::{ron, route, table};

/// A format that routes are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RouteFormat {
    /// The totals, the steps, the skipped links and any certificate.
    Json,
    /// The same fields as JSON.
    Ron,
    /// A row for each step.
    Csv,
}

impl RouteFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Json, Self::Ron, Self::Csv];

    /// Its files' extension, without the dot.
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Ron => "ron",
            Self::Csv => "csv",
        }
    }
}

/// A format that networks are written in, to be read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NetworkFormat {
    /// Carteiro's own format.
    Ron,
    /// A link table.
    Csv,
    /// A line for each link, with a link table's columns as its properties.
    GeoJson,
}

impl NetworkFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Ron, Self::Csv, Self::GeoJson];

    /// Its files' extension, without the dot.
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Ron => "ron",
            Self::Csv => "csv",
            Self::GeoJson => "geojson",
        }
    }
}

/// Writes a route, a step at a time through a buffer of its own.
///
/// # Panics
/// May panic if the solution is of another network.
pub fn write_route(out: impl Write, network: &Network, solution: &Solution, format: RouteFormat) -> io::Result<()> {
    write_routes(out, network, std::slice::from_ref(solution), format)
}

/// Writes routes on the same terms to one file. A single one is written as [`write_route`] writes it.
///
/// # Panics
/// May panic if a solution is of another network.
pub fn write_routes(out: impl Write, network: &Network, solutions: &[Solution], format: RouteFormat) -> io::Result<()> {
    buffered(out, format.extension(), |out| match format {
        RouteFormat::Json => route::write(out, Syntax::Json, network, solutions),
        RouteFormat::Ron => route::write(out, Syntax::Ron, network, solutions),
        RouteFormat::Csv => table::write_route(out, network, solutions),
    })
}

/// Writes a network, and returns notes for the user on what the format could not hold.
pub fn write_network(out: impl Write, network: &Network, format: NetworkFormat) -> io::Result<Vec<String>> {
    buffered(out, format.extension(), |out| match format {
        NetworkFormat::Ron => ron::write_network(out, network).map(|()| Vec::new()),
        NetworkFormat::GeoJson => crate::geojson::write_network(out, network),
        NetworkFormat::Csv => table::write_network(out, network),
    })
}

fn buffered<W: Write, T>(
    out: W,
    format: &str,
    write: impl FnOnce(&mut BufWriter<W>) -> io::Result<T>,
) -> io::Result<T> {
    let _span = tracing::info_span!("write", format).entered();
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let result = write(&mut out)?;
    out.flush()?;
    Ok(result)
}
