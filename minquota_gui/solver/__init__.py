"""The solver panel: the settings of an analysis, Analyse and Stop, and its progress."""
