"""What each command does, one module each. The command line imports one only when it is called."""
