"""Any two curved bodies, pressed together along their common normal."""
