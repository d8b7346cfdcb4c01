"""What the studies of a wheel on a rail share, and the audit of their paper."""
