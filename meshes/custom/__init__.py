"""The geometry of a user's own part: outlines, DXF and STEP files, and their meshes."""
