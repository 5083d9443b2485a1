"""Round apertures: Bessel modes, their Lommel series, and the slots of a corrugated wall."""
