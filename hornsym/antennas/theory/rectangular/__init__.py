"""Rectangular apertures: lines, their Fresnel integrals and moments, and the optimum sides."""
