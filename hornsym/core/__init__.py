"""Quantities, parameters, derivations and errors. Nothing here knows an antenna."""
