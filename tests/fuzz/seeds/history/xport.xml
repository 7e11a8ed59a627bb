<xport><meta><start>1772323500</start><step>300</step><legend><entry>in</entry></legend></meta><data><row><t>1772323500</t><v0>1</v0></row><row><v>2</v></row></data></xport>
