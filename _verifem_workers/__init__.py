"""Worker processes: for gmsh, for the second core while one case runs, and for many cases side by side.

It knows nothing of meshes or studies, and imports no numerical library.
"""
