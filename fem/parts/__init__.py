"""One FE model for each machine part: its supports, loads and contacts, and what is measured on it."""
