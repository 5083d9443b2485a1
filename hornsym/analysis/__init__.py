"""One real horn in float64: its figures of merit and its far field, as text, plots and files for other tools."""
