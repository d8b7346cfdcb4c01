"""Classical solutions of elastic contact, with and without friction."""
