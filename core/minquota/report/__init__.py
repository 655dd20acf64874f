"""An analysis in words, tables and charts, and the files that carry them."""
