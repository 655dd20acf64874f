"""The results: the answer first, then the chart, then a pane for each further question."""
