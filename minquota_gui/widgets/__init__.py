"""Parts that several views share. Import `chart` late: pyqtgraph is slow to load."""
