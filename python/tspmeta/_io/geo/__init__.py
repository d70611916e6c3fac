"""Maps' files: GeoJSON, GPX and KML."""
