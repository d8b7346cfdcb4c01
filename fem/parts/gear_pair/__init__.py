"""Two spur gears in mesh, in plane strain."""
