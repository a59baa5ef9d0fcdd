"""Item tables, files and the command line. Nothing below imports these."""
