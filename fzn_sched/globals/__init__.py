"""Native propagators: one constraint a file or folder, one filtering rule a file."""
