"""What is read off a pattern: widths, side lobes, phase centres and the radiated power."""
