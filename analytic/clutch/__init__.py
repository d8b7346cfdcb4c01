"""The friction of a clutch whose face is a surface of revolution."""
