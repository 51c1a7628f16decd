//! Parses `.osm.pbf` in one pass. Blocks are decoded in parallel, a batch at a time, and joined in the file's order.

use std::borrow::Cow;
use std::io::BufRead;

use cpp_streets::Position;
use osmpbf::{BlobDecode, HeaderBlock, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;

use super::blob::{Flaw, Frame};
use super::extract::Extract;
use super::relation::{Member, MemberKind};
use super::tags::{Tag, Tags};
use crate::profile::Rules;

/// Enough blocks to keep the threads busy, and few enough to keep their parts small beside the whole.
const BATCH: usize = 64;

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

/// The error is a message for the user.
pub(super) fn parse(mut input: impl BufRead, rules: &Rules) -> Result<Extract<'_>, String> {
    let (mut extract, mut offset) = (Extract::new(rules), 0);
    loop {
        let mut batch = Vec::new();
        while batch.len() < BATCH && !input.fill_buf().map_err(|error| error.to_string())?.is_empty() {
            let frame = Frame::read(&mut input).map_err(|flaw| flaw.at(offset))?;
            let start = offset;
            offset += frame.length();
            batch.push((start, frame));
        }
        if batch.is_empty() {
            return Ok(extract);
        }
        let parts: Vec<_> = batch.par_iter().map(|(offset, frame)| parse_frame(frame, *offset, rules)).collect();
        for part in parts {
            extract.append(part?);
        }
    }
}

fn parse_frame<'r>(frame: &Frame, offset: usize, rules: &'r Rules) -> Result<Extract<'r>, String> {
    match frame.unpack().map_err(|flaw| flaw.at(offset))?.decode() {
        Ok(BlobDecode::OsmData(block)) => parse_block(&block, rules).ok_or_else(|| Flaw::Damaged.at(offset)),
        Ok(BlobDecode::OsmHeader(header)) => check_features(&header).map(|()| Extract::new(rules)),
        // The format would let a reader pass over an unknown block, but no map has one unless its type was damaged.
        Ok(BlobDecode::Unknown(_)) | Err(_) => Err(Flaw::Damaged.at(offset)),
    }
}

fn check_features(header: &HeaderBlock) -> Result<(), String> {
    match header.required_features().iter().map(String::as_str).find(|feature| !KNOWN_FEATURES.contains(feature)) {
        None => Ok(()),
        Some("HistoricalInformation") => {
            Err("this file holds the map's history: take one moment of it with `osmium time-filter`".to_owned())
        }
        Some(feature) => Err(format!("this file needs the PBF feature {feature:?}: rewrite it with `osmium cat`")),
    }
}

/// `None` if a tag or a role points outside the block's strings.
fn parse_block<'r>(block: &PrimitiveBlock, rules: &'r Rules) -> Option<Extract<'r>> {
    // The crate's own tag iterator ends at the first bad byte, which would lose a `oneway` behind a broken name.
    let strings: Vec<Cow<str>> = block.raw_stringtable().iter().map(|bytes| String::from_utf8_lossy(bytes)).collect();
    let place = |north: i64, east: i64| Position { x: east as f64 / 1e9, y: north as f64 / 1e9 };
    let (mut extract, mut tags) = (Extract::new(rules), Vec::new());
    for group in block.groups() {
        for node in group.dense_nodes() {
            extract.add_node(node.id(), place(node.nano_lat(), node.nano_lon()));
            let indices = node.raw_tags().map(|(key, value)| (key as u32, value as u32));
            extract.tag_node(node.id(), look_up(&strings, indices, &mut tags)?);
        }
        for node in group.nodes() {
            extract.add_node(node.id(), place(node.nano_lat(), node.nano_lon()));
            extract.tag_node(node.id(), look_up(&strings, node.raw_tags(), &mut tags)?);
        }
        for way in group.ways() {
            if extract.add_way(Some(way.id()), look_up(&strings, way.raw_tags(), &mut tags)?, way.refs()) {
                for (id, node) in way.refs().zip(way.node_locations()) {
                    extract.add_node(id, place(node.nano_lat(), node.nano_lon()));
                }
            }
        }
        for relation in group.relations() {
            let members = relation.members().map(|member| {
                let kind = match member.member_type {
                    RelMemberType::Node => MemberKind::Node,
                    RelMemberType::Way => MemberKind::Way,
                    RelMemberType::Relation => MemberKind::Other,
                };
                Some(Member { kind, id: member.member_id, role: strings.get(member.role_sid as usize)? })
            });
            let members: Vec<Member> = members.collect::<Option<_>>()?;
            extract.add_relation(
                relation.id(),
                look_up(&strings, relation.raw_tags(), &mut tags)?,
                members.into_iter(),
            );
        }
    }
    Some(extract)
}

fn look_up<'s: 't, 't>(
    strings: &'s [Cow<str>],
    indices: impl Iterator<Item = (u32, u32)>,
    tags: &'t mut Vec<Tag<'s>>,
) -> Option<Tags<'t>> {
    let text = |index: u32| strings.get(index as usize).map(|text| Cow::Borrowed(&**text));
    tags.clear();
    for (key, value) in indices {
        tags.push((text(key)?, text(value)?));
    }
    Some(Tags(tags))
}
