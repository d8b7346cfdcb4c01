"""Released functions and classes that the code no longer needs, as thin wrappers around those that replaced them.

Only the table of moves leads here.
"""
