"""One outline and size field for each machine part."""
