"""What the families share: aperture theory, from the path difference to the directivity."""
