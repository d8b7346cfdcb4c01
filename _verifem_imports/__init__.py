"""How verifem's packages are imported: which ones a user's file hides, which can wait, and where released names went.

Every package of the project may import this one, so it imports none of them. The exception is `wrappers`, which is
loaded only when a program asks for a released name.
"""
