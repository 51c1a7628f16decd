//! The formats that networks and routes are written in.

use std::io::{self, BufWriter, Write};

use cpp_fleet::StreetPlan;
use cpp_streets::{Coordinates, Network, Solution};

use crate::document::Syntax;
use crate::itinerary::Itinerary;
use crate::{directions, geojson, gpx_route, plan, ron, route, table};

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
    /// A map with playback and directions, as one page that needs no other file.
    Html,
    /// A line for each step.
    GeoJson,
    /// A GPX 1.1 track that follows the streets' shapes.
    Gpx,
    /// Turn-by-turn directions in plain text.
    Directions,
}

impl RouteFormat {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::Json, Self::Ron, Self::Csv, Self::GeoJson, Self::Gpx, Self::Directions, Self::Html];

    /// Its files' extension, without the dot.
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Ron => "ron",
            Self::Csv => "csv",
            Self::Html => "html",
            Self::GeoJson => "geojson",
            Self::Gpx => "gpx",
            Self::Directions => "txt",
        }
    }

    /// Whether any route on this network can be written, to be asked before solving. Returns notes for the user.
    ///
    /// # Errors
    /// [`io::ErrorKind::InvalidInput`] where the format needs coordinates that the network lacks.
    pub fn check(self, network: &Network) -> io::Result<Vec<String>> {
        if !matches!(self, Self::GeoJson | Self::Gpx) {
            return Ok(Vec::new());
        }
        let refuse = |cause: String| Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        let (graph, format) = (network.graph(), self.extension());
        let unplaced: Vec<_> =
            graph.links().map(|(link, _)| link).filter(|&link| network.shape(link).len() < 2).collect();
        if let Some(&link) = unplaced.first() {
            let lacking =
                if unplaced.len() == graph.link_count() { "the network".into() } else { network.describe_link(link) };
            return refuse(format!(".{format} needs coordinates, and {lacking} has none"));
        }
        match (self, network.coordinates() == Coordinates::Geographic || graph.link_count() == 0) {
            (_, true) => Ok(Vec::new()),
            (Self::Gpx, _) => refuse(".gpx needs latitudes and longitudes, and the network has x and y".into()),
            _ => Ok(vec![geojson::NOT_DEGREES.into()]),
        }
    }
}

/// How routes are written. Begin with `WriteOptions::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Cut a GPX track into numbered parts of at most this many points. Fewer than 2 count as 2.
    pub gpx_points: Option<usize>,
    /// Begin a new part of a GPX track wherever it would drive a link for the second time.
    pub gpx_cut_overlaps: bool,
    /// Of a plan, write only the route with this number, from 1. JSON, RON and the map page always hold them all.
    pub only_route: Option<usize>,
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
    write_routes(out, network, std::slice::from_ref(solution), format, &WriteOptions::default())
}

/// Writes routes on the same terms to one file. A single one is written as [`write_route`] writes it.
/// Nothing is written where [`RouteFormat::check`] fails.
///
/// # Panics
/// May panic if a solution is of another network.
pub fn write_routes(
    out: impl Write,
    network: &Network,
    solutions: &[Solution],
    format: RouteFormat,
    options: &WriteOptions,
) -> io::Result<()> {
    format.check(network)?;
    let routes = || Itinerary::of_solutions(network, solutions);
    buffered(out, format.extension(), |out| match format {
        RouteFormat::Json => route::write(out, Syntax::Json, network, solutions),
        RouteFormat::Ron => route::write(out, Syntax::Ron, network, solutions),
        RouteFormat::Html => crate::map::Page::new(network, solutions).write(out),
        RouteFormat::Csv => table::write_route(out, network, &routes()),
        RouteFormat::GeoJson => geojson::write_routes(out, network, &routes()),
        RouteFormat::Gpx => gpx_route::write(out, network, &routes(), options),
        RouteFormat::Directions => directions::write(out, network, &routes()),
    })
}

/// Writes a fleet's plan. Nothing is written where [`RouteFormat::check`] fails.
///
/// # Panics
/// May panic if the plan is of another network.
pub fn write_plan(
    out: impl Write,
    network: &Network,
    planned: &StreetPlan,
    format: RouteFormat,
    options: &WriteOptions,
) -> io::Result<()> {
    format.check(network)?;
    let routes = || Itinerary::of_plan(network, planned, options.only_route);
    buffered(out, format.extension(), |out| match format {
        RouteFormat::Json => plan::write(out, Syntax::Json, network, planned),
        RouteFormat::Ron => plan::write(out, Syntax::Ron, network, planned),
        RouteFormat::Html => crate::map::Page::of_plan(network, planned).write(out),
        RouteFormat::Csv => table::write_route(out, network, &routes()),
        RouteFormat::GeoJson => geojson::write_routes(out, network, &routes()),
        RouteFormat::Gpx => gpx_route::write(out, network, &routes(), options),
        RouteFormat::Directions => directions::write(out, network, &routes()),
    })
}

/// Writes a network, and returns notes for the user on what the format could not hold.
pub fn write_network(out: impl Write, network: &Network, format: NetworkFormat) -> io::Result<Vec<String>> {
    buffered(out, format.extension(), |out| match format {
        NetworkFormat::Ron => ron::write_network(out, network).map(|()| Vec::new()),
        NetworkFormat::GeoJson => geojson::write_network(out, network),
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
