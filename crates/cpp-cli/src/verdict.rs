//! What `check` found, for a person and as JSON.

use cpp_io::{Audit, Fault};
use cpp_streets::Network;
use serde_json::json;

use crate::summary::{counted, end_rows, grouped, json_record, quality, table};

pub fn text(network: &Network, audit: &Audit) -> String {
    // Exact even on a map, where rounding would hide what the certificate leaves unproved.
    let exact = |cost| grouped(audit.cost_scale.display(cost));
    let (steps, served) = (counted(audit.steps, "step"), counted(audit.served_links, "link"));
    let mut rows = vec![("Route", format!("valid: {steps}, serving {served}")), ("Cost", exact(audit.cost))];
    if let Some((fleet, loads)) = &audit.fleet {
        rows[0] = ("Plan", format!("valid: {}, {steps}, serving {served}", counted(audit.routes, "route")));
        rows.extend(
            fleet.capacity.map(|capacity| ("Capacity", format!("{}, kept", grouped(loads.display(capacity.0))))),
        );
        rows.extend(fleet.shift.map(|shift| ("Shift", format!("{}, kept", exact(shift)))));
        rows.extend(audit.has_districts.then(|| ("Area", "as the file draws it".to_owned())));
    } else if audit.has_districts {
        rows.push(("Area", format!("{}, as the file draws them", counted(audit.routes, "district"))));
    }
    if audit.terms.no_turn_restrictions && !network.restrictions().is_empty() {
        rows.push(("Not checked", "the turn restrictions, which the route was planned without".to_owned()));
    } else if let Some(cost) = audit.turn_cost {
        rows.push(("Turns", format!("all legal, costing {}", exact(cost))));
    }
    rows.extend(end_rows(network, audit.ends));
    if audit.skipped_links > 0 {
        rows.push(("Skipped", format!("{} out of reach", counted(audit.skipped_links, "link"))));
    }
    rows.push(("Stated bound", exact(audit.stated_bound)));
    let Some(certified) = audit.certified_bound else {
        let cause = if audit.fleet.is_some() {
            "a plan has no certificate"
        } else if audit.turn_cost.is_some() {
            "a route with turn rules has no certificate"
        } else if audit.must_close {
            "the file has no certificate, which `solve --certificate` adds"
        } else {
            "only a closed route has a certificate"
        };
        rows.push(("Not checked", format!("the bound: {cause}")));
        return table(&rows);
    };
    rows.push(("Certified", format!("{}{}", exact(certified), quality(audit.cost, certified))));
    rows.push(match audit.stated_bound - certified {
        ..=0 => ("Not checked", "nothing: the certificate proves all of the stated bound".to_owned()),
        rest => (
            "Not checked",
            format!(
                "the last {} of the stated bound, which rests on the solver's branching or joining cuts",
                exact(rest)
            ),
        ),
    });
    table(&rows)
}

pub fn json(network: &Network, verdict: &Result<Audit, Fault>) -> String {
    let scale = verdict.as_ref().map_or(network.cost_scale(), |audit| audit.cost_scale);
    let exact = |cost| scale.display(cost).to_string();
    let mut fields = vec![("format", "1".to_owned()), ("valid", verdict.is_ok().to_string())];
    match verdict {
        Ok(audit) => fields.extend([
            ("cost", exact(audit.cost)),
            ("turn_cost", exact(audit.turn_cost.unwrap_or(0))),
            ("routes", audit.routes.to_string()),
            ("terms", json!(audit.terms).to_string()),
            ("start", json!(audit.ends.map(|(start, _)| network.node_name(start))).to_string()),
            ("end", json!(audit.ends.map(|(_, end)| network.node_name(end))).to_string()),
            ("steps", audit.steps.to_string()),
            ("served_links", audit.served_links.to_string()),
            ("skipped_links", audit.skipped_links.to_string()),
            ("lower_bound", exact(audit.stated_bound)),
            ("certified_bound", audit.certified_bound.map_or("null".to_owned(), exact)),
            ("uncertified", exact((audit.stated_bound - audit.certified_bound.unwrap_or(0)).max(0))),
            ("certified_optimal", (audit.certified_bound == Some(audit.cost)).to_string()),
        ]),
        Err(fault) => {
            let fault = json!({"route": fault.route(), "step": fault.step(), "link": fault.link(), "message": fault.to_string()});
            fields.push(("faults", json!([fault]).to_string()));
        }
    }
    json_record(&fields)
}
