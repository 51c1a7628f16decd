<worksheet><dimension ref="A1:D3"/><sheetData>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="str"><v>to</v></c><c t="inlineStr"><is><t>cost</t></is></c><c t="str"><v>oneway</v></c></row>
<row r="2"><c r="A2"><v>1</v></c><c r="B2" s="0"><v>2</v></c><c r="C2"><f>1+1.5</f><v>2.5</v></c><c r="D2" t="b"><v>1</v></c></row>
<row><c><v>2</v></c><c t="n"><v>1</v></c><c><v>4</v></c></row>
</sheetData></worksheet>
