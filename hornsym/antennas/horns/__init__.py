"""The aperture antennas. Each module declares an `antenna` and its `family`, and so can feed a paraboloid."""
