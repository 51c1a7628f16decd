//! Tables in Excel workbooks.

use std::io::{Cursor, Write};

use cpp_io::DecimalMark;

use super::saved::read_marked;
use super::{links, read, try_read};

/// Each sheet is rows of cells with `|` between. `'` begins text, `?` a truth value and `#` an error.
fn workbook(sheets: &[&str], stated_strings: u64) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: String| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut names, mut targets) = (String::new(), String::new());
    for (index, sheet) in sheets.iter().enumerate() {
        let mut rows = String::new();
        for (row, line) in (1..).zip(sheet.lines()) {
            rows += &format!(r#"<row r="{row}">"#);
            for (column, cell) in ('A'..).zip(line.split('|')).filter(|(_, cell)| !cell.is_empty()) {
                let value = match cell.split_at(1) {
                    ("'", text) => format!(r#"t="inlineStr"><is><t>{text}</t></is>"#),
                    ("?", truth) => format!(r#"t="b"><v>{truth}</v>"#),
                    ("#", _) => format!(r#"t="e"><v>{cell}</v>"#),
                    _ => format!("><v>{cell}</v>"),
                };
                rows += &format!(r#"<c r="{column}{row}" {value}</c>"#);
            }
            rows += "</row>";
        }
        add(&format!("xl/worksheets/{index}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"));
        names += &format!(r#"<sheet name="S{index}" r:id="r{index}"/>"#);
        targets +=
            &format!(r#"<Relationship Id="r{index}" Type="{kinds}/worksheet" Target="worksheets/{index}.xml"/>"#);
    }
    let root = format!(r#"<Relationship Id="w" Type="{kinds}/officeDocument" Target="xl/workbook.xml"/>"#);
    add("_rels/.rels", format!("<Relationships>{root}</Relationships>"));
    add("xl/workbook.xml", format!(r#"<workbook xmlns:r="{kinds}"><sheets>{names}</sheets></workbook>"#));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{targets}</Relationships>"));
    add("xl/sharedStrings.xml", format!(r#"<sst uniqueCount="{stated_strings}"></sst>"#));
    archive.finish().unwrap().into_inner()
}

#[test]
fn each_table_is_found_on_its_own_sheet() {
    let streets =
        "'Streets\n\n|'From|'To|'Cost|'Oneway\n|1|'Sé, \"A\"|0.30000000000000004|?1\n\n|'Sé, \"A\"|1|1.234|?0";
    let turns = "'from|'via|'to|'penalty\n'Sé, \"A\"|1|'Sé, \"A\"|2";
    let file = workbook(&["'id|'x|'y\n1|5.5|6", streets, turns], 0);
    let network = read(&file);
    assert_eq!(links(&network), ["1>Sé, \"A\" 0.3", "Sé, \"A\"-1 1.234"]);
    assert_eq!(network.notes()[0], "of 3 sheets, only \"S1\" is read");
    assert_eq!(links(&read_marked(&file, DecimalMark::Comma).unwrap()), links(&network));
    let network = cpp_io::add_turns(cpp_io::add_positions(network, &file[..]).unwrap(), &file[..]).unwrap();
    assert_eq!(network.position(network.find_node("1").unwrap()).unwrap().x, 5.5);
    assert_eq!(network.turn_costs()[0].cost, 2000);
}

#[test]
fn empty_cells_at_the_end_of_a_row_need_no_warning() {
    let network = read(workbook(&["'from|'to|'cost|'name\n1|2|3\n2|1|4"], 0));
    assert_eq!((network.graph().link_count(), network.notes().len()), (2, 0));
}

#[test]
fn a_fault_is_placed_by_row_and_column() {
    let error = try_read(workbook(&["\n|'from|'to|'cost\n\n|1|2|#DIV/0!"], 0)).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(4), Some(4)), "{error}");
    assert!(try_read(workbook(&["'from|'to\n1|2"], 0)).unwrap_err().to_string().contains("no `cost` column"));
}

#[test]
fn a_damaged_or_older_workbook_is_refused() {
    let sound = workbook(&["'from|'to|'cost\n1|2|3"], 0);
    for bytes in [&sound[..sound.len() / 2], &workbook(&["1"], 1 << 60), b"\xd0\xcf\x11\xe0"] {
        assert!(try_read(bytes).unwrap_err().to_string().contains("not a readable .xlsx"));
    }
}
