"""Files, folders, zips and the encoding of text: what holds a ballot format."""
